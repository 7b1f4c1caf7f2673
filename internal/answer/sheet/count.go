package sheet

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/words"
)

// Count returns the number of rows in a listing.
func Count(ctx context.Context, answer engine.Answer, listing engine.Listing) (int64, error) {
	table, err := answer.Rows(ctx, engine.View{Listing: listing})
	if err != nil {
		return 0, err
	}
	defer table.Release()
	return table.Count(ctx)
}

// HasLinks reports whether the rows are matches with links in them.
func (s *Sheet) HasLinks() bool { return s.ListsMatches() && len(s.Links) > 0 }

// SayCounts says what the rows of a sheet of matches stand for where parallel links make that unclear:
// "54 pairs, 65 transfers". It is empty if each choice of entities has one choice of links.
func (s *Sheet) SayCounts(ctx context.Context) (string, error) {
	if !s.HasLinks() || s.partial {
		return "", nil
	}
	matches, err := Count(ctx, s.Answer, engine.Matches)
	if err != nil {
		return "", err
	}
	assignments, err := Count(ctx, s.Answer, engine.Assignments)
	if err != nil || assignments == matches {
		return "", err
	}
	links, noun := assignments, "path"
	if len(s.Links) > 1 || !s.isPath(s.Links[0]) {
		noun = s.linkNoun()
		links, err = Count(ctx, s.Answer, engine.Relationships)
		if err != nil {
			return "", err
		}
	}
	choice := "match"
	if len(s.Tags) == 2 {
		choice = "pair"
	}
	switch {
	case s.Listing == engine.Matches:
		return words.Count(matches, choice) + ", " + words.Count(links, noun), nil
	case len(s.Links) == 1 && links == assignments:
		return words.Count(links, noun) + ", " + words.Count(matches, choice), nil
	}
	return words.Count(assignments, "match") + ", " + words.Count(links, noun), nil
}

// SaySubjects counts the entities that a sheet of matches has totals for, which its rows repeat: "3 people".
// It is empty unless every total is per the same one tag.
func (s *Sheet) SaySubjects(ctx context.Context) (string, error) {
	var tags []string
	for _, value := range s.Values {
		if outline.IsAggregation(s.Report, value) {
			tags = append(tags, outline.Definer(s.Report, value).Per.Tags...)
		}
	}
	tags = slices.Compact(tags)
	if len(tags) != 1 || s.partial || !slices.Contains(s.Tags, tags[0]) || s.isRepeated(tags[0]) {
		return "", nil
	}
	noun, entity := "entity", outline.Entity(s.Report, tags[0])
	if len(entity.Types) == 1 {
		noun = words.EntityNoun(s.Report.Schema.Entity(entity.Types[0]))
	}
	count, err := s.Answer.Count(ctx, entity.Element.ID)
	if err != nil {
		return "", err
	}
	return words.Count(count, noun), nil
}

// isRepeated reports whether a tag has several elements, of which none need take all its entities.
func (s *Sheet) isRepeated(tag string) bool {
	first := outline.Entity(s.Report, tag)
	for _, facts := range s.Report.Elements {
		if facts != first && facts.Element.Kind.IsEntity() && facts.Element.Tag == tag {
			return true
		}
	}
	return false
}

// linkNoun is what all the reported relationships are called.
func (s *Sheet) linkNoun() string {
	first := s.Report.Elements[s.Links[0]].Types
	for _, link := range s.Links {
		if types := s.Report.Elements[link].Types; s.isPath(link) || len(types) != 1 || types[0] != first[0] {
			return "link"
		}
	}
	return words.LinkNoun(s.Report.Schema.Relationship(first[0]))
}
