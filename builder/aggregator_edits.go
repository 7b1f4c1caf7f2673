package builder

import (
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// offerAggregatorEdits offers what can be changed in an aggregator that is there.
func (p *place) offerAggregatorEdits(m *Menu, e *ast.Element) {
	f := p.frames()[0]
	m.branch(&candidate{
		words: "group by…", symbol: "per", help: "Change what this is computed for each of.", weight: weightProperty, repairs: true,
		ask: func() *Menu {
			return p.askKey(f, "per ", e.Per, func(d *draft, key ast.Key) { d.At(e.ID).Per = key })
		},
	}, "per", "group")
	if !e.Per.IsEmpty() {
		m.add(&candidate{
			words: "overall", symbol: "per", keys: "ungroup", help: "Compute it once, over all matches.", weight: weightInPlace,
			change: editing(func(d *draft) { d.At(e.ID).Per = ast.Key{} }),
		})
	}
	if e.Kind.IsRank() {
		p.offerRankEdits(m, f, e)
	}
	if e.Kind == ast.A1 || e.Kind == ast.M1 {
		m.add(&candidate{
			words: "count other entities…", symbol: string(e.Kind), keys: "change", help: "Change which entities are counted.", weight: weightEdit,
			ask: func() *Menu { return p.askCounted(f, e) },
		})
	}
	if e.Kind == ast.A3 {
		for _, op := range summaryOperators {
			if op != e.Op {
				m.add(&candidate{
					words: "change to " + summaryWords(op), symbol: "A3", keys: summaries[op], help: "Sum up the same value in this way instead.",
					weight: weightBackLink, quiet: len(p.faults) == 0, change: editing(func(d *draft) { d.At(e.ID).Op = op }),
				})
			}
		}
	}
}

func (p *place) askKey(f frame, lead string, now ast.Key, set func(*draft, ast.Key)) *Menu {
	m := p.question(sentence(lead)+"what?", "tags, properties or {n}, with commas between")
	m.Initial = keyWords(now, ", ")
	move := func(words string, key ast.Key) *candidate {
		return &candidate{
			words: lead + words, symbol: "per", help: "List several with commas.", weight: weightInPlace,
			change: editing(func(d *draft) { set(d, d.resolveKey(key, f.host.ID)) }),
		}
	}
	for _, option := range p.keyOptions(f) {
		m.add(move(option.words, option.key))
	}
	m.read(func(q *query) {
		if key := p.readKey(f, q.text); !key.IsEmpty() && len(q.text) <= maxSearch {
			q.offer(move(keyWords(key, ", "), key), phrase.Exact+weightEdit)
		}
	})
	return m
}

func (p *place) askCounted(f frame, e *ast.Element) *Menu {
	m := p.question("Count what?", "a tag, pairs as B*C, or several as B + C")
	move := func(counted measure) *candidate {
		return &candidate{words: "count " + counted.words, symbol: string(e.Kind), help: aggregatorHelp[ast.A1], change: editing(func(d *draft) {
			d.At(e.ID).Counted = nil
			for _, product := range counted.products {
				d.At(e.ID).Counted = append(d.At(e.ID).Counted, d.withArrows(product, f.host.ID))
			}
		})}
	}
	for _, entity := range p.tree.Entities() {
		m.add(move(p.countOf(entity)))
	}
	m.read(func(q *query) {
		if counted, ok := p.spelledMeasure(q.text); ok && counted.kind == ast.A1 {
			q.offer(move(counted), phrase.Exact)
		}
	})
	return m
}

func (p *place) offerRankEdits(m *Menu, f frame, e *ast.Element) {
	move := func(r rank) *candidate {
		return &candidate{
			words: "change to " + rankWords(r.k, r.op), symbol: string(e.Kind), help: rankHelp, weight: weightInPlace,
			change: adding(func(d *draft) { d.At(e.ID).K, d.At(e.ID).Op = r.k, r.op }),
		}
	}
	m.add(&candidate{
		words: "change how many…", symbol: string(e.Kind), help: rankHelp, weight: weightInPlace,
		ask: func() *Menu { return p.askHowMany(e.Op, move) },
	})
	m.add(move(rank{e.K, map[bool]operator.Aggregate{true: operator.Min, false: operator.Max}[e.Op == operator.Max]}))
	m.add(move(rank{-e.K, e.Op}))
	m.read(func(q *query) {
		if r, rest, ok := cutRank(q.text); ok && rest == "" {
			q.offer(move(r), phrase.Exact)
		} else if k, ok := phrase.Whole(q.text); ok {
			q.offer(move(rank{k, e.Op}), phrase.Exact)
		}
	})
	if e.Kind != ast.R1 {
		m.branch(&candidate{
			words: "rank something else…", symbol: string(e.Kind), help: "Change what is ranked.", weight: weightEdit, repairs: true,
			ask: func() *Menu {
				return p.askKey(f, "rank ", e.Els, func(d *draft, key ast.Key) { d.At(e.ID).Els = key })
			},
		}, "rank")
	}
}
