package results

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
	"striate/schema"
)

func allEntities(g *graph.Graph, union *engine.Union) bitset.Set {
	all := bitset.New(g.EntityCount())
	for _, set := range union.Entities {
		all.Or(set)
	}
	return all
}

// isLimited reports whether the limit applies to a format that counts items, to which a union is one.
func (e *exporter) isLimited() bool { return e.Limit > 0 && e.Answer != engine.AnswerUnion }

// subgraph is the union of the items that are exported.
func (e *exporter) subgraph(ctx context.Context) (union *engine.Union, err error) {
	if e.isLimited() {
		union, e.summary, err = e.firstItems(ctx)
		return union, err
	}
	if e.summary.Items, err = e.result.Count(ctx, engine.AnswerUnion); err != nil {
		return nil, err
	}
	return e.result.Union(ctx)
}

// firstItems returns the union of the items within the limit. It works on a copy, so that they do not count as exported.
func (e exporter) firstItems(ctx context.Context) (*engine.Union, Summary, error) {
	union := &engine.Union{Rels: bitset.New(e.result.Graph.RelCount())}
	for range e.result.Tags {
		union.Entities = append(union.Entities, bitset.New(e.result.Graph.EntityCount()))
	}
	_, err := e.rows(ctx, items{e.result, e.Answer}, func(row *Row) {
		for i, entity := range row.Item.Entities {
			if entity != graph.NoEntity {
				union.Entities[i].Add(entity)
			}
		}
		for _, r := range relsIn(row.Item) {
			union.Rels.Add(r)
		}
	})
	return union, e.summary, err
}

// graphML writes the reported entities and relationships, and the entities inside paths, with the schema
// and the ids that let the importer read them back.
func (e *exporter) graphML(ctx context.Context) error {
	g := e.result.Graph
	union, err := e.subgraph(ctx)
	if err != nil {
		return err
	}
	nodes := allEntities(g, union)
	for r := range union.Rels.All() {
		from, to := g.Ends(r)
		nodes.Add(from)
		nodes.Add(to)
	}
	schemaJSON, err := g.Schema.MarshalJSON()
	if err != nil {
		return err
	}
	e.print(`<?xml version="1.0" encoding="UTF-8"?>`, "\n", `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	for _, key := range [][4]string{
		{"schema", "graph", "striate.schema", "string"}, {"truncated", "graph", "striate.truncated", "boolean"},
		{"labelV", "node", "labelV", "string"}, {"idV", "node", "striate.id", "string"},
		{"label", "node", "striate.name", "string"}, {"tags", "node", "striate.tags", "string"},
		{"labelE", "edge", "labelE", "string"}, {"idE", "edge", "striate.id", "string"},
	} {
		e.key(key[0], key[1], key[2], key[3])
	}
	nodeKeys := e.propertyKeys("node", entitiesOf(g), nodes)
	edgeKeys := e.propertyKeys("edge", relsOf(g), union.Rels)
	e.print(`<graph edgedefault="directed">`, "\n", data("schema", string(schemaJSON)), "\n")
	e.print(data("truncated", strconv.FormatBool(e.summary.Truncated)), "\n")
	for node := range nodes.All() {
		e.node(node, union, nodeKeys)
		if err := e.alive(ctx); err != nil {
			return err
		}
	}
	for r := range union.Rels.All() {
		e.edge(r, edgeKeys)
		if err := e.alive(ctx); err != nil {
			return err
		}
	}
	e.print("</graph>\n</graphml>\n")
	return nil
}

// abortGraphML leaves the document open, so that no reader can take it for an answer.
func (e *exporter) abortGraphML(notice string) { e.print(xmlText(notice), "\n") }

func (e *exporter) key(id, domain, name, attributeType string) {
	e.print(`<key id="`, id, `" for="`, domain, `" attr.name="`, xmlText(name), `" attr.type="`, attributeType, `"/>`, "\n")
}

// propertyKeys declares a key for each property name of the types that are present, and returns their ids by name.
func (e *exporter) propertyKeys(domain string, of things, present bitset.Set) map[string]string {
	var names []string
	attributeTypes := map[string]string{}
	for _, number := range of.typesIn([]bitset.Set{present}) {
		for _, p := range of.properties(number) {
			own := map[schema.Kind]string{schema.Int: "long", schema.Float: "double"}[p.Type.Kind]
			if earlier, seen := attributeTypes[p.Name]; !seen {
				names = append(names, p.Name)
			} else if earlier != own {
				own = ""
			}
			attributeTypes[p.Name] = own
		}
	}
	ids := map[string]string{}
	for i, name := range names {
		ids[name] = fmt.Sprint(domain, i)
		e.key(ids[name], domain, name, cmp.Or(attributeTypes[name], "string"))
	}
	return ids
}

func (e *exporter) node(node graph.Entity, union *engine.Union, keys map[string]string) {
	g := e.result.Graph
	tags := slices.Clone(e.result.Tags)
	tags = slices.DeleteFunc(tags, func(tag string) bool { return !union.Entities[slices.Index(e.result.Tags, tag)].Has(node) })
	e.print(fmt.Sprintf(`<node id="n%d">`, node), data("labelV", g.Schema.Entity(g.EntityType(node)).Name))
	e.print(data("idV", g.EntityID(node)), data("label", EntityName(g, node)), data("tags", strings.Join(tags, " ")))
	e.propertyData(entitiesOf(g), node, keys)
	e.print("</node>\n")
}

func (e *exporter) edge(r graph.Rel, keys map[string]string) {
	g := e.result.Graph
	from, to := g.Ends(r)
	t := g.Schema.Relationship(g.RelType(r))
	e.print(fmt.Sprintf(`<edge id="e%d" source="n%d" target="n%d" directed="%t">`, r, from, to, t.Directional))
	e.print(data("labelE", t.Name), data("idE", g.RelID(r)))
	e.propertyData(relsOf(g), r, keys)
	e.print("</edge>\n")
}

func (e *exporter) propertyData(of things, thing uint32, keys map[string]string) {
	of.eachProperty(thing, func(p schema.Property, v schema.Value) {
		if !v.IsNull() {
			e.print(data(keys[p.Name], valuetext.Spell(p.Type, v)))
		}
	})
}

func data(key, text string) string { return `<data key="` + key + `">` + xmlText(text) + "</data>" }

// xmlText escapes markup and all that could steer a terminal. What XML cannot hold at all is spelled out.
func xmlText(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff:
			out.WriteString(safetext.Visible(string(r)))
		case safetext.Hidden(r) || strings.ContainsRune(`<>&"`, r):
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
