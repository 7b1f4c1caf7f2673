package english

import "strings"

// Scale is what an adjective such as "tall" measures.
type Scale struct {
	Rising bool     // more of the adjective is a greater value
	Of     []string // words for the properties that it is said of, the likeliest first
	Any    bool     // it can also be said of any number that is named
	Time   int      // 1 if more of it is later, -1 if earlier, and 0 if it is not said of times
}

var scales = []struct {
	comparative, superlative string
	rising, any              bool
	time                     int
	of                       string
}{
	{"older", "oldest", true, false, -1, "age"},
	{"younger", "youngest", false, false, 1, "age"},
	{"newer", "newest", false, false, 1, "age"},
	{"later", "latest", true, false, 1, ""},
	{"earlier", "earliest", false, false, -1, ""},
	{"taller", "tallest", true, false, 0, "height"},
	{"shorter", "shortest", false, false, 0, "height length distance duration"},
	{"longer", "longest", true, false, 0, "length distance duration"},
	{"farther", "farthest", true, false, 0, "distance"},
	{"further", "furthest", true, false, 0, "distance"},
	{"heavier", "heaviest", true, false, 0, "weight"},
	{"lighter", "lightest", false, false, 0, "weight"},
	{"stronger", "strongest", true, false, 0, "strength weight"},
	{"weaker", "weakest", false, false, 0, "strength weight"},
	{"faster", "fastest", true, false, 0, "speed"},
	{"slower", "slowest", false, false, 0, "speed"},
	{"dearer", "dearest", true, false, 0, "price"},
	{"cheaper", "cheapest", false, false, 0, "price"},
	{"higher", "highest", true, true, 0, "elevation height amount"},
	{"lower", "lowest", false, true, 0, "elevation height amount"},
	{"larger", "largest", true, true, 0, "amount size"},
	{"bigger", "biggest", true, true, 0, "amount size"},
	{"greater", "greatest", true, true, 0, "amount"},
	{"smaller", "smallest", false, true, 0, "amount size"},
}

// Grade recognises a comparative or a superlative.
func Grade(word string) (scale Scale, superlative, ok bool) {
	for _, s := range scales {
		if word == s.comparative || word == s.superlative {
			return Scale{s.rising, strings.Fields(s.of), s.any, s.time}, word == s.superlative, true
		}
	}
	return Scale{}, false, false
}

var numerals = func() map[string]int {
	table := map[string]int{"dozen": 12}
	units := `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
		seventeen eighteen nineteen`
	for n, word := range strings.Fields(units) {
		table[word] = n
	}
	for n, tens := range strings.Fields("twenty thirty forty fifty sixty seventy eighty ninety") {
		table[tens] = 20 + 10*n
		for unit, word := range strings.Fields(units)[1:10] {
			table[tens+"-"+word] = 21 + 10*n + unit
		}
	}
	return table
}()

// Numeral reads a number below a hundred that is written as a word.
func Numeral(word string) (int, bool) {
	n, ok := numerals[word]
	return n, ok
}
