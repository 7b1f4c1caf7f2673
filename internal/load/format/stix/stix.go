// Package stix reads STIX 2.0 and 2.1, in which threat intelligence is shared.
package stix

import (
	"context"
	"slices"
	"strings"
	"time"

	"striate/internal/load/format"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// Format is a bundle, a TAXII envelope, or objects in a list or on lines.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, ReadAll: readAll}

func claims(in *format.Input) bool {
	first := records.Peek(in).Record()
	if objects := first.Get("objects").Each(); len(objects) > 0 && first.Get("type").Text != "bundle" {
		first = objects[0]
	}
	kind := first.Get("type").Text
	return kind == "bundle" && first.Has("objects") || kind != "" && strings.HasPrefix(first.Get("id").Text, kind+"--")
}

// object is the latest version of one so far.
type object struct {
	at       records.Place
	id, kind string
	modified time.Time
	revoked  bool
	link     records.Link // if it is a relationship
	fields   []records.Field
	refs     []reference
}

// reference is an embedded relationship.
type reference struct{ property, id string }

type reader struct {
	objects []*object
	byID    map[string]*object
	older   int
}

func readAll(ctx context.Context, inputs []*format.Input, sink format.Sink) error {
	r := &reader{byID: map[string]*object{}}
	for _, in := range inputs {
		bundles := records.JSON{Splits: func(path string) bool { return path == "objects" }}
		bundles.Visit = func(path string, v records.Value) error { return r.visit(in.File, path, v) }
		if err := bundles.Read(ctx, in, sink); err != nil {
			return err
		}
	}
	if r.older > 0 {
		sink.Warn("STIX: only the latest version of each object is loaded, which leaves out %d", r.older)
	}
	return r.addTo(sink)
}

func (r *reader) visit(file *table.File, path string, v records.Value) error {
	kind := v.Get("type").Text
	isEnvelope := slices.ContainsFunc(v.Items, func(m records.Value) bool { return m.Key == "objects" }) && kind == ""
	switch {
	case path == "" && (kind == "bundle" || isEnvelope):
		for _, inner := range v.Get("objects").Each() { // of a bundle in a list, which is not split
			if err := r.visit(file, "objects", inner); err != nil {
				return err
			}
		}
		return nil
	case kind == "" || v.Get("id").Text == "":
		return records.Fault(`a STIX object needs a "type" and an "id"`)
	case kind == "relationship" && !v.Has("relationship_type", "source_ref", "target_ref"):
		return records.Fault(`a relationship needs a "relationship_type", a "source_ref" and a "target_ref"`)
	}
	o := newObject(v)
	o.at = records.Place{File: file, Line: v.Line}
	if known := r.byID[o.id]; known == nil {
		r.objects, r.byID[o.id] = append(r.objects, o), o
	} else if !o.modified.Equal(known.modified) || !slices.Equal(o.fields, known.fields) {
		r.older++
		if o.modified.After(known.modified) {
			*known = *o
		}
	}
	return nil
}

func newObject(v records.Value) *object {
	o := &object{id: v.Get("id").Text, kind: v.Get("type").Text, revoked: v.Get("revoked").Text == "true"}
	o.modified, _ = time.Parse(time.RFC3339, v.Get("modified").Text) // an observable has no versions
	v = v.Without("type", "id", "spec_version")
	if o.kind == "relationship" {
		o.link = records.Link{Type: v.Get("relationship_type").Text, Headings: [2]string{"source_ref", "target_ref"}}
		o.link.ID, o.link.From, o.link.To = o.id, v.Get("source_ref").Text, v.Get("target_ref").Text
		o.fields = v.Without("relationship_type", "source_ref", "target_ref").Fields()
		return o
	}
	o.fields = o.takeReferences(v).Fields()
	if !v.Has("name") && v.Has("value") { // an observable is known by its value
		o.fields = append(o.fields, records.Field{Name: "name", Text: v.Get("value").Text})
	}
	return o
}

func isNoID(v records.Value) bool { return !strings.Contains(v.Text, "--") }

// takeReferences returns an object less the properties that end in _ref or _refs, at any depth outside lists.
// Markings stay properties: nearly every object has one, so as links they would join everything.
func (o *object) takeReferences(v records.Value) records.Value {
	var kept []records.Value
	for _, m := range v.Items {
		isReference := strings.HasSuffix(m.Key, "_ref") || strings.HasSuffix(m.Key, "_refs")
		allIDs := !slices.ContainsFunc(m.Each(), isNoID)
		switch {
		case isReference && allIDs && m.Key != "object_marking_refs":
			for _, id := range m.Each() {
				o.refs = append(o.refs, reference{m.Key, id.Text})
			}
		case m.Kind == records.Object:
			kept = append(kept, o.takeReferences(m))
		default:
			kept = append(kept, m)
		}
	}
	v.Items = kept
	return v
}
