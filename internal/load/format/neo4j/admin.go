// Package neo4j reads the two kinds of CSV that go with Neo4j.
package neo4j

import (
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// Admin is the CSV of neo4j-admin import.
var Admin = format.Format{LayOut: layOutAdmin}

var (
	labelOption = regexp.MustCompile(`label\s*:\s*['"]?([^,'"}]+)`)
	zoneOption  = regexp.MustCompile(`timezone\s*:\s*['"]?([^,'"}\s]+)`)
)

// ignored heads a column whose cells have gone into another.
const ignored = ":IGNORE"

func columnsOfKind(t *table.Table, kind string) (columns []int) {
	for i, heading := range t.Header {
		if layout.SplitHeading(heading).Kind == kind {
			columns = append(columns, i)
		}
	}
	return columns
}

// withJoined makes one column of all those of a kind: the parts of a composite id, or several of labels.
func withJoined(t *table.Table, kind, separator string) *table.Table {
	columns := columnsOfKind(t, kind)
	if len(columns) < 2 {
		return t
	}
	first := t.Header[columns[0]]
	heading := strings.TrimPrefix(first, layout.SplitHeading(first).Name)
	with := t.WithColumn(heading, func(cell func(int) string) string {
		parts := make([]string, len(columns))
		for i, column := range columns {
			parts[i] = cell(column)
		}
		return strings.Join(parts, separator)
	})
	for _, column := range columns {
		with.Header[column] = ignored
		if name := layout.SplitHeading(t.Header[column]).Name; name != "" && kind == "id" {
			with.Header[column] = name + ":string"
		}
	}
	return with
}

// withZones gives columns the zones that their headings name. One that is unknown leaves its times as text.
func withZones(t *table.Table) *table.Table {
	with := *t
	with.Header, with.Columns = slices.Clone(t.Header), make([]table.Column, len(t.Header))
	for i, heading := range t.Header {
		with.Columns[i] = t.Column(i)
		parts := layout.SplitHeading(heading)
		if m := zoneOption.FindStringSubmatch(parts.Options); m != nil && parts.Kind == "datetime" {
			with.Columns[i].Zone = infer.Zone(m[1])
			if with.Columns[i].Zone == nil {
				with.Header[i] = parts.Name + ":string"
			}
		}
	}
	return &with
}

func layOutAdmin(t *table.Table) []*layout.Layout {
	if len(columnsOfKind(t, "id"))+len(columnsOfKind(t, "start_id"))+len(columnsOfKind(t, "end_id")) == 0 {
		return nil
	}
	for _, kind := range []string{"id", "start_id", "end_id"} {
		t = withJoined(t, kind, "")
	}
	t = withZones(withCoordinates(withJoined(t, "label", ";")))
	l := layout.Typed(t, "neo4j-admin")
	for i, cell := range t.Header {
		switch parts := layout.SplitHeading(cell); parts.Kind {
		case "id":
			l.Assign(i, layout.RoleID)
			l.Space, l.TypeName = layout.Plain(parts.Group), parts.Group
			if layout.Plain(parts.Name) != "id" {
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
	l.Labels = ";"
	if l.IsLinks() {
		l.TypeName = ""
	}
	return []*layout.Layout{l}
}
