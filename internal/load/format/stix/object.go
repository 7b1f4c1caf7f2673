package stix

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"striate/internal/load/records"
)

// object is the latest version of one so far.
type object struct {
	at       records.Place
	id, kind string
	modified time.Time
	revoked  bool
	link     records.Link // if it is a relationship
	fields   []records.Field
	texts    map[string]string // of the fields, once it is merged
	refs     []reference
	held     []*object // the observables inside it
}

// reference is an embedded relationship.
type reference struct{ property, id string }

// merge adds what another record of the same version knows, and counts the values that differ. An observable's id
// comes from a few of its properties, so each who saw it gives the same id with others of their own.
func (o *object) merge(other *object) (differ int) {
	if o.texts == nil {
		o.texts = map[string]string{}
		for _, f := range o.fields {
			o.texts[f.Name] = cmp.Or(o.texts[f.Name], f.Text)
		}
	}
	if o.link.Type != other.link.Type || o.link.From != other.link.From || o.link.To != other.link.To {
		differ++
	}
	for _, f := range other.fields {
		if known := o.texts[f.Name]; known == "" && f.Text != "" {
			o.fields, o.texts[f.Name] = append(o.fields, f), f.Text
		} else if f.Text != "" && f.Text != known {
			differ++
		}
	}
	o.refs, o.revoked = append(o.refs, other.refs...), o.revoked || other.revoked
	return differ
}

// newObject takes the ids of the observables beside it, by their keys, if it is one inside observed data.
func newObject(at records.Place, id string, v records.Value, beside map[string]string) *object {
	o := &object{at: at, id: id, kind: v.Get("type").Text, revoked: v.Get("revoked").Text == "true"}
	o.modified, _ = time.Parse(time.RFC3339, v.Get("modified").Text) // an observable has no versions
	if held := v.Get("objects"); o.kind == "observed-data" && beside == nil && holdsObservables(held) {
		o.takeObservables(held)
		v = v.Without("objects")
	}
	v = v.Without("type", "id", "spec_version")
	if o.kind == "relationship" {
		o.link = records.Link{Type: v.Get("relationship_type").Text, Headings: [2]string{"source_ref", "target_ref"}}
		o.link.ID, o.link.From, o.link.To = o.id, v.Get("source_ref").Text, v.Get("target_ref").Text
		o.fields = v.Without("relationship_type", "source_ref", "target_ref").Fields()
		return o
	}
	o.fields = o.takeReferences(v, beside).Fields()
	if !v.Has("name") && v.Has("value") { // an observable is known by its value
		o.fields = append(o.fields, records.Field{Name: "name", Text: v.Get("value").Text})
	}
	return o
}

func holdsObservables(v records.Value) bool {
	hasNoType := func(m records.Value) bool { return m.Get("type").Text == "" }
	return v.Kind == records.Object && !slices.ContainsFunc(v.Items, hasNoType)
}

// takeObservables follows 2.0, where they have no ids and refer to each other by their keys.
func (o *object) takeObservables(held records.Value) {
	ids := map[string]string{}
	for _, m := range held.Items {
		ids[m.Key] = o.id + "#" + m.Key
	}
	for _, m := range held.Items {
		o.held = append(o.held, newObject(records.Place{File: o.at.File, Line: m.Line}, ids[m.Key], m, ids))
		o.refs = append(o.refs, reference{"object_refs", ids[m.Key]})
	}
}

// takeReferences returns an object less the properties that end in _ref or _refs, at any depth.
// Markings stay properties: nearly every object has one, so as links they would join everything.
func (o *object) takeReferences(v records.Value, beside map[string]string) records.Value {
	isNoID := func(v records.Value) bool { return beside[v.Text] == "" && !strings.Contains(v.Text, "--") }
	var kept []records.Value
	for _, m := range v.Items {
		isReference := strings.HasSuffix(m.Key, "_ref") || strings.HasSuffix(m.Key, "_refs")
		isMarking := m.Key == "object_marking_refs" || m.Key == "marking_ref"
		if !isReference || isMarking || slices.ContainsFunc(m.Each(), isNoID) {
			kept = append(kept, o.takeReferences(m, beside))
			continue
		}
		for _, id := range m.Each() {
			o.refs = append(o.refs, reference{m.Key, cmp.Or(beside[id.Text], id.Text)})
		}
	}
	v.Items = kept
	return v
}
