package stage

import (
	"cmp"
	"slices"

	"striate/internal/lang/datatype"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/schema"
)

// checkChoices refuses a mapping whose types or directions name nothing, since a slip would pass unseen.
func (s *Stage) checkChoices(groups []*group, binding *mapping.Mapping) error {
	var properties, links []string
	for _, g := range groups {
		for _, p := range g.properties {
			properties = append(properties, g.name+"."+p.name)
		}
		if g.links {
			links = append(links, g.name)
		}
	}
	chosen := mapping.Mapping{Types: s.mapping.Types, Directed: s.mapping.Directed, Mutual: binding.Mutual}
	return chosen.CheckNames(properties, links)
}

// makeSchema keeps all that adopted graphs gave, and numbers the rest after it.
func (s *Stage) makeSchema(name string) *schema.Schema {
	out := &schema.Schema{Name: name}
	if adopted := s.adopted; adopted != nil {
		out.Name, out.Version, out.DataTypes = adopted.Name, adopted.Version, slices.Clone(adopted.DataTypes)
	}
	highest := 0
	for _, g := range s.entityGroups {
		t := *cmp.Or(g.entityType, &schema.EntityType{Name: g.name, Display: g.name})
		if t.Name == out.Entity(schema.NullEntity).Name {
			t.Name, t.Display = t.Name+"_", t.Name+"_"
		}
		if t.Number == 0 || out.Entity(t.Number) != nil {
			t.Number = highest + 1
		}
		t.Properties, highest = s.makeProperties(out, g, t.Properties), max(highest, t.Number)
		g.entityType, out.EntityTypes = &t, append(out.EntityTypes, &t)
	}
	highest = 0
	for _, g := range s.linkGroups {
		t := s.makeLinkType(g)
		if t.Number == 0 || out.Relationship(t.Number) != nil {
			t.Number = highest + 1
		}
		t.Properties, highest = s.makeProperties(out, g, t.Properties), max(highest, t.Number)
		g.linkType, out.RelationshipTypes = t, append(out.RelationshipTypes, t)
	}
	return out
}

func (s *Stage) makeLinkType(g *group) *schema.RelationshipType {
	t := *cmp.Or(g.linkType, &schema.RelationshipType{Name: g.name, Display: g.name})
	t.Directional, t.Pairs = !g.undirected, nil
	if mutual, chosen := s.mapping.Mutual[g.name]; chosen {
		t.Mutual = &mutual
	}
	directedTwin := func(other *group) bool { return other.name == g.name && !other.undirected }
	if g.undirected && slices.ContainsFunc(s.linkGroups, directedTwin) {
		t.Name, t.Display = g.name+"_undirected", g.name+"_undirected"
		s.ledger.Note("%s has links of both kinds; the undirected ones are of type %s", g.name, t.Name)
	}
	number := func(end *group) int {
		if end == nil {
			return schema.NullEntity
		}
		return end.entityType.Number
	}
	for _, ends := range g.pairs {
		pair := schema.Pair{From: number(ends[0]), To: number(ends[1])}
		if !slices.Contains(t.Pairs, pair) {
			t.Pairs = append(t.Pairs, pair)
		}
	}
	return &t
}

func (s *Stage) makeProperties(out *schema.Schema, g *group, given []schema.Property) (made []schema.Property) {
	highest := 0
	for _, p := range given {
		highest = max(highest, p.Number)
	}
	add := func(name string, t *schema.Type, units string) {
		p := schema.Property{Number: highest + 1, Name: name, Display: name, Units: units}
		if i := slices.IndexFunc(given, func(p schema.Property) bool { return p.Name == name }); i >= 0 {
			p = given[i]
		}
		p.Type, highest = declare(out, t, name, g.name), max(highest, p.Number)
		made = append(made, p)
	}
	var late []int
	for _, p := range g.properties {
		if p.decision == nil {
			continue
		}
		before := highest
		add(p.name, p.decision.Type, p.decision.Units)
		if p.late {
			late, highest = append(late, len(made)-1), before
		}
		for _, note := range p.decision.Notes {
			s.ledger.Note("%s.%s %s", g.name, p.name, note)
		}
		for _, warning := range p.decision.Warnings {
			s.ledger.Warn("%s.%s %s", g.name, p.name, warning)
		}
	}
	for _, made := range g.locations {
		add(made.name, schema.LocationType, "")
	}
	for _, i := range late {
		highest++
		made[i].Number = highest
	}
	return made
}

// declare lists a categorical or composite type in the schema, under a name of its own or as its twin there.
func declare(out *schema.Schema, t *schema.Type, property, owner string) *schema.Type {
	switch {
	case t.Elem != nil:
		return schema.Of(t.Kind, declare(out, t.Elem, property, owner))
	case t.Kind != schema.Categorical && t.Kind != schema.Composite, slices.Contains(out.DataTypes, t):
		return t
	}
	own := *t
	own.Fields = slices.Clone(t.Fields)
	for i, field := range own.Fields {
		own.Fields[i].Type = declare(out, field.Type, field.Name, owner)
	}
	own.Name = cmp.Or(t.Name, layout.Plain(property), "category")
	for {
		twin := out.DataTypeNamed(own.Name)
		if twin != nil && datatype.Same(twin, &own) && twin.Ordinal == own.Ordinal {
			return twin
		}
		basic := slices.Contains(mapping.TypeNames(), own.Name)
		if twin == nil && (!basic || own.Name == t.Name) {
			out.DataTypes = append(out.DataTypes, &own)
			return &own
		}
		own.Name = layout.Plain(owner) + "_" + own.Name
	}
}
