package duplicates

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"striate/internal/parallel"
	"striate/internal/resolve/entities"
)

// model is Fellegi and Sunter's: each column's level is evidence by how much likelier it is for one thing than for two.
type model struct {
	*table
	pairs  []pair
	found  []Level   // for each pair, a level for each column
	chance []float32 // beside pairs: the log of the chance of its levels for two different things

	ofSame  [][levels]float64 // beside columns: the log of the chance of each level for one thing
	ofOther [][levels]float64 // the chance of each level for two things
	prior   float64           // the log of the odds that any pair is one thing

	identity []int              // the columns that say which thing it is
	ceilings map[string]float64 // the highest score, by how those differ
	alone    []float64          // beside columns: the highest score where that one differs, whatever the others do
}

// usual is how often the records of one thing are at each level, until the data shows otherwise.
var usual = [levels]float64{Same: 0.72, Close: 0.14, Similar: 0.05, Swapped: 0.01, Different: 0.08}

const (
	usualWeight   = 20   // as so many pairs
	mostDifferent = 0.25 // or else the model would learn that the records of one thing need not agree
	mostRecords   = 3    // pairs that are one thing, for each entity
)

func (m *model) levelsOf(i int) []Level { return m.found[i*len(m.columns):][:len(m.columns)] }

func newModel(ctx context.Context, t *table, pairs []pair) *model {
	m := &model{table: t, pairs: pairs, found: make([]Level, len(pairs)*len(t.columns))}
	m.chance = make([]float32, len(pairs))
	m.sampleOthers(ctx)
	const chunk = 4096
	parallel.Each((len(pairs)+chunk-1)/chunk, func(part int) {
		for i := part * chunk; i < min(len(pairs), (part+1)*chunk) && ctx.Err() == nil; i++ {
			a, b := pairs[i].rows()
			t.compare(a, b, m.levelsOf(i))
			copy(m.levelsOf(i), t.countOnce(m.levelsOf(i)))
			for c, level := range m.levelsOf(i) {
				m.chance[i] += float32(m.logChance(c, level, a, b))
			}
		}
	})
	says := func(c *column) bool {
		isCode := !c.unique && c.words < 2.5 && c.same*float64(len(t.ids)) < 0.5 // such as a passport's number
		return c.Role.IsName() && c.Role != entities.Alias || c.Role == entities.Birth || isCode
	}
	for _, test := range []func(*column) bool{says, func(c *column) bool { return !c.unique }} {
		for i, c := range t.columns {
			if test(c) && len(c.values) > 1 {
				m.identity = append(m.identity, i)
			}
		}
		if m.identity != nil {
			break
		}
	}
	return m
}

// sampleOthers compares random pairs, nearly all of which are two things.
func (m *model) sampleOthers(ctx context.Context) {
	n, random := len(m.ids), rand.New(rand.NewPCG(1, 2))
	m.ofOther = make([][levels]float64, len(m.columns))
	found := make([]Level, len(m.columns))
	for i := 0; i < min(60_000, n*n) && ctx.Err() == nil; i++ {
		if a, b := random.IntN(n), random.IntN(n); a != b {
			m.compare(uint32(a), uint32(b), found)
			for c, level := range found {
				m.ofOther[c][level]++
			}
		}
	}
	for i, c := range m.columns {
		counts, all := &m.ofOther[i], 1.0
		for _, count := range counts[Same:] {
			all += count
		}
		for level := Same; level < Different; level++ {
			counts[level] *= c.sampled / all
		}
		counts[Different] = 1 - counts[Same] - counts[Close] - counts[Similar] - counts[Swapped]
		// A sample is too small to show how rare the rare levels are.
		counts[Same] = c.same
		counts[Close], counts[Similar] = max(counts[Close], c.same), max(counts[Similar], counts[Close], 4*c.same)
		counts[Swapped], counts[Different] = max(counts[Swapped], c.same), max(counts[Different], mostDifferent)
	}
}

// logChance goes by how rare the values are: to share a rare surname says more than to share a common one.
func (m *model) logChance(i int, level Level, a, b uint32) float64 {
	c, usually := m.columns[i], &m.ofOther[i]
	if level == Missing || c.unique {
		return 0
	}
	chance := usually[level]
	if own := float64(max(c.chances[m.row(a)[i].code], c.chances[m.row(b)[i].code])); level == Same {
		chance = own
	} else if level == Close && c.isText() {
		chance = own * usually[Close] / usually[Same]
	} else if level != Different {
		chance = max(chance, own)
	}
	return math.Log2(min(chance, 1))
}

// train finds, by expectation and maximisation, how many pairs are one thing and how their records differ.
func (m *model) train(ctx context.Context) {
	const rounds, enough = 12, 150_000
	n, stride := float64(len(m.ids)), 1+len(m.pairs)/enough
	counts := make([][levels]float64, len(m.columns))
	m.learn(counts, n/10)
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		scores := make([]float64, 0, enough)
		for i := 0; i < len(m.pairs); i += stride {
			scores = append(scores, m.probability(i))
		}
		m.findCeilings(scores, stride)
		clear(counts)
		same := 0.0
		for at, score := range scores {
			score = min(score, m.ceiling(at*stride))
			same += score * float64(stride)
			for c, level := range m.levelsOf(at * stride) {
				counts[c][level] += score
			}
		}
		m.learn(counts, same)
	}
}

// learn takes how often the records of one thing were at each level, and how many such pairs there are.
func (m *model) learn(counts [][levels]float64, same float64) {
	n := float64(len(m.ids))
	all := n * (n - 1) / 2
	same = min(same+1, mostRecords*n, all/2)
	m.prior, m.ofSame = math.Log2(same/(all-same)), make([][levels]float64, len(counts))
	for i, c := range m.columns {
		seen := float64(usualWeight)
		for _, count := range counts[i][Same:] {
			seen += count
		}
		for level := Same; level < levels; level++ {
			share := (counts[i][level] + usualWeight*usual[level]) / seen
			if level == Different {
				share = min(share, mostDifferent)
			}
			if c.unique {
				share = 0.5
			}
			m.ofSame[i][level] = math.Log2(share)
		}
	}
}

func (m *model) probability(i int) float64 {
	odds := m.prior - float64(m.chance[i])
	for c, level := range m.levelsOf(i) {
		odds += m.ofSame[c][level]
	}
	return 1 / (1 + math.Exp2(-odds))
}

// differences says on which of the columns of identity a pair falls short, and how.
func (m *model) differences(out []byte, i int) []byte {
	for _, c := range m.identity {
		if level := m.levelsOf(i)[c]; level == Similar || level == Different {
			out = append(out, byte(c), byte(c>>8), byte(level))
		}
	}
	return out
}

// findCeilings guards against what the model cannot see: columns that agree together, as the address of a household
// or of the firms in one building does. Slips are rare beside clean pairs. If pairs that differ in the same names or
// dates are far commoner than slips would be, most of them are two things.
func (m *model) findCeilings(scores []float64, stride int) {
	const slipOdds, tolerance = 0.25, 2.0
	seen := map[string]*float64{"": new(0.0)}
	var how []byte
	m.alone = make([]float64, len(m.columns))
	for at, score := range scores {
		if how = m.differences(how[:0], at*stride); seen[string(how)] == nil {
			seen[string(how)] = new(0.0)
		}
		*seen[string(how)] += score
		for c, level := range m.levelsOf(at * stride) {
			if level == Different {
				m.alone[c] += score
			}
		}
	}
	for c, count := range m.alone {
		m.alone[c] = tolerance * (*seen[""] + 1) * slipOdds / max(count, 1)
	}
	m.ceilings = map[string]float64{}
	for how, count := range seen {
		expected := tolerance * (*seen[""] + 1)
		for part := range slices.Chunk([]byte(how), 3) {
			if expected *= slipOdds; Level(part[2]) == Similar {
				expected *= 2
			}
		}
		m.ceilings[how] = expected / max(*count, 1)
	}
}

func (m *model) ceiling(i int) float64 {
	var room [48]byte
	ceiling, known := m.ceilings[string(m.differences(room[:0], i))]
	if !known {
		ceiling = 1
	}
	found := m.levelsOf(i)
	for c, column := range m.columns {
		// It may number the rows or, as a registration does, the things. The data cannot tell which.
		if column.unique && 2*column.naming > len(m.ids) && found[c] == Different {
			ceiling = min(ceiling, 0.5)
		}
	}
	mayDifferToo := func(c int) bool { return found[c] == Missing || found[c] == Close || found[c] == Similar }
	if slices.ContainsFunc(m.identity, mayDifferToo) {
		for _, c := range m.identity {
			if found[c] == Different {
				ceiling = min(ceiling, m.alone[c])
			}
		}
	}
	return ceiling
}
