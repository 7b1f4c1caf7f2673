package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/schema"
)

// Role is what a column is for.
type Role string

// The roles. A table with a From and a To holds links; any other holds entities.
const (
	RoleProperty     Role = "property"
	RoleID           Role = "id"
	RoleType         Role = "type"
	RoleFrom         Role = "from"
	RoleTo           Role = "to"
	RoleFromProperty Role = "from-property"
	RoleToProperty   Role = "to-property"
	RoleDirection    Role = "direction" // Directed or Undirected
	RoleIgnore       Role = "ignore"
)

var roles = []Role{RoleProperty, RoleID, RoleType, RoleFrom, RoleTo, RoleFromProperty, RoleToProperty, RoleDirection, RoleIgnore}

// IsProperty reports whether a column with this role gives a property. Any number of columns may.
func (r Role) IsProperty() bool {
	return r == RoleProperty || r == RoleFromProperty || r == RoleToProperty
}

// Unique reports whether only one column of a table may have the role.
func (r Role) Unique() bool { return !r.IsProperty() && r != RoleIgnore }

// The names of types that nothing names.
const (
	plainEntity = "Entity"
	plainLink   = "link"
)

// layout says how the rows of a table become entities or links.
type layout struct {
	table   *table.Table
	format  string
	columns []column

	typeName string // where no cell gives one
	labels   string // the characters that divide several labels in a type cell
	space    string // in which entities' ids are unique; the empty one is shared
	from, to end

	undirected   bool
	unknownEnds  bool   // an empty end is an unknown party, not a fault
	sharesIDs    bool   // an id that another table has given is the same entity under a second label
	exact        bool   // cells are spelled as in a graph folder
	partOfTable  bool   // entity rows and link rows are mixed, and each kind has a layout
	linkRowsHave [2]int // the columns that tell a link row, if partOfTable
}

type column struct {
	role     Role
	name     string // of its property; an id column has one only if the id is a property too
	declared *schema.Type
	allow    infer.Readings
	order    DateOrder
}

// end says where the ids in a link's From or To column are looked for. The zero end looks everywhere.
type end struct {
	space    string
	typeName string
}

// newLayout makes every column a property.
func newLayout(t *table.Table, format string) *layout {
	l := &layout{table: t, format: format}
	for i := range t.Header {
		l.columns = append(l.columns, column{role: RoleProperty, name: heading(t.Header, i), allow: infer.Anything})
	}
	return l
}

// heading is what a column is called, even if its header is blank.
func heading(header []string, i int) string {
	if i < len(header) && header[i] != "" {
		return header[i]
	}
	return fmt.Sprintf("column %d", i+1)
}

// find returns the column with a role, or -1.
func (l *layout) find(role Role) int {
	return slices.IndexFunc(l.columns, func(c column) bool { return c.role == role })
}

// assign gives a role to a column, if there is one. Any other column that had the role becomes a property.
func (l *layout) assign(i int, role Role) {
	if i < 0 {
		return
	}
	if old := l.find(role); old >= 0 && role.Unique() {
		l.columns[old].role, l.columns[old].name = RoleProperty, cmp.Or(l.columns[old].name, heading(l.table.Header, old))
	}
	c := &l.columns[i]
	if c.role, c.name = role, cmp.Or(c.name, heading(l.table.Header, i)); !role.IsProperty() {
		c.name, c.declared = "", nil
	}
}

func (l *layout) isLinks() bool { return l.find(RoleFrom) >= 0 && l.find(RoleTo) >= 0 }

func (l *layout) isComplete() bool {
	return l.isLinks() || l.find(RoleID) >= 0 && max(l.find(RoleFrom), l.find(RoleTo), l.find(RoleFromProperty), l.find(RoleToProperty)) < 0
}

// numberRepeatedNames keeps two columns of one name apart.
func (l *layout) numberRepeatedNames() {
	taken := map[string]int{}
	for i, c := range l.columns {
		owner := string(c.role)
		if c.role == RoleID {
			owner = string(RoleProperty)
		}
		for c.name != "" {
			key := owner + " " + l.columns[i].name
			if taken[key]++; taken[key] == 1 {
				break
			}
			l.columns[i].name = fmt.Sprintf("%s_%d", l.columns[i].name, taken[key])
		}
	}
}

// plain is a name without its case, spaces and punctuation.
func plain(name string) string { return strings.Join(infer.Words(name), "") }

// columnNamed returns the first column with one of the plain names, trying them in order, or -1.
func columnNamed(header []string, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(cell string) bool { return plain(cell) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// sampleOf returns the filled cells of a column in the first rows.
func sampleOf(t *table.Table, column int) (cells []string) {
	for _, row := range t.Sample {
		if column < len(row) && row[column] != "" {
			cells = append(cells, row[column])
		}
	}
	return cells
}

func distinct(cells []string) int { return len(slices.Compact(slices.Sorted(slices.Values(cells)))) }

func mostly(kind schema.Kind, cells []string) bool {
	n := 0
	for _, cell := range cells {
		if infer.Kind(cell) == kind {
			n++
		}
	}
	return 2*n > len(cells)
}
