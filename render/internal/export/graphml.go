package export

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/lang/valuetext"
	"striate/internal/text/safetext"
	"striate/schema"
)

// ownKeys is what GraphML has no place for: id, domain, name and type.
var ownKeys = [][4]string{
	{"schema", "graph", "striate.schema", "string"}, {"truncated", "graph", "striate.truncated", "boolean"},
	{"labelV", "node", "labelV", "string"}, {"idV", "node", "striate.id", "string"},
	{"label", "node", "striate.name", "string"}, {"tags", "node", "striate.tags", "string"},
	{"originV", "node", "striate.origin", "string"},
	{"labelE", "edge", "labelE", "string"}, {"idE", "edge", "striate.id", "string"},
	{"directed", "edge", "striate.directed", "boolean"}, {"originE", "edge", "striate.origin", "string"},
}

// graphMLWriter writes a subgraph.
type graphMLWriter struct {
	*exporter
	schema             *schema.Schema
	nodeKeys, edgeKeys map[int][]string // by type, and beside its properties
	nodes              map[engine.Ref]int
	edges              int
}

// graphML writes the reported entities and relationships, and the entities inside paths, with the schema
// and the ids that let the importer read them back.
func (e *exporter) graphML(ctx context.Context) error {
	part, err := e.subgraph(ctx)
	if err != nil {
		return err
	}
	entityTypes, linkTypes, err := part.types(ctx)
	if err != nil {
		return err
	}
	inPaths, err := endsInPaths(ctx, part)
	if err != nil {
		return err
	}
	for _, ref := range inPaths {
		entityTypes = append(entityTypes, ref.Type)
	}
	w := &graphMLWriter{exporter: e, schema: e.report.Schema, nodes: map[engine.Ref]int{}}
	if err := w.begin(distinct(entityTypes), distinct(linkTypes)); err != nil {
		return err
	}
	if err := part.eachEntity(ctx, w.node); err != nil {
		return err
	}
	if err := w.otherNodes(ctx, inPaths); err != nil {
		return err
	}
	if err := part.eachLink(ctx, false, w.edge); err != nil {
		return err
	}
	e.print("</graph>\n</graphml>\n")
	return nil
}

func distinct(types []int) []int {
	slices.Sort(types)
	return slices.Compact(types)
}

func (e *exporter) subgraph(ctx context.Context) (subgraph, error) {
	if !e.isLimited() {
		return allMatches{e}, e.countUnion(ctx)
	}
	first, err := e.readFirstMatches(ctx)
	e.summary = first.summary
	return first, err
}

func endsInPaths(ctx context.Context, part subgraph) (ends []engine.Ref, err error) {
	seen := map[engine.Ref]bool{}
	err = part.eachLink(ctx, true, func(link *engine.Link) {
		for _, end := range []engine.Ref{link.From.Ref, link.To.Ref} {
			if !seen[end] {
				seen[end], ends = true, append(ends, end)
			}
		}
	})
	return ends, err
}

// abortGraphML leaves the document open, so that no reader can take it for an answer.
func (e *exporter) abortGraphML(notice string) { e.print(xmlText(notice), "\n") }

// begin makes the graph undirected only if all its links are. Readers such as NetworkX refuse a graph that has both
// kinds, so there each edge says in its data whether its direction means anything.
func (w *graphMLWriter) begin(entityTypes, linkTypes []int) error {
	schemaJSON, err := w.schema.MarshalJSON()
	if err != nil {
		return err
	}
	w.print(`<?xml version="1.0" encoding="UTF-8"?>`, "\n")
	w.print(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	for _, key := range ownKeys {
		w.key(key[0], key[1], key[2], key[3])
	}
	w.nodeKeys, w.edgeKeys = w.propertyKeys("node", entityTypes), w.propertyKeys("edge", linkTypes)
	edges, isDirectional := "directed", func(t int) bool { return w.schema.Relationship(t).Directional }
	if len(linkTypes) > 0 && !slices.ContainsFunc(linkTypes, isDirectional) {
		edges = "undirected"
	}
	w.print(`<graph edgedefault="`, edges, `">`, "\n")
	if about := w.attached(); about != nil {
		w.print("<desc>", xmlText(string(about)), "</desc>\n")
	}
	w.data("schema", string(schemaJSON))
	w.print("\n")
	w.data("truncated", strconv.FormatBool(w.summary.Truncated))
	w.print("\n")
	return nil
}

func (w *graphMLWriter) key(id, domain, name, attributeType string) {
	w.print(`<key id="`, id, `" for="`, domain, `"`)
	w.print(` attr.name="`, xmlText(name), `" attr.type="`, attributeType, `"/>`, "\n")
}

// propertyKeys declares a key for each property name of some types, and returns the ids of each type's keys.
func (w *graphMLWriter) propertyKeys(domain string, types []int) map[int][]string {
	var names, attributeTypes []string
	ids := map[int][]string{}
	for _, number := range types {
		for _, p := range sheet.PropertiesOf(w.schema, domain == "edge", number) {
			own := map[schema.Kind]string{schema.Int: "long", schema.Float: "double"}[p.Type.Kind]
			i := slices.Index(names, p.Name)
			if i < 0 {
				i, names, attributeTypes = len(names), append(names, p.Name), append(attributeTypes, own)
			} else if attributeTypes[i] != own {
				attributeTypes[i] = ""
			}
			ids[number] = append(ids[number], fmt.Sprint(domain, i))
		}
	}
	for i, name := range names {
		w.key(fmt.Sprint(domain, i), domain, name, cmp.Or(attributeTypes[i], "string"))
	}
	return ids
}

// otherNodes writes those of some entities that have no node yet.
func (w *graphMLWriter) otherNodes(ctx context.Context, refs []engine.Ref) error {
	const batchSize = 1000
	isWritten := func(ref engine.Ref) bool { _, written := w.nodes[ref]; return written }
	for batch := range slices.Chunk(slices.DeleteFunc(refs, isWritten), batchSize) {
		entities, err := w.answer.Source().Describe(ctx, batch)
		if err := cmp.Or(err, w.alive(ctx)); err != nil {
			return err
		}
		for i := range entities {
			w.node(&entities[i], nil)
		}
	}
	return nil
}

func (w *graphMLWriter) node(e *engine.Entity, tags []string) {
	t, number := w.schema.Entity(e.Type), len(w.nodes)
	w.nodes[e.Ref] = number
	w.print(`<node id="n`, strconv.Itoa(number), `">`)
	w.data("labelV", t.Name)
	w.data("idV", e.ID)
	w.data("label", cell.EntityName(w.schema, e.Type, e.ID, e.Name))
	w.data("tags", strings.Join(tags, " "))
	if e.Origin != "" {
		w.data("originV", e.Origin)
	}
	w.properties(w.nodeKeys[e.Type], t.Properties, e.Properties)
	w.print("</node>\n")
}

func (w *graphMLWriter) edge(link *engine.Link) {
	t, from, to := w.schema.Relationship(link.Type), w.nodes[link.From.Ref], w.nodes[link.To.Ref]
	w.print(`<edge id="e`, strconv.Itoa(w.edges), `"`)
	w.print(` source="n`, strconv.Itoa(from), `" target="n`, strconv.Itoa(to), `">`)
	w.edges++
	w.data("labelE", t.Name)
	w.data("idE", link.ID)
	w.data("directed", strconv.FormatBool(t.Directional))
	if link.Origin != "" {
		w.data("originE", link.Origin)
	}
	w.properties(w.edgeKeys[link.Type], t.Properties, link.Properties)
	w.print("</edge>\n")
}

func (w *graphMLWriter) properties(keys []string, properties []schema.Property, values []schema.Value) {
	for i, v := range values {
		if !v.IsNull() {
			w.data(keys[i], valuetext.Spell(properties[i].Type, v))
		}
	}
}

func (w *graphMLWriter) data(key, text string) {
	w.print(`<data key="`, key, `">`, xmlText(text), "</data>")
}

func isPlain(text string) bool {
	for i := range len(text) {
		if b := text[i]; b < ' ' || b > '~' || b == '<' || b == '>' || b == '&' || b == '"' {
			return false
		}
	}
	return true
}

// xmlText escapes markup and all that could steer a terminal. What XML cannot hold at all is spelled out.
func xmlText(text string) string {
	if isPlain(text) {
		return text
	}
	var out strings.Builder
	for _, r := range safetext.XML(text) {
		if safetext.Hidden(r) || strings.ContainsRune(`<>&"`, r) {
			fmt.Fprintf(&out, "&#%d;", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
