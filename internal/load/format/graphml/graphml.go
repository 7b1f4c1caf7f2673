// Package graphml reads GraphML.
package graphml

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/nodeedge"
	"striate/internal/load/records"
	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
	"striate/schema"
)

// Format is GraphML, as NetworkX, Gephi, yEd, TinkerPop, Neo4j, Maltego and Striate write it.
var Format = format.Format{
	Extensions: []string{".graphml", ".xml"},
	Claims:     func(in *format.Input) bool { return xmlfile.HasRoot(in, "graphml") },
	Read:       read,
}

// dataKey declares a property.
type dataKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Type    string `xml:"attr.type,attr"`
	List    string `xml:"attr.list,attr"`
	Drawing string `xml:"yfiles.type,attr"`
	Default string `xml:"default"`
}

// openItem is a graph, node or edge whose end has yet to come.
type openItem struct {
	nodeedge.Item
	kind  string
	drawn string // the text on its shape or line
}

// reader turns a document into a table of nodes and a table of edges.
type reader struct {
	*nodeedge.Graph
	file     *table.File
	decoder  *xmlfile.Decoder
	keys     map[string]dataKey // by kind and id
	defaults map[string]string  // of the types, by kind
	open     []*openItem
	ports    int
	about    map[string]string // what an export of ours says of itself
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	r := &reader{Graph: nodeedge.New(in.File), file: in.File}
	r.keys, r.defaults, r.about = map[string]dataKey{}, map[string]string{}, map[string]string{}
	err := xmlfile.Read(ctx, in, sink, func(d *xmlfile.Decoder) error {
		r.decoder = d
		return d.Walk(r.start, r.end)
	})
	if err != nil {
		return err
	}
	if r.ports > 0 {
		sink.Warn("%s: the data of %s is left out", in.Name, format.Count(r.ports, "port", "ports"))
	}
	if r.about[truncatedKey] == "true" {
		sink.Warn("%s holds only part of an answer: it was exported with a limit", in.Name)
	}
	if r.about[schemaKey] == "" || !adoptExport(ctx, r, sink) {
		r.AddTo(sink, "GraphML")
	}
	return nil
}

func (r *reader) itemsOf(kind string) *nodeedge.Items {
	if kind == "node" {
		return r.Nodes
	}
	return r.Edges
}

// inside returns the item that is open that many levels up, or else the document.
func (r *reader) inside(levels int) *openItem {
	if i := len(r.open) - 1 - levels; i >= 0 {
		return r.open[i]
	}
	return &openItem{kind: "graph"}
}

func (r *reader) start(element xml.StartElement) error {
	attribute := func(name string) string { return xmlfile.Attribute(element, name) }
	item := &openItem{kind: element.Name.Local, Item: nodeedge.Item{Line: r.decoder.Line(), ID: attribute("id")}}
	switch item.kind {
	case "key":
		return r.readKey(element)
	case "data":
		return r.readData(element)
	case "port":
		port, err := r.decoder.Element(element)
		if slices.ContainsFunc(port.Children, func(e xmlfile.Element) bool { return e.Name != "" }) {
			r.ports++
		}
		return err
	case "hyperedge":
		return fmt.Errorf("line %d: a hyperedge joins more than two nodes, which a link cannot; "+
			"export it as a node with an edge to each", item.Line)
	case "locator":
		return fmt.Errorf("line %d: a locator says that a part of the graph is in another file; "+
			"export the graph as one file", item.Line)
	case "graph":
		item.Undirected = attribute("edgedefault") == "undirected"
	case "node":
		item.Types = apocLabels(attribute("labels"))
		if group := r.inside(1); group.kind == "node" {
			r.Nodes.Declare("group", schema.StringType, "")
			item.set("group", group.ID)
		}
	case "edge":
		item.From, item.To, item.Undirected = attribute("source"), attribute("target"), r.inside(0).Undirected
		if directed, err := strconv.ParseBool(strings.TrimSpace(attribute("directed"))); err == nil {
			item.Undirected = !directed
		}
		item.setType(attribute("label"))
		item.set("sourceport", attribute("sourceport"))
		item.set("targetport", attribute("targetport"))
	default:
		return nil
	}
	r.open = append(r.open, item)
	return nil
}

func (r *reader) end(name string) error {
	item := r.inside(0)
	if len(r.open) == 0 || item.kind != name {
		return nil
	}
	r.open = r.open[:len(r.open)-1]
	if name == "graph" {
		return nil
	}
	if item.Types == nil {
		item.setType(r.defaults[name])
	}
	if item.drawn != "" && !item.has("label") {
		item.set("label", item.drawn)
	}
	return r.itemsOf(name).Add(item.Item)
}

func (i *openItem) set(name, text string) {
	if text != "" {
		i.Fields = append(i.Fields, records.Field{Name: name, Text: text})
	}
}

func (i *openItem) has(name string) bool {
	return slices.ContainsFunc(i.Fields, func(f records.Field) bool { return f.Name == name })
}

func (i *openItem) setType(name string) {
	if name != "" {
		i.Types = []string{name}
	}
}

// apocLabels reads :Person:Director.
func apocLabels(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimPrefix(text, ":"), ":")
}

// typeKeys are TinkerPop's.
var typeKeys = map[string]string{"node": "labelV", "edge": "labelE"}

func (r *reader) readKey(element xml.StartElement) error {
	var key dataKey
	if err := xmlfile.Decode(r.decoder, element, &key); err != nil {
		return err
	}
	if len(r.keys) > table.MaxColumns {
		return fmt.Errorf("line %d: there are more than the limit of %d keys", r.decoder.Line(), table.MaxColumns)
	}
	key.Name = cmp.Or(key.Name, key.ID)
	for _, kind := range []string{"node", "edge", "graph"} {
		if key.For != kind && key.For != "all" && key.For != "" {
			continue
		}
		r.keys[kind+" "+key.ID] = key
		switch {
		case key.Name == typeKeys[kind]:
			r.defaults[kind] = key.Default
		case kind == "graph" || key.Drawing != "" || strings.HasPrefix(key.Name, "Maltego"):
		case key.Name == "labels" && kind == "node" && key.Default == "": // its values show whether it is a property
		default:
			r.itemsOf(kind).Declare(key.Name, key.declared(), key.Default)
		}
	}
	return nil
}

func (k dataKey) declared() *schema.Type {
	if k.List != "" {
		return schema.Of(schema.List, layout.DeclaredTypes[k.List])
	}
	return layout.DeclaredTypes[k.Type]
}
