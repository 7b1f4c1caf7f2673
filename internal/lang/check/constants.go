package check

import (
	"cmp"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Constant is a value that is written in an element, or the entity of a concrete one. It can be made a parameter.
type Constant struct {
	Element *ast.Element
	ast.Site
	expr.Written // with no Type for an entity
	Units        string
}

// TypeName is the constant's type as a parameter stores it.
func (c Constant) TypeName() string {
	if c.Type == nil {
		return ast.EntityParameter
	}
	return c.Type.String()
}

// Fits reports whether two constants can be one parameter.
func (c Constant) Fits(other Constant) bool {
	if c.Type == nil || other.Type == nil {
		return c.Type == other.Type && *c.Element.Type == *other.Element.Type
	}
	return datatype.Same(c.Type, other.Type)
}

// Equal reports whether two constants that fit have one value.
func (c Constant) Equal(other Constant) bool {
	return schema.Equal(c.Value, other.Value) && c.Element.EntityID == other.Element.EntityID
}

// Constants lists an element's constants, leaving out those of an expression that has a fault.
func (r *Report) Constants(id ast.ID) []Constant {
	n := r.layout.byID[id]
	if n == nil {
		return nil
	}
	e := n.Element
	var all []Constant
	add := func(in ast.Field, units string, values ...expr.Written) {
		for i, w := range values {
			c := Constant{Element: e, Site: ast.Site{In: in, Index: i, Of: len(values)}, Written: w}
			if w.Op != "" {
				c.Units = units
			}
			all = append(all, c)
		}
	}
	whole := func(n int) expr.Written { return expr.Written{Type: schema.IntType, Value: schema.NewInt(int64(n))} }
	switch {
	case e.Kind == ast.Concrete && e.Type != nil:
		add(ast.InEntity, "", expr.Written{})
	case e.Kind.IsRank():
		add(ast.InRank, "", whole(max(e.K, -e.K)))
	default:
		both := []expr.Written{whole(e.Quantifier.N), whole(e.Quantifier.M)}
		add(ast.InQuantifier, "", both[:e.Quantifier.Kind.Numbers()]...)
	}
	for _, source := range e.Sources() {
		if source.Con == nil {
			add(source.In, "", expr.WrittenValues(*source.Text, nil, "", r.Scope(id))...)
			continue
		}
		left, units := n.valueType()
		left = cmp.Or(left, schema.IntType) // a path's constraints are all on counts
		add(source.In, units, expr.WrittenValues(*source.Text, left, source.Con.Op, r.Scope(id))...)
	}
	return all
}
