package schema

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/slice"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
)

var (
	basicTypes = []*Type{IntType, FloatType, StringType, DateType, DateTimeType, DurationType, LocationType}
	errNesting = fmt.Errorf("the type is nested more than the limit of %d levels", maxNesting)
)

// typeSize measures a type as it is when spelled out, which may be far larger than its declaration.
type typeSize struct{ parts, levels int }

func (r *reader) readDataTypes(f file) {
	r.composites, r.sizes = map[*Type][]propertyJSON{}, map[*Type]typeSize{}
	taken := map[string]bool{"": true}
	for _, t := range basicTypes {
		taken[t.String()] = true
	}
	declare := func(t *Type) {
		if taken[t.Name] {
			r.fault("data type %s: the name is missing or already taken", safetext.Quote(t.Name))
		}
		taken[t.Name] = true
		r.schema.DataTypes = append(r.schema.DataTypes, t)
	}
	for _, c := range f.Categoricals {
		unique := newUniqueness()
		for _, value := range c.Values {
			unique.check(r, "data type "+safetext.Quote(c.Name)+", value "+safetext.Quote(value.Display), "val",
				value.Val, value.Display)
		}
		categories := slice.Map(c.Values, func(v categoryJSON) Category { return Category(v) })
		declare(&Type{Kind: Categorical, Name: c.Name, Ordinal: c.Ordinal, Categories: categories})
	}
	for _, c := range f.Composites {
		t := &Type{Kind: Composite, Name: c.Name}
		declare(t)
		r.composites[t] = c.Properties
	}
	for _, t := range r.schema.DataTypes {
		if _, err := r.complete(t, 0); err != nil {
			r.fault("data type %s: %w", safetext.Quote(t.Name), err)
		}
	}
}

// complete reads a declared composite's fields, the first time that it is needed.
func (r *reader) complete(t *Type, depth int) (typeSize, error) {
	if t.Kind != Composite {
		return typeSize{parts: 1}, nil
	}
	if listed, waiting := r.composites[t]; waiting {
		delete(r.composites, t)
		if len(listed) == 0 {
			r.fault("data type %s: it has no properties", safetext.Quote(t.Name))
		}
		fields, size := r.readProperties("data type "+safetext.Quote(t.Name), listed, depth+1)
		t.Fields, r.sizes[t] = fields, typeSize{size.parts + 1, size.levels + 1}
	}
	size, done := r.sizes[t]
	switch {
	case !done:
		return size, fmt.Errorf("%s contains itself", safetext.Quote(t.Name))
	case depth+size.levels > maxNesting:
		return size, errNesting
	}
	return size, nil
}

// resolve finds the type with that spelling.
func (r *reader) resolve(spelling string, depth int) (*Type, typeSize, error) {
	if depth > maxNesting {
		return nil, typeSize{}, errNesting
	}
	declared := r.schema.DataTypeNamed(spelling)
	if declared == nil || declared.Name != spelling {
		spelling = strings.TrimSpace(spelling)
		if t := builtinType(spelling); t != nil {
			return t, typeSize{parts: 1 + len(t.Fields), levels: min(len(t.Fields), 1)}, nil
		}
		if kind, inner, ok := cutContainer(spelling); ok {
			return r.resolveContainer(kind, inner, depth)
		}
		declared = r.schema.DataTypeNamed(strings.TrimPrefix(spelling, "TYPE_"))
	}
	if declared == nil {
		known := slice.Map(slices.Concat(r.schema.DataTypes, basicTypes), (*Type).String)
		return nil, typeSize{}, fmt.Errorf("unknown type %s%s", safetext.Quote(spelling),
			nearmatch.Hint(spelling, known))
	}
	size, err := r.complete(declared, depth)
	return declared, size, err
}

func (r *reader) resolveContainer(kind Kind, inner string, depth int) (*Type, typeSize, error) {
	elem, size, err := r.resolve(inner, depth+1)
	if err == nil && kind == Interval && !elem.Ordered() {
		err = fmt.Errorf("an interval needs an ordered type, and %s is not one", safetext.Quote(elem.String()))
	}
	return Of(kind, elem), typeSize{size.parts, size.levels + 1}, err
}

func builtinType(spelling string) *Type {
	for _, t := range slices.Concat(frameTypes, basicTypes) {
		if t.String() == spelling {
			return t
		}
	}
	return nil
}

func cutContainer(spelling string) (kind Kind, inner string, ok bool) {
	for _, kind := range []Kind{Set, Bag, List, Interval} {
		if inner, ok := strings.CutPrefix(spelling, kind.String()+"("); ok && strings.HasSuffix(inner, ")") {
			return kind, inner[:len(inner)-1], true
		}
	}
	return Null, "", false
}

// ParseType finds the type with that spelling: a built-in one, one of the schema's, or a container of those.
func (s *Schema) ParseType(spelling string) (*Type, error) {
	r := &reader{schema: s, sizes: map[*Type]typeSize{}}
	for _, t := range s.DataTypes {
		r.sizes[t] = typeSize{}
	}
	t, _, err := r.resolve(spelling, 0)
	if err != nil {
		return nil, err
	}
	return t, nil
}
