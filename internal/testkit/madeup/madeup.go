// Package madeup generates people and firms with faulty copies among them, for tests and benchmarks of matching.
package madeup

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"striate/internal/files/atomicfile"
)

// maker draws words of which a few are common and most are rare, as names are.
type maker struct {
	*rand.Rand
	given, family, places *rand.Zipf
}

func newMaker(seed uint64) *maker {
	r := rand.New(rand.NewPCG(seed, 0))
	return &maker{r, rand.NewZipf(r, 1.3, 12, 20_000), rand.NewZipf(r, 1.05, 20, 400_000),
		rand.NewZipf(r, 1.1, 30, 50_000)}
}

var (
	onsets = strings.Fields("b br ch d dr f g gr h j k kl l m n p pr r s sh st t tr v w y z")
	vowels = strings.Fields("a a e e i o o u ia ou")
	codas  = strings.Split(",,,,n,r,l,s,m,k,nd,rt", ",")
)

// word is always the same for one rank of one list.
func word(list, rank uint64) string {
	r, text := rand.New(rand.NewPCG(list, rank)), ""
	for range 2 + r.IntN(3)/2 {
		text += onsets[r.IntN(len(onsets))] + vowels[r.IntN(len(vowels))] + codas[r.IntN(len(codas))]
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

func (m *maker) pick(words string) string {
	list := strings.Split(words, ",")
	return list[m.IntN(len(list))]
}

func (m *maker) givenName() string { return word(1, m.given.Uint64()) }
func (m *maker) surname() string   { return word(2, m.family.Uint64()) }

func (m *maker) date(from, years int) string {
	return time.Date(from, 1, 1+m.IntN(365*years), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

// address is a street, a town, and the postcode and region that go with the town.
func (m *maker) address() []string {
	town := m.places.Uint64()
	street := fmt.Sprint(1+m.IntN(1+m.IntN(200)), " ", word(3, m.places.Uint64()), " ",
		m.pick("Street,Road,Lane,Avenue"))
	return []string{street, word(4, town), fmt.Sprint("Z", 10_000+town*7919%89_000), word(5, town%12)}
}

// slip drops, adds, changes or swaps a letter after the first.
func (m *maker) slip(text string) string {
	if len(text) < 4 {
		return text
	}
	i, other := 1+m.IntN(len(text)-2), string(rune('a'+m.IntN(26)))
	if '0' <= text[i] && text[i] <= '9' {
		return text[:i] + fmt.Sprint(m.IntN(10)) + text[i+1:]
	}
	return [...]string{
		text[:i] + text[i+1:], text[:i] + other + text[i:], text[:i] + other + text[i+1:],
		text[:i] + text[i+1:i+2] + text[i:i+1] + text[i+2:],
	}[m.IntN(4)]
}

// spoil gives a copy of a row up to three faults, some of which are its own to the kind of row.
func (m *maker) spoil(row []string, date int, own func(row []string)) []string {
	row = slices.Clone(row)
	for range 1 + m.IntN(3) {
		switch i, how := m.IntN(len(row)), m.IntN(10); {
		case how < 3:
			own(row)
		case how < 5 && i > 0:
			row[i] = ""
		case i != date:
			row[i] = m.slip(row[i])
		case row[i] != "":
			row[i] = fmt.Sprintf("%s%02d", row[i][:8], 1+m.IntN(28))
		}
	}
	return row
}

// Table is rows under a header. Rows of one thing have ids that are the same up to a hyphen.
type Table [][]string

func (m *maker) table(header string, n int, next func() []string, spoil func([]string) []string) Table {
	var rows Table
	for thing := 0; len(rows) < n; thing++ {
		row := next()
		rows = append(rows, append([]string{fmt.Sprint(thing, "-0")}, row...))
		for i := 1; m.IntN(10) == 0 && len(rows) < n; i++ {
			rows = append(rows, append([]string{fmt.Sprint(thing, "-", i)}, spoil(row)...))
		}
	}
	m.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return append(Table{strings.Split(header, ",")}, rows...)
}

// People makes n rows, about a tenth of them copies. A third of the people share a surname and a home with another.
func People(n int, seed uint64) Table {
	m := newMaker(seed)
	var home []string
	next := func() []string {
		if home == nil || m.IntN(3) > 0 {
			home = append([]string{m.surname()}, m.address()...)
		}
		return slices.Concat([]string{m.givenName(), home[0], m.date(1930, 80)}, home[1:])
	}
	return m.table("id,given_name,surname,born,street,town,postcode,region", n, next, func(row []string) []string {
		return m.spoil(row, 2, func(row []string) {
			switch m.IntN(4) {
			case 0:
				row[0], row[1] = row[1], row[0]
			case 1:
				copy(row[3:], m.address())
			default:
				row[3] = strings.NewReplacer("Street", "St", "Road", "Rd", "Avenue", "Ave").Replace(row[3])
			}
		})
	})
}

// Firms makes n rows, about a tenth of them copies. A third of the firms are registered at a few agents' addresses,
// and some have a sister there that differs in one word.
func Firms(n int, seed uint64) Table {
	const (
		trades = "Trading,Shipping,Mining,Foods,Engineering,Logistics,Textiles,Motors,Estates,Media"
		forms  = "Ltd,Ltd,Limited,LLC,GmbH,Inc.,S.A."
	)
	m := newMaker(seed)
	var agents [][]string
	for range 1 + n/300 {
		agents = append(agents, m.address())
	}
	var stem, form, trade string
	var address []string
	next := func() []string {
		if address == nil || m.IntN(8) > 0 {
			stem, form, address = word(6, m.Uint64N(uint64(4*n))), m.pick(forms), m.address()
			if m.IntN(3) == 0 {
				address = agents[m.IntN(len(agents))]
			}
		}
		for last := trade; trade == last; {
			trade = m.pick(trades)
		}
		number := fmt.Sprint("R", 10_000_000+m.IntN(90_000_000))
		return slices.Concat([]string{stem + " " + trade + " " + form, number, m.date(1980, 45)}, address)
	}
	return m.table("id,name,number,founded,street,town,postcode,region", n, next, func(row []string) []string {
		return m.spoil(row, 2, func(row []string) {
			switch m.IntN(4) {
			case 0:
				row[0] = strings.ToUpper(strings.NewReplacer("Ltd", "Limited", "Inc.", "Incorporated").Replace(row[0]))
			case 1:
				row[0] = row[0][:max(strings.LastIndex(row[0], " "), len(row[0])/2)]
			case 2:
				row[1] = ""
			default:
				copy(row[3:], m.address())
			}
		})
	})
}

// List makes n names to look for among People. Every other one is a row's name written in another way, and comes with
// that row's id.
func List(people Table, n int, seed uint64) (names, ids []string) {
	m := newMaker(seed)
	for len(names) < n {
		row := people[1+m.IntN(len(people)-1)]
		given, family := row[1], row[2]
		switch {
		case len(names)%2 == 1:
			names, ids = append(names, m.givenName()+" "+m.surname()), append(ids, "")
		case len(given) >= 5 && len(family) >= 6:
			names, ids = append(names, [...]string{
				strings.ToUpper(family) + ", " + given, given + " " + m.slip(family), m.slip(given) + " " + family,
				"Dr " + given + " " + family, given + " " + m.givenName() + " " + family, given + family,
				strings.NewReplacer("ou", "u", "ch", "tch", "v", "w", "k", "ck", "f", "ph").Replace(given + " " +
					family),
			}[m.IntN(7)]), append(ids, row[0])
		}
	}
	return names, ids
}

// Save writes the table as CSV.
func (t Table) Save(path string) error {
	return atomicfile.Write(path, 0o600, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(t) })
}

// F1 scores some pairs of ids against all the pairs of rows that are one thing.
func (t Table) F1(pairs [][2]string) float64 {
	thing := func(id string) string { return id[:strings.IndexByte(id, '-')] }
	seen, all, right := map[string]int{}, 0, 0
	for _, row := range t[1:] {
		all += seen[thing(row[0])]
		seen[thing(row[0])]++
	}
	for _, p := range pairs {
		if thing(p[0]) == thing(p[1]) {
			right++
		}
	}
	return 2 * float64(right) / float64(all+len(pairs))
}
