package draft

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
)

// Arrows holds the sign for each direction.
var Arrows = map[ast.Direction]string{ast.Out: "→", ast.In: "←", ast.Either: "—"}

// LinkName is what a link is called, without its direction or wrapper.
func (g *Graph) LinkName(link *ast.Element) string {
	switch {
	case link.Kind == ast.Path:
		return "path"
	case link.Type == nil:
		return "link"
	}
	if t := g.Schema.Relationship(link.Type.Number); t != nil && link.Type.Name == "" {
		return t.Label()
	}
	return words.UnknownType(*link.Type)
}

// LinkWords says a link as it is read from its left: "owns →", "is not owned by ←", "optionally owns →".
func (g *Graph) LinkWords(link *ast.Element) string {
	negated := link.Wrapper.Negates() != link.Wrapper.Absent()
	text := words.Be("linked to").Say(words.Voice{Negated: negated}, "")
	switch {
	case link.Kind == ast.Path:
		text = pathWords(link, negated)
	case link.Type != nil:
		text = g.verb(*link.Type, link.Dir, negated)
	}
	if link.Kind == ast.Rel {
		text += " " + Arrows[link.Dir]
	}
	switch {
	case link.Wrapper == ast.XN:
		text += " every"
	case link.Wrapper.Absent():
		text += " some"
	}
	if link.Wrapper.Optional() {
		text = "optionally " + text
	}
	return text
}

// verb stays close to the schema's own name, which is what people see in the diagram and search for.
func (g *Graph) verb(ref ast.TypeRef, dir ast.Direction, negated bool) string {
	type key struct {
		ref     ast.TypeRef
		dir     ast.Direction
		negated bool
	}
	if ref.Name != "" {
		return ref.Name
	}
	return Cached(g, key{ref, dir, negated}, func() string { return g.inflected(ref, dir, negated) })
}

func (g *Graph) inflected(ref ast.TypeRef, dir ast.Direction, negated bool) string {
	t := g.Schema.Relationship(ref.Number)
	if t == nil {
		return words.UnknownType(ref)
	}
	name := words.LinkName(t)
	if dir == ast.Either && !g.IsOneWay(t) {
		dir = ast.Out // "does not know" says enough of a mutual link
	}
	if !negated && (dir != ast.In || !t.Directional) {
		return name
	}
	if said := words.Link(g.Schema, t, dir); said.EndsWithObject() {
		return said.Say(words.Voice{Negated: negated}, "")
	}
	if negated {
		return "not " + name
	}
	return name
}

func pathWords(path *ast.Element, negated bool) string {
	text := "connected"
	switch {
	case path.Shortest && negated:
		return "no path to"
	case path.Shortest:
		return "shortest path to"
	case path.Con != nil && path.Con.Op == operator.AtMost:
		text += " within " + path.Con.Expr + " steps"
	case path.Con != nil:
		text += " in " + string(path.Con.Op) + " " + path.Con.Expr + " steps"
	}
	if negated {
		text = "not " + text
	}
	return text + " to"
}
