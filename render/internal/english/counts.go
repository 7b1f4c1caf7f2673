package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
)

// foldable returns the count under a link that the link itself can say, as in "owns at least 5 horses", or nil.
// It must be the link's first aggregator, and no filter that is said later may run before it.
func (r *reader) foldable(link *ast.Element) *ast.Element {
	first := r.ownCount(link)
	r.walk(r.First(link.Next), func(right *ast.Element) bool {
		for _, e := range r.below(right) {
			if filters(e) && (!right.Kind.IsLink() || e != r.ownCount(right)) {
				first = nil
			}
		}
		return first != nil
	})
	return first
}

// ownCount returns a link's first aggregator, if that simply counts the link or its right end.
func (r *reader) ownCount(link *ast.Element) *ast.Element {
	if _, found := r.counts[link.ID]; !found {
		r.counts[link.ID] = r.findCount(link)
	}
	return r.counts[link.ID]
}

func (r *reader) findCount(link *ast.Element) *ast.Element {
	chain := r.below(link)
	i := slices.IndexFunc(chain, func(e *ast.Element) bool { return e.Kind.IsAggregator() })
	if i < 0 || chain[i].Con == nil || r.reads[chain[i].ValueTag] > 0 || r.Value(chain[i]).Con.Red {
		return nil
	}
	e, left, right := chain[i], r.Facts(link).LeftTag, r.target(link).Tag
	if _, whole := r.amount(r.Value(e).Con, true); !whole || len(r.Facts(e).Per.Exprs) > 0 {
		return nil
	}
	per := r.Facts(e).Per.Tags
	perLeft := slices.Equal(per, []string{left}) && !r.shared(r.target(link))
	perBoth := len(per) == 2 && slices.Contains(per, left) && slices.Contains(per, right)
	counted := r.Counted(e)
	if (e.Kind == ast.A2 && (perLeft || perBoth)) || (e.Kind == ast.A1 && perLeft && len(counted) == 1 && slices.Equal(counted[0], []string{right})) {
		return e
	}
	return nil
}

// countsTarget reports whether a count runs over all the entities right of its link.
func (r *reader) countsTarget(count *ast.Element) bool { return len(r.Facts(count).Per.Tags) == 1 }

// fold returns the words that a count adds to its link.
func (r *reader) fold(link, count *ast.Element) (determiner, times string, plural bool) {
	amount, _ := r.amount(r.Value(count).Con, true)
	if count.Kind == ast.A1 {
		return amount, "", !isOne(amount)
	}
	switch {
	case link.Kind == ast.Path:
		times = join(amount, counting("path", isOne(amount)))
	case isOne(amount):
		times = strings.TrimSuffix(amount, "1") + "once"
	case strings.HasSuffix(amount, " 2") && !strings.Contains(amount, " or "):
		times = strings.TrimSuffix(amount, "2") + "twice"
	default:
		times = amount + " times"
	}
	if r.countsTarget(count) {
		return "", times + " in all", true
	}
	return "a", times, false
}
