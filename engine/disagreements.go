package engine

import (
	"fmt"
	"slices"

	"striate/internal/answer/outline"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/store/graph"
	"striate/schema"
)

// Disagreements serves [engineapi.Disagreements].
func (s *embedded) Disagreements() []engineapi.Disagreement {
	return disagreementsOf(s.data.Disagreements)
}

// Disagreements serves [engineapi.Disagreements].
func (s *cluster) Disagreements() []engineapi.Disagreement {
	return disagreementsOf(s.tables.Disagreements)
}

func disagreementsOf(stored []graph.Disagreement) (all []engineapi.Disagreement) {
	for _, kept := range stored {
		d := engineapi.Disagreement{
			Property: engineapi.Property{Type: kept.EntityType, Name: kept.Property},
			Entities: int64(kept.Entities), Example: kept.Example,
		}
		for _, link := range kept.Links {
			own := engineapi.Property{Type: link.RelType, Name: link.Property}
			if link.AtTarget {
				d.AtTo = append(d.AtTo, own)
			} else {
				d.AtFrom = append(d.AtFrom, own)
			}
		}
		all = append(all, d)
	}
	return all
}

// disagreementsRead warns at each element that reads a property on which the rows of the data disagreed.
func disagreementsRead(report *check.Report, all []engineapi.Disagreement) (warnings []check.Problem) {
	if len(all) == 0 {
		return nil
	}
	for _, facts := range outline.InOrder(report) {
		host, entity := report.Elements[facts.Host], outline.Entity(report, facts.LeftTag)
		if readsLink := facts.Element.Kind != ast.EExpr && host != nil && host.Element.Kind == ast.Rel; readsLink {
			continue
		}
		for _, d := range all {
			if entity != nil && slices.Contains(entity.Types, d.Property.Type) && facts.Reads(d.Property.Name) {
				message := disagreementWarning(d, report.Schema, facts.LeftTag, ownValues(d, report, facts.LeftTag))
				warnings = append(warnings, check.Problem{Element: facts.Element.ID, Warning: true, Message: message})
			}
		}
	}
	return warnings
}

// ownValues returns what the pattern's links at a tag keep of the property, or else what any link does.
func ownValues(d engineapi.Disagreement, report *check.Report, tag string) (own []engineapi.Property) {
	for _, link := range outline.InOrder(report) {
		if link.Element.Kind != ast.Rel {
			continue
		}
		from, to := link.LeftTag == tag, outline.RightTag(report, link) == tag
		switch link.Element.Dir {
		case ast.In:
			from, to = to, from
		case ast.Either:
			from, to = from || to, from || to
		}
		for i, p := range slices.Concat(d.AtFrom, d.AtTo) {
			if atFrom := i < len(d.AtFrom); (atFrom && from || !atFrom && to) && slices.Contains(link.Types, p.Type) {
				own = append(own, p)
			}
		}
	}
	if own == nil {
		return slices.Concat(d.AtFrom, d.AtTo)
	}
	return own
}

func disagreementWarning(d engineapi.Disagreement, s *schema.Schema, tag string, own []engineapi.Property) string {
	noun := words.EntityNoun(s.Entity(d.Property.Type))
	if d.Entities != 1 {
		noun = words.Plural(noun)
	}
	text := fmt.Sprintf("%s's %s is only the first that the data gave: its rows disagree for %s %s (%s)",
		tag, d.Property.Name, words.Figure(d.Entities), noun, d.Example)
	var names []string
	for _, p := range own {
		if name := p.Name + " of " + s.Relationship(p.Type).Label(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return text
	}
	return text + "; for each row's own value, use " + words.List(names, "or")
}
