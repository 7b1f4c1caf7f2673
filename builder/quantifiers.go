package builder

import (
	"slices"
	"strings"

	"striate/builder/internal/edit"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

var wordQuantifiers = []struct {
	kind       ast.QuantifierKind
	keys, help string
}{
	{ast.Some, "some or either one", "At least one of the branches must match."},
	{ast.All, "and every both", "Every branch must match."},
	{ast.None, "no not neither nor negate", "No branch may match."},
	{ast.NotAll, "", "At least one branch must match, and at least one must not."},
}

const countedHelp = "So many of the branches must match together, and always at least one."

var countingQuantifiers = map[operator.Comparison]ast.QuantifierKind{
	"": ast.AtLeast, operator.AtLeast: ast.AtLeast, operator.Equal: ast.Exactly, operator.More: ast.More, operator.AtMost: ast.AtMost, operator.Less: ast.Fewer,
	operator.NotEqual: ast.NotEqual, operator.In: ast.Range, operator.NotIn: ast.NotRange,
}

// nearestQuantifier returns the quantifier that "these" means at the cursor, or nil.
func (p *place) nearestQuantifier() *ast.Element {
	e := p.cursor
	if e.Kind.IsEntity() && len(e.Next) == 1 && p.tree.At(e.Next[0]).Kind == ast.Quant {
		return p.tree.At(e.Next[0])
	}
	for _, above := range p.tree.Lineage(e.ID) {
		if above.Kind == ast.Quant || above.Kind == ast.HQuant {
			return above
		}
		if above != e && above.Kind.IsEntity() {
			break
		}
	}
	return nil
}

// offerQuantifierChanges offers to change how many of a quantifier's branches must match.
func (p *place) offerQuantifierChanges(m *Menu, q *ast.Element) {
	weight := weightEdit
	if p.cursor == q {
		weight = weightInPlace
	}
	move := func(to ast.Quantifier) *candidate {
		return &candidate{
			words: quantifierWords(to), symbol: words.QuantifierSymbol(to), help: countedHelp, weight: weight,
			change: editing(func(d *draft) { d.At(q.ID).Quantifier = to }),
		}
	}
	for _, w := range wordQuantifiers {
		if c := move(ast.Quantifier{Kind: w.kind}); w.kind != q.Quantifier.Kind {
			c.keys, c.help = w.keys, w.help
			m.add(c)
		}
	}
	branches := len(q.Next)
	if q.Kind == ast.HQuant {
		branches = len(q.Chained)
	}
	for _, kind := range []ast.QuantifierKind{ast.AtLeast, ast.Exactly, ast.AtMost} {
		for n := 1; n < min(max(branches, 3), 5); n++ {
			if c := move(ast.Quantifier{Kind: kind, N: n}); kind != ast.AtLeast || n > 1 {
				c.weight, c.quiet = weight-weightRare, p.cursor != q && kind != ast.AtLeast
				m.add(c)
			}
		}
	}
	m.read(func(typed *query) {
		for _, c := range typed.comparisons {
			number, _, said := phrase.Cut(c.Value, "of")
			c.Value = number
			if to, ok := readQuantifier(c); ok && c.Subject == "" && (said || p.cursor == q) {
				typed.offer(move(to), phrase.Exact+weightEdit)
			}
		}
	})
}

func readQuantifier(c phrase.Comparison) (ast.Quantifier, bool) {
	for _, r := range wholeNumber.Read(c) {
		op := r.Constraint.Op
		if c.Op == "" && op == operator.Equal {
			op = ""
		}
		kind, known := countingQuantifiers[op]
		listed := len(r.Values) > 1 && !strings.Contains(r.Shown, "..")
		if !known || listed || slices.ContainsFunc(r.Values, func(v schema.Value) bool { return v.Kind() != schema.Int }) {
			continue
		}
		q := ast.Quantifier{Kind: kind, N: int(r.Values[0].Whole())}
		if len(r.Values) > 1 {
			q.M = int(r.Values[1].Whole())
		}
		return q, true
	}
	return ast.Quantifier{}, false
}

// offerGrouping offers to wrap a branch, or a condition on a link, in a quantifier of its own.
func (p *place) offerGrouping(m *Menu, branch *ast.Element) {
	for _, w := range wordQuantifiers[:3] {
		to := ast.Quantifier{Kind: w.kind}
		c := &candidate{
			words: "wrap in \"" + quantifierWords(to) + "\"", symbol: words.QuantifierSymbol(to), keys: "group quantifier " + w.keys, weight: weightRare,
			quiet: branch.Kind.IsEntity(),
			help:  "Put this branch under a new quantifier, which further branches can join. " + w.help,
			change: editing(func(d *draft) {
				if edit.IsChained(d.At(branch.ID).Kind) {
					d.cursor = d.GroupFilter(branch.ID, w.kind).ID
				} else {
					d.cursor = d.Group(branch.ID, w.kind).ID
				}
			}),
		}
		m.add(c)
	}
}

func (p *place) offerUngrouping(m *Menu, q *ast.Element) {
	if edit.IsPlainAll(q) && len(q.Next) > 1 && p.tree.Parent(q.ID).Kind != ast.Quant {
		return
	}
	if q.Kind == ast.HQuant && len(q.Chained) > 1 && p.tree.Parent(q.ID).Kind != ast.HQuant {
		m.add(unavailable("unwrap", "ungroup", "delete all but one of its branches first"))
		return
	}
	m.add(&candidate{
		words: "unwrap", symbol: words.QuantifierSymbol(q.Quantifier), keys: "ungroup dissolve", weight: weightEdit,
		help: "Remove this quantifier and keep its branches.", change: editing(func(d *draft) { d.Ungroup(q.ID) }),
	})
}

const orLead = "or "

// offerAlternatives offers "or…": an alternative to the cursor or, on an entity, to the last thing said of it.
func (p *place) offerAlternatives(m *Menu) {
	sites := p.alternativeSites()
	if len(sites) == 0 {
		return
	}
	open := lazily(func() *Menu {
		m := p.question("Or what?", "a link or a condition")
		for _, s := range sites {
			p.offerAt(m, s)
		}
		return m
	})
	m.add(&candidate{
		words: "or…", symbol: "|", keys: "either alternative", weight: weightValue,
		help: "Add an alternative to the last link or condition, so that either will do.",
		ask: func() *Menu {
			m := p.question("Or what?", open().Hint)
			m.read(func(q *query) { q.include(open(), q.text, orLead) })
			return m
		},
	})
	m.read(func(q *query) {
		if rest, ok := q.after("or", "|"); ok && rest != "" {
			q.include(open(), rest, orLead)
		}
	})
}

func (p *place) alternativeSites() []site {
	e := p.cursor
	switch {
	case e.Kind == ast.RExpr || e.Kind == ast.HQuant:
		return []site{p.insteadOfFilter(e)}
	case e.Kind == ast.EExpr || e.Kind == ast.Quant:
		return []site{p.instead(e)}
	case e.Kind.IsLink():
		return append(p.filterAlternative(e), p.instead(e))
	case !e.Kind.IsEntity():
		return nil
	}
	link := p.linkInto(e)
	var sites []site
	if link != nil {
		sites = p.filterAlternative(link)
	}
	if last := p.lastBranch(e); last != nil {
		return append(sites, p.instead(last))
	}
	if links := p.tree.LinksInto(e.ID); len(links) > 0 {
		return append(sites, p.instead(links[len(links)-1]))
	}
	return []site{p.instead(e)}
}

func (p *place) filterAlternative(link *ast.Element) []site {
	if last := p.tree.LastFilter(link.ID); last != nil && (last.Con != nil || last.Kind == ast.HQuant) {
		return []site{p.insteadOfFilter(last)}
	}
	return nil
}

// lastBranch returns the last thing that is asked of an entity, or nil.
func (p *place) lastBranch(entity *ast.Element) *ast.Element {
	branches := entity.Next
	if len(branches) == 1 && edit.IsPlainAll(p.tree.At(branches[0])) {
		branches = p.tree.At(branches[0]).Next
	}
	for _, id := range slices.Backward(branches) {
		if e := p.tree.At(id); e.Kind != ast.EExpr || e.Con != nil {
			return e
		}
	}
	return nil
}
