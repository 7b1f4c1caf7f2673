package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

func filters(e *ast.Element) bool {
	return e.Kind.IsRank() || (e.Kind.IsAggregator() && e.Con != nil)
}

// aggregations says aggregators in the order that they run. Those that group alike share a sentence.
func (r *reader) aggregations(queued []*ast.Element) []string {
	var sentences []string
	filtered, previous := false, ""
	for _, e := range r.runOrder() {
		if !slices.Contains(queued, e) || r.inlined[e.ID] {
			continue
		}
		per := r.per(e)
		switch later := slices.ContainsFunc(r.above(e), filters) || (filtered && r.Facts(e).Host == 0); {
		case per != "" && per == previous:
			sentences[len(sentences)-1] += map[bool]string{true: "; then ", false: "; "}[later] + r.aggregation(e)
		case later && per == "":
			sentences = append(sentences, "Then "+r.aggregation(e))
		case later:
			sentences = append(sentences, "Then "+per+", "+r.aggregation(e))
		case per == "":
			sentences = append(sentences, capital(r.aggregation(e)))
		default:
			sentences = append(sentences, capital(per)+", "+r.aggregation(e))
		}
		filtered, previous = filtered || filters(e), per
	}
	return sentences
}

// runOrder lists chained elements from the right and down each chain, but each after those whose tags it reads.
func (r *reader) runOrder() []*ast.Element {
	var order []*ast.Element
	seen := map[ast.ID]bool{}
	var add, visit func(e *ast.Element)
	add = func(e *ast.Element) {
		if e == nil || !e.Kind.IsAggregator() || seen[e.ID] {
			return
		}
		seen[e.ID] = true
		for _, earlier := range r.above(e) {
			add(earlier)
		}
		for _, n := range tagsRead(e) {
			add(r.definer(notation.ValueTag(n)))
		}
		order = append(order, e)
	}
	visit = func(e *ast.Element) {
		if seen[e.ID] {
			return
		}
		seen[e.ID] = true
		next := slices.Clone(e.Next)
		for _, segment := range e.Segments {
			next = append(next, segment.Patterns...)
		}
		for _, id := range next {
			visit(r.Element(id))
		}
		for _, chained := range r.below(e) {
			add(chained)
		}
	}
	visit(r.Element(0))
	return order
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

// above lists the stages that come before an element in its chain.
func (r *reader) above(e *ast.Element) []*ast.Element {
	chain := r.below(r.Element(r.Facts(e).Host))
	return chain[:max(slices.Index(chain, e), 0)]
}

func (r *reader) per(e *ast.Element) string {
	per, _ := r.Keys(e)
	parts := per.Tags
	if len(parts) > 1 {
		parts = []string{tuple(parts, false)}
	}
	for _, value := range per.Values {
		parts = append(slices.Clip(parts), r.keyValue(value, false))
	}
	return prefixed("for each ", strings.Join(parts, " and each "))
}

func tuple(parts []string, plural bool) string {
	return counting(map[bool]string{true: "pair", false: "combination"}[len(parts) == 2], !plural) + " of " + words.List(parts, "and")
}

func (r *reader) aggregation(e *ast.Element) string {
	if e.Kind.IsRank() {
		return r.ranking(e)
	}
	value, measure := r.Value(e), r.measure(e)
	tag := notation.ValueTag(e.ValueTag)
	if value.Con == nil {
		return "let " + tag + " be " + measure
	}
	if r.reads[e.ValueTag] > 0 {
		measure += ", called " + tag + ","
	}
	if e.Kind == ast.A3 && e.Op != operator.Distinct {
		return measure + " " + words.Must(r.test(value, false))
	}
	amount, _ := r.amount(value.Con, true)
	return measure + " must be " + strings.Replace(amount, "fewer than", "less than", 1)
}

// measure is what an A1, A2 or A3 works out.
func (r *reader) measure(e *ast.Element) string {
	if e.Kind == ast.A2 && len(r.Facts(e).Links) > 1 {
		return "the combined number of " + r.countedBy(e)
	}
	if e.Kind != ast.A3 {
		return "the number of " + r.countedBy(e)
	}
	text := r.Value(e).Text
	switch e.Op {
	case operator.Min, operator.Max:
		return join("the", words.Extreme(e.Op, r.Value(e).Type), r.operand(e, text))
	case operator.Sum:
		return "the total " + ofTag(r.operand(e, text))
	case operator.Avg:
		return "the average " + ofTag(r.operand(e, text))
	case operator.Distinct:
		return "the number of different " + r.keyValue(text, true) + r.ofLink(e)
	}
	return join("the", string(e.Op), "of all", r.keyValue(text, true)) + r.ofLink(e)
}

func ofTag(operand string) string {
	if strings.HasPrefix(operand, "{") {
		return "of " + operand
	}
	return operand
}

// countedBy is what an A1, A2, M1 or M2 counts.
func (r *reader) countedBy(e *ast.Element) string {
	if e.Kind == ast.A2 || e.Kind == ast.M2 {
		return r.linksOf(r.Facts(e).Links, true)
	}
	var products []string
	for _, product := range r.Counted(e) {
		if len(product) == 1 {
			products = append(products, r.tagged(product[0], true))
		} else {
			products = append(products, tuple(product, true))
		}
	}
	if len(products) > 1 {
		return "different " + words.List(products, "or")
	}
	return words.List(products, "or")
}

func (r *reader) ranking(e *ast.Element) string {
	k := max(e.K, -e.K)
	kept := "keep the"
	if e.K < 0 {
		kept = "keep all but the"
	}
	if k > 1 {
		kept = fmt.Sprint(kept, " ", k)
	}
	var score string
	switch value := r.Value(e); e.Kind {
	case ast.R1:
		score = join(words.Extreme(e.Op, value.Type), propertyWords(value.Text, value.Type))
	case ast.M3:
		score = join(words.Extreme(e.Op, value.Type), r.operand(e, value.Text))
		if _, els := r.Keys(e); len(els.Parts()) == 1 {
			score = strings.TrimSuffix(score, " of "+els.Parts()[0])
		}
	default:
		score = join(map[operator.Aggregate]string{operator.Min: "fewest", operator.Max: "most"}[e.Op], r.countedBy(e))
	}
	return join(kept, r.ranked(e, k > 1), "with the", score) + ", ties included"
}

// ranked is what an aggregator keeps the best of.
func (r *reader) ranked(e *ast.Element, plural bool) string {
	_, els := r.Keys(e)
	parts := slices.Clone(els.Tags)
	for _, value := range els.Values {
		parts = append(parts, r.keyValue(value, plural && len(els.Parts()) == 1))
	}
	switch {
	case e.Kind == ast.R1:
		return r.linksOf(r.Facts(e).Links, plural)
	case len(parts) > 1:
		return tuple(parts, plural)
	case len(els.Tags) == 1:
		return r.tagged(parts[0], plural)
	}
	return join(parts...)
}
