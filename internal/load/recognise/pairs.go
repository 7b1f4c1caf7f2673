package recognise

import (
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

type side uint8

const (
	neither side = iota
	fromSide
	toSide
)

var (
	// Usual words head the two columns of an edge list. Faint ones also head columns such as address1 and address2.
	usualWords = strings.Fields("source src from target dst dest tgt to")
	faintWords = strings.Fields("start 1 a end 2 b")
	fromWords  = strings.Fields("source src from start 1 a sender sending originator originating origin orig ordering payer payor remitter debtor debit caller calling donor")
	toWords    = strings.Fields("target dst dest tgt to end 2 b destination receiver receiving recipient beneficiary bene payee creditor credit callee called dialed dialled")
	rangeWords = strings.Fields("valid date time year age active effective period amount balance")
)

func sideOf(word string) side {
	switch {
	case slices.Contains(fromWords, word):
		return fromSide
	case slices.Contains(toWords, word):
		return toSide
	}
	return neither
}

// sided is a heading with a word that puts it at one end of a link.
type sided struct {
	column int
	side   side
	marker string
	rest   []string
}

func sidedHeadings(header []string) (found []sided) {
	for i, cell := range header {
		words := infer.Words(layout.SplitHeading(cell).Name)
		if at := slices.IndexFunc(words, func(word string) bool { return sideOf(word) != neither }); at >= 0 {
			found = append(found, sided{column: i, side: sideOf(words[at]), marker: words[at], rest: slices.Concat(words[:at], words[at+1:])})
		}
	}
	return found[:min(len(found), 200)]
}

// pair is two columns that look like the ends of a link.
type pair struct{ from, to sided }

// isBare reports whether the headings say nothing but that they are ends, as Source and Target or node1 and node2 do.
func (p pair) isBare() bool {
	rest := strings.Join(p.from.rest, "")
	generic := slices.Contains([]string{"id", "node", "nodeid", "vertex", "vertexid"}, rest)
	return generic && p.isFaint() || (generic || rest == "") && slices.Contains(usualWords, p.from.marker) || rest == "" && p.from.marker == "start"
}

func (p pair) isFaint() bool { return slices.Contains(faintWords, p.from.marker) }

// namesIDs reports whether the headings are those of parties or their ids, unlike from_city and to_city.
func (p pair) namesIDs() bool {
	return p.isBare() || len(p.from.rest) == 0 || infer.NamesAnID(strings.Join(p.from.rest, " "))
}

// findPair returns the likeliest two columns for a link's ends.
func findPair(t *table.Table) (best pair, found bool) {
	headings, most := sidedHeadings(t.Header), 0
	for _, from := range headings {
		for _, to := range headings {
			if p := (pair{from, to}); from.side == fromSide && to.side == toSide && slices.Equal(from.rest, to.rest) {
				if score := p.score(t); score > most {
					best, most = p, score
				}
			}
		}
	}
	return best, most > 0
}

// score is zero for columns that cannot be ends. Ids beat names, and many values beat few.
func (p pair) score(t *table.Table) int {
	cells := slices.Concat(layout.SampleOf(t, p.from.column), layout.SampleOf(t, p.to.column))
	rest := strings.Join(p.from.rest, " ")
	ids := strings.HasSuffix(" "+rest, " id")
	switch {
	case p.isFaint() != slices.Contains(faintWords, p.to.marker), layout.Mostly(schema.Date, cells),
		slices.ContainsFunc(p.from.rest, func(word string) bool { return slices.Contains(rangeWords, word) }),
		p.from.marker == "debit" && rest == "":
		return 0
	case p.isFaint() && rest == "" && (p.from.marker != "start" || layout.ColumnNamed(t.Header, "id") >= 0):
		return 0
	case p.isBare():
		return 3000
	case p.isFaint() && !ids && (layout.ColumnNamed(t.Header, "id") >= 0 || p.from.marker == "1" && p.from.column > 0 && infer.NamesAnID(t.Header[0])), len(cells) == 0 && !ids && len(t.Sample) > 0:
		return 0
	case ids:
		return 2000 + layout.Distinct(cells)
	case p.namesIDs():
		return 1000 + layout.Distinct(cells)
	}
	return 1 + layout.Distinct(cells)
}
