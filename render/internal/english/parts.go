package english

import (
	"slices"

	"striate/internal/lang/ast"
)

// part is one thing that is said of an entity: a link, an expression or a counting quantifier.
type part struct {
	*ast.Element
	denied bool   // it is a branch of None
	with   []part // negative parts that are negated together with it
}

func (p part) negative() bool { return p.denied || p.Wrapper.Negates() }

// parts lists what is said from an element on, through All and None, in the order that it reads best.
// It also queues the aggregators of those quantifiers, so it is called once for each element.
func (r *reader) parts(e *ast.Element) []part {
	return r.arrange(r.flatten(e, func(quantifier *ast.Element) { r.queue(quantifier, nil) }))
}

// peek is parts without its effect.
func (r *reader) peek(e *ast.Element) []part { return r.flatten(e, func(*ast.Element) {}) }

func (r *reader) flatten(e *ast.Element, visit func(*ast.Element)) []part {
	switch {
	case e == nil || silent(e):
		return nil
	case e.Kind == ast.Comb:
		return r.flatten(r.First(e.Next), visit)
	case e.Kind == ast.Quant && !e.Wrapper.Optional():
		return r.branches(e, visit)
	}
	return []part{{Element: e}}
}

// branches flattens a quantifier. All and None need no words of their own; any other stands for its counted branches.
func (r *reader) branches(quantifier *ast.Element, visit func(*ast.Element)) []part {
	var parts []part
	kind := quantifier.Quantifier.Kind
	if kind == ast.All || kind == ast.None {
		visit(quantifier)
	} else {
		bare := *quantifier
		bare.Wrapper = ""
		parts = append(parts, part{Element: &bare})
	}
	for _, id := range quantifier.Next {
		switch branch := r.Element(id); {
		case kind == ast.All || !counted(branch):
			parts = append(parts, r.flatten(branch, visit)...)
		case kind == ast.None:
			parts = append(parts, part{Element: branch, denied: true})
		}
	}
	return parts
}

// silent reports whether an element only names a value, which is said where the value is used.
func silent(e *ast.Element) bool { return e.Kind == ast.EExpr && e.Con == nil }

func counted(branch *ast.Element) bool { return !silent(branch) && !branch.Wrapper.Optional() }

// arrange sorts parts so that a tag is introduced before it is denied, and groups those that are negated together.
func (r *reader) arrange(parts []part) []part {
	slices.SortStableFunc(parts, func(a, b part) int { return r.rank(a) - r.rank(b) })
	var arranged []part
	for _, p := range parts {
		i := slices.IndexFunc(arranged, func(earlier part) bool {
			return p.negative() && earlier.negative() && r.shareFreeTag(earlier, p, parts)
		})
		if i >= 0 {
			arranged[i].with = append(arranged[i].with, p)
		} else {
			arranged = append(arranged, p)
		}
	}
	return arranged
}

func (r *reader) rank(p part) int {
	switch {
	case p.negative():
		return 6
	case p.Kind == ast.EExpr && readsProperty(r.Facts(p.Element).Expr) && len(tagsRead(p.Element)) == 0:
		return 0
	case p.Kind == ast.EExpr:
		return 5
	case p.Wrapper.Optional():
		return 4
	case p.Kind == ast.Quant:
		return 3
	case r.leadsToNegation(p.Element):
		return 2
	}
	return 1
}

func (r *reader) leadsToNegation(link *ast.Element) bool {
	found := false
	r.walk(link, func(e *ast.Element) bool {
		found = found || e.Wrapper.Negates() || e.Quantifier.Kind == ast.None
		return !found
	})
	return found && link.Kind.IsLink()
}

// repeats reports whether a link says nothing that an earlier one has not, as when it is there only to hold an A1.
func (r *reader) repeats(p part, earlier []part) bool {
	plain := func(p part) bool { return p.Kind == ast.Rel && p.Type != nil && p.Wrapper == "" && !p.denied }
	aboutLink := func(e *ast.Element) bool { return e.Kind != ast.A1 && e.Kind != ast.M1 }
	if !plain(p) || slices.ContainsFunc(r.below(p.Element), aboutLink) || r.isCounted(p.ID) {
		return false
	}
	return slices.ContainsFunc(earlier, func(other part) bool {
		return plain(other) && *other.Type == *p.Type && other.Dir == p.Dir &&
			r.target(other.Element).Tag == r.target(p.Element).Tag
	})
}

func (r *reader) isCounted(link ast.ID) bool {
	return slices.ContainsFunc(r.order, func(e *ast.Element) bool { return slices.Contains(r.Facts(e).Links, link) })
}

func (r *reader) shareFreeTag(group, p part, siblings []part) bool {
	taken := map[string]bool{}
	for _, sibling := range siblings {
		if !sibling.negative() {
			r.walk(sibling.Element, func(e *ast.Element) bool {
				taken[e.Tag] = true
				return !e.Wrapper.Negates()
			})
		}
	}
	free := map[string]bool{}
	r.walk(p.Element, func(e *ast.Element) bool {
		free[e.Tag] = e.Kind.IsEntity() && !taken[e.Tag] && !r.known[e.Tag] &&
			!r.scope.binds[e.Tag] && !r.fixed(e.Tag)
		return true
	})
	shared := false
	for _, member := range append([]part{group}, group.with...) {
		r.walk(member.Element, func(e *ast.Element) bool { shared = shared || free[e.Tag]; return true })
	}
	return shared
}

// walk visits an element and, while visit agrees, those to its right, each once.
func (r *reader) walk(from *ast.Element, visit func(*ast.Element) bool) {
	seen := map[ast.ID]bool{}
	var step func(e *ast.Element)
	step = func(e *ast.Element) {
		if e == nil || seen[e.ID] {
			return
		}
		seen[e.ID] = true
		if visit(e) {
			for _, id := range e.Next {
				step(r.Element(id))
			}
		}
	}
	step(from)
}

// bound returns the entity tags that the scope starting at those elements binds itself.
func (r *reader) bound(starts ...*ast.Element) map[string]bool {
	tags := map[string]bool{}
	for _, start := range starts {
		r.walk(start, func(e *ast.Element) bool {
			if e.Kind.IsEntity() {
				tags[e.Tag] = true
			}
			wrapped := e != start && (e.Wrapper.Negates() || e.Wrapper.Optional())
			return !wrapped && (e.Kind != ast.Quant || e.Quantifier.Kind == ast.All)
		})
	}
	return tags
}

// target returns the entity right of a link, past any combiner.
func (r *reader) target(link *ast.Element) *ast.Element {
	e := r.First(link.Next)
	for e.Kind == ast.Comb {
		e = r.First(e.Next)
	}
	return e
}

// shared reports whether more than one link or place leads to an entity's tag.
func (r *reader) shared(entity *ast.Element) bool {
	return slices.ContainsFunc(r.Pattern.Elements, func(e ast.Element) bool {
		sameTag := e.Kind.IsEntity() && e.Tag == entity.Tag && e.ID != entity.ID
		return sameTag || (e.Kind == ast.Comb && slices.Contains(e.Next, entity.ID))
	})
}

// below lists the elements of an element's chain, from the top, each once.
func (r *reader) below(host *ast.Element) []*ast.Element {
	var chain []*ast.Element
	for next := slices.Clone(host.Chained); len(next) > 0; next = next[1:] {
		if e := r.Element(next[0]); !slices.Contains(chain, e) {
			chain, next = append(chain, e), append(next, e.Chained...)
		}
	}
	return chain
}

// queue keeps the aggregators under an element for later, but for one that its link has said.
func (r *reader) queue(host, said *ast.Element) {
	for _, e := range r.below(host) {
		if e.Kind.IsAggregator() && e != said {
			r.scope.aggregators = append(r.scope.aggregators, e)
		}
	}
}
