package parameter

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Value is what a parameter is set to: a value of its type, or an entity of the type that it has.
type Value struct {
	schema.Value
	EntityID, EntityName string
}

// Of returns the value that a constant has.
func Of(c check.Constant) Value { return Value{c.Value, c.Element.EntityID, c.Element.EntityName} }

// Show writes a value of a constant's type for people, unescaped.
func (v Value) Show(c check.Constant) string {
	if c.Type == nil {
		return cmp.Or(v.EntityName, v.EntityID)
	}
	return strings.TrimSuffix(valuetext.Show(c.Type, v.Value)+" "+c.Units, " ")
}

// Set returns a copy of a report's pattern with a value in the place of some constants. It is yet to be checked.
func Set(r *check.Report, constants []check.Constant, v Value) (*ast.Pattern, error) {
	p := r.Pattern.Clone()
	rightFirst := func(a, b check.Constant) int { return b.Start - a.Start } // so that the others stay where they are
	for _, c := range slices.SortedFunc(slices.Values(constants), rightFirst) {
		e := p.Element(c.Element.ID)
		asSaved := e.AsSaved()
		if err := put(p, e, c, v); err != nil {
			return nil, err
		}
		if asSaved { // another value must not hide that a property has changed its type
			e.SetSaved(e.Saved.Properties)
		}
	}
	return p, nil
}

func put(p *ast.Pattern, e *ast.Element, c check.Constant, v Value) error {
	switch {
	case c.In == ast.InEntity:
		for i := range p.Elements {
			if same := &p.Elements[i]; same.Kind == ast.Concrete && same.Tag == e.Tag {
				same.EntityID, same.EntityName = v.EntityID, v.EntityName
			}
		}
	case c.In == ast.InRank && v.Whole() < 1:
		return errors.New("a rank keeps, or leaves out, at least 1")
	case c.In == ast.InRank:
		e.K = int(v.Whole()) * cmp.Compare(e.K, 0)
	case c.In == ast.InQuantifier && c.Index == 0:
		e.Quantifier.N = int(v.Whole())
	case c.In == ast.InQuantifier:
		e.Quantifier.M = int(v.Whole())
	}
	for _, source := range e.Sources() {
		if source.In != c.In {
			continue
		}
		value := v.Value
		if c.Op != "" && strings.HasPrefix(e.Expr, "fold(") {
			value = folded(value)
		}
		*source.Text = c.Replace(*source.Text, value)
	}
	return nil
}

// folded is for a comparison that ignores case, whose right side is written without case and accents.
func folded(v schema.Value) schema.Value {
	switch {
	case v.Kind() == schema.String:
		return schema.NewString(unitext.Fold(v.Text()))
	case v.Kind().IsCollection():
		items := slices.Clone(v.Items())
		for i, item := range items {
			items[i] = folded(item)
		}
		return schema.NewCollection(v.Kind(), items)
	}
	return v
}
