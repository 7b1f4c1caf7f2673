package engine

import (
	"fmt"
	"slices"

	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/schema"
)

// disagreementsRead warns at each element that reads a property on which the rows of the data disagreed.
func disagreementsRead(report *check.Report, catalog *Catalog) (warnings []check.Problem) {
	if len(catalog.Disagreements) == 0 {
		return nil
	}
	for _, facts := range outline.InOrder(report) {
		host, entity := report.Elements[facts.Host], outline.Entity(report, facts.LeftTag)
		if readsLink := facts.Element.Kind != ast.EExpr && host != nil && host.Element.Kind == ast.Rel; readsLink {
			continue
		}
		for _, d := range catalog.Disagreements {
			if entity != nil && slices.Contains(entity.Types, d.Property.Type) && facts.Reads(d.Property.Path[0]) {
				message := d.warning(report.Schema, facts.LeftTag, d.ownValues(report, facts.LeftTag))
				warnings = append(warnings, check.Problem{Element: facts.Element.ID, Warning: true, Message: message})
			}
		}
	}
	return warnings
}

// ownValues returns what the pattern's links at a tag keep of the property, or else what any link does.
func (d Disagreement) ownValues(report *check.Report, tag string) (own []Property) {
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

func (d Disagreement) warning(s *schema.Schema, tag string, own []Property) string {
	noun := words.EntityNoun(s.Entity(d.Property.Type))
	if d.Entities != 1 {
		noun = words.Plural(noun)
	}
	text := fmt.Sprintf("%s's %s is only the first that the data gave: its rows disagree for %s %s (%s)",
		tag, d.Property.Path[0], words.Figure(d.Entities), noun, d.Example)
	var names []string
	for _, p := range own {
		if name := p.Path[0] + " of " + s.Relationship(p.Type).Label(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return text
	}
	return text + "; for each row's own value, use " + words.List(names, "or")
}
