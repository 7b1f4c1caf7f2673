package sheet

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// TagsKey is the key of the column that lists an entity's tags.
const TagsKey = "tags"

// TagElements returns the element that reports each tag.
func TagElements(answer engine.Answer) (elements []ast.ID) {
	for _, tag := range answer.Reported().Tags {
		elements = append(elements, outline.Entity(check.Of(answer.Pattern()), tag).Element.ID)
	}
	return elements
}

// TypesOf lists the types that some elements take, each once. Their order is that of the rows, so that the first page
// has its properties near.
func TypesOf(ctx context.Context, answer engine.Answer, elements []ast.ID) (all []int, _ error) {
	for _, element := range elements {
		types, err := answer.Types(ctx, element)
		if err != nil {
			return nil, err
		}
		for _, t := range types {
			if !slices.Contains(all, t) {
				all = append(all, t)
			}
		}
	}
	return all, nil
}

func (s *Sheet) addEntityColumns(ctx context.Context) error {
	types, err := TypesOf(ctx, s.Answer, TagElements(s.Answer))
	if err != nil {
		return err
	}
	samples, err := samplesOf(ctx, s.Answer.Source(), types)
	var entity part
	s.Columns = []*Column{
		entity.column(engine.FieldElements, TagsKey, TagsKey), entity.column(engine.FieldName, "name", "name"),
		entity.column(engine.FieldType, "type", "type"), entity.column(engine.FieldID, "name id", "id"),
	}
	for _, c := range s.propertyColumns(entity, "entity", types, samples) {
		c.Optional = c.repeatsName || c.attached
		s.Columns = append(s.Columns, c)
	}
	s.Columns = append(s.Columns, entity.origin("entity"))
	return err
}

func (s *Sheet) isPath(link ast.ID) bool { return s.Report.Elements[link].Element.Kind == ast.Path }

func (s *Sheet) addLinkColumns(ctx context.Context) error {
	from, to, link := part{}, part{index: 1}, part{link: true}
	kind, plain := link.column(engine.FieldType, "type", "type"), s.Links
	hasPaths := s.Listing == engine.Links && slices.ContainsFunc(s.Links, s.isPath)
	if hasPaths {
		kind, plain = link.column(engine.FieldName, "type", "steps"), slices.DeleteFunc(slices.Clone(s.Links), s.isPath)
	}
	s.Columns = []*Column{
		link.column(engine.FieldElements, "link", "link"),
		from.column(engine.FieldName, "from", "from"), from.column(engine.FieldID, "from id", "from id"), kind,
		to.column(engine.FieldName, "to", "to"), to.column(engine.FieldID, "to id", "to id"),
		link.column(engine.FieldID, "id", "id"),
	}
	if hasPaths {
		s.Columns = append(s.Columns, link.column(engine.FieldLength, "length", "length"))
	}
	types, err := TypesOf(ctx, s.Answer, plain)
	s.Columns = append(s.Columns, s.propertyColumns(link, "relationship", types, nil)...)
	s.Columns = append(s.Columns, link.origin("relationship"))
	return err
}
