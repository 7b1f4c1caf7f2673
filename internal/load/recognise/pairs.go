package recognise

import (
	"slices"
	"strings"

	"striate/internal/load/derive"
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
	fromWords  = strings.Fields(`source src from start 1 a sender sending originator originating origin orig ordering
		payer payor remitter debtor debit caller calling donor`)
	toWords = strings.Fields(`target dst dest tgt to end 2 b destination receiver receiving recipient beneficiary bene
		payee creditor credit callee called dialed dialled`)
	rangeWords = strings.Fields("valid date time year age active effective period amount balance")
)

func isRangeWord(word string) bool { return slices.Contains(rangeWords, word) }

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
			rest := slices.Concat(words[:at], words[at+1:])
			found = append(found, sided{column: i, side: sideOf(words[at]), marker: words[at], rest: rest})
		}
	}
	return found[:min(len(found), 200)]
}

// pair is two columns that look like the ends of a link.
type pair struct{ from, to sided }

// isBare reports whether the headings say only that they are ends, as Source and Target or node1 and node2 do.
func (p pair) isBare() bool {
	rest := strings.Join(p.from.rest, "")
	generic := slices.Contains([]string{"id", "node", "nodeid", "vertex", "vertexid"}, rest)
	usual := slices.Contains(usualWords, p.from.marker) && !p.isMismatched()
	return generic && p.isFaint() || (generic || rest == "") && usual || rest == "" && p.from.marker == "start"
}

// isMismatched takes source beside payee for where a fact came from, rather than for an end.
func (p pair) isMismatched() bool {
	return p.from.marker == "source" && !slices.Contains(usualWords, p.to.marker) && p.to.marker != "destination"
}

func (p pair) isFaint() bool { return slices.Contains(faintWords, p.from.marker) }

// namesIDs reports whether the headings are those of parties or their ids, unlike from_city and to_city.
func (p pair) namesIDs() bool {
	return p.isBare() || len(p.from.rest) == 0 || infer.NamesAnID(strings.Join(p.from.rest, " "))
}

// findPair returns the likeliest two columns for a link's ends.
func findPair(t *table.Table) (best pair, found bool) {
	headings, highest := sidedHeadings(t.Header), 0
	for _, from := range headings {
		for _, to := range headings {
			p := pair{from, to}
			if from.side == fromSide && to.side == toSide && slices.Equal(from.rest, to.rest) {
				if score := p.score(t); score > highest {
					best, highest = p, score
				}
			}
		}
	}
	return best, highest > 0
}

// score is zero for columns that cannot be ends. Ids beat names, and many values beat few.
func (p pair) score(t *table.Table) int {
	cells := slices.Concat(layout.SampleOf(t, p.from.column), layout.SampleOf(t, p.to.column))
	rest := strings.Join(p.from.rest, " ")
	ids, hasID := strings.HasSuffix(" "+rest, " id"), layout.ColumnNamed(t.Header, "id") >= 0
	afterAnID := p.from.marker == "1" && p.from.column > 0 && infer.NamesAnID(t.Header[0])
	switch {
	case p.isFaint() != slices.Contains(faintWords, p.to.marker), p.areTimes(t, cells), p.areAmounts(t),
		slices.ContainsFunc(p.from.rest, isRangeWord), p.from.marker == "debit" && rest == "":
		return 0
	case p.isFaint() && rest == "" && (p.from.marker != "start" || hasID):
		return 0
	case p.isBare():
		return 3000
	case p.isFaint() && !ids && (hasID || afterAnID), len(cells) == 0 && !ids && len(t.Sample) > 0:
		return 0
	case p.isMismatched() && !ids:
		return 1
	case ids:
		return 2000 + layout.Distinct(cells)
	case p.namesIDs():
		return 1000 + layout.Distinct(cells)
	}
	return 2 + layout.Distinct(cells)
}

// areTimes also finds periods of years: under start and end, or from and to, with no start after its end.
func (p pair) areTimes(t *table.Table, cells []string) bool {
	if layout.Mostly(schema.Date, cells) || most(t, p.from.column, derive.IsClock) {
		return true
	}
	backwards := func(row []string) bool {
		from, to := p.from.column, p.to.column
		return len(row) > max(from, to) && row[to] != "" && row[from] > row[to]
	}
	isNoYear := func(cell string) bool { return !year.MatchString(cell) }
	return (p.from.marker == "start" || p.from.marker == "from") && len(p.from.rest) == 0 && len(t.Header) > 3 &&
		len(cells) > 0 && !slices.ContainsFunc(cells, isNoYear) && !slices.ContainsFunc(t.Sample, backwards)
}

// areAmounts finds a range of prices or rates.
func (p pair) areAmounts(t *table.Table) bool {
	return len(t.Header) > 2 && most(t, p.from.column, amount.MatchString) && most(t, p.to.column, amount.MatchString)
}

// endTypeColumns finds the columns such as source_type and target_type that go with two ends, or returns -1.
func endTypeColumns(t *table.Table, p pair) (from, to int) {
	of := func(end sided) int {
		if end.marker == "" {
			return -1
		}
		return typeColumn(t, end.marker+"type", end.marker+"kind", end.marker+"nodetype", end.marker+"entitytype")
	}
	from, to = of(p.from), of(p.to)
	if from < 0 || to < 0 || !p.isBare() {
		return -1, -1
	}
	return from, to
}

// splitOf divides the cells of a column of e-mail addresses, since any row may have several.
func splitOf(t *table.Table, column int) string {
	if most(t, column, func(cell string) bool { return strings.Index(cell, "@") > 0 }) {
		return derive.Addresses
	}
	return ""
}
