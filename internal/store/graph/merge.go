package graph

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/datatype"
	"striate/internal/lang/valuetext"
	"striate/internal/resolve/merges"
	"striate/schema"
)

// Merged returns a copy of the graph in which each group is one entity, with the id and place of its first member.
// Groups share no entity, and each is of one type. Every link is kept, and one within a group becomes a loop.
func (g *Graph) Merged(ctx context.Context, groups [][]Entity) (merged *Graph, err error) {
	err = g.Guard(func() error {
		m := merger{from: g, parts: map[Entity][]Entity{}, into: map[Entity]Entity{}}
		for _, group := range groups {
			group = slices.Sorted(slices.Values(group))
			m.parts[group[0]] = group
			for _, e := range group[1:] {
				m.into[e] = group[0]
			}
		}
		merged, err = m.build(ctx)
		return err
	})
	return merged, err
}

type merger struct {
	from  *Graph
	parts map[Entity][]Entity // by the first of each group
	into  map[Entity]Entity   // the first of its group, for each of the others

	builder       *Builder
	refs          []Ref // by entity of the old graph
	disagreements []Disagreement
}

func (m *merger) build(ctx context.Context) (*Graph, error) {
	g, s := m.from, *m.from.Schema
	s.EntityTypes = slices.Clone(s.EntityTypes)
	m.builder, m.refs = NewBuilder(g.Name, &s), slices.Repeat([]Ref{NullRef}, g.EntityCount())
	for i, t := range s.EntityTypes {
		s.EntityTypes[i] = new(*t)
		if err := m.addEntities(ctx, s.EntityTypes[i]); err != nil {
			return nil, err
		}
	}
	for e, first := range m.into {
		m.refs[e] = m.refs[first]
	}
	for _, t := range s.RelationshipTypes {
		if err := m.addRels(ctx, g.relsOfType(t.Number)); err != nil {
			return nil, err
		}
	}
	merged, err := m.builder.Build()
	if err != nil {
		return nil, err
	}
	merged.Notes, merged.Disagreements = slices.Clone(g.Notes), slices.Concat(g.Disagreements, m.disagreements)
	return merged, nil
}

// addEntities gives the type the properties that its merged entities need.
func (m *merger) addEntities(ctx context.Context, t *schema.EntityType) error {
	s, ids := m.from.entitiesOfType(t.Number), &Texts{}
	var kept, firsts []Entity
	for e := s.span.Lo; e < s.span.Hi; e++ {
		if _, gone := m.into[e]; gone {
			continue
		}
		if m.parts[e] != nil {
			firsts = append(firsts, e)
		}
		origin, _ := s.origins.at(e - s.span.Lo)
		m.builder.EntityOrigins(t.Number).Append(origin, 1)
		ids.Append(s.ids.view(e - s.span.Lo))
		kept = append(kept, e)
	}
	changed := m.combine(t, s, firsts)
	columns := make([]*ColumnBuilder, len(t.Properties))
	for i, p := range t.Properties {
		if err := ctx.Err(); err != nil {
			return err
		}
		columns[i] = NewColumnBuilder(p.Type, len(kept))
		for _, e := range kept {
			v, isMerged := changed[p.Name][e]
			if !isMerged && i < len(s.columns) {
				v = s.columns[i].View(e - s.span.Lo)
			}
			columns[i].Append(v)
		}
	}
	first, err := m.builder.AddEntities(t.Number, ids, columns)
	for i, e := range kept {
		m.refs[e] = first + Ref(i)
	}
	return err
}

// combine returns the values of the merged entities of a type, by property.
func (m *merger) combine(t *schema.EntityType, s *entityStore, firsts []Entity) map[string]map[Entity]schema.Value {
	changed := map[string]map[Entity]schema.Value{}
	t.Properties = slices.Clone(t.Properties)
	// A graph that was merged before has these properties already, and they grow.
	add := func(name string, of *schema.Type, e Entity, items []schema.Value) {
		name = declare(t, name, of)
		if changed[name] == nil {
			changed[name] = map[Entity]schema.Value{}
		}
		changed[name][e] = united(of.Kind, changed[name][e].Items(), items)
	}
	for i, p := range s.properties {
		changed[p.Name] = map[Entity]schema.Value{}
		for _, e := range firsts {
			changed[p.Name][e] = m.kept(s, i, e)
		}
	}
	texts, folder := schema.Of(schema.List, schema.StringType), s.origins.sharedFolder()
	for _, e := range firsts {
		for _, part := range m.parts[e] {
			add(merges.IDsProperty, texts, e, []schema.Value{schema.NewString(m.from.EntityID(part))})
			if origin, known := m.from.EntityOrigin(part); known {
				origin.File = strings.TrimPrefix(origin.File, folder)
				add(merges.SourcesProperty, texts, e, []schema.Value{schema.NewString(origin.String())})
			}
		}
	}
	for i, p := range s.properties {
		d := Disagreement{EntityType: t.Number, Property: p.Name}
		for _, e := range firsts {
			kept := changed[p.Name][e]
			others := slices.DeleteFunc(m.values(s, i, e), func(v schema.Value) bool { return schema.Equal(v, kept) })
			if len(others) == 0 || p.Type.Kind.IsCollection() {
				continue
			}
			add(merges.OtherPrefix+p.Name, schema.Of(schema.Set, p.Type), e, others)
			if d.Entities++; d.Entities == 1 {
				d.Example = fmt.Sprintf("the merged %q keeps %q, and has %q under %q", m.from.EntityID(e),
					valuetext.Show(p.Type, kept), valuetext.Show(p.Type, others[0]), merges.OtherPrefix+p.Name)
			}
		}
		if d.Entities > 0 {
			m.disagreements = append(m.disagreements, d)
		}
	}
	return changed
}

// values returns what the parts of a merged entity have for a property, without nulls.
func (m *merger) values(s *entityStore, property int, first Entity) (values []schema.Value) {
	for _, e := range m.parts[first] {
		if v := s.columns[property].Value(e - s.span.Lo); !v.IsNull() {
			values = append(values, v)
		}
	}
	return values
}

// kept returns the first value that a part has, or the items of all their collections.
func (m *merger) kept(s *entityStore, property int, first Entity) (kept schema.Value) {
	for _, v := range m.values(s, property, first) {
		if kept.IsNull() {
			kept = v
		} else if v.Kind().IsCollection() {
			kept = united(v.Kind(), kept.Items(), v.Items())
		}
	}
	return kept
}

// united adds the items that a collection lacks. One that is repeated ends up as often as either side has it.
func united(kind schema.Kind, items, more []schema.Value) schema.Value {
	all, spare := slices.Clone(items), map[string]int{}
	for _, v := range items {
		spare[string(v.AppendKey(nil))]++
	}
	for _, v := range more {
		key := string(v.AppendKey(nil))
		if spare[key]--; spare[key] < 0 {
			all = append(all, v)
		}
	}
	return schema.NewCollection(kind, all)
}

// declare makes sure that a type has a property, and returns its name, which is another if the data has taken it.
func declare(t *schema.EntityType, name string, of *schema.Type) string {
	if i := schema.PropertyNamed(t.Properties, name); i >= 0 {
		if datatype.Same(t.Properties[i].Type, of) {
			return t.Properties[i].Name
		}
		return declare(t, name+"_", of)
	}
	number := 0
	for _, p := range t.Properties {
		number = max(number, p.Number)
	}
	t.Properties = append(t.Properties, schema.Property{Number: number + 1, Name: name, Type: of})
	return name
}

func (m *merger) addRels(ctx context.Context, s *store) error {
	n := s.span.Len()
	from, to, ids := make([]Ref, n), make([]Ref, n), &Texts{}
	for row := range uint32(n) {
		a, b := m.from.Ends(s.span.Lo + row)
		from[row], to[row] = m.refs[a], m.refs[b]
		origin, _ := s.origins.at(row)
		m.builder.RelOrigins(s.number).Append(origin, 1)
		ids.Append(m.from.LoadedRelID(s.span.Lo + row))
	}
	columns := make([]*ColumnBuilder, len(s.columns))
	for i, column := range s.columns {
		if err := ctx.Err(); err != nil {
			return err
		}
		columns[i] = NewColumnBuilder(column.Type, n)
		for row := range uint32(n) {
			columns[i].Append(column.View(row))
		}
	}
	return m.builder.AddRels(s.number, ids, from, to, columns)
}

// mergedInto finds the row of the merged entity that a part's id now belongs to.
func (s *entityStore) mergedInto(id string) (row uint32, ok bool) {
	s.partsOnce.Do(func() {
		for i, p := range s.properties {
			if !merges.IsIDs(p) {
				continue
			}
			s.parts = map[string]uint32{}
			for row := range uint32(s.span.Len()) {
				for _, part := range s.columns[i].Value(row).Items() {
					s.parts[part.Text()] = row
				}
			}
		}
	})
	row, ok = s.parts[id]
	return row, ok
}
