package graphml

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// itemTable holds the nodes or the edges. It starts with the columns that attributes fill: an id, a type, and any ends.
type itemTable struct {
	header   []string
	columns  []layout.Column
	defaults []string
	places   map[string]int // by key name
	rows     table.Memory

	count      int
	typed      bool                   // some item has a type
	candidates map[int]map[string]int // the values of keys that may hold the types
	typeKeys   []string
	ids        graph.Index
	repeatsIDs bool
}

const typeColumn = 1

func newNodeTable() *itemTable {
	return &itemTable{
		header: []string{"id", "labelV"}, columns: []layout.Column{{Role: layout.RoleID}, {Role: layout.RoleType}}, defaults: make([]string, 2),
		places:   map[string]int{"labelV": typeColumn, "labels": typeColumn},
		typeKeys: []string{"nodetype", "entitytype", "type", "schema", "kind"}, candidates: map[int]map[string]int{},
	}
}

func newEdgeTable() *itemTable {
	return &itemTable{
		header:   []string{"id", "labelE", "source", "target", "directed"},
		columns:  []layout.Column{{Role: layout.RoleID}, {Role: layout.RoleType}, {Role: layout.RoleFrom}, {Role: layout.RoleTo}, {Role: layout.RoleDirection}},
		defaults: make([]string, 5), places: map[string]int{"labelE": typeColumn},
		typeKeys: []string{"reltype", "edgetype", "type", "relationship", "relation", "schema", "kind"}, candidates: map[int]map[string]int{},
	}
}

// column returns a key's place. NetworkX writes two keys of one name where the values differ in type.
func (t *itemTable) column(key dataKey) int {
	c := layout.Column{Role: layout.RoleProperty, Name: key.Name, Declared: layout.DeclaredTypes[key.Type], Allow: infer.Anything}
	if key.List != "" {
		c.Declared = schema.Of(schema.List, layout.DeclaredTypes[key.List])
	} else if key.Type == "string" {
		c.Declared, c.Allow = nil, infer.Dates|infer.Structures // GraphML has no types for these
	}
	if key.Name == "labelV" && t.places["labels"] == typeColumn {
		delete(t.places, "labels") // which holds the types only where Neo4j wrote the file
	}
	place, known := t.places[key.Name]
	if !known {
		place, t.places[key.Name] = len(t.header), len(t.header)
		t.header, t.columns, t.defaults = append(t.header, key.Name), append(t.columns, c), append(t.defaults, "")
		if slices.Contains(t.typeKeys, layout.Plain(key.Name)) {
			t.candidates[place] = map[string]int{}
		}
	} else if own := &t.columns[place]; own.Declared != c.Declared && key.List == "" {
		own.Declared, own.Allow = nil, own.Allow&c.Allow
	}
	t.defaults[place] = cmp.Or(t.defaults[place], key.Default)
	return place
}

func (t *itemTable) set(item *openItem, key dataKey, text string) {
	place, known := t.places[key.Name]
	switch {
	case strings.TrimSpace(text) == "" && key.Type != "string", text == "":
		return
	case !known:
		place = t.column(key)
	}
	item.cells = append(item.cells, make([]string, max(0, place+1-len(item.cells)))...)
	// APOC gives the type both as an attribute and as a label.
	repeatsType := key.Name == "label" && text == item.cells[typeColumn] && item.kind == "edge"
	if !repeatsType && (key.Drawing == "" || item.cells[place] == "") {
		item.cells[place] = text
	}
}

func (t *itemTable) add(item *openItem) {
	cells := append(item.cells, make([]string, len(t.header)-len(item.cells))...) //nolint:gocritic // the item is finished
	for i := range cells {
		cells[i] = cmp.Or(cells[i], t.defaults[i])
	}
	for place, values := range t.candidates {
		if values[cells[place]]++; len(values) > layout.MostTypesInSample || infer.Kind(cells[place]) != schema.String {
			delete(t.candidates, place)
		}
	}
	t.count, t.typed = t.count+1, t.typed || cells[typeColumn] != ""
	if item.kind == "edge" && cells[0] != "" && !t.repeatsIDs {
		_, added := t.ids.Add(cells[0])
		t.repeatsIDs = !added
	}
	t.rows.Add(item.line, cells)
}

func (t *itemTable) layout(file *table.File, plainType string) *layout.Layout {
	l := &layout.Layout{Table: t.rows.Table(file, t.header), Format: "GraphML", Columns: t.columns, TypeName: plainType, Labels: ":"}
	if t.repeatsIDs {
		l.Assign(0, layout.RoleIgnore) // NetworkX numbers the edges between each two nodes from 0
	}
	for _, name := range t.typeKeys {
		place := slices.IndexFunc(t.header, func(key string) bool { return layout.Plain(key) == name })
		if values := t.candidates[place]; !t.typed && len(values) > 0 && 2*values[""] < t.count && values["Directed"]+values["Undirected"] == 0 {
			l.Assign(place, layout.RoleType)
			break
		}
	}
	return l
}
