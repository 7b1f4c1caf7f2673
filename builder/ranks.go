package builder

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// rank is how many to keep, and from which end.
type rank struct {
	k  int // negative: all but
	op operator.Aggregate
}

const (
	usualRank = 10
	rankHelp  = "Keep the best; a tie for last place keeps all who share it. Add \"per A\" to rank within each A."
)

var rankForm = phrase.Form(`(?i)^(all but (?:the )?)?(top|bottom)(?: ?(\d{1,9}))?(?: (.*))?$`)

// cutRank takes "top 3" or "all but the bottom 2" from the start of a text.
func cutRank(text string) (r rank, rest string, ok bool) {
	parts := rankForm().FindStringSubmatch(text)
	if parts == nil || parts[3] == "" && parts[4] == "" {
		return rank{}, "", false
	}
	r = rank{usualRank, operator.Max}
	if k, given := phrase.Whole(parts[3]); given {
		r.k = k
	}
	if strings.EqualFold(parts[2], "bottom") {
		r.op = operator.Min
	}
	if parts[1] != "" {
		r.k = -r.k
	}
	return r, strings.TrimSpace(parts[4]), true
}

// ranking is what is ranked, and by what.
type ranking struct {
	words string  // of what is ranked
	els   ast.Key // empty for the frame's links
	by    measure
	loss  int
	bare  bool // a count is left to an M1 or M2, which does not show it
}

// fit scores words that do not say which of them is ranked. Those that name what is ranked come first.
func (g ranking) fit(typed string) int {
	score := fit(typed, g.words+" "+g.by.words, g.by.keys)
	if first, _, _ := strings.Cut(typed, " "); score > 0 && first != "" && fit(first, g.words, "") > phrase.Inside && len(g.els.Tags) > 0 {
		score += weightRare
	}
	return score
}

func (p *place) offerRanks(m *Menu, frames []frame) {
	for _, end := range []struct {
		op          operator.Aggregate
		words, keys string
	}{{operator.Max, "top … by…", "most best highest largest"}, {operator.Min, "bottom … by…", "fewest least lowest smallest"}} {
		m.add(&candidate{
			words: end.words, symbol: "M", keys: end.keys + " rank", help: rankHelp, weight: weightEdit,
			ask: func() *Menu { return p.askHowMany(end.op, func(r rank) *candidate { return p.rankBy(frames, r) }) },
		})
	}
	m.read(func(q *query) {
		if r, rest, ok := cutRank(q.text); ok {
			p.readRankings(q.with(rest), frames, r, phrase.Exact-phrase.Prefix)
		}
	})
}

func (p *place) askHowMany(op operator.Aggregate, move func(rank) *candidate) *Menu {
	m := p.question("How many?", "a number; a negative one keeps all but so many")
	m.read(func(q *query) {
		if k, ok := phrase.Whole(q.text); ok {
			q.offer(move(rank{k, op}), phrase.Exact)
		} else if q.text == "" {
			for _, k := range []int{usualRank, 1, 3, 5} {
				q.offer(move(rank{k, op}), 0)
			}
		}
	})
	return m
}

func (p *place) rankBy(frames []frame, r rank) *candidate {
	words := rankWords(r.k, r.op)
	return &candidate{words: words + " by…", symbol: "M", help: rankHelp, ask: func() *Menu {
		m := p.question(sentence(words)+" of what, by what?", "search, or spell it out: B by {1} per A")
		m.read(func(q *query) { p.readRankings(q, frames, r, 0) })
		return m
	}}
}

// readRankings reads what follows "top 3": words to search for, or "B by weight per A".
func (p *place) readRankings(q *query, frames []frame, r rank, bonus int) {
	text, perText, grouped := cutPer(q.text)
	elsText, byText, split := phrase.Cut(text, "by")
	for i, f := range frames {
		var per ast.Key
		if grouped {
			per = p.readKey(f, perText)
		}
		offer := func(g ranking, fit int) {
			if fit > 0 {
				q.offer(p.ranked(f, r, g, per), fit+bonus)
			}
		}
		for _, g := range p.rankings(f) {
			if !split {
				offer(g, g.fit(text))
			} else if tags := p.readProducts(elsText); tags != nil && !slices.Equal(tags[0], g.els.Tags) {
				continue // a tag is no search word: D is not the start of "dragons"
			} else if ranks, by := fit(elsText, g.words, ""), fit(byText, g.by.words, g.by.keys); min(ranks, by) > phrase.Inside {
				offer(g, (ranks+by)/2)
			}
		}
		if split && elsText != "" && byText != "" && i == 0 {
			p.readSpelledRanking(f, elsText, byText, offer)
		}
	}
}

func (p *place) readSpelledRanking(f frame, elsText, byText string, offer func(ranking, int)) {
	g := ranking{words: p.countLinks(f).words, bare: true}
	if elsText != "links" {
		g.els = p.readKey(f, elsText)
		g.words = keyWords(g.els, ", ")
	}
	if m, ok := p.spelledMeasure(byText); ok {
		g.by = m.asScore()
		offer(g, phrase.Exact+weightEdit)
	}
	scores := slices.Concat(p.counted(f), p.quantities(f), p.summariesOf(f, isAdditive))
	for _, g.by = range scores {
		if by := fit(byText, g.by.words, g.by.keys); by > phrase.Inside {
			offer(g, by-weightRare)
		}
	}
}

// asScore words a count as what a rank goes by.
func (m measure) asScore() measure {
	if m.kind == ast.A1 || m.kind == ast.A2 {
		m.words, m.keys = "number of "+m.words, m.keys+" count most"
	}
	return m
}

func (p *place) counted(f frame) []measure {
	return []measure{p.countRight(f).asScore(), p.countLinks(f).asScore()}
}

func isAdditive(op operator.Aggregate) bool { return op == operator.Sum || op == operator.Avg }

// rankings lists the usual things to rank in a frame, the likeliest first.
func (p *place) rankings(f frame) []ranking {
	var all []ranking
	add := func(words string, els ast.Key, loss int, by ...measure) {
		for _, m := range by {
			all = append(all, ranking{words: words, els: els, by: m, loss: f.loss + loss})
		}
	}
	named := func(e *ast.Element) string { return p.plural(e) + " " + e.Tag }
	quantities := slices.DeleteFunc(p.quantities(f), func(m measure) bool { return !m.Type.Ordered() })
	sums := slices.DeleteFunc(p.summariesOf(f, isAdditive), func(m measure) bool { return m.Type.Kind == schema.Date || m.Type.Kind == schema.DateTime })
	if f.left != nil {
		add(named(f.left), keyOf(f.left), 0, p.counted(f)...)
		add(named(f.left), keyOf(f.left), 4, sums...)
	}
	for _, m := range quantities {
		loss := 2
		if m.Type.Kind == schema.String {
			loss = 8
		}
		switch {
		case m.onLink:
			add(p.countLinks(f).words, ast.Key{}, loss, m)
		case f.right != nil:
			add(named(f.right), keyOf(f.right), loss, m)
		}
		if f.left != nil && strings.HasPrefix(m.expr, "$") {
			add(named(f.left), keyOf(f.left), loss+1, m)
		}
	}
	if f.left != nil && f.right != nil {
		add(named(f.right), keyOf(f.right), 5, p.countOf(f.left).asScore(), p.countLinks(f).asScore())
		for _, earlier := range p.furtherLeft(f) {
			add(named(f.right), keyOf(f.right), 6, p.countOf(earlier).asScore())
		}
		linkSums := slices.DeleteFunc(sums, func(m measure) bool { return !m.onLink })
		add(named(f.right), keyOf(f.right), 6, linkSums...)
		add("pairs "+f.left.Tag+", "+f.right.Tag, keyOf(f.left, f.right), 7, append([]measure{p.countLinks(f).asScore()}, linkSums...)...)
	}
	if f.left != nil && f.right != nil {
		for _, earlier := range p.furtherLeft(f) {
			add(named(earlier), keyOf(earlier), 3, p.countOf(f.right).asScore())
		}
	}
	if f.right != nil {
		for _, prop := range p.properties(f.right) {
			if prop.Type.Kind == schema.Categorical || prop.Type.Kind == schema.String {
				add(prop.words+" values", ast.Key{Exprs: []string{prop.of(f.right)}}, 6, p.countOf(f.right).asScore())
			}
		}
	}
	return all
}

var rankKinds = map[ast.Kind]ast.Kind{ast.A1: ast.M1, ast.A2: ast.M2}

// ranked is the move for one ranking. A count or a summary gets an aggregator of its own above an M3,
// and a link's value a box above an R1, so that the results show what they are ranked by.
func (p *place) ranked(f frame, r rank, g ranking, per ast.Key) *candidate {
	e := g.by.element(per)
	e.Kind, e.Els, e.K, e.Op = cmp.Or(rankKinds[g.by.kind], ast.M3), g.els, r.k, r.op
	scored := g.by.kind == ast.A3 || g.by.kind != "" && !g.bare
	if g.els.IsEmpty() {
		e.Kind = ast.R1
	} else if scored {
		e.Kind, e.Counted = ast.M3, nil
	}
	return &candidate{
		words: rankWords(r.k, r.op) + " " + g.words + " by " + strings.TrimSuffix(g.by.words, " of "+keyWords(g.els, "")) + perWords(per), symbol: string(e.Kind), help: rankHelp,
		weight: weightCount - g.loss,
		change: adding(func(d *draft) {
			f, e := f, e
			if scored {
				f.below = d.reuse(d.hang(f, g.by.element(joinKeys(per, g.els)), g.by.onLink))
				f.host, f.roams, e.Expr = d.Host(f.below.ID), false, valueTag(f.below.ValueTag)
			}
			if e.Kind == ast.R1 && !g.bare && !strings.HasPrefix(e.Expr, "$") {
				d.showUnder(f.host, e.Expr)
			}
			d.hang(f, e, g.by.onLink)
		}),
	}
}
