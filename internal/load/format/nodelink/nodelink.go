// Package nodelink reads a graph as one JSON object with a list of nodes and a list of links.
package nodelink

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/nodeedge"
	"striate/internal/load/records"
)

// Format is the node-link JSON of NetworkX and D3, and its kin from Cytoscape, Graphology, vis.js and JGF.
var Format = format.Format{Extensions: records.JSONExtensions, Claims: claims, Read: read}

// holders are the keys under which the lists may be.
var holders = []string{"graph", "elements", "data"}

// listAt says whether a path is that of the nodes or of the links.
func listAt(path string) (nodes, links bool) {
	holder, name, nested := strings.Cut(path, ".")
	if !nested || !slices.Contains(holders, holder) {
		name = path
	}
	return name == "nodes" || name == "vertices", name == "links" || name == "edges"
}

func claims(in *format.Input) bool {
	start := records.Peek(in)
	top := start.First
	for _, holder := range holders {
		top = top.Inline(holder)
	}
	return !start.Several && top.Kind == records.Object && slices.ContainsFunc(top.Items, func(m records.Value) bool {
		nodes, links := listAt(m.Key)
		return m.Kind == records.List && (nodes || links && len(m.Items) > 0 && endKeys(unwrap(m.Items[0])) != nil)
	})
}

type reader struct {
	*nodeedge.Graph
	ids        []string       // by place in the list
	byName     map[string]int // the places of nodes that have no id; -1 for a name that two have
	undirected bool           // the links that do not say
	ownWay     bool           // some link says for itself
	textIDs    bool           // every node has an id that is text
	textEnds   bool           // some end is
	leftOut    []string
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	r := &reader{Graph: nodeedge.New(in.File), byName: map[string]int{}, textIDs: true}
	splits := func(path string) bool {
		nodes, links := listAt(path)
		return nodes || links || path == "adjacency"
	}
	if err := (records.JSON{Splits: splits, Visit: r.visit}).Read(ctx, in, sink); err != nil {
		return err
	}
	if len(r.leftOut) > 0 {
		sink.Warn("%s: only its nodes and links are loaded, not %.200s", in.Name, strings.Join(r.leftOut, ", "))
	}
	if r.endsArePlaces() {
		sink.Note("%s: the ends of links are read as places in the list of nodes, from 0", in.Name)
	}
	r.ReviseEdges(func(e *nodeedge.Item) {
		e.From, e.To = r.idAt(e.From), r.idAt(e.To)
		e.Undirected = e.Undirected || r.undirected && !r.ownWay
	})
	r.AddTo(sink, "node-link JSON")
	return nil
}

func (r *reader) visit(path string, v records.Value) error {
	switch nodes, links := listAt(path); {
	case nodes:
		return r.addNode(unwrap(v))
	case links:
		return r.addLink(unwrap(v))
	case path != "":
		return errors.New("it is NetworkX's adjacency data; write the graph with node_link_data instead")
	}
	for _, holder := range holders {
		v = v.Inline(holder)
	}
	r.undirected = v.Get("directed").Text == "false" || v.Get("options", "type").Text == "undirected"
	for _, member := range v.Items {
		if member.Kind == records.List && len(member.Items) > 0 {
			r.leftOut = append(r.leftOut, member.Key)
		}
	}
	return nil
}

// unwrap takes out the properties that some programs keep in an object of their own.
func unwrap(v records.Value) records.Value {
	for _, key := range []string{"data", "attributes", "properties", "metadata"} {
		shadows := slices.ContainsFunc(v.Get(key).Items, func(m records.Value) bool {
			return slices.Contains([]string{"id", "source", "target", "from", "to"}, m.Key) && v.Has(m.Key)
		})
		if !shadows {
			v = v.Inline(key)
		}
	}
	return v
}

// idOf also takes a tuple, as NetworkX writes one, and a whole node, as D3 leaves at the ends after a layout.
func idOf(v records.Value) string {
	switch {
	case v.Has("id"):
		return idOf(v.Get("id"))
	case v.Has("index"):
		return v.Get("index").Text
	case len(v.Items) > 0:
		return v.String()
	}
	return v.Text
}

func (r *reader) addNode(v records.Value) error {
	node, id := nodeedge.Item{Line: v.Line}, v
	if v.Kind == records.Object {
		key := "id"
		if !v.Has(key) {
			key = "key"
		}
		id, node.Fields = v.Get(key), v.Without(key).Fields()
	}
	node.ID, r.textIDs = idOf(id), r.textIDs && id.Kind == records.Text
	if id.Kind == records.Null {
		node.ID = strconv.Itoa(len(r.ids))
		name := cmp.Or(v.Get("name").Text, v.Get("label").Text)
		if _, taken := r.byName[name]; taken {
			r.byName[name] = -1
		} else if name != "" {
			r.byName[name] = len(r.ids)
		}
	}
	r.ids = append(r.ids, node.ID)
	return r.Nodes.Add(node)
}

func endKeys(v records.Value) []string {
	for _, keys := range [][]string{{"source", "target"}, {"from", "to"}, {"src", "dst"}} {
		if v.Has(keys...) {
			return keys
		}
	}
	return nil
}

func (r *reader) addLink(v records.Value) error {
	ends, keys := v.Items, endKeys(v)
	link := nodeedge.Item{Line: v.Line, ID: v.Get("id").Text}
	switch {
	case keys != nil:
		ends = []records.Value{v.Get(keys[0]), v.Get(keys[1])}
		link.Fields = v.Without(keys[0], keys[1], "id", "directed", "undirected").Fields()
	case v.Kind != records.List || len(ends) != 2:
		return records.Fault(`a link needs a "source" and a "target"`)
	}
	link.From, link.To = idOf(ends[0]), idOf(ends[1])
	link.Undirected = v.Get("directed").Text == "false" || v.Get("undirected").Text == "true"
	r.ownWay = r.ownWay || v.Get("directed").Text == "true"
	r.textEnds = r.textEnds || ends[0].Kind != records.Number || ends[1].Kind != records.Number
	return r.Edges.Add(link)
}

// endsArePlaces reports whether the links are D3's older kind. Ends such as 1 beside ids such as "1" are not.
func (r *reader) endsArePlaces() bool {
	return r.textIDs && !r.textEnds && len(r.ids) > 0 && r.Edges.Len() > 0
}

func (r *reader) idAt(end string) string {
	if place, known := r.byName[end]; known && r.textEnds && place >= 0 {
		return r.ids[place]
	}
	if place, err := strconv.Atoi(end); err == nil && r.endsArePlaces() && place >= 0 && place < len(r.ids) {
		return r.ids[place]
	}
	return end
}
