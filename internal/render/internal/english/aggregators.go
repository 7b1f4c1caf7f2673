package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/pattern"
	"striate/internal/render/internal/notation"
	"striate/internal/render/words"
)

// foldable returns the count under a link that the link itself can say, as in "owns at least 5 horses", or nil.
// It must be the link's first aggregator, and no filter that is said later may run before it.
func (r *reader) foldable(link *pattern.Element) *pattern.Element {
	first := r.ownCount(link)
	r.walk(r.First(link.Next), func(right *pattern.Element) bool {
		for _, e := range r.below(right) {
			if e.Kind.IsAggregator() && (e.Con != nil || e.Kind.IsRank()) && (!right.Kind.IsLink() || e != r.ownCount(right)) {
				first = nil
			}
		}
		return first != nil
	})
	return first
}

func (r *reader) ownCount(link *pattern.Element) *pattern.Element {
	chain := r.below(link)
	i := slices.IndexFunc(chain, func(e *pattern.Element) bool { return e.Kind.IsAggregator() })
	if i < 0 || chain[i].Con == nil || r.read[chain[i].ValueTag] || r.Value(chain[i]).Con.Red {
		return nil
	}
	e, left, right := chain[i], r.Facts(link).LeftTag, r.target(link).Tag
	if _, whole := r.amount(r.Value(e).Con, true); !whole || len(r.Facts(e).Per.Exprs) > 0 {
		return nil
	}
	per := r.Facts(e).Per.Tags
	perLeft := slices.Equal(per, []string{left})
	perBoth := len(per) == 2 && slices.Contains(per, left) && slices.Contains(per, right)
	counted := r.Counted(e)
	if (e.Kind == pattern.A2 && (perLeft || perBoth)) || (e.Kind == pattern.A1 && perLeft && len(counted) == 1 && slices.Equal(counted[0], []string{right})) {
		return e
	}
	return nil
}

// countsTarget reports whether a count runs over all the entities right of its link.
func (r *reader) countsTarget(count *pattern.Element) bool { return len(r.Facts(count).Per.Tags) == 1 }

// fold returns the words that a count adds to its link.
func (r *reader) fold(link, count *pattern.Element) (determiner, times string, plural bool) {
	amount, _ := r.amount(r.Value(count).Con, true)
	if count.Kind == pattern.A1 {
		return amount, "", !isOne(amount)
	}
	switch {
	case link.Kind == pattern.Path:
		times = join(amount, counting("path", isOne(amount)))
	case isOne(amount):
		times = strings.TrimSuffix(amount, "1") + "once"
	default:
		times = amount + " times"
	}
	if r.countsTarget(count) {
		return "", times + " in all", true
	}
	return "a", times, false
}

// aggregations gives each aggregator a sentence, in the order that they run: from the right, and down each chain.
func (r *reader) aggregations(queued []*pattern.Element) []string {
	var sentences []string
	filtered := false
	for _, e := range r.runOrder() {
		if !slices.Contains(queued, e) {
			continue
		}
		opening := r.per(e)
		filters := e.Con != nil || e.Kind.IsRank()
		if r.afterFilter(e) || (filtered && r.Facts(e).Host == 0) {
			opening = join("then", opening)
		}
		if opening != "then" && opening != "" {
			opening += ","
		}
		filtered = filtered || filters
		sentences = append(sentences, capital(join(opening, r.aggregation(e))))
	}
	return sentences
}

func (r *reader) runOrder() []*pattern.Element {
	var order []*pattern.Element
	seen := map[pattern.ID]bool{}
	var visit func(id pattern.ID)
	visit = func(id pattern.ID) {
		if seen[id] {
			return
		}
		seen[id] = true
		e := r.Element(id)
		for _, segment := range e.Segments {
			for _, next := range segment.Patterns {
				visit(next)
			}
		}
		for _, next := range e.Next {
			visit(next)
		}
		order = append(order, r.below(e)...)
	}
	visit(0)
	return order
}

// afterFilter reports whether an aggregator higher in the same chain has dropped rows.
func (r *reader) afterFilter(e *pattern.Element) bool {
	chain := r.below(r.Element(r.Facts(e).Host))
	return slices.ContainsFunc(chain[:max(slices.Index(chain, e), 0)], func(above *pattern.Element) bool {
		return above.Kind.IsAggregator() && (above.Con != nil || above.Kind.IsRank())
	})
}

func (r *reader) per(e *pattern.Element) string {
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

func (r *reader) aggregation(e *pattern.Element) string {
	if e.Kind.IsRank() {
		return r.ranking(e)
	}
	value, measure := r.Value(e), r.measure(e)
	tag := notation.ValueTag(e.ValueTag)
	if value.Con == nil {
		return "let " + tag + " be " + measure
	}
	if r.read[e.ValueTag] {
		measure += ", called " + tag + ","
	}
	if e.Kind == pattern.A3 && e.Op != "distinct" {
		return measure + " " + words.Must(r.test(value, false))
	}
	amount, _ := r.amount(value.Con, true)
	return measure + " must be " + amount
}

// measure is what an A1, A2 or A3 works out.
func (r *reader) measure(e *pattern.Element) string {
	if e.Kind != pattern.A3 {
		return "the number of " + r.countedBy(e)
	}
	text := r.Value(e).Text
	switch e.Op {
	case "min", "max":
		return join("the", words.Extreme(e.Op, r.Value(e).Type), r.operand(e, text))
	case "sum":
		return "the total " + r.operand(e, text)
	case "avg":
		return "the average " + r.operand(e, text)
	case "distinct":
		return "the number of different " + r.keyValue(text, true)
	}
	return join("the", e.Op, "of all", r.keyValue(text, true))
}

// countedBy is what an A1, A2, M1 or M2 counts.
func (r *reader) countedBy(e *pattern.Element) string {
	if e.Kind == pattern.A2 || e.Kind == pattern.M2 {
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

func (r *reader) ranking(e *pattern.Element) string {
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
	case pattern.R1:
		score = join(words.Extreme(e.Op, value.Type), propertyWords(value.Text, value.Type))
	case pattern.M3:
		score = join(words.Extreme(e.Op, value.Type), r.operand(e, value.Text))
	default:
		score = join(map[string]string{"min": "fewest", "max": "most"}[e.Op], r.countedBy(e))
	}
	return join(kept, r.ranked(e, k > 1), "with the", score, "(ties included)")
}

// ranked is what an aggregator keeps the best of.
func (r *reader) ranked(e *pattern.Element, plural bool) string {
	_, els := r.Keys(e)
	parts := slices.Clone(els.Tags)
	for _, value := range els.Values {
		parts = append(parts, r.keyValue(value, plural && len(els.Parts()) == 1))
	}
	switch {
	case e.Kind == pattern.R1:
		return r.linksOf(r.Facts(e).Links, plural)
	case len(parts) > 1:
		return tuple(parts, plural)
	case len(els.Tags) == 1:
		return r.tagged(parts[0], plural)
	}
	return join(parts...)
}
