// Package stix reads STIX 2.0 and 2.1, in which threat intelligence is shared.
package stix

import (
	"context"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// Format is a bundle, a TAXII envelope, or objects in a list or on lines.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, ReadAll: readAll}

func claims(in *format.Input) bool {
	first := records.Peek(in).Record()
	if objects := first.Get("objects").Each(); len(objects) > 0 && !first.Has("type") {
		first = objects[0]
	}
	kind := first.Get("type").Text
	return kind == "bundle" && first.Has("objects") || kind != "" && strings.HasPrefix(first.Get("id").Text, kind+"--")
}

type reader struct {
	objects []*object
	byID    map[string]*object
	older   int
	differ  int // values that two records of one version disagree about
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
	if r.differ > 0 {
		sink.Warn("STIX: records of one object and version disagree about %s, and the first of each is kept",
			format.Count(r.differ, "value", "values"))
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
	o := newObject(records.Place{File: file, Line: v.Line}, v.Get("id").Text, v, nil)
	switch known := r.byID[o.id]; {
	case known == nil:
		r.objects, r.byID[o.id] = append(r.objects, o), o
	case o.modified.Equal(known.modified):
		r.differ += known.merge(o)
	case o.modified.After(known.modified):
		*known = *o
		r.older++
	default:
		r.older++
	}
	return nil
}
