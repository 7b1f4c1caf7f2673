package draft

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

// Set is a named set of entities that the source shows.
type Set struct {
	Name, About string
	Size        int
	Types       []int // of its members, in schema order; all if it has none
}

type setsKey struct{}

// Sets lists the source's sets.
func (g *Graph) Sets() []Set {
	return Cached(g, setsKey{}, func() (sets []Set) {
		for _, a := range g.Source.Catalog().Attached {
			name, isSet := datatype.SetOf(a.Property())
			if !isSet {
				continue
			}
			var has []int
			for _, member := range a.Refs {
				if !slices.Contains(has, member.Type) {
					has = append(has, member.Type)
				}
			}
			types := slices.DeleteFunc(g.EntityTypes(), func(t int) bool { return !slices.Contains(has, t) })
			if len(types) == 0 {
				types = g.EntityTypes()
			}
			sets = append(sets, Set{name, a.About, len(a.Refs), types})
		}
		return sets
	})
}

// Test is the box that says that an entity is in the set, or is not.
func (s Set) Test(in bool) *ast.Element {
	answer := int64(0)
	if in {
		answer = 1
	}
	value, _ := expr.Literal(datatype.Membership, schema.NewWhole(schema.Categorical, answer))
	return &ast.Element{
		Kind: ast.EExpr, Expr: expr.Name(datatype.SetProperty(s.Name)),
		Con: &ast.Constraint{Op: operator.Equal, Expr: value},
	}
}

// Member is any member of a set that has one of some types. It reports whether there can be one.
func (g *Graph) Member(s Set, among []int) (Target, bool) {
	types := slices.DeleteFunc(slices.Clone(s.Types), func(t int) bool { return !slices.Contains(among, t) })
	t := Untyped
	if len(types) == 1 {
		t = g.Typed(types[0])
	}
	t.Words, t.Condition = t.Words+" "+words.InSet(s.Name, true), s.Test(true)
	t.Detail, t.InSet = "a set of "+words.Figure(s.Size), true
	return t, len(types) > 0
}
