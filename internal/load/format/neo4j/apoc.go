package neo4j

import (
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// APOC is the CSV of apoc.export.csv.
var APOC = format.Format{LayOut: layOutAPOC}

// layOutAPOC reads one table whose columns are those of the nodes and then, from _start on, those of the links.
func layOutAPOC(t *table.Table) (layouts []*layout.Layout) {
	column := func(name string) int { return layout.SystemColumn(t.Header, name) }
	ends := [2]int{column("_start"), column("_end")}
	hasNodes, hasLinks := min(column("_id"), column("_labels")) >= 0, min(ends[0], ends[1]) >= 0
	half := func(links bool, typeName string, assigned map[string]layout.Role) {
		l := layout.Typed(withCoordinates(t), "Neo4j APOC")
		l.Labels, l.TypeName, l.PartOfTable, l.LinkRowsHave = ":", typeName, hasNodes && hasLinks, ends
		for i, heading := range l.Table.Header {
			own := i
			if i >= len(t.Header) { // a coordinate goes with its point
				own = column(heading[:strings.LastIndexByte(heading, '.')])
			}
			if l.PartOfTable && (own >= ends[0]) != links {
				l.Assign(i, layout.RoleIgnore)
			}
		}
		for name, role := range assigned {
			l.Assign(column(name), role)
		}
		layouts = append(layouts, l)
	}
	if hasNodes {
		half(false, layout.PlainEntity, map[string]layout.Role{"_id": layout.RoleID, "_labels": layout.RoleType})
	}
	if hasLinks {
		roles := map[string]layout.Role{"_start": layout.RoleFrom, "_end": layout.RoleTo, "_type": layout.RoleType}
		half(true, layout.PlainLink, roles)
	}
	return layouts
}
