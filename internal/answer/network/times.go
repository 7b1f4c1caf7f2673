package network

import (
	"slices"
	"time"

	"striate/engine"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// Span is a stretch of time with both its ends. The zero Span stands for all time.
type Span struct{ From, To time.Time }

// Clock is a property that says when links happened.
type Clock struct {
	engine.Property              // of the links, or else of the entities at one of their ends
	Of              *schema.Type // a date or a datetime, or a frame or an interval of those
	Label           string       // "time of transfer"

	index int
}

// Clocks lists the properties that could place the network's links in time: those of links, and then those of entities.
func (n *Network) Clocks() (clocks []Clock) {
	add := func(link bool, number int, owner string, properties []schema.Property) {
		for i, p := range properties {
			if IsTime(p.Type) {
				property := engine.Property{Link: link, Type: number, Path: []string{p.Name}}
				clocks = append(clocks, Clock{property, p.Type, p.Label() + " of " + owner, i})
			}
		}
	}
	for i := range n.Links {
		if t := n.Links[i].Type; i == 0 || t != n.Links[i-1].Type {
			add(true, t, n.Schema.Relationship(t).Label(), n.Schema.Relationship(t).Properties)
		}
	}
	for i := range n.Entities {
		if t := n.Entities[i].Type; i == 0 || t != n.Entities[i-1].Type {
			add(false, t, n.Schema.Entity(t).Label(), n.Schema.Entity(t).Properties)
		}
	}
	return clocks
}

// UsualClocks chooses the first clock of each type of link. Where no link has one, events are taken to be entities, as
// calls and crimes often are, and it chooses the first of each type of entity.
func (n *Network) UsualClocks() []Clock {
	clocks := n.Clocks()
	if len(clocks) > 0 && clocks[0].Link {
		clocks = slices.DeleteFunc(clocks, func(c Clock) bool { return !c.Link })
	}
	return slices.CompactFunc(clocks, func(a, b Clock) bool { return a.Type == b.Type })
}

// IsTime reports whether a property of a type can be a [Clock].
func IsTime(t *schema.Type) bool {
	if t.Kind == schema.Interval {
		t = t.Elem
	}
	return t.Kind == schema.Date || t.Kind == schema.DateTime || datatype.IsFrame(t)
}

// Read returns the time in the properties of a link or entity of the clock's type. An end that is not known is zero.
func (c Clock) Read(properties []schema.Value) (_ Span, known bool) {
	if c.index >= len(properties) || properties[c.index].IsNull() {
		return Span{}, false
	}
	v := properties[c.index]
	if v.Kind() == schema.Date || v.Kind() == schema.DateTime {
		return Span{v.Time(), v.Time()}, true
	}
	var ends [2]time.Time
	for i, end := range v.Items() {
		if !end.IsNull() {
			ends[i], known = end.Time(), true
		}
	}
	return Span{ends[0], ends[1]}, known
}
