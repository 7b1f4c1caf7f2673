package builder

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/schema"
)

// step is a link that the schema has from an entity, and the types that it may lead to.
type step struct {
	link   ast.Element
	to     []int
	weight int
	keys   string
}

func linkOf(rel *schema.RelationshipType, dir ast.Direction) ast.Element {
	if !rel.Directional {
		dir = ast.Either
	}
	return ast.Element{Kind: ast.Rel, Type: &ast.TypeRef{Number: rel.Number}, Dir: dir}
}

// steps lists the links from entities of those types: typed ones in schema order, then untyped ones.
func (b *Builder) steps(from []int) []step {
	var steps []step
	var anyOut, anyIn []int
	for _, rel := range b.schema.RelationshipTypes {
		var out, in []int
		for _, pair := range rel.Pairs {
			if slices.Contains(from, pair.From) {
				out = union(out, pair.To)
			}
			if slices.Contains(from, pair.To) {
				in = union(in, pair.From)
			}
		}
		keys := rel.Label() + " " + rel.Name
		if rel.Directional {
			both := slices.DeleteFunc(slices.Clone(out), func(t int) bool { return !slices.Contains(in, t) })
			steps = append(steps,
				step{linkOf(rel, ast.Out), out, weightLink, keys + " out"},
				step{linkOf(rel, ast.In), in, weightBackLink, keys + " by back reverse incoming"},
				step{linkOf(rel, ast.Either), both, weightValue, keys + " either way both directions"})
		} else {
			steps = append(steps, step{linkOf(rel, ast.Either), union(out, in...), weightLink, keys})
		}
		anyOut, anyIn = union(anyOut, out...), union(anyIn, in...)
	}
	const keys = "any untyped relationship"
	steps = append(steps,
		step{ast.Element{Kind: ast.Rel, Dir: ast.Either}, union(anyOut, anyIn...), weightEdit, keys + " either"},
		step{ast.Element{Kind: ast.Rel, Dir: ast.Out}, anyOut, weightRare, keys + " out"},
		step{ast.Element{Kind: ast.Rel, Dir: ast.In}, anyIn, weightRare, keys + " back reverse incoming"})
	return slices.DeleteFunc(steps, func(s step) bool { return len(s.to) == 0 })
}

func union(set []int, more ...int) []int {
	set = slices.Clip(set)
	for _, n := range more {
		if !slices.Contains(set, n) {
			set = append(set, n)
		}
	}
	return set
}

// wrapping is how a wrapper is offered.
type wrapping struct {
	wrapper    ast.Wrapper
	loss       int // of weight, against the plain link
	keys, help string
}

var wrappings = []wrapping{
	{"", 0, "", "Follow this link, and keep only what has one."},
	{ast.X, weightLink - weightWrapped, "no not never without negate", "Keep only what has no such link. What stands beyond it is not shown."},
	{ast.O, weightLink - weightEdit, "optional maybe", "Show this link where there is one, and keep the match where there is none."},
	{ast.N, weightLink - weightRare, "missing absent", "Find an entity to which this link is missing, and show it."},
	{ast.XN, weightLink - weightRare, "all each", "Keep only what has this link to every such entity."},
	{ast.ON, weightLink - weightLast, "optional missing absent", "Show each entity to which this link is missing, if there is any."},
}
