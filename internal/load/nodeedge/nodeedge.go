// Package nodeedge makes a table of nodes and a table of edges for any graph format, and finds their types.
package nodeedge

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/records"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// Graph is the nodes and edges of one file.
type Graph struct{ Nodes, Edges *Items }

// Item is a node or an edge.
type Item struct {
	Line       int
	ID         string
	Types      []string // where the format has a place for them; a node's further ones are its labels
	From, To   string
	Undirected bool
	Fields     []records.Field
}

// Items is the nodes or the edges.
type Items struct {
	rows     *records.Table
	links    bool
	defaults []records.Field

	typed      bool         // some item has a type
	candidates []*typeField // in order of preference
	ids        graph.Index
	repeatsIDs bool
}

// typeField is a field that may hold the types.
type typeField struct {
	plainName, name string
	values          map[string]bool
	filled          int
	ruledOut        bool
}

// The places of the columns that every row starts with. Nodes have the first two.
const (
	IDColumn = iota
	TypeColumn
	FromColumn
	ToColumn
	directionColumn
)

// labelSeparator cannot be in a name, as a colon or a semicolon can.
const labelSeparator = "\x1f"

// New starts a file's graph.
func New(file *table.File) *Graph {
	keys := []records.Key{
		{Heading: "id", Role: layout.RoleID}, {Heading: "type", Role: layout.RoleType},
		{Heading: "source", Role: layout.RoleFrom}, {Heading: "target", Role: layout.RoleTo},
		{Heading: "directed", Role: layout.RoleDirection},
	}
	g := &Graph{
		Nodes: &Items{rows: records.NewTable(file, "", keys[:FromColumn]...)},
		Edges: &Items{rows: records.NewTable(file, "", keys...), links: true},
	}
	for name := range strings.FieldsSeq("nodetype entitytype type schema kind") {
		g.Nodes.candidates = append(g.Nodes.candidates, &typeField{plainName: name})
	}
	for name := range strings.FieldsSeq("reltype edgetype type relationship relation schema kind") {
		g.Edges.candidates = append(g.Edges.candidates, &typeField{plainName: name})
	}
	return g
}

// Declare gives a field the type that the file declares, or nil. Text may still turn out to be dates, places or lists,
// for which these formats have no types. NetworkX declares a name twice where its values differ in type.
func (t *Items) Declare(name string, declared *schema.Type, byDefault string) {
	allow := infer.Anything
	if declared == schema.StringType {
		declared, allow = nil, infer.Dates|infer.Structures
	}
	known := t.rows.Has(name)
	if c := t.rows.Column(name); !known {
		c.Declared, c.Allow = declared, allow
	} else if c.Declared != declared && (declared == nil || declared.Elem == nil) {
		c.Declared, c.Allow = nil, c.Allow&allow
	}
	if byDefault != "" && !has(t.defaults, name) {
		t.defaults = append(t.defaults, records.Field{Name: name, Text: byDefault})
	}
}

func has(fields []records.Field, name string) bool {
	return slices.ContainsFunc(fields, func(f records.Field) bool { return f.Name == name && f.Text != "" })
}

// Add appends an item.
func (t *Items) Add(item Item) error {
	if len(t.defaults) > 0 {
		given := map[string]bool{}
		for _, f := range item.Fields {
			given[f.Name] = given[f.Name] || f.Text != ""
		}
		for _, f := range t.defaults {
			if !given[f.Name] {
				item.Fields = append(item.Fields, f)
			}
		}
	}
	keys := []string{item.ID, strings.Join(item.Types, labelSeparator)}
	if t.links {
		keys = append(keys, item.From, item.To, direction(item.Undirected))
	}
	t.typed = t.typed || keys[TypeColumn] != ""
	if !t.typed {
		t.tallyTypes(item.Fields)
	}
	if t.links && item.ID != "" && !t.repeatsIDs {
		_, added := t.ids.Add(item.ID)
		t.repeatsIDs = !added
	}
	return t.rows.Add(item.Line, keys, item.Fields)
}

func direction(undirected bool) string {
	if undirected {
		return "undirected"
	}
	return "directed"
}

// Types are at most this many, and past layout.MostTypesInSample each must have a few items on average.
const (
	mostTypes    = 1000
	itemsPerType = 3
)

func (t *Items) tallyTypes(fields []records.Field) {
	for _, f := range fields {
		if f.Text == "" || !mayNameTypes.MatchString(f.Name) {
			continue
		}
		plain := layout.Plain(f.Name)
		for _, c := range t.candidates {
			if c.plainName == plain && !c.ruledOut && cmp.Or(c.name, f.Name) == f.Name {
				c.tally(f)
			}
		}
	}
}

var mayNameTypes = regexp.MustCompile(`(?i)type|schema|kind|relation`)

func (c *typeField) tally(f records.Field) {
	if c.values == nil {
		c.name, c.values = f.Name, map[string]bool{}
	}
	c.values[f.Text] = true
	c.filled++
	_, isDirection := layout.ReadDirection(f.Text)
	c.ruledOut = f.List || isDirection || len(c.values) > mostTypes || infer.Kind(f.Text) != schema.String
}

func (c *typeField) holdsTypes(items int) bool {
	few := len(c.values) <= max(layout.MostTypesInSample, items/itemsPerType)
	return !c.ruledOut && few && 2*c.filled > items
}

// Fill gives a number to the items that lack a field which others have, and counts them.
func (t *Items) Fill(name, number string) int { return t.rows.Fill(name, number) }

// Len returns the number of items.
func (t *Items) Len() int { return t.rows.Len() }

// Layout returns the items as they were given, with no search for their types.
func (t *Items) Layout(formatName string) *layout.Layout {
	l := t.rows.Layout(formatName, layout.PlainEntity)
	l.Labels = labelSeparator
	if t.links {
		l.TypeName = layout.PlainLink
	}
	return l
}

// ReviseEdges is for a format that says only after its edges how their ends or their direction are to be read.
func (g *Graph) ReviseEdges(revise func(*Item)) {
	g.Edges.rows.Rewrite(func(cells []string) {
		edge := Item{From: cells[FromColumn], To: cells[ToColumn]}
		edge.Undirected = cells[directionColumn] == direction(true)
		revise(&edge)
		cells[FromColumn], cells[ToColumn], cells[directionColumn] = edge.From, edge.To, direction(edge.Undirected)
	})
}

// AddTo hands over both tables.
func (g *Graph) AddTo(sink format.Sink, formatName string) {
	for _, t := range []*Items{g.Nodes, g.Edges} {
		l := t.Layout(formatName)
		if t.repeatsIDs {
			l.Assign(IDColumn, layout.RoleIgnore) // NetworkX numbers the edges between each two nodes from 0
		}
		i := slices.IndexFunc(t.candidates, func(c *typeField) bool { return c.holdsTypes(t.Len()) })
		if i >= 0 && !t.typed {
			name := t.candidates[i].name
			l.Assign(TypeColumn, layout.RoleIgnore)
			l.Assign(slices.IndexFunc(l.Columns, func(c layout.Column) bool { return c.Name == name }), layout.RoleType)
		}
		sink.AddLayout(l)
	}
}
