package recognise

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/internal/text/safetext"
	"striate/schema"
)

// NeedsMappingError says that a table does not show which of its columns are entities.
type NeedsMappingError struct {
	File        string
	MappingFile string // where a mapping would be found without being named; empty if there is no such place

	table       *table.Table
	hasEntities bool              // other tables hold them
	typesByID   map[string]string // of some ends in the tables that are mapped already
}

// Preview is the start of a table, and a guess at its mapping.
type Preview struct {
	Rows     [][]string
	Proposal mapping.Table // it lists every column, in order
}

// Preview proposes a mapping, taking the first row for a header or for data.
func (e *NeedsMappingError) Preview(noHeader bool) Preview {
	t := e.table
	if noHeader {
		t = layout.WithoutHeader(t)
	}
	proposal := propose(t, e.hasEntities)
	proposal.NoHeader = noHeader
	for i, c := range proposal.Columns {
		if name := map[layout.Role]*string{layout.RoleFrom: &proposal.FromType, layout.RoleTo: &proposal.ToType}[c.Role]; name != nil {
			*name = cmp.Or(e.knownType(layout.SampleOf(t, i)), *name)
		}
	}
	return Preview{Rows: t.Sample, Proposal: proposal}
}

// knownType returns the type that another table gives to any of the ids. Small numbers could be anything's.
func (e *NeedsMappingError) knownType(ids []string) string {
	for _, id := range ids {
		if small := len(id) < 8 && strings.Trim(id, "0123456789") == ""; e.typesByID[id] != "" && !small {
			return e.typesByID[id]
		}
	}
	return ""
}

func typesByID(layouts []*layout.Layout) map[string]string {
	types := map[string]string{}
	for _, l := range layouts {
		if !l.IsLinks() {
			continue
		}
		for _, id := range layout.SampleOf(l.Table, l.Find(layout.RoleFrom)) {
			types[id] = l.From.TypeName
		}
		for _, id := range layout.SampleOf(l.Table, l.Find(layout.RoleTo)) {
			types[id] = l.To.TypeName
		}
	}
	return types
}

// NoHeader reports whether the first row looks like data.
func (e *NeedsMappingError) NoHeader() bool { return layout.StartsWithData(e.table) }

func (e *NeedsMappingError) Error() string {
	mapping := mapping.Mapping{Tables: []mapping.Table{e.Preview(e.NoHeader()).Proposal}}
	return safetext.VisibleLines(fmt.Sprintf(`%s needs a mapping that says which columns are entities.
Its header was read as: %s
Choose in the app, which previews the table and saves the choice. Or correct this proposal, save it as
%s and run again, or save it anywhere and pass it with --mapping:
%s`, e.File, layout.QuoteAll(e.table.Header), cmp.Or(e.MappingFile, "a file"), strings.TrimSpace(string(mapping.Encode()))))
}

func propose(t *table.Table, hasEntities bool) mapping.Table {
	m := mapping.Table{File: path.Base(t.File.Path), Sheet: t.Sheet, Type: linkNameIn(layout.StemOf(t))}
	for _, name := range layout.ColumnKeys(t.Header) {
		m.Columns = append(m.Columns, mapping.Column{Column: name, Role: layout.RoleProperty})
	}
	if len(t.Header) < 2 {
		m.Columns[0].Role = layout.RoleID
		return m
	}
	if id := layout.ColumnNamed(t.Header, "id"); id >= 0 && layout.Distinct(layout.SampleOf(t, id)) == len(t.Sample) {
		m.Columns[id].Role = layout.RoleID
	}
	p, found := findPair(t)
	if !found {
		p = guessPair(t)
	}
	if !hasEntities {
		m.FromType, m.ToType = p.from.typeName(), p.to.typeName()
		p.from.claimProperties(m.Columns, layout.RoleFromProperty)
		p.to.claimProperties(m.Columns, layout.RoleToProperty)
	}
	m.Columns[p.from.column] = mapping.Column{Column: m.Columns[p.from.column].Column, Role: layout.RoleFrom}
	m.Columns[p.to.column] = mapping.Column{Column: m.Columns[p.to.column].Column, Role: layout.RoleTo}
	return m
}

var usualLinks = strings.Fields("transaction transfer payment call message email connection donation shipment trade loan")

// linkNameIn finds transfer in bank_transfers_q3.
func linkNameIn(stem string) string {
	for _, word := range infer.Words(stem) {
		if slices.Contains(usualLinks, layout.Singular(word)) {
			return layout.Singular(word)
		}
	}
	return stem
}

// guessPair prefers ids that are text, then any ids, then text.
func guessPair(t *table.Table) pair {
	var all []sided
	scores := make([]int, len(t.Header))
	for i, cell := range t.Header {
		s := sided{column: i, rest: infer.Words(cell)}
		if strings.HasPrefix(cell, "column ") || cell == "" {
			s.rest = nil
		} else if layout.Mostly(schema.String, layout.SampleOf(t, i)) {
			scores[i]++
		}
		if infer.NamesAnID(cell) && layout.Plain(cell) != "id" {
			scores[i] += 2
		}
		all = append(all, s)
	}
	slices.SortStableFunc(all, func(a, b sided) int { return cmp.Compare(scores[b.column], scores[a.column]) })
	if all[0].column > all[1].column {
		return pair{all[1], all[0]}
	}
	return pair{all[0], all[1]}
}

// stem is the words of a heading that name the entity: bank in originator_bank_id.
func (s sided) stem() []string {
	return slices.DeleteFunc(slices.Clone(s.rest), func(word string) bool {
		return slices.Contains([]string{"id", "number", "no", "nr", "node", "name", "column"}, word)
	})
}

func (s sided) typeName() string {
	var name strings.Builder
	for _, word := range s.stem() {
		first, size := utf8.DecodeRuneInString(word)
		name.WriteString(string(unicode.ToUpper(first)) + word[size:])
	}
	if strings.HasPrefix(s.marker, "call") || strings.HasPrefix(s.marker, "dial") {
		return cmp.Or(name.String(), "Phone")
	}
	return cmp.Or(name.String(), layout.PlainEntity)
}

// isMarker takes caller for calling, and origin for originator.
func (s sided) isMarker(word string) bool {
	return s.marker != "" && sideOf(word) == s.side && strings.HasPrefix(word, s.marker[:min(len(s.marker), 4)])
}

// claimProperties gives to an end the columns that are named after it.
func (s sided) claimProperties(columns []mapping.Column, role layout.Role) {
	stem := s.stem()
	for i, c := range columns {
		words := infer.Words(c.Column)
		marked := slices.ContainsFunc(words, s.isMarker) && !slices.Contains(faintWords, s.marker)
		prefixed := s.marker == "" && len(stem) > 0 && len(words) >= len(stem) && slices.Equal(words[:len(stem)], stem)
		if c.Role != layout.RoleProperty || !marked && !prefixed || slices.ContainsFunc(words, func(word string) bool { return slices.Contains(rangeWords, word) }) {
			continue
		}
		words = slices.DeleteFunc(words, func(word string) bool { return s.isMarker(word) || slices.Contains(stem, word) })
		columns[i].Role, columns[i].Name = role, cmp.Or(strings.Join(words, "_"), "name")
	}
}
