// Package ftm reads FollowTheMoney entities.
package ftm

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unique"

	"striate/internal/load/format"
	"striate/internal/load/records"
)

// Format is FollowTheMoney: an entity on each line, or a list of them.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, ReadAll: readAll}

func claims(in *format.Input) bool {
	first := records.Peek(in).Record()
	isSingle := func(property records.Value) bool { return property.Kind != records.List }
	onlyLists := !slices.ContainsFunc(first.Get("properties").Items, isSingle)
	return first.Has("schema", "properties") || first.Has("id", "properties") && onlyLists && !first.Has("type")
}

// entities gathers those of all the files, since one may come in several fragments.
type entities struct {
	list      []*entity
	byID      map[string]*entity
	fragments int
}

type entity struct {
	id, schema string
	at         records.Place
	values     []value
}

type value struct {
	property unique.Handle[string]
	text     string
}

func readAll(ctx context.Context, inputs []*format.Input, sink format.Sink) error {
	all := &entities{byID: map[string]*entity{}}
	for _, in := range inputs {
		visit := func(_ string, v records.Value) error { return all.add(records.Place{File: in.File, Line: v.Line}, v) }
		if err := (records.JSON{Visit: visit}).Read(ctx, in, sink); err != nil {
			return err
		}
	}
	return all.addTo(sink)
}

func (all *entities) add(at records.Place, v records.Value) error {
	e := &entity{id: v.Get("id").Text, schema: unique.Make(v.Get("schema").Text).Value(), at: at}
	if e.id == "" || e.schema == "" {
		return records.Fault("an entity needs an id and a schema")
	}
	properties := v.Get("properties")
	if properties.Kind != records.Object && properties.Kind != records.Null {
		return records.Fault(`"properties" must be an object that gives a list of values for each name`)
	}
	// Sorted, so that the types of nested entities are numbered alike however the keys are written.
	slices.SortFunc(properties.Items, func(a, b records.Value) int { return strings.Compare(a.Key, b.Key) })
	for _, property := range slices.Concat(properties.Items, []records.Value{v.Get("caption"), v.Get("datasets")}) {
		isReverse := schemas()[e.schema].properties[property.Key] == reverse
		for _, item := range property.Each() {
			text := item.Text
			if item.Kind == records.List {
				return records.Fault(fmt.Sprintf("the values of %q must be texts, not lists", property.Key))
			}
			if item.Kind == records.Object {
				if err := all.add(at, item); err != nil {
					return err
				}
				text = item.Get("id").Text
			}
			if text != "" && (!isReverse || item.Kind != records.Object) {
				e.values = append(e.values, value{unique.Make(property.Key), text})
			}
		}
	}
	return all.merge(e)
}

func (all *entities) merge(e *entity) error {
	first := all.byID[e.id]
	switch {
	case first == nil:
		all.list, all.byID[e.id] = append(all.list, e), e
		return nil
	case extends(e.schema, first.schema):
		first.schema = e.schema
	case !extends(first.schema, e.schema):
		const problem = "duplicate id: %q is already a %s in %s, line %d"
		return records.Fault(fmt.Sprintf(problem, e.id, first.schema, first.at.File.Name, first.at.Line))
	}
	first.values = append(first.values, e.values...)
	all.fragments++
	return nil
}

// properties returns each property's distinct values, in the order that they came.
func (e *entity) properties() map[string][]string {
	properties, seen := map[string][]string{}, map[value]bool{}
	for _, v := range e.values {
		if !seen[v] {
			properties[v.property.Value()], seen[v] = append(properties[v.property.Value()], v.text), true
		}
	}
	return properties
}
