package aggregates

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// ranking is what is ranked, and by what.
type ranking struct {
	words      string  // of what is ranked
	els        ast.Key // empty for the host's links
	by         measure
	penalty    int
	hidesCount bool // a count is left to an M1 or M2, which does not show it
}

// fit scores words that do not say which of them is ranked. Those that name what is ranked come first.
func (g ranking) fit(typed string) int {
	score := phrase.Fit(typed, g.words+" "+g.by.words, g.by.synonyms)
	first, _, _ := strings.Cut(typed, " ")
	if score > 0 && first != "" && len(g.els.Tags) > 0 && phrase.Fit(first, g.words, "") > phrase.Inside {
		score += menu.WeightRare
	}
	return score
}

// fitOfParts scores the words on either side of "by".
func (g ranking) fitOfParts(rankedText, byText string) int {
	ranked, by := phrase.Fit(rankedText, g.words, ""), phrase.Fit(byText, g.by.words, g.by.synonyms)
	if min(ranked, by) <= phrase.Inside {
		return 0
	}
	return (ranked + by) / 2
}

// asScore words a count as what a rank goes by.
func (m measure) asScore() measure {
	if m.kind == ast.A1 || m.kind == ast.A2 {
		m.words, m.synonyms = "number of "+m.words, m.synonyms+" count most"
	}
	return m
}

func (m measure) readsTag() bool { return strings.HasPrefix(m.expr, "$") }

func (at position) countScores() []measure {
	return []measure{at.countRight().asScore(), at.countLinks().asScore()}
}

// rankings lists the usual things to rank, the likeliest first.
func (at position) rankings() []ranking {
	var all []ranking
	add := func(words string, els ast.Key, penalty int, by ...measure) {
		for _, m := range by {
			all = append(all, ranking{words: words, els: els, by: m, penalty: at.penalty + penalty})
		}
	}
	rank := func(e *ast.Element, penalty int, by ...measure) {
		if e != nil {
			add(at.Plural(e)+" "+e.Tag, keyOf(e), penalty, by...)
		}
	}
	sums := slices.DeleteFunc(at.summaries(operator.Sum, operator.Avg), func(m measure) bool {
		return m.Type.Kind == schema.Date || m.Type.Kind == schema.DateTime
	})
	rank(at.left, 0, at.countScores()...)
	rank(at.left, 4, sums...)
	for _, m := range slices.DeleteFunc(at.quantities(), func(m measure) bool { return !m.Type.Ordered() }) {
		penalty := 2
		if m.Type.Kind == schema.String {
			penalty = 8
		}
		if m.readsLink {
			add(at.countLinks().words, ast.Key{}, penalty, m)
		} else {
			rank(at.right, penalty, m)
		}
		if m.readsTag() {
			rank(at.left, penalty+1, m)
		}
	}
	if at.right == nil {
		return all
	}
	if at.left != nil {
		links := at.countLinks().asScore()
		linkSums := slices.DeleteFunc(sums, func(m measure) bool { return !m.readsLink })
		rank(at.right, 5, at.countOf(at.left).asScore(), links)
		for _, earlier := range at.furtherLeft() {
			rank(at.right, 6, at.countOf(earlier).asScore())
		}
		rank(at.right, 6, linkSums...)
		pairs := "pairs " + at.left.Tag + ", " + at.right.Tag
		add(pairs, keyOf(at.left, at.right), 7, append([]measure{links}, linkSums...)...)
		for _, earlier := range at.furtherLeft() {
			rank(earlier, 3, at.countOf(at.right).asScore())
		}
	}
	for _, prop := range at.Properties(at.right) {
		if prop.Type.Kind == schema.Categorical || prop.Type.Kind == schema.String {
			add(prop.Words+" values", valueKey(prop.On(at.right)), 6, at.countOf(at.right).asScore())
		}
	}
	return all
}

var rankKinds = map[ast.Kind]ast.Kind{ast.A1: ast.M1, ast.A2: ast.M2}

// ranked is the move for one ranking. A count or a summary gets an aggregator of its own above an M3,
// and a link's value a box above an R1, so that the results show what they are ranked by.
func (at position) ranked(r rank, g ranking, per ast.Key) *menu.Candidate {
	e := g.by.element(per)
	e.Kind, e.Els, e.K, e.Op = cmp.Or(rankKinds[g.by.kind], ast.M3), g.els, r.k, r.op
	showsScore := g.by.kind == ast.A3 || g.by.kind != "" && !g.hidesCount
	if g.els.IsEmpty() {
		e.Kind = ast.R1
	} else if showsScore {
		e.Kind, e.Counted = ast.M3, nil
	}
	by := strings.TrimSuffix(g.by.words, " of "+keyWords(g.els, ""))
	return &menu.Candidate{
		Words: r.String() + " " + g.words + " by " + by + perWords(per), Symbol: string(e.Kind),
		Help: rankHelp, Weight: menu.WeightCount - g.penalty,
		Change: draft.Adding(func(d *draft.Draft) {
			at, e := at, e
			if showsScore {
				at.below = reuse(d, at.add(d, g.by.element(joinKeys(per, g.els)), g.by.readsLink))
				at.host, at.movable, e.Expr = d.Host(at.below.ID), false, draft.ValueTag(at.below.ValueTag)
			}
			if e.Kind == ast.R1 && !g.hidesCount && !strings.HasPrefix(e.Expr, "$") {
				d.BoxUnder(at.host.ID, e.Expr)
			}
			at.add(d, e, g.by.readsLink)
		}),
	}
}
