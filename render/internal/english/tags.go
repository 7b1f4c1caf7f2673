package english

import (
	"maps"
	"slices"

	"striate/internal/lang/check"
	"striate/internal/lang/operator"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

func tagReaders(p *ast.Pattern) map[int][]*ast.Element {
	readers := map[int][]*ast.Element{}
	for i := range p.Elements {
		for _, n := range tagsRead(&p.Elements[i]) {
			readers[n] = append(readers[n], &p.Elements[i])
		}
	}
	return readers
}

func tagsRead(e *ast.Element) []int {
	sources := slices.Concat([]string{e.Expr}, e.Per.Exprs, e.Els.Exprs)
	if e.Con != nil {
		sources = append(sources, e.Con.Expr)
	}
	var tags []int
	for _, source := range sources {
		tags = append(tags, expr.Tags(source)...)
	}
	return tags
}

// definers lists the elements that define {n}: several, if each branch of a quantifier does.
func (r *reader) definers(n int) []*ast.Element {
	var elements []*ast.Element
	if facts := r.Values[n]; facts != nil {
		for _, id := range facts.DefinedBy {
			elements = append(elements, r.Element(id))
		}
	}
	return elements
}

// tag says what {n} stands for where that is short and certain, and otherwise {n} itself.
func (w wording) tag(n int) string {
	if box := w.r.inlinedBox(n); box != nil {
		w.e, w.owner = box, subject{}
		return w.phrase(w.r.Facts(box).Expr)
	}
	if definers := w.r.definers(n); len(definers) == 1 && w.r.isInlined(definers[0]) {
		return w.r.measure(definers[0])
	}
	w.r.used[n] = true
	return notation.ValueTag(n)
}

// inlinedBox returns the expression box that defines {n}, if its words can stand for the tag.
// Those of a fan cannot, since each mention would seem to choose afresh.
func (r *reader) inlinedBox(n int) *ast.Element {
	definers := r.definers(n)
	if len(definers) != 1 || !definers[0].Kind.IsExpression() {
		return nil
	}
	box := definers[0]
	if hasFan(r.Facts(box).Expr) || len(expr.Tags(box.Expr)) > 0 {
		return nil
	}
	return box
}

// isInlined reports whether an aggregator is said where its tag is read, in place of a step of its own.
// Its one reader must be about the same group, and no filter may change the rows in between.
func (r *reader) isInlined(e *ast.Element) bool {
	readers := r.readers[e.ValueTag]
	if !e.Kind.IsAggregator() || filters(e) || len(readers) != 1 || len(r.definers(e.ValueTag)) != 1 {
		return false
	}
	reader, per := readers[0], r.Facts(e).Per
	if reader.Kind == ast.EExpr {
		isRead := reader.ValueTag != e.ValueTag && len(r.readers[reader.ValueTag]) > 0
		return sameKey(per, check.Key{Tags: []string{r.Facts(reader).LeftTag}}) && reader.Con != nil && !isRead &&
			!slices.ContainsFunc(r.above(e), filters)
	}
	at, until := slices.Index(r.order, e), slices.Index(r.order, reader)
	if until < at || slices.ContainsFunc(r.order[at:until], filters) {
		return false
	}
	group := r.Facts(reader).Per
	inValue := slices.Contains(expr.Tags(reader.Expr), e.ValueTag)
	if reader.Kind == ast.M3 && inValue {
		isExtreme := e.Op == operator.Min || e.Op == operator.Max // "the longest shortest duration"
		return !isExtreme && sameKey(group, check.Key{}) && sameKey(r.Facts(reader).Els, per)
	}
	inConstraint := reader.Con != nil && slices.Contains(expr.Tags(reader.Con.Expr), e.ValueTag)
	return inConstraint && sameKey(group, per)
}

func sameKey(a, b check.Key) bool {
	return slices.Equal(a.Tags, b.Tags) && slices.EqualFunc(a.Exprs, b.Exprs, (*expr.Node).Equal)
}

// definitions explain the tags of expression boxes that the text shows, and list the boxes that only show a value.
func (r *reader) definitions() []line {
	var shown []string
	for i := range r.Pattern.Elements {
		e := &r.Pattern.Elements[i]
		if e.Kind.IsExpression() && e.Con == nil && len(r.readers[e.ValueTag]) == 0 && !r.Facts(e).Hidden {
			shown = append(shown, r.wording(e, subject{}).phrase(r.Facts(e).Expr)+" as "+notation.ValueTag(e.ValueTag))
		}
	}
	meanings := map[int]string{}
	for explained := -1; explained < len(r.used); { // a meaning may show further tags
		explained = len(r.used)
		for _, n := range slices.Sorted(maps.Keys(r.used)) {
			if meanings[n] == "" && !r.defined[n] {
				meanings[n] = r.meaning(n)
			}
		}
	}
	var sentences []line
	for _, n := range slices.Sorted(maps.Keys(meanings)) {
		if meanings[n] != "" {
			sentences = append(sentences, line{text: "Here " + notation.ValueTag(n) + " is " + meanings[n]})
		}
	}
	if len(shown) > 0 {
		sentences = append(sentences, line{text: "Show " + words.List(shown, "and")})
	}
	return sentences
}

// meaning is empty for an aggregator's tag, which its own step explains.
func (r *reader) meaning(n int) string {
	var meanings []string
	for _, e := range r.definers(n) {
		if !e.Kind.IsExpression() {
			continue
		}
		if meaning := r.wording(e, subject{}).phrase(r.Facts(e).Expr); !slices.Contains(meanings, meaning) {
			meanings = append(meanings, meaning)
		}
	}
	return words.List(meanings, "or")
}
