package aggregates

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// Regroup offers to change what an aggregator is computed for each of.
func Regroup(m *menu.Menu, e *ast.Element) {
	setPer := func(d *draft.Draft, key ast.Key) { d.At(e.ID).Per = key }
	m.AddQuestion(&menu.Candidate{
		Words: "group by…", Symbol: "per", Weight: menu.WeightProperty, Repairs: true,
		Help: "Change what this is computed for each of.",
		Ask:  func() *menu.Menu { return askKey(m.Place, "per ", e.Per, setPer) },
	}, "per", "group")
	if !e.Per.IsEmpty() {
		m.Add(&menu.Candidate{
			Words: "overall", Symbol: "per", Synonyms: "ungroup", Weight: menu.WeightInPlace,
			Help:   "Compute it once, over all matches.",
			Change: draft.Editing(func(d *draft.Draft) { setPer(d, ast.Key{}) }),
		})
	}
}

func askKey(p *draft.Place, prefix string, now ast.Key, set func(*draft.Draft, ast.Key)) *menu.Menu {
	at := positions(p)[0]
	m := menu.Question(p, phrase.Capital(prefix)+"what?", "entities or properties, with commas between")
	m.Initial = keyWords(now, ", ")
	move := func(words string, key ast.Key) *menu.Candidate {
		return &menu.Candidate{
			Words: prefix + words, Symbol: "per", Help: "List several with commas.", Weight: menu.WeightInPlace,
			Change: draft.Editing(func(d *draft.Draft) { set(d, resolveKey(d, key, at.host.ID)) }),
		}
	}
	for _, option := range at.keyOptions() {
		m.Add(move(option.words, option.key))
	}
	m.Read(func(q *menu.Query) {
		if len(q.Text) > phrase.MaxSearch {
			return
		}
		at.readKey(q, q.Text, func(key ast.Key) {
			if !key.IsEmpty() {
				q.Offer(move(keyWords(key, ", "), key), phrase.Exact+menu.WeightEdit)
			}
		})
	})
	return m
}

// Recount offers to change which entities an A1 or an M1 counts.
func Recount(m *menu.Menu, e *ast.Element) {
	m.Add(&menu.Candidate{
		Words: "count other entities…", Symbol: string(e.Kind), Synonyms: "change", Weight: menu.WeightEdit,
		Help: "Change which entities are counted.",
		Ask:  func() *menu.Menu { return askCounted(m.Place, e) },
	})
}

func askCounted(p *draft.Place, e *ast.Element) *menu.Menu {
	at := positions(p)[0]
	m := menu.Question(p, "Count what?", "a tag, pairs as B*C, or several as B + C")
	move := func(counted measure) *menu.Candidate {
		return &menu.Candidate{
			Words: "count " + counted.words, Symbol: string(e.Kind), Help: CountHelp,
			Change: draft.Editing(func(d *draft.Draft) {
				own := d.At(e.ID)
				own.Counted = nil
				for _, product := range counted.products {
					own.Counted = append(own.Counted, withArrows(d, product, at.host.ID))
				}
			}),
		}
	}
	for _, entity := range p.Tree.Entities() {
		m.Add(move(at.countOf(entity)))
	}
	m.Read(func(q *menu.Query) {
		if counted, ok := spelledMeasure(p.Base, q.Text); ok && counted.kind == ast.A1 {
			q.Offer(move(counted), phrase.Exact)
		}
	})
	return m
}

// OtherSummaries offers another operator for an A3.
func OtherSummaries(m *menu.Menu, e *ast.Element) {
	for _, op := range summaryOperators {
		if op == e.Op {
			continue
		}
		m.Add(&menu.Candidate{
			Words: "change to " + draft.SummaryWords(op), Symbol: "A3", Synonyms: draft.Summaries[op],
			Weight: menu.WeightBackLink, SearchOnly: len(m.Place.Faults) == 0,
			Help:   "Sum up the same value in this way instead.",
			Change: draft.Editing(func(d *draft.Draft) { d.At(e.ID).Op = op }),
		})
	}
}

// Rerank offers to change how many a rank keeps, and from which end.
func Rerank(m *menu.Menu, e *ast.Element) {
	move := func(r rank) *menu.Candidate {
		return &menu.Candidate{
			Words: "change to " + r.String(), Symbol: string(e.Kind), Help: rankHelp, Weight: menu.WeightInPlace,
			Change: draft.Adding(func(d *draft.Draft) { d.At(e.ID).K, d.At(e.ID).Op = r.k, r.op }),
		}
	}
	m.Add(&menu.Candidate{
		Words: "change how many…", Symbol: string(e.Kind), Help: rankHelp, Weight: menu.WeightInPlace,
		Ask: func() *menu.Menu { return askHowMany(m.Place, e.Op, move) },
	})
	otherEnd := operator.Max
	if e.Op == operator.Max {
		otherEnd = operator.Min
	}
	m.Add(move(rank{e.K, otherEnd}))
	m.Add(move(rank{-e.K, e.Op}))
	m.Read(func(q *menu.Query) {
		if r, rest, ok := cutRank(q.Text); ok && rest == "" {
			q.Offer(move(r), phrase.Exact)
		} else if k, ok := phrase.Whole(q.Text); ok {
			q.Offer(move(rank{k, e.Op}), phrase.Exact)
		}
	})
}

// RankOthers offers to change what is ranked.
func RankOthers(m *menu.Menu, e *ast.Element) {
	setRanked := func(d *draft.Draft, key ast.Key) { d.At(e.ID).Els = key }
	m.AddQuestion(&menu.Candidate{
		Words: "rank something else…", Symbol: string(e.Kind), Weight: menu.WeightEdit, Repairs: true,
		Help: "Change what is ranked.",
		Ask:  func() *menu.Menu { return askKey(m.Place, "rank ", e.Els, setRanked) },
	}, "rank")
}
