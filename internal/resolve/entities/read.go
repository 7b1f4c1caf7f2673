// Package entities reads all the entities of a type through the seam, and says what their properties are for.
package entities

import (
	"context"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/pattern"
	"striate/schema"
)

// Each visits a type's entities in the order of the data, with their names and at least some of their properties.
func Each(
	ctx context.Context, source engine.Source, options engine.Options, t *schema.EntityType, fields []Field,
	visit func(*engine.Entity),
) error {
	all := &ast.Pattern{Elements: []ast.Element{
		{Kind: ast.Start, Next: []ast.ID{1}},
		{ID: 1, Kind: ast.Typed, Tag: "A", Type: &ast.TypeRef{Number: t.Number}},
	}}
	checked := pattern.Check(pattern.Pattern(ast.Seal(all)), source.Catalog().Schema)
	answer, err := source.Match(ctx, checked, options)
	if err != nil {
		return err
	}
	view := engine.View{Listing: engine.Matches}
	for _, f := range fields {
		p := t.Properties[f.Path[0]]
		view.Columns = append(view.Columns, engine.Column{
			Field: engine.FieldProperty, Type: p.Type, Properties: []engine.Property{{Type: t.Number,
				Path: []string{p.Name}}},
		})
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	batches := make(chan []engine.Entity, 4)
	go func() { // reading takes as long as visiting, so each has a core
		defer close(batches)
		err = send(ctx, answer, view, batches)
	}()
	for batch := range batches {
		for i := range batch {
			visit(&batch[i])
		}
	}
	return err
}

func send(ctx context.Context, answer engine.Answer, view engine.View, to chan<- []engine.Entity) (err error) {
	const size = 1024
	defer func() {
		if cause := recover(); cause != nil { // nothing else would contain it on this goroutine
			err = fmt.Errorf("reading the entities: %v", cause)
		}
	}()
	var batch []engine.Entity
	flush := func() error {
		select {
		case to <- batch:
		case <-ctx.Done():
		}
		batch = make([]engine.Entity, 0, size)
		return ctx.Err()
	}
	_, err = sheet.Each(ctx, answer, view, 0, func(row *engine.Row) error {
		if batch = append(batch, row.Entities[0]); len(batch) < size {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

// Fit refuses work that holds so many bytes for each of some entities, if that is over the limit on memory.
func Fit(options engine.Options, entities, each int64) error {
	if options.Memory == 0 || entities*each <= options.Memory {
		return nil
	}
	const needs = "comparing %s entities needs about %d MiB, which is over the limit on memory"
	return fmt.Errorf(needs, words.Figure(entities), entities*each>>20+1)
}

// Field is a property of the data, or a part of a composite one.
type Field struct {
	Label string
	Path  []int // the place of the property, and then of each field on the way
	Type  *schema.Type
	Role  Role
}

// Fields lists what the data holds of a type's entities. It leaves out what a case has attached.
func Fields(t *schema.EntityType) []Field { return appendFields(nil, Field{}, t.Properties, t.Name) }

func appendFields(fields []Field, of Field, properties []schema.Property, typeName string) []Field {
	for i, p := range properties {
		f := Field{Label: p.Label(), Path: append(slices.Clip(of.Path), i), Type: p.Type}
		if of.Label != "" {
			f.Label = of.Label + "." + f.Label
		}
		f.Role = RoleOf(f.Label, typeName)
		if p.Type.Kind == schema.Composite {
			fields = appendFields(fields, f, p.Type.Fields, typeName)
		} else if p.Attached == "" {
			fields = append(fields, f)
		}
	}
	return fields
}

// Value returns an entity's value of the field.
func (f *Field) Value(e *engine.Entity) schema.Value {
	v := e.Properties[f.Path[0]]
	for _, i := range f.Path[1:] {
		if !v.IsNull() {
			v = v.Items()[i]
		}
	}
	return v
}
