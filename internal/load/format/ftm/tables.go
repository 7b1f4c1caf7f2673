package ftm

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/records"
)

// maxPairs bounds the links that one entity gives when it has several parties at both ends.
const maxPairs = 1000

// converter turns entities into tables.
type converter struct {
	*entities
	sink        format.Sink
	graph       records.Graph
	unknown     []string // schemas that the model lacks
	absent      int      // references to no entity
	firstAbsent string
	split       int // entities that give several links
	firstSplit  *entity
}

func (all *entities) addTo(sink format.Sink) error {
	c := &converter{entities: all, sink: sink}
	c.graph.Declare, c.graph.Undirected = declare, func(schema string) bool { return model[schema].undirected }
	for _, e := range all.list {
		add := c.addEntity
		if schemas()[e.schema].isLink() {
			add = c.addLinks
		}
		if err := add(e); err != nil {
			return err
		}
	}
	if len(c.unknown) > 0 {
		sink.Warn("FollowTheMoney: its model has no schema %.200s, so all their properties are loaded as text",
			strings.Join(c.unknown, ", "))
	}
	if c.absent > 0 {
		sink.Warn("FollowTheMoney: %s to no entity in these files, and kept as text (the first is %s)",
			format.Count(c.absent, "value refers", "values refer"), c.firstAbsent)
	}
	if e := c.firstSplit; e != nil {
		sink.Warn("FollowTheMoney: %s several parties at one end and a link for each, so a count or a sum of links "+
			"takes it more than once (the first is the %s in %s, line %d)",
			format.Count(c.split, "record has", "records have"), e.schema, e.at.File.Name, e.at.Line)
	}
	if len(all.list) > 0 {
		sink.Note("FollowTheMoney: %s, with %s merged in; each entity and each link counts as a row",
			format.Count(len(all.list), "id", "ids"),
			format.Count(all.fragments, "further fragment", "further fragments"))
	}
	c.graph.AddTo(sink, "FollowTheMoney")
	return nil
}

func fieldsOf(properties map[string][]string) (fields []records.Field) {
	for name, values := range properties {
		if len(values) > 1 || name == "datasets" {
			fields = append(fields, records.ListOf(name, values))
		} else if len(values) == 1 {
			fields = append(fields, records.Field{Name: name, Text: values[0]})
		}
	}
	return fields
}

func (c *converter) addEntity(e *entity) error {
	facts, known := schemas()[e.schema]
	if !known && !slices.Contains(c.unknown, e.schema) {
		c.unknown = append(c.unknown, e.schema)
	}
	properties := e.properties()
	var links []records.Link
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if facts.properties[name] != reference {
			continue
		}
		properties[name] = slices.DeleteFunc(properties[name], func(id string) bool {
			if other := c.byID[id]; other == nil || schemas()[other.schema].isLink() {
				c.noteAbsent(e, name, id)
				return false
			}
			links = append(links, records.Link{Type: name, From: e.id, To: id, Headings: [2]string{"id", name}})
			return true
		})
	}
	err := c.graph.AddEntity(e.at, e.schema, e.id, fieldsOf(properties))
	for i := 0; i < len(links) && err == nil; i++ {
		err = c.graph.AddLink(e.at, links[i])
	}
	return err
}

func (c *converter) noteAbsent(e *entity, property, id string) {
	c.absent++
	if c.absent == 1 {
		c.firstAbsent = fmt.Sprintf("%s %.80q in %s, line %d", property, id, e.at.File.Name, e.at.Line)
	}
}

// addLinks gives a link for each pair of ends. An end that is missing is an unknown party.
func (c *converter) addLinks(e *entity) error {
	own, properties := model[e.schema], e.properties()
	takeEnd := func(name string) []string {
		ids := properties[name]
		delete(properties, name)
		if len(ids) == 0 {
			return []string{""}
		}
		return ids
	}
	from, to := takeEnd(own.from), takeEnd(own.to)
	if pairs := len(from) * len(to); min(len(from), len(to)) > 1 && pairs > maxPairs {
		c.sink.Reject(e.at.File, e.at.Line, e.id, fmt.Sprintf(
			"this %s has %d values of %s and %d of %s, which would be %d links, and the limit is %d; "+
				"write one for each pair",
			e.schema, len(from), own.from, len(to), own.to, pairs, maxPairs))
		return nil
	}
	if len(from)*len(to) > 1 {
		c.split, c.firstSplit = c.split+1, cmp.Or(c.firstSplit, e)
	}
	link := records.Link{Type: e.schema, ID: e.id, Headings: [2]string{own.from, own.to}, Fields: fieldsOf(properties)}
	for i := range len(from) * len(to) {
		link.From, link.To = from[i/len(to)], to[i%len(to)]
		if i > 0 {
			link.ID = fmt.Sprintf("%s#%d", e.id, i+1)
		}
		if err := c.graph.AddLink(e.at, link); err != nil {
			return err
		}
	}
	return nil
}
