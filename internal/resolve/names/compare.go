package names

import (
	"math/bits"
	"slices"
	"strings"
)

// Kind is what a name is known to be of.
type Kind uint8

// The kinds. A person's name often lacks a word that it has elsewhere; that of a firm or a ship seldom does.
const (
	Unknown Kind = iota
	Person
	Thing
)

// What each difference takes from a score of 1.
const (
	slight        = 0.01 // a title, a particle or a word such as "the" on one side
	otherOrder    = 0.02
	loneForm      = 0.03
	spareInitial  = 0.03
	spareName     = 0.06 // a middle name, say
	spareVague    = 0.09
	mostSpare     = 0.15 // all of a person's further names together
	contradiction = 0.3
)

// Match is how alike two names are.
type Match struct {
	Score float64 // from 0 to 1

	comparison
	links []link
	left  [2]uint64
	note  string // the contradiction, if there is one that the words left over do not show
}

type comparison struct {
	names  [2]*Name
	people bool
}

// Compare scores two names. Where nothing shows whether they are people's, it takes the better reading.
func Compare(a, b *Name, kind Kind) Match {
	firm := a.firm || b.firm
	if kind == Person && !firm {
		return comparison{[2]*Name{a, b}, true}.match()
	}
	asThings := comparison{[2]*Name{a, b}, false}.match()
	if kind == Thing || firm && (kind == Unknown || a.firm && b.firm) || asThings.Score == 1 {
		return asThings
	}
	asPeople := comparison{[2]*Name{a, b}, true}.match()
	// People's names have stricter rules too, which a reading as things must not get round.
	if asThings.Score > asPeople.Score && (a.form|b.form != 0 || asThings.uses(translated, shortened, initial)) {
		return asThings
	}
	return asPeople
}

func (m *Match) uses(ways ...way) bool {
	return slices.ContainsFunc(m.links, func(l link) bool { return slices.Contains(ways, l.way) })
}

func (c *comparison) isForm(w *Word) bool { return w.isForm && !c.people }

func (c *comparison) isNumber(w *Word) bool {
	return w.isNumber() || !c.people && w.roles&numeral != 0 && w.roles&linking == 0
}

// weight is how much a word says of which one is meant.
func (c *comparison) weight(w *Word) float64 {
	switch {
	case c.people && len(w.Text) == 1:
		return 0.5
	case c.people && w.roles&(particle|honour) != 0, c.isForm(w), !c.people && w.roles&linking != 0 && len(w.Text) > 1:
		return slight
	case !c.people && w.roles&vague != 0:
		return min(w.Rarity, 0.25)
	case !c.people && w.roles&trade != 0:
		return min(w.Rarity, 0.5)
	}
	return w.Rarity
}

func (c comparison) match() Match {
	m := Match{comparison: c}
	m.links, m.left = c.align()
	var weight, unlike, evidence float64
	parts := 0 // the words that agree, of the name that has more
	for _, l := range m.links {
		var w [2]float64
		for side, s := range l.spans {
			for i := s.lo; i < s.hi; i++ {
				w[side] += c.weight(&c.names[side].words[i])
			}
		}
		own := max(w[0], w[1])
		if l.way == initial && c.people {
			own = min(w[0], w[1])
		} else if min(w[0], w[1]) > slight {
			evidence += own
		}
		if first := &c.names[0].words[l.spans[0].lo]; own > slight && (first.roles&title == 0 || l.spans[0].lo > 0) {
			parts += max(l.spans[0].hi-l.spans[0].lo, l.spans[1].hi-l.spans[1].lo)
		}
		weight, unlike = weight+own, unlike+own*(1-l.likeness)
	}
	if c.sameLetters() {
		m.Score, m.left = 1, [2]uint64{}
		if len(c.names[0].words) != len(c.names[1].words) || m.uses(joined) {
			m.Score, m.links, m.note = apart, nil, "the same letters, divided otherwise"
		} else if unlike > 0 {
			m.Score -= unlike / weight
		}
		return m
	}
	if evidence == 0 {
		return m
	}
	loss := unlike / weight
	if !slices.IsSortedFunc(m.inOrder(), func(a, b link) int { return a.spans[1].lo - b.spans[1].lo }) {
		loss += otherOrder
	}
	if c.people {
		loss += m.lossOfPeople(weight, parts)
	} else {
		loss += m.lossOfThings(weight)
	}
	if parts > 1 || loss < contradiction { // the less the words that agree say, the more a difference counts
		loss *= max(1, 2.2-evidence)
	}
	m.Score = max(0, 1-loss)
	return m
}

// sameLetters is true of names that differ at most in their gaps, unless they are only a legal form.
func (c *comparison) sameLetters() bool {
	var letters [2][]byte
	var room [2][96]byte
	for side, n := range c.names {
		if !slices.ContainsFunc(n.words, func(w Word) bool { return !c.isForm(&w) && w.roles&linking == 0 }) {
			return false
		}
		letters[side] = room[side][:0]
		for i, w := range n.words {
			if i > 0 && w.isNumber() && n.words[i-1].isNumber() {
				letters[side] = append(letters[side], ' ')
			}
			letters[side] = append(letters[side], w.Text...)
		}
	}
	return string(letters[0]) == string(letters[1])
}

func (m *Match) inOrder() []link {
	slices.SortFunc(m.links, func(a, b link) int { return a.spans[0].lo - b.spans[0].lo })
	return m.links
}

// leftOver yields the words of one name that the other lacks, with their places.
func (m *Match) leftOver(side int) func(yield func(int, *Word) bool) {
	return func(yield func(int, *Word) bool) {
		for left := m.left[side]; left != 0; left &= left - 1 {
			if i := bits.TrailingZeros64(left); !yield(i, &m.names[side].words[i]) {
				return
			}
		}
	}
}

func (m *Match) lossOfPeople(agreed float64, parts int) (loss float64) {
	var spare, weight [2]float64
	var generations [2]bool
	for side, n := range m.names {
		for i, w := range m.leftOver(side) {
			leads := !slices.ContainsFunc(n.words[:i+1], func(w Word) bool { return w.roles&(title|linking) == 0 })
			switch {
			case w.roles&generation != 0 && i > 0:
				generations[side], loss = true, loss+spareName
			case leads && len(w.Text) > 1 && i < len(n.words)-1, m.weight(w) <= slight,
				w.roles&particle != 0 && !w.short && i > 0 && i < len(n.words)-1:
				loss += slight
			case len(w.Text) == 1:
				spare[side], weight[side] = spare[side]+spareInitial, weight[side]+m.weight(w)
			default:
				spare[side], weight[side] = spare[side]+spareName, weight[side]+m.weight(w)
			}
		}
	}
	lacking := max(weight[0], weight[1])
	switch {
	case generations[0] && generations[1]:
		return loss + contradiction
	case spare[0] > 0 && spare[1] > 0:
		return loss + max(contradiction, lacking/(lacking+agreed))
	case lacking == 0:
		return loss
	case parts < 2:
		m.note = "one word alone agrees"
		return loss + contradiction + (spare[0]+spare[1])/4
	case m.names[0].isSyllabic() && m.names[1].isSyllabic():
		return loss + contradiction
	}
	return loss + min(mostSpare, spare[0]+spare[1])
}

func (m *Match) lossOfThings(agreed float64) (loss float64) {
	var weight [2]float64
	var vagueOn [2]bool
	for side, n := range m.names {
		for _, w := range m.leftOver(side) {
			switch {
			case w.isForm:
			case m.isNumber(w):
				loss += contradiction
			case m.weight(w) <= slight, len(w.Text) == 1 && w.roles&linking != 0 && w.Written == w.Text, n.isAcronym(w):
				loss += slight
			case w.roles&vague != 0:
				vagueOn[side], loss = true, loss+spareVague
			default:
				weight[side] += max(m.weight(w), 0.6)
			}
		}
	}
	if lacking := max(weight[0], weight[1]); lacking > 0 {
		share := max(lacking/(lacking+agreed), mostSpare)
		if (weight[0] > 0 || vagueOn[0]) && (weight[1] > 0 || vagueOn[1]) {
			share = max(share, contradiction)
		}
		loss += share
	} else if vagueOn[0] && vagueOn[1] {
		loss += spareVague
	}
	switch a, b := m.names[0].form, m.names[1].form; {
	case a != 0 && b != 0 && a&b == 0:
		m.note = "the legal forms differ"
		loss += contradiction
	case m.names[0].formLetters() != m.names[1].formLetters():
		loss += loneForm
	}
	return loss
}

// isAcronym reports whether a word only repeats the initials of the rest of its name.
func (n *Name) isAcronym(word *Word) bool {
	var letters []byte
	for i := range n.words {
		if w := &n.words[i]; w != word {
			letters = w.AppendInitial(letters)
		}
	}
	return len(word.Text) > 2 && strings.Contains(string(letters), word.Text)
}

func (n *Name) formLetters() (text string) {
	for _, w := range n.words {
		if w.isForm {
			text += w.Text
		}
	}
	return text
}
