// Package neo4j reads the two kinds of CSV that go with Neo4j.
package neo4j

import (
	"regexp"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// Admin is the CSV of neo4j-admin import.
var Admin = format.Format{LayOut: layOutAdmin}

var labelOption = regexp.MustCompile(`label\s*:\s*['"]?([^,'"}]+)`)

func layOutAdmin(t *table.Table) []*layout.Layout {
	l := layout.Typed(t, "neo4j-admin")
	for i, cell := range t.Header {
		switch parts := layout.SplitHeading(cell); parts.Kind {
		case "id":
			l.Assign(i, layout.RoleID)
			if l.Space, l.TypeName = layout.Plain(parts.Group), parts.Group; layout.Plain(parts.Name) != "id" {
				l.Columns[i].Name, l.Columns[i].Declared = parts.Name, schema.StringType
			}
			if m := labelOption.FindStringSubmatch(parts.Options); m != nil {
				l.TypeName = strings.TrimSpace(m[1])
			}
		case "label", "type":
			l.Assign(i, layout.RoleType)
		case "start_id":
			l.Assign(i, layout.RoleFrom)
			l.From = layout.End{Space: layout.Plain(parts.Group), TypeName: parts.Group}
		case "end_id":
			l.Assign(i, layout.RoleTo)
			l.To = layout.End{Space: layout.Plain(parts.Group), TypeName: parts.Group}
		}
	}
	if l.Find(layout.RoleID) < 0 && l.Find(layout.RoleFrom) < 0 && l.Find(layout.RoleTo) < 0 {
		return nil
	}
	if l.Labels = ";"; l.IsLinks() {
		l.TypeName = ""
	}
	return []*layout.Layout{l}
}
