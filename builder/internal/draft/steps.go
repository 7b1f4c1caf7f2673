package draft

import (
	"slices"
	"strconv"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Step is a link that the schema has from an entity, and the types that it may lead to.
type Step struct {
	Link ast.Element
	To   []int
	Rel  *schema.RelationshipType // nil for an untyped link
}

// LinkOf is a link of a type. One that has no direction gets no arrow.
func LinkOf(rel *schema.RelationshipType, dir ast.Direction) ast.Element {
	if !rel.Directional {
		dir = ast.Either
	}
	return ast.Element{Kind: ast.Rel, Type: &ast.TypeRef{Number: rel.Number}, Dir: dir}
}

// UsualSteps bounds a path where no length is given.
const UsualSteps = 3

// Within is a path of at most so many links.
func Within(steps int) ast.Element {
	return ast.Element{Kind: ast.Path, Con: &ast.Constraint{Op: operator.AtMost, Expr: strconv.Itoa(steps)}}
}

// Steps lists the links from entities of those types: typed ones in schema order, then untyped ones.
func (g *Graph) Steps(from []int) []Step {
	var steps []Step
	var anyOut, anyIn []int
	for _, rel := range g.Schema.RelationshipTypes {
		out, in := ends(rel, from)
		if rel.Directional {
			both := slices.DeleteFunc(slices.Clone(out), func(t int) bool { return !slices.Contains(in, t) })
			if !g.IsOneWay(rel) {
				both = Union(out, in...)
			}
			steps = append(steps,
				Step{LinkOf(rel, ast.Out), out, rel},
				Step{LinkOf(rel, ast.In), in, rel},
				Step{LinkOf(rel, ast.Either), both, rel})
		} else {
			steps = append(steps, Step{LinkOf(rel, ast.Either), Union(out, in...), rel})
		}
		anyOut, anyIn = Union(anyOut, out...), Union(anyIn, in...)
	}
	steps = append(steps,
		Step{Link: ast.Element{Kind: ast.Rel, Dir: ast.Either}, To: Union(anyOut, anyIn...)},
		Step{Link: ast.Element{Kind: ast.Rel, Dir: ast.Out}, To: anyOut},
		Step{Link: ast.Element{Kind: ast.Rel, Dir: ast.In}, To: anyIn})
	return slices.DeleteFunc(steps, func(s Step) bool { return len(s.To) == 0 })
}

// ends lists the types that a relationship leads to from some others, along its arrow and against it.
func ends(rel *schema.RelationshipType, from []int) (out, in []int) {
	for _, pair := range rel.Pairs {
		if slices.Contains(from, pair.From) {
			out = Union(out, pair.To)
		}
		if slices.Contains(from, pair.To) {
			in = Union(in, pair.From)
		}
	}
	return out, in
}

// Union returns a list with those further numbers that it lacks.
func Union(set []int, more ...int) []int {
	set = slices.Clip(set)
	for _, n := range more {
		if !slices.Contains(set, n) {
			set = append(set, n)
		}
	}
	return set
}

// Opposite turns an arrow round.
func Opposite(dir ast.Direction) ast.Direction {
	switch dir {
	case ast.Out:
		return ast.In
	case ast.In:
		return ast.Out
	default:
		return dir
	}
}
