// Package graphml reads GraphML.
package graphml

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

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

// openItem is a graph, node or edge that is open.
type openItem struct {
	kind       string
	line       int
	cells      []string
	undirected bool
}

// reader turns a document into a table of nodes and a table of edges.
type reader struct {
	file         *table.File
	decoder      *xml.Decoder
	pieces       *table.Pieces
	keys         map[string]dataKey
	nodes, edges *itemTable
	open         []*openItem
	depth        int
	about        map[string]string // what an export of ours says of itself
}

const maxXMLDepth = 1000

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']((?i:iso|windows|cp|koi|shift|euc|gb|big)[^"']*)`)

// Format is GraphML, as NetworkX, Gephi, yEd, TinkerPop, Neo4j and Striate write it.
var Format = format.Format{Extensions: []string{".graphml", ".xml"}, Claims: claims, Read: read}

func claims(in *format.Input) bool {
	return bytes.HasPrefix(in.Head, []byte("<")) && bytes.Contains(in.Head, []byte("graphml"))
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	file := in.File
	if m := declaredEncoding.FindSubmatch(in.Head); m != nil {
		if err := in.Text.Declare(string(m[1])); err != nil {
			return file.Wrap(err)
		}
	}
	source, err := in.Text.Open()
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	r := &reader{file: file, pieces: table.NewPieces(file, source), about: map[string]string{}, keys: map[string]dataKey{}, nodes: newNodeTable(), edges: newEdgeTable()}
	r.decoder = xml.NewDecoder(r.pieces)
	r.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for n := 0; err == nil; n++ {
		if err = r.step(); n%10_000 == 0 {
			sink.Progress(file)
			err = cmp.Or(ctx.Err(), err)
		}
	}
	if err != io.EOF { //nolint:errorlint // the decoder returns it bare
		return file.Wrap(err)
	}
	if r.about[truncatedKey] == "true" {
		sink.Warn("%s holds only part of an answer: it was exported with a limit", file.Name)
	}
	if r.about[schemaKey] == "" || !adoptExport(ctx, r, sink) {
		sink.AddLayout(r.nodes.layout(file, layout.PlainEntity))
		sink.AddLayout(r.edges.layout(file, layout.PlainLink))
	}
	return nil
}

func (r *reader) line() int {
	line, _ := r.decoder.InputPos()
	return line
}

func (r *reader) token() (xml.Token, error) {
	token, err := r.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if r.depth++; r.depth > maxXMLDepth {
			return nil, fmt.Errorf("line %d: elements are nested more than the limit of %d deep", r.line(), maxXMLDepth)
		}
	case xml.EndElement:
		r.depth--
	}
	return token, err
}

func (r *reader) step() error {
	r.pieces.Next(r.line())
	token, err := r.token()
	switch token := token.(type) {
	case xml.StartElement:
		return r.start(token)
	case xml.EndElement:
		if last := len(r.open) - 1; last >= 0 && r.open[last].kind == token.Name.Local {
			item := r.open[last]
			if r.open = r.open[:last]; item.kind != "graph" {
				r.tableOf(item.kind).add(item)
			}
		}
	}
	return err
}

func (r *reader) tableOf(kind string) *itemTable {
	if kind == "node" {
		return r.nodes
	}
	return r.edges
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *reader) start(element xml.StartElement) error {
	item := &openItem{kind: element.Name.Local, line: r.line()}
	switch item.kind {
	case "key":
		r.depth--
		return r.readKey(element)
	case "data":
		return r.readData(attribute(element, "key"))
	case "hyperedge":
		return fmt.Errorf("line %d: a hyperedge joins more than two nodes, which a link cannot", item.line)
	case "graph":
		item.undirected = attribute(element, "edgedefault") == "undirected"
	case "node":
		item.cells = []string{attribute(element, "id"), attribute(element, "labels")}
		if n := len(r.open); n >= 2 && r.open[n-2].kind == "node" {
			r.nodes.set(item, dataKey{Name: "group", Type: "string"}, r.open[n-2].cells[0])
		}
	case "edge":
		direction := "directed"
		if own := attribute(element, "directed"); own == "false" || own == "" && len(r.open) > 0 && r.open[len(r.open)-1].undirected {
			direction = "undirected"
		}
		item.cells = []string{attribute(element, "id"), attribute(element, "label"), attribute(element, "source"), attribute(element, "target"), direction}
	default:
		return nil
	}
	r.open = append(r.open, item)
	return nil
}

func (r *reader) readKey(element xml.StartElement) error {
	var key dataKey
	if err := r.decoder.DecodeElement(&key, &element); err != nil {
		return err
	}
	if key.Name = cmp.Or(key.Name, key.ID); key.Drawing != "" {
		key = dataKey{ID: key.ID, For: key.For, Name: "label", Type: "string", Drawing: key.Drawing}
	}
	for _, kind := range []string{"node", "edge", "graph"} {
		if key.For == kind || key.For == "all" || key.For == "" {
			if r.keys[kind+" "+key.ID] = key; kind != "graph" && key.Drawing == "" {
				r.tableOf(kind).column(key)
			}
		}
	}
	return nil
}

func (r *reader) readData(id string) error {
	item := &openItem{kind: "graph"}
	if len(r.open) > 0 {
		item = r.open[len(r.open)-1]
	}
	key, declared := r.keys[item.kind+" "+id]
	if !declared {
		key.Name = id
	}
	text, err := r.readText(item.kind == "graph" && !strings.HasPrefix(key.Name, ownKeys))
	switch {
	case len(text) > table.MaxCell:
		return table.CellTooLong(r.file.Name, r.line())
	case item.kind != "graph":
		r.tableOf(item.kind).set(item, key, text)
	case strings.HasPrefix(key.Name, ownKeys):
		r.about[key.Name] = text
	}
	if len(r.nodes.header)+len(r.edges.header) > table.MaxColumns {
		return fmt.Errorf("line %d: there are more than the limit of %d keys", r.line(), table.MaxColumns)
	}
	return err
}

// readText reads to the end of a data element. Of a drawing, as yEd writes one, it takes the first label.
func (r *reader) readText(discard bool) (string, error) {
	var own strings.Builder
	label, inLabel, drawing := "", false, false
	for depth := r.depth; r.depth >= depth; {
		if discard {
			r.pieces.Next(r.line())
		}
		token, err := r.token()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			drawing, inLabel = true, label == "" && strings.HasSuffix(token.Name.Local, "Label") || label == "" && token.Name.Local == "Label.Text"
		case xml.EndElement:
			inLabel = false
		case xml.CharData:
			if inLabel {
				label += strings.TrimSpace(string(token))
			} else if !drawing && !discard {
				own.Write(token)
			}
		}
	}
	if drawing {
		return label, nil
	}
	return own.String(), nil
}
