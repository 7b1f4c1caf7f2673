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

const officerWords = "director officer shareholder owner secretary trustee partner member"

// officerColumn finds the one that names an officer: their id if there is one, or else their name.
func officerColumn(t *table.Table) int {
	namesOne := func(i int) bool {
		stem := sided{rest: infer.Words(t.Header[i])}.stem()
		return i > 0 && len(stem) == 1 && headingHas(t, i, officerWords) && mayNameParties(t, i)
	}
	if id := firstColumn(t, func(i int) bool { return namesOne(i) && isIDs(t, i) }); id >= 0 {
		return id
	}
	return firstColumn(t, namesOne)
}

// proposeOfficers reports false unless the table is a register that repeats a company for each of its officers.
func (m *Mappable) proposeOfficers(t *table.Table, entry *mapping.Table) bool {
	officer := officerColumn(t)
	if _, paired := findPair(t); paired || officer < 0 {
		return false
	}
	mayBeCompany := func(i int) bool {
		return i < officer && !headingHas(t, i, officerWords) && mayNameParties(t, i) && !isKey(t, i)
	}
	name := firstColumn(t, func(i int) bool {
		return mayBeCompany(i) && holds(schema.String, t, i) && !isIDs(t, i) && headingHas(t, i, "name company")
	})
	if name < 0 {
		return false
	}
	key := firstColumn(t, func(i int) bool {
		return mayBeCompany(i) && isIDs(t, i) && !headingHas(t, i, "phone telephone") &&
			repeatsAlike(t, i, name) > 0 && repeatsAlike(t, name, i) > 0
	})
	if key < 0 {
		key = name
	}
	from := sided{column: key, rest: infer.Words(t.Header[name])}
	to := sided{column: officer, rest: infer.Words(t.Header[officer])}
	entry.Columns[key].Role, entry.Columns[officer].Role = layout.RoleFrom, layout.RoleTo
	entry.Type = join.LinkFor(t.Header[officer])
	entry.FromType = m.endType(t, key, join.TypeFor(cmp.Or(strings.Join(from.stem(), " "), "company")))
	entry.ToType = m.endType(t, officer, to.typeName(t))
	if !slices.Contains(m.listed, entry.ToType) {
		to.claimProperties(entry.Columns, layout.RoleToProperty)
	}
	if slices.Contains(m.listed, entry.FromType) {
		return true // its own table describes it
	}
	from.claimProperties(entry.Columns, layout.RoleFromProperty)
	for i, c := range entry.Columns {
		switch {
		case i == name && name != key:
			entry.Columns[i].Role, entry.Columns[i].Name = layout.RoleFromProperty, "name"
		case c.Role == layout.RoleProperty && repeatsAlike(t, key, i) > 0 && (i < officer || determines(t, key, i)):
			entry.Columns[i].Role = layout.RoleFromProperty
		case c.Role == layout.RoleProperty && determines(t, officer, i):
			entry.Columns[i].Role = layout.RoleToProperty
		}
	}
	return true
}
