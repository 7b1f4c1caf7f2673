// Package duplicates proposes pairs of entities that are probably one thing, with no examples to learn from.
package duplicates

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/cluster/client"
	"striate/internal/lang/words"
	"striate/internal/resolve/merges"
	"striate/schema"
)

// Threshold is the score from which a pair is likely, unless the user sets another.
const Threshold = 0.8

// Pair is two entities that may be one. The first is the one that the data lists first.
type Pair struct {
	merges.Pair
	Name1, Name2 string
	Score        float64 // the estimated chance that they are, in hundredths
	Findings     []Finding
	Through      string // the id of a third that both are very like, if the score rests on that
	Doubted      bool   // the score is held down, since so many pairs differ in the same way
}

// Finding is the evidence of one property.
type Finding struct {
	Label  *string
	Level  Level
	Weight float32 // in bits; above zero it speaks for the pair
}

// Options say what to keep.
type Options struct {
	engine.Options
	Least    float64           // the lowest score that is wanted
	Progress func(step string) // may be nil
}

// TooLittleError says that many entities of a type would agree on all that is known of them, just by chance.
type TooLittleError struct{ Type *schema.EntityType }

func (e *TooLittleError) Error() string {
	return fmt.Sprintf("the properties of %s say too little to tell one from another", e.Type.Label())
}

// Find returns the likely pairs among the entities of a type, best first.
func Find(ctx context.Context, source engine.Source, of *schema.EntityType, o Options) ([]Pair, error) {
	if source.Catalog().Remote {
		return nil, client.NeedsLocal("searches for duplicates")
	}
	step := func(text string) {
		if o.Progress != nil {
			o.Progress(text)
		}
	}
	step("reading " + of.Label())
	t, err := readTable(ctx, source, o.Options, of)
	if err != nil || len(t.ids) < 2 {
		return nil, err
	}
	if !t.tellsApart() {
		return nil, &TooLittleError{of}
	}
	step("choosing the pairs to compare")
	candidates := t.candidates(ctx)
	step("comparing " + words.Figure(len(candidates)) + " pairs")
	m := newModel(ctx, t, candidates)
	step("weighing the properties")
	m.train(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	pairs := m.propose(of.Name, o.Least)
	slices.SortStableFunc(pairs, func(a, b Pair) int { return cmp.Compare(b.Score, a.Score) })
	return pairs, nil
}

// tellsApart reports whether the entities have names, or enough other values to single one out.
func (t *table) tellsApart() bool {
	n, bits := float64(len(t.ids)), 0.0
	for _, c := range t.columns {
		if c.Role.IsName() && len(c.values) > 1 {
			return true
		}
		bits += c.bits() * (1 - float64(c.counts[0])/n)
	}
	return bits >= math.Log2(n*(n-1)/2) || bits >= math.Log2(n)+5
}

func rounded(score float64) float64 { return math.Round(100*score) / 100 }

func (m *model) propose(typeName string, least float64) (pairs []Pair) {
	scores := make([]float64, len(m.pairs))
	for i := range scores {
		scores[i] = min(m.probability(i), m.ceiling(i))
	}
	found := make([]Level, len(m.columns))
	add := func(p pair, score float64) *Pair {
		a, b := p.rows()
		m.compare(a, b, found)
		findings := make([]Finding, len(found))
		for c, level := range m.countOnce(found) {
			findings[c] = Finding{&m.columns[c].Label, found[c],
				float32(m.ofSame[c][level] - m.logChance(c, level, a, b))}
		}
		pairs = append(pairs, Pair{
			Pair:  merges.Pair{Type: typeName, ID1: m.ids[a], ID2: m.ids[b]},
			Name1: m.names[a], Name2: m.names[b], Score: rounded(score), Findings: findings,
		})
		return &pairs[len(pairs)-1]
	}
	chains := m.chains(scores)
	for i, p := range m.pairs {
		if _, better := chains[p]; !better && rounded(scores[i]) >= least {
			add(p, scores[i]).Doubted = rounded(scores[i]) < rounded(m.probability(i))
		}
	}
	for _, p := range slices.Sorted(maps.Keys(chains)) {
		if c := chains[p]; rounded(c.score) >= least {
			add(p, c.score).Through = m.ids[c.through]
		}
	}
	return pairs
}

// chain is a third entity that both of a pair are very like.
type chain struct {
	through uint32
	score   float64
}

// chains finds the pairs that have more in common with a third than with each other, as two faulty copies of one
// record do. A third that is like very many says nothing, and nor does one that only lacks what the two differ in.
func (m *model) chains(scores []float64) map[pair]chain {
	const sure, mostAlike, discount = 0.95, 12, 0.9
	var links []pair // from the high half to the low, both ways round
	for i, p := range m.pairs {
		if a, b := p.rows(); scores[i] >= sure {
			links = append(links, p, pair(b)<<32|pair(a))
		}
	}
	slices.Sort(links)
	scoreOf := func(a, b uint32) float64 {
		if i, found := slices.BinarySearch(m.pairs, pairOf(a, b)); found {
			return scores[i]
		}
		return 0
	}
	chains := map[pair]chain{}
	for lo, hi := 0, 0; lo < len(links); lo = hi {
		for hi < len(links) && links[hi]>>32 == links[lo]>>32 {
			hi++
		}
		for i := lo; i < hi && hi-lo <= mostAlike; i++ {
			third, a := links[i].rows()
			for _, link := range links[i+1 : hi] {
				_, b := link.rows()
				c := chain{third, discount * scoreOf(third, a) * scoreOf(third, b)}
				if c.score > max(scoreOf(a, b), chains[pairOf(a, b)].score) && !m.lacksIdentity(third) {
					chains[pairOf(a, b)] = c
				}
			}
		}
	}
	return chains
}

func (m *model) lacksIdentity(r uint32) bool {
	return slices.ContainsFunc(m.identity, func(c int) bool { return m.row(r)[c].code == 0 })
}

// Why gives the reasons for the pair and those against, the weightiest first.
func (p *Pair) Why() string {
	findings := slices.Clone(p.Findings)
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.Weight*b.Weight, a.Weight*a.Weight) })
	var reasons []string
	for level := Same; level < levels; level++ {
		var labels []string
		for _, f := range findings {
			if f.Level == level {
				labels = append(labels, *f.Label)
			}
		}
		if labels != nil {
			reasons = append(reasons, level.String()+": "+strings.Join(labels, ", "))
		}
	}
	if remark := p.Remark(); remark != "" {
		reasons = append(reasons, remark)
	}
	return strings.Join(reasons, "; ")
}

// Remark says what the score rests on besides the findings, if anything.
func (p *Pair) Remark() string {
	switch {
	case p.Through != "":
		return "both are very like " + p.Through
	case p.Doubted:
		return "slips seldom explain such differences here"
	}
	return ""
}

// Decide returns the decision that the pair is one thing, or is not.
func (p *Pair) Decide(same bool, by string, at time.Time) merges.Decision {
	return merges.Decision{
		Pair: p.Pair, Same: same, Name1: p.Name1, Name2: p.Name2, Score: p.Score, Why: p.Why(), By: by,
		At: at.UTC().Truncate(time.Millisecond),
	}
}
