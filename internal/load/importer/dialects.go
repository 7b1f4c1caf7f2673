package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/schema"
)

// dialectOf lays out a table whose header only one tool writes. It returns nil for any other.
func dialectOf(t *table.Table) []*layout {
	for _, dialect := range []func(*table.Table) []*layout{neptune, apoc, neo4jAdmin, offshoreLeaks} {
		if layouts := dialect(t); layouts != nil {
			return layouts
		}
	}
	return nil
}

// typedHeading is name:type(group)[]{options}, which Neo4j and Neptune share.
var typedHeading = regexp.MustCompile(`^(.*?)\s*:\s*([A-Za-z_]+)\s*(\[\])?\s*(?:\(([^()]*)\))?\s*(\[\])?\s*(\{.*\})?$`)

type headingParts struct {
	name, kind, group, options string
	array                      bool
}

func splitHeading(cell string) headingParts {
	if !strings.Contains(cell, ":") {
		return headingParts{name: cell}
	}
	m := typedHeading.FindStringSubmatch(cell)
	if m == nil || strings.HasSuffix(m[1], `\`) {
		return headingParts{name: strings.ReplaceAll(cell, `\:`, ":")}
	}
	return headingParts{name: strings.ReplaceAll(m[1], `\:`, ":"), kind: strings.ToLower(m[2]), group: m[4], options: m[6], array: m[3]+m[5] != ""}
}

var declaredTypes = map[string]*schema.Type{
	"byte": schema.IntType, "short": schema.IntType, "int": schema.IntType, "integer": schema.IntType, "long": schema.IntType,
	"float": schema.FloatType, "double": schema.FloatType, "bool": infer.Boolean, "boolean": infer.Boolean,
	"string": schema.StringType, "char": schema.StringType, "time": schema.StringType, "localtime": schema.StringType, "duration": schema.StringType,
	"date": schema.DateType, "datetime": schema.DateTimeType, "localdatetime": schema.DateTimeType,
	"point": nil, // a location, unless it is Cartesian
}

// typedLayout takes the types that the header declares.
func typedLayout(t *table.Table, format string) *layout {
	l := newLayout(t, format)
	for i, cell := range t.Header {
		parts, c := splitHeading(cell), &l.columns[i]
		declared, known := declaredTypes[parts.kind]
		switch {
		case parts.kind == "ignore":
			l.assign(i, RoleIgnore)
		case known && parts.array:
			c.name, c.declared = cmp.Or(parts.name, c.name), schema.Of(schema.List, declared)
		case known || parts.kind == "":
			c.name, c.declared = cmp.Or(parts.name, c.name), declared
		}
	}
	return l
}

// systemColumn finds a column by its name before any colon.
func systemColumn(header []string, name string) int {
	return slices.IndexFunc(header, func(cell string) bool {
		before, _, _ := strings.Cut(cell, ":")
		return strings.EqualFold(strings.TrimSpace(before), name)
	})
}

func neptune(t *table.Table) []*layout {
	if systemColumn(t.Header, "~id") < 0 && systemColumn(t.Header, "~from") < 0 {
		return nil
	}
	l := typedLayout(t, "Neptune")
	for name, role := range map[string]Role{"~id": RoleID, "~label": RoleType, "~from": RoleFrom, "~to": RoleTo} {
		l.assign(systemColumn(t.Header, name), role)
	}
	l.labels = ";"
	return []*layout{l}
}

// apoc reads one table whose columns are those of the nodes and then, from _start on, those of the relationships.
func apoc(t *table.Table) (layouts []*layout) {
	id, labels, start := systemColumn(t.Header, "_id"), systemColumn(t.Header, "_labels"), systemColumn(t.Header, "_start")
	ends := [2]int{start, systemColumn(t.Header, "_end")}
	hasNodes, hasLinks := id >= 0 && labels >= 0, min(ends[0], ends[1]) >= 0
	half := func(links bool, assigned map[string]Role) {
		l := typedLayout(t, "Neo4j APOC")
		l.labels, l.partOfTable, l.linkRowsHave = ":", hasNodes && hasLinks, ends
		l.typeName = map[bool]string{false: plainEntity, true: plainLink}[links]
		for i := range l.columns {
			if l.partOfTable && (i >= start) != links {
				l.assign(i, RoleIgnore)
			}
		}
		for name, role := range assigned {
			l.assign(systemColumn(t.Header, name), role)
		}
		layouts = append(layouts, l)
	}
	if hasNodes {
		half(false, map[string]Role{"_id": RoleID, "_labels": RoleType})
	}
	if hasLinks {
		half(true, map[string]Role{"_start": RoleFrom, "_end": RoleTo, "_type": RoleType})
	}
	return layouts
}

var labelOption = regexp.MustCompile(`label\s*:\s*['"]?([^,'"}]+)`)

func neo4jAdmin(t *table.Table) []*layout {
	l := typedLayout(t, "neo4j-admin")
	for i, cell := range t.Header {
		switch parts := splitHeading(cell); parts.kind {
		case "id":
			l.assign(i, RoleID)
			if l.space, l.typeName = plain(parts.group), parts.group; plain(parts.name) != "id" {
				l.columns[i].name, l.columns[i].declared = parts.name, schema.StringType
			}
			if m := labelOption.FindStringSubmatch(parts.options); m != nil {
				l.typeName = strings.TrimSpace(m[1])
			}
		case "label", "type":
			l.assign(i, RoleType)
		case "start_id":
			l.assign(i, RoleFrom)
			l.from = end{space: plain(parts.group), typeName: parts.group}
		case "end_id":
			l.assign(i, RoleTo)
			l.to = end{space: plain(parts.group), typeName: parts.group}
		}
	}
	if l.find(RoleID) < 0 && l.find(RoleFrom) < 0 && l.find(RoleTo) < 0 {
		return nil
	}
	if l.labels = ";"; l.isLinks() {
		l.typeName = ""
	}
	return []*layout{l}
}

var leakTypes = map[string]string{
	"entity": "Entity", "officer": "Officer", "intermediary": "Intermediary", "address": "Address", "other": "Other",
}

func offshoreLeaks(t *table.Table) []*layout {
	l := newLayout(t, "Offshore Leaks")
	l.assign(columnNamed(t.Header, "nodeidstart"), RoleFrom)
	l.assign(columnNamed(t.Header, "nodeidend"), RoleTo)
	if l.isLinks() {
		l.assign(columnNamed(t.Header, "reltype"), RoleType)
		return []*layout{l}
	}
	if t.File == nil || columnNamed(t.Header, "nodeid") < 0 {
		return nil
	}
	if words := infer.Words(stemOf(t)); len(words) > 1 && words[len(words)-2] == "nodes" {
		l.typeName = leakTypes[singular(words[len(words)-1])]
	}
	if l.typeName == "" {
		return nil
	}
	l.assign(columnNamed(t.Header, "nodeid"), RoleID)
	l.sharesIDs = true
	return []*layout{l}
}
