package neo4j

import (
	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// APOC is the CSV of apoc.export.csv.
var APOC = format.Format{LayOut: layOutAPOC}

// layOutAPOC reads one table whose columns are those of the nodes and then, from _start on, those of the relationships.
func layOutAPOC(t *table.Table) (layouts []*layout.Layout) {
	id, labels, start := layout.SystemColumn(t.Header, "_id"), layout.SystemColumn(t.Header, "_labels"), layout.SystemColumn(t.Header, "_start")
	ends := [2]int{start, layout.SystemColumn(t.Header, "_end")}
	hasNodes, hasLinks := id >= 0 && labels >= 0, min(ends[0], ends[1]) >= 0
	half := func(links bool, assigned map[string]layout.Role) {
		l := layout.Typed(t, "Neo4j APOC")
		l.Labels, l.PartOfTable, l.LinkRowsHave = ":", hasNodes && hasLinks, ends
		l.TypeName = map[bool]string{false: layout.PlainEntity, true: layout.PlainLink}[links]
		for i := range l.Columns {
			if l.PartOfTable && (i >= start) != links {
				l.Assign(i, layout.RoleIgnore)
			}
		}
		for name, role := range assigned {
			l.Assign(layout.SystemColumn(t.Header, name), role)
		}
		layouts = append(layouts, l)
	}
	if hasNodes {
		half(false, map[string]layout.Role{"_id": layout.RoleID, "_labels": layout.RoleType})
	}
	if hasLinks {
		half(true, map[string]layout.Role{"_start": layout.RoleFrom, "_end": layout.RoleTo, "_type": layout.RoleType})
	}
	return layouts
}
