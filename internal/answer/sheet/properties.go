package sheet

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/schema"
)

// samples is the first few entities of some types, with their properties.
type samples map[int][]engine.Entity

func samplesOf(ctx context.Context, source engine.Source, types []int) (samples, error) {
	const size = 16
	var refs []engine.Ref
	for _, t := range slices.Compact(slices.Sorted(slices.Values(types))) {
		found, err := source.Names(ctx, "", []int{t}, size)
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			refs = append(refs, e.Ref)
		}
	}
	entities, err := source.Describe(ctx, refs)
	byType := samples{}
	for _, e := range entities {
		byType[e.Type] = append(byType[e.Type], e)
	}
	return byType, err
}

// leaf is a property, or a field of one, that is not a composite.
type leaf struct {
	title, expression, units string
	path                     []string
	dataType                 *schema.Type
	attached                 bool
}

func leaves(properties []schema.Property) (all []leaf) {
	for _, p := range properties {
		if p.Type.Kind != schema.Composite {
			all = append(all, leaf{p.Label(), expr.Name(p.Name), p.Units, []string{p.Name}, p.Type, p.Attached != ""})
		}
		for _, l := range leaves(p.Type.Fields) {
			l.title, l.expression = p.Label()+"."+l.title, expr.Name(p.Name)+"."+l.expression
			l.units, l.path = cmp.Or(l.units, p.Units), slices.Insert(l.path, 0, p.Name)
			all = append(all, l)
		}
	}
	return all
}

// PropertiesOf returns the properties of an entity type or a relationship type.
func PropertiesOf(s *schema.Schema, link bool, typeNumber int) []schema.Property {
	if link {
		return s.Relationship(typeNumber).Properties
	}
	return s.Entity(typeNumber).Properties
}

// propertyColumns makes a column for each leaf of any of the types. Leaves that are alike share one.
func (s *Sheet) propertyColumns(p part, prefix string, types []int, samples samples) (columns []*Column) {
	byKey := map[string]*Column{}
	for _, number := range types {
		for _, l := range leaves(PropertiesOf(s.Report.Schema, p.link, number)) {
			key := strings.TrimSpace(strings.Join([]string{prefix, l.expression, l.dataType.String(), l.units}, " "))
			c := byKey[key]
			if c == nil {
				c = p.column(engine.FieldProperty, key, l.title)
				c.Units, c.Type, c.Expression, c.Minor, c.repeatsName = l.units, l.dataType, l.expression, true, !p.link
				c.attached = l.attached
				byKey[key], columns = c, append(columns, c)
			}
			property := engine.Property{Link: p.link, Type: number, Path: l.path}
			c.Properties = append(c.Properties, property)
			c.repeatsName = c.repeatsName && s.isInNames(property, samples[number])
		}
	}
	return columns
}

// isInNames reports whether a property is, by its own name or by a sample, a part of what entities are called.
func (s *Sheet) isInNames(p engine.Property, sample []engine.Entity) (found bool) {
	if strings.EqualFold(p.Path[0], "name") {
		return true
	}
	read := engine.Column{Field: engine.FieldProperty, Properties: []engine.Property{p}}.Reader(s.Answer.Pattern())
	for i, e := range sample {
		v := read(nil, &engine.Row{Entities: sample[i:]})[0]
		if v.IsNull() {
			continue
		}
		found = v.Kind() == schema.String && strings.Contains(" "+e.Name+" ", " "+v.Text()+" ")
		if !found {
			return false
		}
	}
	return found
}

// Attached lists the properties that are not part of the data, but for sets, which the pattern reads or a column shows.
// How each was got is to be stated beside its values.
func (s *Selection) Attached() []schema.Property {
	report := s.Sheet.Report
	all := report.AttachedRead()
	for _, c := range s.Columns {
		if !c.attached {
			continue
		}
		of := report.Schema.Entity(c.Properties[0].Type).Properties
		p := of[schema.PropertyNamed(of, c.Properties[0].Path[0])]
		if !slices.ContainsFunc(all, func(q schema.Property) bool { return q.Name == p.Name }) {
			all = append(all, p)
		}
	}
	return slices.DeleteFunc(all, func(p schema.Property) bool { return p.Type == datatype.Membership })
}
