package layout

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
	RoleFromType     Role = "from-type"
	RoleToType       Role = "to-type"
	RoleDirection    Role = "direction" // Directed or Undirected
	RoleIgnore       Role = "ignore"

	// These say whether a row is outgoing, from From to To, or incoming, the other way.
	RoleInOut        Role = "in-out"
	RoleSignedAmount Role = "signed-amount"
	RoleDebit        Role = "debit"
	RoleCredit       Role = "credit"

	RoleTime Role = "time" // of day, for the date in another column

	RoleIncoming Role = "incoming" // computed: filled in the rows that go from To to From
)

// Roles lists those that a mapping may give.
var Roles = []Role{
	RoleProperty, RoleID, RoleType, RoleFrom, RoleTo, RoleFromProperty, RoleToProperty, RoleFromType, RoleToType,
	RoleDirection, RoleInOut, RoleSignedAmount, RoleDebit, RoleCredit, RoleTime, RoleIgnore,
}

// IsProperty reports whether a column with this role gives a property as it stands. Any number of columns may.
func (r Role) IsProperty() bool {
	return r == RoleProperty || r == RoleFromProperty || r == RoleToProperty
}

// Orients reports whether a column with this role tells outgoing rows from incoming ones.
func (r Role) Orients() bool {
	return r == RoleInOut || r == RoleSignedAmount || r == RoleDebit || r == RoleCredit
}

// Unique reports whether only one column of a table may have the role.
func (r Role) Unique() bool { return !r.IsProperty() && r != RoleIgnore && r != RoleTime }

// NeedsLinks reports whether the role makes sense only in a table of links.
func (r Role) NeedsLinks() bool {
	return r != RoleProperty && r != RoleID && r != RoleType && r != RoleDirection && r != RoleTime && r != RoleIgnore
}
