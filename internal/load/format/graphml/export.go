package graphml

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/nodeedge"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
	"striate/schema"
)

// The keys by which an export of ours keeps what GraphML has no place for.
const (
	schemaKey    = "striate.schema"
	idKey        = "striate.id"
	truncatedKey = "striate.truncated"
	ownKeys      = "striate."
)

// export rebuilds the graph that a GraphML file was exported from.
type export struct {
	schema    *schema.Schema
	builder   *graph.Builder
	nodes     map[string]graph.Ref
	typeNames map[string]string // by how the export had to spell them
}

// adoptExport reports false if the file has been changed and no longer fits the schema that it carries.
func adoptExport(ctx context.Context, r *reader, sink format.Sink) bool {
	file := r.file
	g, err := rebuild(ctx, r)
	if err != nil {
		sink.Warn("%s does not fit the schema that it carries, so its types are inferred: %v", file.Name, err)
		return false
	}
	sink.AddGraph(g, file)
	return true
}

func rebuild(ctx context.Context, r *reader) (*graph.Graph, error) {
	s, err := schema.Read([]byte(r.about[schemaKey]))
	if err != nil {
		return nil, err
	}
	e := &export{schema: s, builder: graph.NewBuilder(s.Name, s), nodes: map[string]graph.Ref{}}
	e.typeNames = map[string]string{}
	for _, t := range s.EntityTypes {
		e.typeNames[safetext.XML(t.Name)] = t.Name
	}
	for _, t := range s.RelationshipTypes {
		e.typeNames[safetext.XML(t.Name)] = t.Name
	}
	if err := eachRow(ctx, r.Nodes, e.addNode); err != nil {
		return nil, err
	}
	if err := eachRow(ctx, r.Edges, e.addEdge); err != nil {
		return nil, err
	}
	return e.builder.Build()
}

// exportedRow is a node or an edge.
type exportedRow struct {
	cells  []string
	values map[string]string // by key name
}

func eachRow(ctx context.Context, items *nodeedge.Items, visit func(exportedRow) error) error {
	t := items.Layout("")
	return t.Table.Scan(ctx, func(b *table.Batch) (err error) {
		b.InOrder(func() {
			for i := 0; i < b.Len() && err == nil; i++ {
				row := exportedRow{cells: b.Row(i), values: map[string]string{}}
				for place, c := range t.Columns {
					if c.Role == layout.RoleProperty && row.cells[place] != "" {
						row.values[c.Name] = row.cells[place]
					}
				}
				err = visit(row)
				if err != nil {
					err = fmt.Errorf("line %d: %w", b.Line(i), err)
				}
			}
		})
		return err
	})
}

func (e *export) typeName(row exportedRow) string {
	spelt := row.cells[nodeedge.TypeColumn]
	return cmp.Or(e.typeNames[spelt], spelt)
}

func (e *export) addNode(row exportedRow) error {
	t := e.schema.EntityNamed(e.typeName(row))
	if _, repeated := e.nodes[row.cells[nodeedge.IDColumn]]; t == nil || repeated {
		return fmt.Errorf("the node %q is repeated or of an unknown type", row.cells[nodeedge.IDColumn])
	}
	if t.Number == schema.NullEntity {
		e.nodes[row.cells[nodeedge.IDColumn]] = graph.NullRef
		return nil
	}
	id, values, err := row.read(t.Properties)
	if err == nil {
		e.nodes[row.cells[nodeedge.IDColumn]], err = e.builder.AddEntity(t.Number, id, values...)
	}
	return err
}

func (e *export) addEdge(row exportedRow) error {
	t := e.schema.RelationshipNamed(e.typeName(row))
	from, hasFrom := e.nodes[row.cells[nodeedge.FromColumn]]
	to, hasTo := e.nodes[row.cells[nodeedge.ToColumn]]
	if t == nil || !hasFrom || !hasTo {
		return fmt.Errorf("the edge %q is dangling or of an unknown type", row.cells[nodeedge.IDColumn])
	}
	id, values, err := row.read(t.Properties)
	if err != nil {
		return err
	}
	return e.builder.AddRel(t.Number, id, from, to, values...)
}

func (row exportedRow) read(properties []schema.Property) (id string, values []schema.Value, err error) {
	id = cmp.Or(row.values[idKey], row.cells[nodeedge.IDColumn])
	maps.DeleteFunc(row.values, func(key, _ string) bool { return strings.HasPrefix(key, ownKeys) })
	values, err = row.take("", properties)
	if err != nil {
		return "", nil, err
	}
	if len(row.values) > 0 {
		return "", nil, fmt.Errorf("the schema has no property %q", slices.Min(slices.Collect(maps.Keys(row.values))))
	}
	return id, values, nil
}

// take reads and removes the values of some properties. A composite is whole, or a key for each field.
func (row exportedRow) take(prefix string, properties []schema.Property) (values []schema.Value, err error) {
	values = make([]schema.Value, len(properties))
	for i, p := range properties {
		name := safetext.XML(prefix + p.Name) // as the export had to spell it
		text, whole := row.values[name]
		delete(row.values, name)
		if whole || p.Type.Kind != schema.Composite {
			values[i], err = valuetext.Parse(p.Type, text)
			if err != nil {
				return nil, err
			}
			continue
		}
		fields, err := row.take(prefix+p.Name+".", p.Type.Fields)
		if err != nil {
			return nil, err
		}
		values[i] = schema.NewCollection(schema.Composite, fields)
	}
	return values, nil
}
