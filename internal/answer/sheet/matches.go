package sheet

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/operator"
)

// addMatchColumns gives the reported elements their columns, in the order that the pattern is read.
func (s *Sheet) addMatchColumns(ctx context.Context) error {
	var types []int
	for _, tag := range s.Tags {
		types = append(types, outline.Entity(s.Report, tag).Types...)
	}
	samples, err := samplesOf(ctx, s.Answer.Source(), types)
	if err != nil {
		return err
	}
	for _, facts := range outline.InOrder(s.Report) {
		e := facts.Element
		tag, link, value := slices.Index(s.Tags, e.Tag), slices.Index(s.Links, e.ID), slices.Index(s.Values, e.ValueTag)
		switch {
		case tag >= 0 && outline.Entity(s.Report, e.Tag) == facts:
			s.Columns = append(s.Columns, s.tagColumns(facts, part{index: tag}, samples)...)
		case link >= 0:
			s.Columns = append(s.Columns, s.linkColumns(facts, part{link: true, index: link})...)
		case value >= 0 && e.Kind.HasValueTag() && outline.Definer(s.Report, e.ValueTag) == facts:
			column := s.valueColumn(e.ValueTag)
			// It is the same in every row, or in another column.
			column.Minor = e.Con != nil && e.Con.Op == operator.Equal && !e.Kind.IsAggregator()
			_, _, column.Optional = facts.SetTest()
			s.Columns = append(s.Columns, column)
		}
	}
	return nil
}

// propertiesShown says how many of an entity's properties are shown unasked: a few where its name would be
// all that a row says, or where it has only an id for a name.
func (s *Sheet) propertiesShown(types []int, samples samples) int {
	const few = 4
	if len(types) != 1 || len(samples[types[0]]) == 0 {
		return 0
	}
	first := samples[types[0]][0]
	nameless := cell.EntityName(s.Report.Schema, first.Type, first.ID, first.Name) != first.Name
	if len(s.Tags)+len(s.Values) == 1 || nameless {
		return few
	}
	return 0
}

// isBoxed reports whether a {n} of an entity shows a property already.
func (s *Sheet) isBoxed(tag string, property *Column) bool {
	return slices.ContainsFunc(s.Values, func(n int) bool {
		box := outline.Definer(s.Report, n)
		ofEntity := box.Element.Kind == ast.EExpr && box.LeftTag == tag
		return ofEntity && outline.ValueTitle(s.Report, n) == property.Expression
	})
}

func (s *Sheet) entityTitle(facts *check.Facts) string {
	if len(facts.Types) == 1 {
		return s.Report.Schema.Entity(facts.Types[0]).Label()
	}
	return "entity"
}

func (s *Sheet) tagColumns(facts *check.Facts, p part, samples samples) []*Column {
	tag := facts.Element.Tag
	name := p.column(engine.FieldName, tag, s.entityTitle(facts))
	columns := []*Column{name, p.column(engine.FieldID, tag+" id", "id")}
	if len(facts.Types) > 1 {
		columns = append(columns, p.column(engine.FieldType, tag+" type", "type"))
	}
	room := s.propertiesShown(facts.Types, samples)
	for _, c := range s.propertyColumns(p, tag, facts.Types, samples) {
		c.Optional = room == 0 || c.repeatsName || c.attached || strings.EqualFold(c.Expression, "id") ||
			s.isBoxed(tag, c)
		if !c.Optional {
			room--
		}
		columns = append(columns, c)
	}
	columns = append(columns, p.origin(tag))
	for _, c := range columns {
		c.Tag, c.Element = tag, facts.Element.ID
	}
	return columns
}

// linkColumns shows a link only where it tells rows apart or says what the pattern does not.
func (s *Sheet) linkColumns(facts *check.Facts, p part) (columns []*Column) {
	key, eachApart := fmt.Sprint("link ", facts.Element.ID), s.Listing == engine.Assignments
	id := p.column(engine.FieldID, key+" id", "id")
	if facts.Element.Kind == ast.Path {
		count := p.column(engine.FieldMatches, key+" count", "paths")
		count.Optional = eachApart
		columns = []*Column{count, p.column(engine.FieldName, key, "steps"), id}
	} else {
		if len(facts.Types) > 1 {
			columns = append(columns, p.column(engine.FieldType, key, "type"))
		}
		id.Optional = !eachApart
		columns = append(columns, id)
		for _, property := range s.propertyColumns(p, key, facts.Types, nil) {
			property.Optional = true
			columns = append(columns, property)
		}
	}
	columns = append(columns, p.origin(key))
	for _, c := range columns {
		c.Title, c.Element = outline.LinkTitle(s.Report, facts)+" "+c.Title, facts.Element.ID
	}
	return columns
}

func (s *Sheet) valueColumn(tag int) *Column {
	facts, label := s.Report.Values[tag], outline.ValueLabel(tag)
	return &Column{
		Column: engine.Column{Field: engine.FieldValue, Index: slices.Index(s.Values, tag), Type: facts.Type},
		Key:    label, Tag: label, ValueTag: tag, Title: outline.ValueTitle(s.Report, tag), Units: facts.Units,
		Element: facts.DefinedBy[0], isTotal: outline.IsAggregation(s.Report, tag),
	}
}
