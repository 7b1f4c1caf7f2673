package english

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// barred says a path's pattern that must not occur, in the words that a person would use. V1 has no "only", so
// "only through X" is written as "no stop that is not X". It fails for a shape that has no such words.
func (r *reader) barred(segment *ast.Element) (line, bool) {
	first := r.First(segment.Next)
	if first.Kind == ast.Quant {
		return r.onlyNamed(segment, first)
	}
	next := r.First(first.Next)
	switch {
	case first.Tag != segment.Left || next == nil || next.Wrapper != "":
		return line{}, false
	case segment.Left != segment.Right:
		return r.barredLink(segment, next)
	}
	box := r.soleDenied(next, next.Next)
	if box == nil || first.Kind == ast.Concrete {
		return line{}, false
	}
	who := r.subject(first)
	condition := r.condition(box, who).about(who)
	return condition.after(words.Join("at every", r.tagged(first.Tag, false), "on the way,")), true
}

// soleDenied returns the expression box that is the only branch of a None, or nil.
func (r *reader) soleDenied(quantifier *ast.Element, branches []ast.ID) *ast.Element {
	box := r.First(branches)
	if quantifier.Quantifier.Kind != ast.None || len(branches) != 1 || !box.Kind.IsExpression() ||
		box.Con == nil || len(box.Chained) > 0 || (quantifier.Kind == ast.Quant && len(quantifier.Chained) > 0) {
		return nil
	}
	return box
}

func (r *reader) barredLink(segment, link *ast.Element) (line, bool) {
	if link.Kind != ast.Rel || link.Type == nil || link.Dir != ast.Either || len(link.Chained) == 0 ||
		slices.ContainsFunc(r.below(link), filters) {
		return line{}, false
	}
	end := r.target(link)
	if end.Tag != segment.Right || len(end.Next) > 0 || !r.isAnyEntity(end) || !r.isAnyEntity(r.First(segment.Next)) {
		return line{}, false
	}
	noun, who := r.quoted(*link.Type)+" link", subject{name: "the link"}
	top := r.First(link.Chained)
	if box := r.soleDenied(top, top.Chained); box != nil {
		return r.condition(box, who).about(who).after("at every " + noun + " on the way,"), true
	}
	return allOf(stated(who, r.stages(top, who, nil))).after("the path uses no " + noun + " such that"), true
}

// onlyNamed says "no stop at an entity other than X or Y".
func (r *reader) onlyNamed(segment, quantifier *ast.Element) (line, bool) {
	stop := r.First(quantifier.Next)
	if quantifier.Quantifier.Kind != ast.All || len(quantifier.Chained) > 0 || len(quantifier.Next) < 2 ||
		stop.Tag != segment.Left || stop.Tag != segment.Right || !isBare(stop) {
		return line{}, false
	}
	var pairs []ast.TagPair
	for _, id := range quantifier.Next[1:] {
		e := r.Element(id)
		pair := ast.TagPair{A: stop.Tag, B: e.Tag}
		if e.Kind != ast.Concrete || len(e.Next) > 0 || !slices.Contains(r.Pattern.Nonidentical, pair) {
			return line{}, false
		}
		pairs = append(pairs, pair)
	}
	var names []string
	for i, pair := range pairs {
		r.said[pair] = true
		names = append(names, r.mention(r.Element(quantifier.Next[i+1]), "a", false))
	}
	return line{text: "the path stops only at " + words.List(names, "or")}, true
}

func isBare(e *ast.Element) bool {
	return e.Kind == ast.Untyped && len(e.Types)+len(e.TypeTags)+len(e.Next) == 0
}

// isAnyEntity reports whether nothing limits an entity, and nothing else refers to it.
func (r *reader) isAnyEntity(e *ast.Element) bool {
	paired := slices.ContainsFunc(slices.Concat(r.Pattern.Nonidentical, r.Pattern.Order), func(pair ast.TagPair) bool {
		return pair.A == e.Tag || pair.B == e.Tag
	})
	return e.Kind == ast.Untyped && len(e.Types)+len(e.TypeTags) == 0 && !paired && !r.shared(e)
}
