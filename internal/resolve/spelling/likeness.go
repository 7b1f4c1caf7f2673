package spelling

import (
	"math/bits"
	"strings"

	"striate/internal/resolve/romanise"
)

// The likeness of two words that sound the same, and the least of any two that may be one word.
const (
	SameSound = 0.96
	Least     = 0.75
)

// Costs are in hundredths of a wrong letter.
const (
	wrong      = 100
	wrongFirst = 130 // people seldom mistype the first letter, and many names differ only there
	silentH    = 80  // at the start
	silentE    = 30  // at the end
	swapped    = 70
	doubled    = 25
	longest    = 48 // letters; a longer word has to be the same
)

// Likeness is 1 for the same letters, from Least up for what may be one word, and else 0.
func Likeness(a, b Word) float64 {
	switch {
	case a.Text == b.Text:
		return 1
	case a.Sound == b.Sound:
		return SameSound
	case max(len(a.Text), len(b.Text), len(a.Sound), len(b.Sound)) > longest:
		return 0
	}
	prices, letters := &heard, min(len(a.Text), len(b.Text))
	if a.Script != b.Script && max(a.Script, b.Script) == romanise.Vowelless {
		prices, letters = &heardWithoutVowels, min(max(len(a.Text), len(b.Text)), 7)
	}
	limit := allowance(letters)
	if a.Script != b.Script && prices == &heard {
		limit += limit / 4
	}
	// Each class of consonant, or letter, that only one word has is a wrong letter at least.
	cost := limit + 1
	if prices != &heard || wrong*max(bits.OnesCount8(a.firm&^b.loose), bits.OnesCount8(b.firm&^a.loose)) <= limit {
		cost = prices.distance(a.Sound, b.Sound, limit)
	}
	lacking := max(bits.OnesCount32(a.letters&^b.letters), bits.OnesCount32(b.letters&^a.letters))
	if cost > doubled && a.Script == b.Script && wrong*lacking <= min(cost, limit) {
		cost = min(cost, typed.distance(a.Text, b.Text, min(cost, limit)))
	}
	if cost > limit {
		return 0
	}
	return SameSound - (SameSound-Least)*float64(cost)/float64(max(limit, wrong))
}

// allowance is how far apart two spellings of a word may be. One wrong letter makes another word of a short one.
func allowance(letters int) int {
	switch {
	case letters <= 3:
		return 30
	case letters == 4:
		return 70
	case letters <= 7:
		return 105
	case letters <= 10:
		return 145
	}
	return 205
}

// prices are the costs of the edits that turn one spelling into another.
type prices struct {
	change [128][128]uint8
	drop   [128]uint8 // between consonants
	glide  [128]uint8 // beside a vowel
}

var typed, heard, heardWithoutVowels prices

func init() {
	heard.setChanges(70, "ai au eo eu io iu")
	heard.setChanges(35, "ae ao ei ou bv fv bp dt gk gh gj gJ hk hC hj sz sS sc zc zJ cC ck kC Cj CJ uv")
	heard.setChanges(15, "ij jJ SC")
	heard.setDrops("aeiou", 50, 40)
	heard.setDrops("ij", 50, 25)
	heard.setDrops("h", 30, 30)

	heardWithoutVowels.setChanges(20, "ae ao ai au eo eu io iu bv fv bp fp dt gk gj gJ hk hC sz sS sc st "+
		"zc zd kC CJ ha he")
	heardWithoutVowels.setChanges(5, "ei ou uv ov ij jJ SC")
	heardWithoutVowels.setDrops("aeiou", 6, 6)
	heardWithoutVowels.setDrops("h", 25, 25)
}

// setChanges prices the change of each letter of some pairs into the other.
func (p *prices) setChanges(cost uint8, pairs string) {
	for pair := range strings.FieldsSeq(pairs) {
		p.change[pair[0]][pair[1]], p.change[pair[1]][pair[0]] = cost, cost
	}
}

func (p *prices) setDrops(letters string, alone, besideVowel uint8) {
	for _, b := range letters {
		p.drop[b], p.glide[b] = alone, besideVowel
	}
}

// orFull gives the cost of an edit that has no price of its own.
func orFull(price uint8, first bool) int {
	switch {
	case price != 0:
		return int(price)
	case first:
		return wrongFirst
	}
	return wrong
}

// dropping returns the cost of leaving out one letter of a word.
func (p *prices) dropping(s string, i int) int {
	switch b := s[i]; {
	case b >= 128:
		return wrong
	case i > 0 && s[i-1] == b:
		return doubled
	case p == &heard && b == 'h' && i == 0:
		return silentH
	case p == &heard && b == 'e' && i == len(s)-1 && i > 1 && !IsVowel(s[i-1]):
		return silentE
	case i > 0 && IsVowel(s[i-1]), i+1 < len(s) && IsVowel(s[i+1]):
		return orFull(p.glide[b], i == 0)
	case i == 0 && p == &heard:
		return min(wrongFirst, 2*orFull(p.drop[b], true))
	default:
		return orFull(p.drop[b], i == 0)
	}
}

// distance is the cheapest way to edit a into b, or any figure over the limit.
func (p *prices) distance(a, b string, limit int) int {
	var rows [3][longest + 1]int16
	var drops [longest]int16
	older, above, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) {
		drops[j] = int16(p.dropping(b, j))
		above[j+1] = above[j] + drops[j]
	}
	leastAbove, bound := int16(0), int16(limit)
	for i := range len(a) {
		drop := int16(p.dropping(a, i))
		row[0] = above[0] + drop
		least := row[0]
		for j := range len(b) {
			if min(above[j], above[j+1], row[j]) > bound && (j == 0 || older[j-1]+swapped > bound) {
				row[j+1] = bound + 1 // most cells are out of reach
				continue
			}
			cost := above[j]
			if a[i] != b[j] {
				price := p.change[a[i]&127][b[j]&127]
				if a[i]|b[j] >= 128 {
					price = 0
				}
				cost = min(cost+int16(orFull(price, i+j == 0)), above[j+1]+drop, row[j]+drops[j])
				if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
					swap := int16(swapped)
					if i+j == 2 {
						swap = wrongFirst
					}
					cost = min(cost, older[j-1]+swap)
				}
			} else {
				cost = min(cost, above[j+1]+drop, row[j]+drops[j])
			}
			row[j+1], least = cost, min(least, cost)
		}
		if int(least) > limit && int(leastAbove)+swapped > limit {
			return limit + 1
		}
		older, above, row, leastAbove = above, row, older, least
	}
	return int(above[len(b)])
}
