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
	if i < 0 || chain[i].Con == nil || len(r.readers[chain[i].ValueTag]) > 0 || chain[i].Con.Red {
		return nil
	}
	e, left, right := chain[i], r.Facts(link).LeftTag, r.target(link).Tag
	if e.Kind == ast.A3 || len(tagsRead(e)) > 0 || len(r.Facts(e).Per.Exprs) > 0 {
		return nil
	}
	if _, beforeNoun := r.amount(e, r.Facts(e).Con); !beforeNoun {
		return nil
	}
	per := r.Facts(e).Per.Tags
	perLeft := slices.Equal(per, []string{left}) && !r.shared(r.target(link))
	perBoth := len(per) == 2 && slices.Contains(per, left) && slices.Contains(per, right)
	counted := r.Counted(e)
	countsRight := len(counted) == 1 && slices.Equal(counted[0], []string{right})
	if (e.Kind == ast.A2 && (perLeft || perBoth)) || (e.Kind == ast.A1 && perLeft && countsRight) {
		return e
	}
	return nil
}

// countsTarget reports whether a count runs over all the entities right of its link.
func (r *reader) countsTarget(count *ast.Element) bool { return len(r.Facts(count).Per.Tags) == 1 }

// tally is the words that a count adds to its link.
type tally struct {
	determiner string // before the entity that the link leads to
	plural     bool   // of that entity
	links      string // how many links there are, if those are counted
	inAll      bool   // links to all those entities are counted together
}

// tally words a count, which may be nil.
func (r *reader) tally(count *ast.Element) tally {
	if count == nil {
		return tally{determiner: "a"}
	}
	amount, _ := r.amount(count, r.Facts(count).Con)
	switch {
	case count.Kind == ast.A1:
		return tally{determiner: amount, plural: !isOne(amount)}
	case r.countsTarget(count):
		return tally{plural: true, links: amount, inAll: true}
	}
	return tally{determiner: "a", links: amount}
}

// times says how often a link's verb holds: "at least twice".
func (n tally) times() string {
	times := n.links + " times"
	switch {
	case n.links == "":
		return ""
	case isOne(n.links):
		times = strings.TrimSuffix(n.links, "1") + "once"
	case strings.HasSuffix(n.links, " 2") && !strings.Contains(n.links, " or "):
		times = strings.TrimSuffix(n.links, "2") + "twice"
	}
	if n.inAll {
		times += " in all"
	}
	return times
}
