// Package layout says how the rows of a table become entities or links.
package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// The names of types that nothing names.
const (
	PlainEntity = "Entity"
	PlainLink   = "link"
)

// Layout says how the rows of a table become entities or links.
type Layout struct {
	Table   *table.Table
	Format  string
	Columns []Column

	TypeName string // where no cell gives one
	Labels   string // the characters that divide several labels in a type cell
	Space    string // in which entities' ids are unique; the empty one is shared
	From, To End

	Undirected   bool
	EitherWay    bool   // the format does not say which end is From, so the headings may
	UnknownEnds  bool   // an empty end is an unknown party, not a fault
	SharesIDs    bool   // an id that another table has given is the same entity under a second label
	Exact        bool   // cells are spelled as in a graph folder
	PartOfTable  bool   // entity rows and link rows are mixed, and each kind has a layout
	LinkRowsHave [2]int // the columns that tell a link row, if PartOfTable

	// Joins is set where a schema says which types a link may join. An end is then whichever entity it allows.
	Joins *schema.RelationshipType

	Source   string // names the set of files that the table came with
	IDPrefix string // goes before every id, to keep them apart from those of other sources

	// Origin tells where a line was first read, if that was not in this table.
	Origin func(line int) graph.Origin
}

// Column says what one column is for.
type Column struct {
	Role     Role
	Name     string // of its property; an id column has one only if the id is a property too
	Declared *schema.Type
	Allow    infer.Readings
	Order    infer.DateOrder

	Split              string   // what divides several ends in one cell
	Outgoing, Incoming []string // values of an in-out column, or the sign of a signed amount
	Date               int      // the column that a time belongs to
}

// End says where the ids in a link's From or To column are looked for. The zero end looks everywhere.
type End struct {
	Space    string
	TypeName string
	Fixed    string // the id at this end of every link, where no column holds one
}

// New makes every column a property.
func New(t *table.Table, format string) *Layout {
	l := &Layout{Table: t, Format: format}
	for i := range t.Header {
		l.Columns = append(l.Columns, Column{Role: RoleProperty, Name: Heading(t.Header, i), Allow: infer.Anything})
		l.Columns[i].Declared = t.Column(i).Type
	}
	return l
}

// Heading is what a column is called, even if its header is blank.
func Heading(header []string, i int) string {
	if i < len(header) && header[i] != "" {
		return header[i]
	}
	return fmt.Sprintf("column %d", i+1)
}

// Find returns the column with a role, or -1.
func (l *Layout) Find(role Role) int {
	return slices.IndexFunc(l.Columns, func(c Column) bool { return c.Role == role })
}

// Assign gives a role to a column, if there is one. Any other column that had the role becomes a property.
func (l *Layout) Assign(i int, role Role) {
	if i < 0 {
		return
	}
	if old := l.Find(role); old >= 0 && role.Unique() {
		l.Assign(old, RoleProperty)
	}
	c := &l.Columns[i]
	c.Role, c.Name = role, cmp.Or(c.Name, Heading(l.Table.Header, i))
	if !role.IsProperty() {
		c.Name, c.Declared = "", nil
	}
}

// IsLinks reports whether the rows are links.
func (l *Layout) IsLinks() bool {
	return (l.From.Fixed != "" || l.Find(RoleFrom) >= 0) && (l.To.Fixed != "" || l.Find(RoleTo) >= 0)
}

// IsComplete reports whether the roles make entities or links.
func (l *Layout) IsComplete() bool {
	forLinks := slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Role.NeedsLinks() })
	return l.IsLinks() || l.Find(RoleID) >= 0 && !forLinks && l.From.Fixed+l.To.Fixed == ""
}

// IsOneParty reports whether the rows are the records of one party, as a bank statement's are.
func (l *Layout) IsOneParty() bool {
	orients := func(c Column) bool { return c.Role.Orients() }
	return l.From.Fixed+l.To.Fixed != "" || slices.ContainsFunc(l.Columns, orients)
}

// NumberRepeatedNames keeps two columns of one name apart.
func (l *Layout) NumberRepeatedNames() {
	taken := map[string]int{}
	for i, c := range l.Columns {
		owner := string(c.Role)
		if c.Role == RoleID {
			owner = string(RoleProperty)
		}
		for c.Name != "" {
			key := owner + " " + l.Columns[i].Name
			taken[key]++
			if taken[key] == 1 {
				break
			}
			l.Columns[i].Name = fmt.Sprintf("%s_%d", l.Columns[i].Name, taken[key])
		}
	}
}

// Plain is a name without its case, spaces and punctuation.
func Plain(name string) string { return strings.Join(infer.Words(name), "") }

// ColumnNamed returns the first column with one of the plain names, trying them in order, or -1.
func ColumnNamed(header []string, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(cell string) bool { return Plain(cell) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// SampleOf returns the filled cells of a column in the first rows.
func SampleOf(t *table.Table, column int) (cells []string) {
	for _, row := range t.Sample {
		if column < len(row) && row[column] != "" {
			cells = append(cells, row[column])
		}
	}
	return cells
}

// Distinct counts the different cells.
func Distinct(cells []string) int { return len(slices.Compact(slices.Sorted(slices.Values(cells)))) }

// Mostly reports whether more than half of the cells look like a kind.
func Mostly(kind schema.Kind, cells []string) bool {
	n := 0
	for _, cell := range cells {
		if infer.Kind(cell) == kind {
			n++
		}
	}
	return 2*n > len(cells)
}

// MostTypesInSample is how many values a column may show and still be taken for one of types.
const MostTypesInSample = 50
