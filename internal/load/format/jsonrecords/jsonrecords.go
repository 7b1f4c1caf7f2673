// Package jsonrecords reads JSON lines and JSON arrays of records as tables.
package jsonrecords

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// Format takes any JSON, so it comes after the formats that are written in JSON.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, Read: read}

func claims(in *format.Input) bool {
	return records.Peek(in).First.Kind != records.Null || slices.Contains(records.JSONExtensions, in.Extension)
}

const maxLists = 1000

// reader makes a table of each list of records that no other list holds.
type reader struct {
	file    *table.File
	wrapped bool // the file is one object with the lists in it
	tables  map[string]*records.Table
	paths   []string
	others  []string // what else the object has
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	start := records.Peek(in)
	noRecords := &format.UnreadableError{Advice: "it holds no list of JSON objects, nor an object on each line"}
	if start.First.Kind == records.Null && !in.Named {
		return noRecords
	}
	r := &reader{file: in.File, tables: map[string]*records.Table{}}
	r.wrapped = start.First.Kind == records.Object && !start.Several
	if r.wrapped && start.Whole && !holdsRecords(start.First) && (in.Named || in.Extension != ".json") {
		r.wrapped = false // it is the only record
	}
	splits := func(string) bool { return r.wrapped }
	if err := (records.JSON{Splits: splits, Visit: r.add}).Read(ctx, in, sink); err != nil {
		return err
	}
	if len(r.paths) == 0 {
		return noRecords
	}
	if len(r.others) > 0 {
		sink.Warn("%s: only its lists of records are loaded, not %.200s", in.Name, strings.Join(r.others, ", "))
	}
	for _, path := range r.paths {
		t := r.tables[path].Table()
		t.Sheet = r.nameOf(path)
		if err := sink.AddTable(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

// nameOf names a list after its own key, unless another has that too.
func (r *reader) nameOf(path string) string {
	keyOf := func(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }
	switch key := keyOf(path); {
	case len(r.paths) == 1 && slices.Contains(wrappers, strings.ToLower(key)):
		return ""
	case !slices.ContainsFunc(r.paths, func(other string) bool { return other != path && keyOf(other) == key }):
		return key
	}
	return path
}

// wrappers are keys that say nothing of the records under them, so the file's name is the better one.
var wrappers = strings.Fields("data items records results result rows value values hits list")

func holdsRecords(object records.Value) bool {
	return slices.ContainsFunc(object.Items, func(member records.Value) bool {
		isList := member.Kind == records.List && len(member.Items) > 0 && member.Items[0].Kind == records.Object
		return isList || member.Kind == records.Object && holdsRecords(member)
	})
}

func (r *reader) add(path string, record records.Value) error {
	switch {
	case r.wrapped && path == "":
		for _, f := range record.Fields() {
			if f.Text != "" {
				r.leaveOut(f.Name)
			}
		}
		return nil
	case r.wrapped && record.Kind != records.Object && r.tables[path] == nil:
		r.leaveOut(path)
		return nil
	case record.Kind != records.Object:
		return records.Fault("a record must be a JSON object")
	case r.tables[path] == nil && len(r.paths) == maxLists:
		return fmt.Errorf("there are more than the limit of %d lists; export the records as one list", maxLists)
	case r.tables[path] == nil:
		r.tables[path], r.paths = records.NewTable(r.file, path), append(r.paths, path)
	}
	return r.tables[path].Add(record.Line, nil, record.Fields())
}

func (r *reader) leaveOut(path string) {
	const mostNamed = 20
	if len(r.others) < mostNamed && !slices.Contains(r.others, path) {
		r.others = append(r.others, path)
	}
}
