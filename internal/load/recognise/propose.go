package recognise

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/join"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/schema"
)

// propose guesses whether the rows are one party's records, a register of entities, or links between two columns.
func (m *Mappable) propose(t *table.Table) mapping.Table {
	stem := layout.StemOf(t)
	entry := mapping.Table{Type: cmp.Or(usualLinkIn(stem), stem)}
	for _, name := range layout.ColumnKeys(t.Header) {
		entry.Columns = append(entry.Columns, mapping.Column{Column: name, Role: layout.RoleProperty})
	}
	if len(t.Header) < 2 {
		entry.Columns[0].Role = layout.RoleID
		return entry
	}
	if id := layout.ColumnNamed(t.Header, "id"); id >= 0 && isKey(t, id) {
		entry.Columns[id].Role = layout.RoleID
	}
	if !m.proposeRecords(t, &entry) && !m.proposeOfficers(t, &entry) && !proposeRegister(t, &entry) {
		m.proposeLinks(t, &entry)
	}
	proposeTime(t, &entry)
	return entry
}

var usualLinks = strings.Fields(`transaction transfer payment call message email connection donation shipment
	trade loan`)

// usualLinkIn finds transfer in bank_transfers_q3.
func usualLinkIn(stem string) string {
	for _, word := range infer.Words(stem) {
		if slices.Contains(usualLinks, layout.Singular(word)) {
			return layout.Singular(word)
		}
	}
	return ""
}

// nameColumn returns the first that gives nearly every row a name of its own, or -1.
func nameColumn(t *table.Table) int {
	return firstColumn(t, func(i int) bool {
		return headingHas(t, i, "name title") && 10*layout.Distinct(layout.SampleOf(t, i)) >= 8*len(t.Sample)
	})
}

// registerKey returns the column of ids in a table that lists named entities, or -1 for any other table.
func registerKey(t *table.Table) int {
	name := nameColumn(t)
	if _, paired := findPair(t); paired || name < 0 || len(t.Sample) == 0 || usualLinkIn(layout.StemOf(t)) != "" {
		return -1
	}
	return firstColumn(t, func(i int) bool { return i <= name+1 && isKey(t, i) && (i == 0 || isIDs(t, i)) })
}

func isIDs(t *table.Table, column int) bool { return infer.NamesAnID(t.Header[column]) }

func proposeRegister(t *table.Table, entry *mapping.Table) bool {
	id, name := registerKey(t), nameColumn(t)
	if id < 0 {
		return false
	}
	if own := entry.Find(layout.RoleID); own >= 0 {
		id = own
	} else if id == name && id+1 < len(t.Header) && isIDs(t, id+1) && isKey(t, id+1) {
		id++
	}
	entry.Columns[id].Role = layout.RoleID
	// In company_number and company_name, the word that they share is the type.
	stem := sided{rest: infer.Words(t.Header[name])}.stem()
	if len(stem) > 0 && slices.Equal(stem, sided{rest: infer.Words(t.Header[id])}.stem()) {
		entry.Type = join.TypeFor(strings.Join(stem, " "))
	} else {
		entry.Type = join.TypeFor(layout.Singular(strings.ToLower(entry.Type)))
	}
	if name != id && headingHas(t, name, "name") && layout.ColumnNamed(t.Header, "name") < 0 &&
		!headingHas(t, name, "first last given family") {
		entry.Columns[name].Name = "name"
	}
	return true
}

func (m *Mappable) proposeLinks(t *table.Table, entry *mapping.Table) {
	p, found := findPair(t)
	switch {
	case (!found || p.isFaint()) && isTriples(t):
		p = pair{sided{column: 0}, sided{column: 2}}
		entry.Columns[1].Role = layout.RoleType
	case !found:
		p = guessPair(t)
	}
	ends := [2]sided{p.from, p.to}
	roles := [2][2]layout.Role{{layout.RoleFrom, layout.RoleFromProperty}, {layout.RoleTo, layout.RoleToProperty}}
	for i, end := range ends {
		entry.Columns[end.column] = mapping.Column{Column: entry.Columns[end.column].Column, Role: roles[i][0]}
		entry.Columns[end.column].Split = splitOf(t, end.column)
	}
	if from, to := endTypeColumns(t, p); from >= 0 {
		entry.Columns[from].Role, entry.Columns[to].Role = layout.RoleFromType, layout.RoleToType
	}
	for i, name := range []*string{&entry.FromType, &entry.ToType} {
		*name = m.endType(t, ends[i].column, ends[i].typeName(t))
		if *name == "" || slices.Contains(m.listed, *name) {
			continue // its own table describes it
		}
		ends[i].claimProperties(entry.Columns, roles[i][1])
		for column, c := range entry.Columns {
			if !found && c.Role == layout.RoleProperty && determines(t, ends[i].column, column) {
				entry.Columns[column].Role = roles[i][1]
			}
		}
	}
}

// endType is the type that other tables give to a column's values, or else one that no table lists.
func (m *Mappable) endType(t *table.Table, column int, usual string) string {
	if column >= 0 {
		if name, known := m.knownType(layout.SampleOf(t, column)); known {
			return name
		}
	}
	for slices.ContainsFunc(m.listed, func(name string) bool { return strings.EqualFold(name, usual) }) {
		usual = "Other" + usual
	}
	return usual
}

// isTriples reports whether the rows look like subject, relation and object.
func isTriples(t *table.Table) bool {
	return len(t.Header) == 3 && !holds(schema.Date, t, 0) && holds(schema.String, t, 1) &&
		holds(schema.String, t, 2) && !shareValues(t, 0, 1) && !isKey(t, 1) &&
		layout.Distinct(layout.SampleOf(t, 1)) <= layout.Distinct(layout.SampleOf(t, 2))
}

// guessPair prefers ids that are text, then any ids, then text. The second end is not one that the first determines.
func guessPair(t *table.Table) pair {
	var all []sided
	scores := make([]int, len(t.Header))
	for i, cell := range t.Header {
		s := sided{column: i, rest: infer.Words(cell)}
		if strings.HasPrefix(cell, "column ") || cell == "" {
			s.rest = nil
		} else if holds(schema.String, t, i) && mayNameParties(t, i) {
			scores[i]++
		}
		if infer.NamesAnID(cell) && layout.Plain(cell) != "id" {
			scores[i] += 2
		}
		all = append(all, s)
	}
	slices.SortStableFunc(all, func(a, b sided) int { return cmp.Compare(scores[b.column], scores[a.column]) })
	first := all[0]
	isIndependent := func(s sided) bool { return !determines(t, first.column, s.column) }
	second := all[1+max(slices.IndexFunc(all[1:], isIndependent), 0)]
	if first.column > second.column {
		return pair{second, first}
	}
	return pair{first, second}
}

// stem is the words of a heading that name the entity: bank in originator_bank_id.
func (s sided) stem() []string {
	return slices.DeleteFunc(slices.Clone(s.rest), func(word string) bool {
		return slices.Contains([]string{"id", "number", "no", "nr", "node", "name", "column"}, word)
	})
}

func (s sided) typeName(t *table.Table) string {
	ofPhones := slices.ContainsFunc(infer.Words(layout.StemOf(t)), func(word string) bool {
		return slices.Contains(strings.Fields("call cdr sms phone"), layout.Singular(word))
	})
	switch {
	case slices.Equal(s.stem(), []string{"msisdn"}), slices.Equal(s.stem(), []string{"tel"}):
		return "Phone"
	case len(s.stem()) > 0 && !slices.Equal(s.stem(), []string{"iban"}):
		return join.TypeFor(strings.Join(s.stem(), " "))
	case strings.HasPrefix(s.marker, "call"), strings.HasPrefix(s.marker, "dial"):
		return "Phone"
	case most(t, s.column, phoneNumber.MatchString), ofPhones && most(t, s.column, isDigits):
		return "Phone"
	case splitOf(t, s.column) != "":
		return "Email"
	case most(t, s.column, iban.MatchString):
		return "Account"
	}
	return layout.PlainEntity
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
		if c.Role != layout.RoleProperty || !marked && !prefixed || slices.ContainsFunc(words, isRangeWord) {
			continue
		}
		namesTheEnd := func(word string) bool { return s.isMarker(word) || slices.Contains(stem, word) }
		words = slices.DeleteFunc(words, namesTheEnd)
		columns[i].Role, columns[i].Name = role, cmp.Or(strings.Join(words, "_"), "name")
	}
}
