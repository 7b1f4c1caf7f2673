package recognise

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/derive"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/schema"
)

// Words in headings.
const (
	debitWords   = "debit debits out withdrawal withdrawals withdrawn dr"
	creditWords  = "credit credits in deposit deposits cr"
	amountWords  = "amount value sum"
	partyWords   = "counterparty counter other party payee beneficiary merchant contact remote peer"
	ownerWords   = "subscriber own owner holder"
	rowIDWords   = "id ref reference transaction"
	elapsedWords = "duration length"
)

// orientation finds the columns that tell a party's outgoing rows from its incoming ones, by their roles.
func orientation(t *table.Table) map[layout.Role]int {
	if _, paired := findPair(t); paired || len(t.Sample) == 0 {
		return nil // columns such as caller and callee say it already
	}
	if debit, credit := debitAndCredit(t); debit >= 0 {
		return map[layout.Role]int{layout.RoleDebit: debit, layout.RoleCredit: credit}
	}
	signed := firstColumn(t, func(i int) bool {
		isNegative := func(cell string) bool { return signOf(cell) < 0 }
		isMoney := headingHas(t, i, amountWords) || most(t, i, hasCents)
		return isAmounts(t, i) && isMoney && !headingHas(t, i, "balance") &&
			slices.ContainsFunc(layout.SampleOf(t, i), isNegative)
	})
	if signed >= 0 {
		return map[layout.Role]int{layout.RoleSignedAmount: signed}
	}
	const mostWays = 8
	inOut := firstColumn(t, func(i int) bool {
		hasAWay := func(cell string) bool { return derive.WayOf(cell, nil, nil) != derive.Unknown }
		cells := layout.SampleOf(t, i)
		return len(cells) > 0 && layout.Distinct(cells) <= mostWays && !areDirections(cells) &&
			(most(t, i, hasAWay) || headingHas(t, i, "direction"))
	})
	if inOut >= 0 {
		return map[layout.Role]int{layout.RoleInOut: inOut}
	}
	return nil
}

func signOf(cell string) int {
	_, sign, _ := derive.ReadAmount(cell)
	return sign
}

func hasCents(cell string) bool {
	mark := strings.LastIndexAny(cell, ".,")
	return mark >= 0 && mark == len(cell)-len(".00")
}

func isAmounts(t *table.Table, column int) bool {
	return !infer.NamesAnID(t.Header[column]) && most(t, column, func(cell string) bool {
		_, _, ok := derive.ReadAmount(cell)
		return ok && !phoneNumber.MatchString(cell)
	})
}

// debitAndCredit goes by the headings, or else finds two neighbouring amounts of which each row has one.
func debitAndCredit(t *table.Table) (debit, credit int) {
	named := func(words string) int {
		return firstColumn(t, func(i int) bool {
			return headingHas(t, i, words) && (isAmounts(t, i) || len(layout.SampleOf(t, i)) == 0)
		})
	}
	exclusive := func(a, b int) bool {
		rows := 0
		for _, row := range t.Sample {
			if len(row) > max(a, b) && signOf(row[a]) == 0 != (signOf(row[b]) == 0) {
				rows++
			}
		}
		return 4*rows >= 3*len(t.Sample)
	}
	debit, credit = named(debitWords), named(creditWords)
	if min(debit, credit) >= 0 && exclusive(debit, credit) {
		return debit, credit
	}
	debit = firstColumn(t, func(i int) bool {
		return i+1 < len(t.Header) && isAmounts(t, i) && isAmounts(t, i+1) && exclusive(i, i+1) &&
			most(t, i, hasCents) && most(t, i+1, hasCents)
	})
	return debit, debit + 1
}

// looksLikeRecords reports whether the rows are dated, go in and out, and name another party.
func looksLikeRecords(t *table.Table) bool {
	dated := firstColumn(t, func(i int) bool { return holds(schema.Date, t, i) }) >= 0
	roles := orientation(t)
	return dated && roles != nil && otherParty(t, roles, -1) >= 0
}

// otherParty picks the column that best names whom a row is with. It is better for being always filled, for holding
// numbers rather than names, and for naming some party twice.
func otherParty(t *table.Table, roles map[layout.Role]int, owner int) int {
	best, highest := -1, 0
	for i := range t.Header {
		cells := layout.SampleOf(t, i)
		inOut, hasInOut := roles[layout.RoleInOut]
		if !mayNameParties(t, i) || i == owner || hasInOut && i == inOut || isAmounts(t, i) && most(t, i, hasCents) {
			continue
		}
		score := 1
		for _, sign := range []struct {
			shown  bool
			weight int
		}{
			{len(cells) == len(t.Sample), 4},
			{most(t, i, iban.MatchString) || most(t, i, phoneNumber.MatchString), 3},
			{headingHas(t, i, partyWords), 4},
			{headingHas(t, i, "name") || infer.NamesAnID(t.Header[i]) && !headingHas(t, i, rowIDWords), 2},
			{layout.Distinct(cells) < len(cells), 1},
			{layout.Distinct(cells) > 3, 2},
			{layout.Distinct(cells) > 1, 5},
		} {
			if sign.shown {
				score += sign.weight
			}
		}
		if score > highest {
			best, highest = i, score
		}
	}
	return best
}

// ownerColumn finds one that says whose records these are.
func ownerColumn(t *table.Table) int {
	return firstColumn(t, func(i int) bool {
		cells := layout.SampleOf(t, i)
		isNumber := infer.NamesAnID(t.Header[i]) || most(t, i, iban.MatchString) || most(t, i, phoneNumber.MatchString)
		isConstant := len(cells) > 1 && layout.Distinct(cells) == 1
		return len(cells) == len(t.Sample) && !headingHas(t, i, partyWords+" imei imsi") &&
			(isNumber && isConstant || headingHas(t, i, ownerWords))
	})
}

// proposeRecords reports false unless the table looks like the records of one party.
func (m *Mappable) proposeRecords(t *table.Table, entry *mapping.Table) bool {
	roles, owner := orientation(t), ownerColumn(t)
	other := otherParty(t, roles, owner)
	if other < 0 { // the first rows are all with one party
		owner, other = -1, owner
	}
	if roles == nil || other < 0 {
		return false
	}
	for role, column := range roles {
		entry.Columns[column].Role = role
	}
	entry.Columns[other].Role = layout.RoleTo
	if owner >= 0 {
		entry.Columns[owner].Role = layout.RoleFrom
	}
	_, inOut := roles[layout.RoleInOut]
	isMoney := !inOut || firstColumn(t, func(i int) bool { return headingHas(t, i, amountWords) }) >= 0
	usual, link := "Party", entry.Type
	switch {
	case isMoney:
		usual, link = "Account", "transfer"
	case most(t, other, phoneNumber.MatchString) || most(t, other, isDigits):
		usual, link = "Phone", "call"
	}
	entry.Type = cmp.Or(usualLinkIn(layout.StemOf(t)), link)
	entry.FromType, entry.ToType = m.endType(t, owner, usual), m.endType(t, other, usual)
	if !most(t, other, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }) ||
		isMoney && !infer.NamesAnID(t.Header[other]) && !most(t, other, iban.MatchString) {
		entry.ToType = m.endType(t, other, "Party")
	}
	describeOtherParty(t, entry, other)
	return true
}

func isDigits(cell string) bool { return strings.Trim(cell, "0123456789") == "" }

// describeOtherParty gives it the columns that hold its name or its number.
func describeOtherParty(t *table.Table, entry *mapping.Table, other int) {
	for i, c := range entry.Columns {
		isName, isIBAN := headingHas(t, i, "name"), most(t, i, iban.MatchString)
		isTheirs := headingHas(t, i, partyWords) || isIBAN || isName && determines(t, other, i)
		if c.Role != layout.RoleProperty || !isTheirs || !mayNameParties(t, i) {
			continue
		}
		words := slices.DeleteFunc(infer.Words(c.Column), func(word string) bool {
			return slices.Contains(strings.Fields(partyWords), word)
		})
		entry.Columns[i].Role, entry.Columns[i].Name = layout.RoleToProperty, cmp.Or(strings.Join(words, "_"), "name")
	}
}

// proposeTime puts the first column of times of day with its date.
func proposeTime(t *table.Table, entry *mapping.Table) {
	time := firstColumn(t, func(i int) bool {
		isProperty := entry.Columns[i].Role == layout.RoleProperty
		return isProperty && most(t, i, derive.IsClock) && !headingHas(t, i, elapsedWords)
	})
	if time < 0 {
		return
	}
	date := DateFor(t.Header, t.Sample, time)
	hasClock := func(cell string) bool { return strings.Contains(cell, ":") }
	if date >= 0 && entry.Columns[date].Role == layout.RoleProperty && !most(t, date, hasClock) &&
		(date == time-1 || headingHas(t, time, "time")) {
		entry.Columns[time].Role, entry.Columns[time].Date = layout.RoleTime, entry.Columns[date].Column
	}
}
