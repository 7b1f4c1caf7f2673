package graphml

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
	"striate/schema"
)

func (r *reader) readData(start xml.StartElement) error {
	item, id := r.inside(0), xmlfile.Attribute(start, "key")
	key, declared := r.keys[item.kind+" "+id]
	if !declared {
		key.Name = id
	}
	if item.kind == "graph" && !strings.HasPrefix(key.Name, ownKeys) {
		return r.decoder.Skip() // yEd keeps its pictures there
	}
	data, err := r.decoder.Element(start)
	switch text := data.OwnText(); {
	case err != nil:
		return err
	case item.kind == "graph":
		r.about[key.Name] = text
	case len(item.Fields) > table.MaxColumns:
		return table.TooManyColumns(r.file.Name, item.Line)
	case key.Drawing != "":
		item.drawn = cmp.Or(item.drawn, drawnLabel(data))
	case slices.ContainsFunc(data.Children, func(e xmlfile.Element) bool { return e.Name != "" }):
		item.readNested(key.Name, data)
	case strings.TrimSpace(text) == "" && key.Type != "string":
	default:
		r.readText(item, key, text)
	}
	if item.drawn != "" && !item.has("label") {
		r.itemsOf(item.kind).Declare("label", schema.StringType, "")
	}
	return nil
}

func (r *reader) readText(item *openItem, key dataKey, text string) {
	isLabels := item.kind == "node" && key.Name == "labels"
	switch {
	case key.Name == typeKeys[item.kind]:
		item.setType(text)
	case isLabels && strings.HasPrefix(text, ":") && (item.Types == nil || slices.Equal(item.Types, apocLabels(text))):
		item.Types = apocLabels(text)
	case item.kind == "edge" && key.Name == "label" && slices.Equal(item.Types, []string{text}): // as APOC repeats it
	case isLabels:
		r.Nodes.Declare(key.Name, key.declared(), "")
		item.set(key.Name, text)
	default:
		item.set(key.Name, text)
	}
}

// drawnLabel returns the first label of a drawing, as yEd and yEd Live write one.
func drawnLabel(drawing xmlfile.Element) string {
	for e := range drawing.Descendants {
		if strings.HasSuffix(e.Name, "Label") || e.Name == "Label.Text" {
			if text := cmp.Or(strings.TrimSpace(e.OwnText()), e.Attribute("Text")); text != "" {
				return text
			}
		}
	}
	return ""
}

func (i *openItem) readNested(name string, data xmlfile.Element) {
	label := drawnLabel(data)
	i.drawn = cmp.Or(i.drawn, label)
	for _, e := range data.Children {
		switch {
		case e.Name == "MaltegoEntity" || e.Name == "MaltegoLink":
			i.readMaltego(e)
		case e.Name == "" || strings.HasSuffix(e.Name, "Renderer") || label != "":
		default:
			i.flatten(name+"."+e.Name, e)
		}
	}
	i.set(name, strings.TrimSpace(data.OwnText()))
}

// readMaltego takes a node's first property for its label too: each of Maltego's types calls its main one differently.
func (i *openItem) readMaltego(thing xmlfile.Element) {
	i.setType(strings.TrimPrefix(thing.Attribute("type"), "maltego."))
	for e := range thing.Descendants {
		if e.Name != "Property" {
			continue
		}
		for value := range e.Descendants {
			i.set(e.Attribute("name"), value.OwnText())
			if i.kind == "node" {
				i.drawn = cmp.Or(i.drawn, value.OwnText())
			}
		}
	}
}

// flatten makes a field of each attribute and text, named by its path.
func (i *openItem) flatten(path string, e xmlfile.Element) {
	const longest = 256
	path = strings.ToValidUTF8(path[:min(len(path), longest)], "")
	for _, a := range e.Attributes() {
		i.set(path+"."+a.Name.Local, a.Value)
	}
	i.set(path, strings.TrimSpace(e.OwnText()))
	for _, child := range e.Children {
		if child.Name != "" {
			i.flatten(path+"."+child.Name, child)
		}
	}
}
