package importscreen

import (
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/derive"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/term/field"
)

// row is a line of the mapper: a column, a setting that is typed, or a choice.
type row struct {
	label, help string

	column *mapping.Column
	place  int // of the column

	text        *field.Field
	placeholder string

	options []string
	chosen  int // -1 while the user has yet to choose
	change  func()
}

func either(label, help string, second *bool, options ...string) row {
	change := func() { *second = !*second }
	return row{label: label, help: help, options: options, chosen: oneIf(*second), change: change}
}

// rows lists the settings that say what a row is, then the columns, then the settings that are seldom changed.
func (m *mapper) rows() []row {
	kind := either("Rows are", "A link joins two entities, as a payment does.", &m.entities, "links", "entities")
	kind.change = m.switchKind
	rows := []row{kind}
	if m.entities {
		rows = append(rows, row{label: "Each is a", text: &m.ownType, help: "The name of this type of entity."})
	} else {
		rows = slices.Concat(rows, m.endRows(), m.directionRows())
	}
	for i := range m.Entry.Columns {
		c := &m.Entry.Columns[i]
		rows = append(rows, row{column: c, place: i, help: roles[c.Role].help})
	}
	header := either("First row", "Whether the first row names the columns.", &m.Entry.NoHeader, "header", "data")
	header.change = func() { m.propose(!m.Entry.NoHeader) }
	return append(rows, header,
		row{
			label: "Id prefix", text: &m.idPrefix, placeholder: "none",
			help: "Goes before every id in this table. Give each source its own if they both number from 1.",
		},
		either("This table", "A table that is left out can be brought back later.", &m.Entry.Skip, "load", "leave out"),
		row{
			label: "Save as", text: &m.saveAs, placeholder: "not saved",
			help: "The next load finds these choices here. Clear it to load without saving.",
		},
	)
}

func (m *mapper) endRows() []row {
	const (
		typeHelp  = "The type of entity at this end. Ends with the same type and id are one entity, in every file."
		fixedHelp = "No column holds this end. Type the account, number or name whose records these are."
	)
	rows := []row{{label: "FROM is a", text: &m.fromType, placeholder: "any", help: typeHelp}}
	if m.Entry.Find(layout.RoleFrom) < 0 {
		rows = append(rows, row{
			label: "FROM is always", text: &m.fixedFrom, placeholder: "whose records these are", help: fixedHelp,
		})
	}
	rows = append(rows,
		row{label: "Link is a", text: &m.ownType, help: "The name of this type of link."},
		row{label: "TO is a", text: &m.toType, placeholder: "any", help: typeHelp},
	)
	if m.Entry.Find(layout.RoleTo) < 0 {
		rows = append(rows, row{
			label: "TO is always", text: &m.fixedTo, placeholder: "whose records these are", help: fixedHelp,
		})
	}
	return rows
}

const outgoingHelp = "An outgoing row is a link from FROM to TO. An incoming one goes the other way."

func (m *mapper) directionRows() (rows []row) {
	if i := m.Entry.Find(layout.RoleSignedAmount); i >= 0 {
		c := &m.Entry.Columns[i]
		plus := slices.Contains(c.Outgoing, "+")
		sign := either("Outgoing is", outgoingHelp, &plus, "negative", "positive")
		sign.change = func() { c.Outgoing, c.Incoming = [][]string{{"+"}, nil}[oneIf(plus)], nil }
		rows = append(rows, sign)
	}
	if i := m.Entry.Find(layout.RoleInOut); i >= 0 {
		for _, value := range m.wayValues(i) {
			rows = append(rows, wayRow(&m.Entry.Columns[i], value))
		}
	}
	if rows == nil && m.Entry.Find(layout.RoleDebit) < 0 || m.Entry.Undirected {
		help := "A link with no direction is the same from either end."
		rows = append(rows, either("Direction", help, &m.Entry.Undirected, "one way", "none"))
	}
	return rows
}

// wayValues lists the values of an in-out column. A column with many is not one, and its faults will say so.
func (m *mapper) wayValues(column int) (values []string) {
	const most = 12
	c := m.Entry.Columns[column]
	for _, value := range slices.Concat(m.firstValues(column, most), m.faulty[c.Column], c.Outgoing, c.Incoming) {
		same := func(other string) bool { return strings.EqualFold(other, value) }
		if len(values) < most && !slices.ContainsFunc(values, same) {
			values = append(values, value)
		}
	}
	return values
}

func wayRow(c *mapping.Column, value string) row {
	way := derive.WayOf(value, c.Outgoing, c.Incoming)
	r := row{label: strconv.Quote(value), help: outgoingHelp, options: []string{"outgoing", "incoming"}}
	r.chosen = slices.Index([]derive.Way{derive.Outgoing, derive.Incoming}, way)
	r.change = func() {
		same := func(other string) bool { return strings.EqualFold(other, value) }
		c.Outgoing = slices.DeleteFunc(slices.Clone(c.Outgoing), same)
		c.Incoming = slices.DeleteFunc(slices.Clone(c.Incoming), same)
		if way == derive.Outgoing {
			c.Incoming = append(c.Incoming, value)
		} else {
			c.Outgoing = append(c.Outgoing, value)
		}
	}
	return r
}

// firstValues lists a column's first few distinct values.
func (m *mapper) firstValues(column, most int) (values []string) {
	for _, row := range m.Rows {
		if column < len(row) && row[column] != "" && len(values) < most && !slices.Contains(values, row[column]) {
			values = append(values, row[column])
		}
	}
	return values
}
