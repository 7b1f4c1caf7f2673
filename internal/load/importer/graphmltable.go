package importer

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/schema"
)

// graphmlTable holds the nodes or the edges. It starts with the columns that attributes fill: an id, a type, and any ends.
type graphmlTable struct {
	header   []string
	columns  []column
	defaults []string
	places   map[string]int // by key name
	rows     table.Memory

	count      int
	typed      bool                   // some item has a type
	candidates map[int]map[string]int // the values of keys that may hold the types
	typeKeys   []string
	ids        idSet
	repeatsIDs bool
}

const graphmlTypeColumn = 1

func newNodeTable() *graphmlTable {
	return &graphmlTable{
		header: []string{"id", "labelV"}, columns: []column{{role: RoleID}, {role: RoleType}}, defaults: make([]string, 2),
		places:   map[string]int{"labelV": graphmlTypeColumn, "labels": graphmlTypeColumn},
		typeKeys: []string{"nodetype", "entitytype", "type", "schema", "kind"}, candidates: map[int]map[string]int{},
	}
}

func newEdgeTable() *graphmlTable {
	return &graphmlTable{
		header:   []string{"id", "labelE", "source", "target", "directed"},
		columns:  []column{{role: RoleID}, {role: RoleType}, {role: RoleFrom}, {role: RoleTo}, {role: RoleDirection}},
		defaults: make([]string, 5), places: map[string]int{"labelE": graphmlTypeColumn},
		typeKeys: []string{"reltype", "edgetype", "type", "relationship", "relation", "schema", "kind"}, candidates: map[int]map[string]int{},
	}
}

// column returns a key's place. NetworkX writes two keys of one name where the values differ in type.
func (t *graphmlTable) column(key graphmlKey) int {
	c := column{role: RoleProperty, name: key.Name, declared: declaredTypes[key.Type], allow: infer.Anything}
	if key.List != "" {
		c.declared = schema.Of(schema.List, declaredTypes[key.List])
	} else if key.Type == "string" {
		c.declared, c.allow = nil, infer.Dates|infer.Structures // GraphML has no types for these
	}
	if key.Name == "labelV" && t.places["labels"] == graphmlTypeColumn {
		delete(t.places, "labels") // which holds the types only where Neo4j wrote the file
	}
	place, known := t.places[key.Name]
	if !known {
		place, t.places[key.Name] = len(t.header), len(t.header)
		t.header, t.columns, t.defaults = append(t.header, key.Name), append(t.columns, c), append(t.defaults, "")
		if slices.Contains(t.typeKeys, plain(key.Name)) {
			t.candidates[place] = map[string]int{}
		}
	} else if own := &t.columns[place]; own.declared != c.declared && key.List == "" {
		own.declared, own.allow = nil, own.allow&c.allow
	}
	t.defaults[place] = cmp.Or(t.defaults[place], key.Default)
	return place
}

func (t *graphmlTable) set(item *graphmlItem, key graphmlKey, text string) {
	place, known := t.places[key.Name]
	switch {
	case strings.TrimSpace(text) == "" && key.Type != "string", text == "":
		return
	case !known:
		place = t.column(key)
	}
	item.cells = append(item.cells, make([]string, max(0, place+1-len(item.cells)))...)
	// APOC gives the type both as an attribute and as a label.
	repeatsType := key.Name == "label" && text == item.cells[graphmlTypeColumn] && item.kind == "edge"
	if !repeatsType && (key.Drawing == "" || item.cells[place] == "") {
		item.cells[place] = text
	}
}

func (t *graphmlTable) add(item *graphmlItem) {
	cells := append(item.cells, make([]string, len(t.header)-len(item.cells))...) //nolint:gocritic // the item is finished
	for i := range cells {
		cells[i] = cmp.Or(cells[i], t.defaults[i])
	}
	for place, values := range t.candidates {
		if values[cells[place]]++; len(values) > mostTypesInSample || infer.Kind(cells[place]) != schema.String {
			delete(t.candidates, place)
		}
	}
	t.count, t.typed = t.count+1, t.typed || cells[graphmlTypeColumn] != ""
	t.repeatsIDs = t.repeatsIDs || item.kind == "edge" && cells[0] != "" && !t.ids.add(cells[0])
	t.rows.Add(item.line, cells)
}

func (t *graphmlTable) layout(file *table.File, plainType string) *layout {
	l := &layout{table: t.rows.Table(file, t.header), format: "GraphML", columns: t.columns, typeName: plainType, labels: ":"}
	if t.repeatsIDs {
		l.assign(0, RoleIgnore) // NetworkX numbers the edges between each two nodes from 0
	}
	for _, name := range t.typeKeys {
		place := slices.IndexFunc(t.header, func(key string) bool { return plain(key) == name })
		if values := t.candidates[place]; !t.typed && len(values) > 0 && 2*values[""] < t.count && values["Directed"]+values["Undirected"] == 0 {
			l.assign(place, RoleType)
			break
		}
	}
	return l
}
