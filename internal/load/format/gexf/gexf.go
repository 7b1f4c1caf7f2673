// Package gexf reads GEXF 1.1 to 1.3.
package gexf

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/nodeedge"
	"striate/internal/load/records"
	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
	"striate/schema"
)

// Format is Gephi's own.
var Format = format.Format{
	Extensions: []string{".gexf"},
	Claims:     func(in *format.Input) bool { return xmlfile.HasRoot(in, "gexf") },
	Read:       read,
}

// attribute declares a property.
type attribute struct {
	ID      string `xml:"id,attr"`
	Title   string `xml:"title,attr"`
	Type    string `xml:"type,attr"`
	Default string `xml:"default"`
}

// openItem is a node or an edge whose end has yet to come.
type openItem struct {
	nodeedge.Item
	class string
}

const weight = "weight"

type reader struct {
	*nodeedge.Graph
	decoder    *xmlfile.Decoder
	attributes map[string]attribute // by class and id
	titles     map[string]bool      // by class and title
	class      string               // of the attributes that are being declared
	dynamic    bool                 // they are
	timezone   string
	undirected bool
	open       []*openItem
	drawn      bool
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	r := &reader{Graph: nodeedge.New(in.File), attributes: map[string]attribute{}, titles: map[string]bool{}}
	err := xmlfile.Read(ctx, in, sink, func(d *xmlfile.Decoder) error {
		r.decoder = d
		return d.Walk(r.start, r.end)
	})
	if err != nil {
		return err
	}
	if r.drawn {
		sink.Note("%s: the colours, sizes and positions of its drawing are left out", in.Name)
	}
	if r.timezone != "" && r.timezone != "UTC" {
		sink.Warn("%s: times with no offset are in the zone %.80q, and are loaded as written", in.Name, r.timezone)
	}
	if n := r.Edges.Fill(weight, "1"); n > 0 { // Gephi leaves out a weight of 1
		sink.Note("%s: %s no weight, which in GEXF means 1", in.Name, format.Count(n, "link has", "links have"))
	}
	r.AddTo(sink, "GEXF")
	return nil
}

func (r *reader) itemsOf(class string) *nodeedge.Items {
	if class == "edge" {
		return r.Edges
	}
	return r.Nodes
}

func (r *reader) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "graph":
		r.undirected = xmlfile.Attribute(e, "defaultedgetype") != "directed" // as the specification has it
		r.timezone = xmlfile.Attribute(e, "timezone")
	case "attributes":
		r.class, r.dynamic = xmlfile.Attribute(e, "class"), xmlfile.Attribute(e, "mode") == "dynamic"
	case "attribute":
		return r.declare(e)
	case "node", "edge":
		r.startItem(e)
	case "color", "position", "size", "shape", "thickness":
		r.drawn = true
		return r.decoder.Skip()
	case "attvalues", "spells", "slices", "parents":
		group, err := r.decoder.Element(e)
		if err != nil || len(r.open) == 0 {
			return err
		}
		return r.readGroup(r.open[len(r.open)-1], group)
	}
	return nil
}

func (r *reader) end(name string) error {
	last := len(r.open) - 1
	if last < 0 || r.open[last].class != name {
		return nil
	}
	item := r.open[last]
	r.open = r.open[:last]
	return r.itemsOf(name).Add(item.Item)
}

func (r *reader) declare(e xml.StartElement) error {
	var a attribute
	if err := xmlfile.Decode(r.decoder, e, &a); err != nil {
		return err
	}
	if len(r.attributes) > table.MaxColumns {
		return fmt.Errorf("line %d: there are more than the limit of %d attributes", r.decoder.Line(), table.MaxColumns)
	}
	a.Title, a.Type = cmp.Or(a.Title, a.ID), strings.ToLower(a.Type)
	isEdge := r.class == "edge"
	switch {
	case isEdge && (a.ID == weight || a.Title == weight && r.dynamic): // how a weight that changes is written
		a.Title = weight
	case a.Title == "label" || isEdge && a.Title == weight:
		a.Title += "_attribute" // the element has one of its own
	default:
		r.titles[r.class+" "+a.Title] = true
	}
	r.attributes[r.class+" "+a.ID] = a
	item, isList := strings.CutPrefix(a.Type, "list")
	declared := layout.DeclaredTypes[item]
	if isList {
		declared = schema.Of(schema.List, declared)
	}
	r.itemsOf(r.class).Declare(a.Title, declared, a.field(a.Default).Text)
	return nil
}

// field reads a list as 1.3 writes one, [a, 'b, c'], or as 1.2 does, a|b.
func (a attribute) field(text string) records.Field {
	if !strings.HasPrefix(a.Type, "list") || text == "" {
		return records.Field{Name: a.Title, Text: text, Number: a.Type != "string" && a.Type != "anyuri"}
	}
	items := strings.Split(text, "|")
	if inner, found := strings.CutPrefix(text, "["); found && strings.HasSuffix(inner, "]") {
		items = listItem.FindAllString(strings.TrimSuffix(inner, "]"), -1)
	}
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
		if n := len(item); n > 1 && item[0] == item[n-1] && strings.ContainsAny(item[:1], `"'`) {
			items[i] = strings.ReplaceAll(item[1:n-1], `\`+item[:1], item[:1])
		}
	}
	return records.ListOf(a.Title, items)
}

var listItem = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^,\s][^,]*`)

func (r *reader) startItem(e xml.StartElement) {
	get := func(name string) string { return xmlfile.Attribute(e, name) }
	item := &openItem{class: e.Name.Local, Item: nodeedge.Item{Line: r.decoder.Line(), ID: get("id")}}
	item.From, item.To = get("source"), get("target")
	item.Undirected = get("type") != "directed" && (get("type") != "" || r.undirected)
	if kind := get("kind"); kind != "" {
		item.Types = []string{kind}
	}
	group := get("pid")
	if len(r.open) > 0 && item.class == "node" {
		group = cmp.Or(group, r.open[len(r.open)-1].ID)
	}
	set := func(name, text string, declared *schema.Type) {
		if text != "" {
			name = r.ownName(item.class, name)
			r.itemsOf(item.class).Declare(name, declared, "")
			mayBeNumber := declared != schema.StringType
			item.Fields = append(item.Fields, records.Field{Name: name, Text: text, Number: mayBeNumber})
		}
	}
	set("label", get("label"), schema.StringType)
	set("group", group, schema.StringType)
	set(weight, get(weight), schema.FloatType)
	set("start", cmp.Or(get("start"), get("startopen")), nil)
	set("end", cmp.Or(get("end"), get("endopen")), nil)
	set("timestamp", get("timestamp"), nil)
	item.Fields = append(item.Fields, spellsOf(get("timestamps"), get("intervals"))...)
	r.open = append(r.open, item)
}

// ownName keeps what an element says of itself, such as its start, apart from a declared attribute of that title.
func (r *reader) ownName(class, name string) string {
	if r.titles[class+" "+name] {
		return class + "." + name
	}
	return name
}

// readGroup reads values, times or parents. Values that change over time become a list, with their times in lists
// beside it.
func (r *reader) readGroup(item *openItem, group xmlfile.Element) error {
	lists := map[string][]records.Value{}
	var names []string
	for e := range group.Descendants {
		name, entry := group.Name, timesOf(e)
		switch e.Name {
		case "parent":
			entry = records.Value{Kind: records.Text, Text: e.Attribute("for")}
		case "attvalue":
			id := cmp.Or(e.Attribute("for"), e.Attribute("id"))
			a, declared := r.attributes[item.class+" "+id]
			if !declared {
				a = attribute{Title: id}
			}
			if a.Title == weight && lists[weight] == nil { // it takes the place of the edge's own
				item.Fields = slices.DeleteFunc(item.Fields, func(f records.Field) bool { return f.Name == weight })
			}
			item.Fields = append(item.Fields, a.field(e.Attribute("value")))
			name = a.Title
		}
		if lists[name] == nil {
			names = append(names, name)
		}
		lists[name] = append(lists[name], entry)
	}
	var all records.Value
	for _, name := range names {
		all.Items = append(all.Items, records.Value{Kind: records.List, Key: name, Items: lists[name]})
	}
	item.Fields = append(item.Fields, all.Fields()...)
	if len(item.Fields) > records.MaxValues {
		return fmt.Errorf("line %d: an element has more than the limit of %d values", item.Line, records.MaxValues)
	}
	return nil
}
