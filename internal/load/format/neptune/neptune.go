// Package neptune reads the CSV of Amazon Neptune's bulk loader.
package neptune

import (
	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// Format knows the headings ~id, ~label, ~from and ~to.
var Format = format.Format{LayOut: layOut}

var roles = map[string]layout.Role{
	"~id": layout.RoleID, "~label": layout.RoleType, "~from": layout.RoleFrom, "~to": layout.RoleTo,
}

func layOut(t *table.Table) []*layout.Layout {
	if layout.SystemColumn(t.Header, "~id") < 0 && layout.SystemColumn(t.Header, "~from") < 0 {
		return nil
	}
	l := layout.Typed(t, "Neptune")
	for name, role := range roles {
		l.Assign(layout.SystemColumn(t.Header, name), role)
	}
	l.Labels = ";"
	return []*layout.Layout{l}
}
