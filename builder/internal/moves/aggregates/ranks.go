package aggregates

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
)

// rank is how many to keep, and from which end.
type rank struct {
	k  int // negative: all but
	op operator.Aggregate
}

func (r rank) String() string { return draft.RankWords(r.k, r.op) }

const (
	usualRank = 10
	rankHelp  = "Keep the best; a tie for last place keeps all who share it. Add \"per A\" to rank within each A."
)

var rankForm = lazy.Regexp(`(?i)^(all but (?:the )?)?(top|bottom)(?: ?(\d{1,9}))?(?: (.*))?$`)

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

// Ranks offers the top or the bottom so many, near the cursor.
func Ranks(m *menu.Menu, _ *ast.Element) {
	p := m.Place
	add := func(op operator.Aggregate, words, synonyms string) {
		m.Add(&menu.Candidate{
			Words: words, Symbol: "M", Synonyms: synonyms + " rank", Help: rankHelp, Weight: menu.WeightEdit,
			Ask: func() *menu.Menu { return askHowMany(p, op, func(r rank) *menu.Candidate { return rankBy(p, r) }) },
		})
	}
	add(operator.Max, "top … by…", "most best highest largest")
	add(operator.Min, "bottom … by…", "fewest least lowest smallest")
	m.Read(func(q *menu.Query) {
		if r, rest, ok := cutRank(q.Text); ok {
			readRankings(q.With(rest), r, phrase.Exact-phrase.Prefix)
		}
	})
}

func askHowMany(p *draft.Place, op operator.Aggregate, move func(rank) *menu.Candidate) *menu.Menu {
	m := menu.Question(p, "How many?", "a number; a negative one keeps all but so many")
	m.Read(func(q *menu.Query) {
		if k, ok := phrase.Whole(q.Text); ok {
			q.Offer(move(rank{k, op}), phrase.Exact)
		} else if q.Text == "" {
			for _, k := range []int{usualRank, 1, 3, 5} {
				q.Offer(move(rank{k, op}), 0)
			}
		}
	})
	return m
}

func rankBy(p *draft.Place, r rank) *menu.Candidate {
	return &menu.Candidate{Words: r.String() + " by…", Symbol: "M", Help: rankHelp, Ask: func() *menu.Menu {
		title := phrase.Capital(r.String()) + " of what, by what?"
		m := menu.Question(p, title, "search, or spell it out: B by weight per A")
		m.Read(func(q *menu.Query) { readRankings(q, r, 0) })
		return m
	}}
}

// readRankings reads what follows "top 3": words to search for, or "B by weight per A".
func readRankings(q *menu.Query, r rank, bonus int) {
	text, perText, _ := cutPer(q.Text)
	rankedText, byText, split := phrase.Cut(text, "by")
	tags := readProducts(q.Place.Base, rankedText)
	for i, at := range positions(q.Place) {
		at.readKey(q, perText, func(per ast.Key) {
			offer := func(g ranking, fit int) {
				if fit > 0 {
					q.Offer(at.ranked(r, g, per), fit+bonus)
				}
			}
			for _, g := range at.rankings() {
				switch {
				case !split:
					offer(g, g.fit(text))
				case tags == nil || slices.Equal(tags[0], g.els.Tags): // a tag is no search word: D is not "dragons"
					offer(g, g.fitOfParts(rankedText, byText))
				}
			}
			switch {
			case !split || rankedText == "" || byText == "" || i > 0:
			case rankedText == "links":
				at.readSpelledRanking(ranking{words: at.countLinks().words}, byText, offer)
			default:
				at.readKey(q, rankedText, func(els ast.Key) {
					at.readSpelledRanking(ranking{words: keyWords(els, ", "), els: els}, byText, offer)
				})
			}
		})
	}
}

func (at position) readSpelledRanking(g ranking, byText string, offer func(ranking, int)) {
	g.hidesCount = true
	if m, ok := spelledMeasure(at.Base, byText); ok {
		g.by = m.asScore()
		offer(g, phrase.Exact+menu.WeightEdit)
	}
	for _, g.by = range slices.Concat(at.countScores(), at.quantities(), at.summaries(operator.Sum, operator.Avg)) {
		if fit := phrase.Fit(byText, g.by.words, g.by.synonyms); fit > phrase.Inside {
			offer(g, fit-menu.WeightRare)
		}
	}
}
