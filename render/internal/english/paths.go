package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

// path returns a path's verb and its limits. times says how many paths there are, and may be empty.
func (r *reader) path(e *ast.Element, times string) (words.Predicate, string) {
	length := r.Value(e).Con
	limits := r.pathLimits(e)
	if n, whole := constant(length); whole && length.Op == operator.AtMost && !e.Shortest && times == "" && len(e.Segments) == 0 {
		return words.Be(fmt.Sprint("within ", n, " ", counting("step", n == 1), " of")), prefixed("by a path ", limits)
	}
	noun := map[bool]string{true: "shortest path", false: "path"}[e.Shortest]
	way := words.A(noun)
	times, inAll := strings.CutSuffix(times, " in all")
	if times != "" {
		way = strings.Replace(times, "path", noun, 1)
	}
	if length != nil {
		way += " of " + r.number(length, "step")
	}
	if inAll {
		way += " in all"
	}
	return words.Be("connected to"), join("by", way, limits)
}

func (r *reader) pathLimits(e *ast.Element) string {
	rels, entities := r.PathItems(e)
	link := func(item notation.PathItem) string {
		return join(map[ast.Direction]string{ast.Out: "forward", ast.In: "backward"}[item.Dir], r.quoted(item.Type), "link")
	}
	entity := func(item notation.PathItem) string { return words.EntityNoun(r.EntityType(item.Type)) }
	limits := slices.Concat(r.itemLimits(rels, "using", link), r.itemLimits(entities, "passing through", entity))
	if len(e.Segments) > 0 {
		limits = append(limits, r.table(e))
	}
	return words.List(limits, "and")
}

func (r *reader) itemLimits(items []notation.PathItem, verb string, noun func(notation.PathItem) string) []string {
	var allowed, bounded, limits []string
	for _, item := range items {
		allowed = append(allowed, words.Plural(noun(item)))
		if item.Con != nil {
			bounded = append(bounded, r.number(item.Con, noun(item)))
		}
	}
	if len(bounded) < len(items) {
		limits = append(limits, verb+" only "+words.List(allowed, "or"))
	}
	if len(bounded) > 0 {
		limits = append(limits, verb+" "+words.List(bounded, "and"))
	}
	return limits
}

// table says the rows of a path's table of patterns.
func (r *reader) table(e *ast.Element) string {
	var rows []string
	for i, segment := range e.Segments {
		noun := "stretch"
		if first := r.First(segment.Patterns); first != nil && first.Left == first.Right {
			noun = "stop"
		}
		amount := "any number of " + words.Plural(noun)
		if con := r.Segment(e, i); con != nil {
			amount = r.number(con, noun)
		}
		var patterns []string
		for _, id := range segment.Patterns {
			patterns = append(patterns, r.segment(r.Element(id)))
		}
		rows = append(rows, amount+" "+strings.Join(patterns, ", or "))
	}
	if !e.Other {
		rows = append(rows, "nothing else")
	}
	return "with [" + strings.Join(rows, "; ") + "]"
}

func (r *reader) segment(e *ast.Element) string {
	first := r.First(e.Next)
	text, _ := r.apart(func() string {
		return r.within([]*ast.Element{first}, func() string { return r.statement(subject{}, r.parts(first), 0) })
	})
	if e.Left == e.Right {
		return join("at", e.Left, "where", text)
	}
	return join("from", e.Left, "to", e.Right, "where", text)
}
