// Package gml reads the Graph Modelling Language.
package gml

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"striate/internal/load/format"
	"striate/internal/load/nodeedge"
	"striate/internal/load/records"
	"striate/schema"
)

// Format is GML, as NetworkX, igraph, Gephi and yEd write it.
var Format = format.Format{Extensions: []string{".gml"}, Claims: claims, Read: read}

// start allows for comments, and for keys such as Creator and Version, before the graph.
var start = regexp.MustCompile(`^(\s*(#.*\n|\w+\s+("[^"]*"|[-+.\w]+)))*\s*graph\s*\[`)

func claims(in *format.Input) bool { return start.Match(in.Head[:min(len(in.Head), 16<<10)]) }

type reader struct {
	*nodeedge.Graph
	*parser
	graphs   int
	directed bool
	drawn    bool
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	r := &reader{Graph: nodeedge.New(in.File)}
	err := in.ReadText(ctx, sink, func(text io.Reader) error {
		r.parser = &parser{text: bufio.NewReader(text), line: 1}
		if err := r.pairs(false, r.readTop); err != nil {
			return fmt.Errorf("line %d: %w", r.line, err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if r.drawn {
		sink.Note("%s: the graphics of its drawing are left out", in.Name)
	}
	r.ReviseEdges(func(e *nodeedge.Item) { e.Undirected = !r.directed })
	r.AddTo(sink, "GML")
	return nil
}

func (r *reader) readTop(key string) error {
	if key != "graph" {
		_, err := r.record()
		return err
	}
	r.graphs++
	if r.graphs > 1 {
		return errors.New("a second graph starts here; save each in a file of its own")
	}
	if next, err := r.token(); err != nil || next.kind != opening {
		return cmp.Or(err, errors.New("not GML: a [ must follow graph"))
	}
	return r.pairs(true, r.readPart)
}

func (r *reader) readPart(key string) error {
	v, err := r.record()
	if err != nil {
		return err
	}
	item := nodeedge.Item{Line: v.Line, ID: v.Get("id").Text}
	switch key {
	case "directed":
		r.directed = v.Text != "0"
	case "node":
		item.Fields = r.fieldsOf(v, r.Nodes, "id")
		return r.Nodes.Add(item)
	case "edge":
		item.From, item.To = v.Get("source").Text, v.Get("target").Text
		item.Fields = r.fieldsOf(v, r.Edges, "id", "source", "target")
		return r.Edges.Add(item)
	}
	return nil
}

// listStart is how NetworkX tells a list of one item from the item.
const listStart = "_networkx_list_start"

func (r *reader) fieldsOf(v records.Value, items *nodeedge.Items, keys ...string) []records.Field {
	r.drawn = r.drawn || v.Has("graphics")
	fields := v.Without(append(keys, "graphics", "LabelGraphics")...).Fields()
	for i, f := range fields {
		if i > 0 && fields[i-1].Text == listStart && fields[i-1].Name == f.Name {
			fields[i] = records.ListOf(f.Name, []string{f.Text})
		}
		if f.Name == "label" {
			items.Declare(f.Name, schema.StringType, "")
		}
	}
	return slices.DeleteFunc(fields, func(f records.Field) bool { return f.Text == listStart })
}
