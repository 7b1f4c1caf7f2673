// Package ftm reads FollowTheMoney entities.
package ftm

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unique"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// ftmRecords gathers the FollowTheMoney entities of all the files, since one may come in several fragments.
type ftmRecords struct {
	list      []*ftmRecord
	byID      map[string]*ftmRecord
	fragments int
}

type ftmRecord struct {
	id, schema string
	file       *table.File
	line       int
	values     []ftmValue
}

type ftmValue struct {
	property unique.Handle[string]
	text     string
	nested   bool // it was an entity written out in full, and the text is its id
}

type ftmJSON struct {
	ID         string                       `json:"id"`
	Schema     string                       `json:"schema"`
	Caption    string                       `json:"caption"`
	Datasets   []string                     `json:"datasets"`
	Properties map[string][]json.RawMessage `json:"properties"`
}

// Format is FollowTheMoney, an entity to a line.
var Format = format.Format{Extensions: strings.Fields(".json .jsonl .ndjson .ijson .ftm"), Claims: claims, ReadAll: readAll}

func readAll(ctx context.Context, inputs []*format.Input, sink format.Sink) error {
	var records ftmRecords
	for _, in := range inputs {
		if err := read(ctx, in.Text, &records, sink); err != nil {
			return err
		}
	}
	addTables(&records, sink)
	return nil
}

func claims(in *format.Input) bool {
	for i, line := range bytes.SplitN(in.Head, []byte{'\n'}, 10) {
		if i < 9 && bytes.HasPrefix(line, []byte("{")) && bytes.Contains(line, []byte(`"properties"`)) && bytes.Contains(line, []byte(`"id"`)) {
			return true
		}
	}
	return false
}

func read(ctx context.Context, text *table.Text, records *ftmRecords, sink format.Sink) error {
	r, err := text.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	file, line := text.File, 1
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, table.MaxLine)
	for ; lines.Scan() && ctx.Err() == nil; line++ {
		if line%1000 == 0 {
			sink.Progress(file)
		}
		if data := bytes.TrimSpace(lines.Bytes()); len(data) > 0 {
			if _, err := records.add(data, file, line, 0); err != nil {
				sink.Reject(file, line, string(data), err.Error())
			}
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return table.LineTooLong(file.Name, line)
	} else if err != nil {
		return file.Wrap(err)
	}
	return ctx.Err()
}

const maxNesting = 8

func (r *ftmRecords) add(data []byte, file *table.File, line, depth int) (id string, err error) {
	var entity ftmJSON
	if err := json.Unmarshal(data, &entity); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return "", fmt.Errorf("%q cannot be a JSON %s; a property's values are a list of strings", wrong.Field, wrong.Value)
		}
		return "", fmt.Errorf("not JSON: %w", err)
	}
	if entity.ID == "" || entity.Schema == "" || depth > maxNesting {
		return "", fmt.Errorf("an entity needs an id and a schema, and may be nested at most %d deep", maxNesting)
	}
	record := &ftmRecord{id: entity.ID, schema: unique.Make(entity.Schema).Value(), file: file, line: line}
	for _, name := range slices.Sorted(maps.Keys(entity.Properties)) {
		for _, raw := range entity.Properties[name] {
			value := ftmValue{property: unique.Make(name), nested: raw[0] == '{'}
			if value.nested {
				if value.text, err = r.add(raw, file, line, depth+1); err != nil {
					return "", err
				}
			} else if json.Unmarshal(raw, &value.text) != nil {
				value.text = string(raw)
			}
			record.values = append(record.values, value)
		}
	}
	record.values = append(record.values, ftmValue{property: unique.Make("caption"), text: entity.Caption})
	for _, dataset := range entity.Datasets {
		record.values = append(record.values, ftmValue{property: unique.Make("datasets"), text: dataset})
	}
	return record.id, r.merge(record)
}

func (r *ftmRecords) merge(record *ftmRecord) error {
	first := r.byID[record.id]
	switch {
	case first == nil:
		if r.byID == nil {
			r.byID = map[string]*ftmRecord{}
		}
		r.list, r.byID[record.id] = append(r.list, record), record
		return nil
	case extends(record.schema, first.schema):
		first.schema = record.schema
	case !extends(first.schema, record.schema):
		return fmt.Errorf("duplicate id: %q is already a %s in %s, line %d", record.id, first.schema, first.file.Name, first.line)
	}
	first.values = append(first.values, record.values...)
	r.fragments++
	return nil
}

// properties returns each property's distinct values, in the order that they came.
func (r *ftmRecord) properties(keep func(ftmValue) bool) map[string][]string {
	properties, seen := map[string][]string{}, map[ftmValue]bool{}
	for _, v := range r.values {
		if v.text != "" && !seen[v] && keep(v) {
			properties[v.property.Value()], seen[v] = append(properties[v.property.Value()], v.text), true
		}
	}
	return properties
}
