package importscreen

import (
	"cmp"

	"striate/internal/load/layout"
)

// roleOrder is that in which the arrow keys offer the roles.
var roleOrder = []layout.Role{
	layout.RoleProperty, layout.RoleFrom, layout.RoleFromProperty, layout.RoleTo, layout.RoleToProperty,
	layout.RoleID, layout.RoleType, layout.RoleFromType, layout.RoleToType,
	layout.RoleDebit, layout.RoleCredit, layout.RoleSignedAmount, layout.RoleInOut, layout.RoleTime, layout.RoleIgnore,
}

var roles = map[layout.Role]struct{ name, ofEntity, help string }{
	layout.RoleProperty:     {"about link", "property", "A property of the row itself."},
	layout.RoleFrom:         {"FROM", "", "The entity that each link starts at."},
	layout.RoleFromProperty: {"about FROM", "", "A property of the entity in the FROM column."},
	layout.RoleTo:           {"TO", "", "The entity that each link ends at. In one party's records, the other party."},
	layout.RoleToProperty:   {"about TO", "", "A property of the entity in the TO column."},
	layout.RoleID:           {"link's id", "id", "Tells one row from another. No two rows may share it."},
	layout.RoleType:         {"link's type", "type", "Names each row's type."},
	layout.RoleFromType:     {"FROM's type", "", "Names the type of the entity in the FROM column."},
	layout.RoleToType:       {"TO's type", "", "Names the type of the entity in the TO column."},
	layout.RoleDirection:    {"has arrow", "", "Says Directed or Undirected."},
	layout.RoleDebit:        {"money out", "", "Money that went from FROM to TO. With money in, it makes one amount."},
	layout.RoleCredit:       {"money in", "", "Money that went from TO to FROM. With money out, it makes one amount."},
	layout.RoleSignedAmount: {"signed sum", "", "Its sign says which way the money went. The link keeps it unsigned."},
	layout.RoleInOut:        {"in or out", "", "Says which way each link goes, as IN and OUT do."},
	layout.RoleTime:         {"time of day", "", "Makes one value with the nearest column of dates."},
	layout.RoleIgnore:       {"omitted", "", "Not loaded."},
}

func (m *mapper) roleName(role layout.Role) string {
	if m.entities {
		return cmp.Or(roles[role].ofEntity, roles[role].name)
	}
	return roles[role].name
}
