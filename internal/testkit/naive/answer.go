package naive

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/store/graph"
	"striate/internal/testkit/oracle"
	"striate/pattern"
	"striate/schema"
)

// effort is how many bindings the oracle may try.
const effort = 5_000_000

type answer struct {
	*source
	checked  pattern.Checked
	report   *check.Report
	reported engine.Reported
	found    *oracle.Answers
	unveiled *oracle.Answers // of the same pattern with nothing latent
}

func (s *source) Match(_ context.Context, p pattern.Checked, options engine.Options) (engine.Answer, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	a := &answer{source: s, checked: p, report: check.Of(p)}
	a.reported = reportedOf(a.report)
	unveiled := a.report.Pattern.Clone()
	for i := range unveiled.Elements {
		unveiled.Elements[i].Latent = false
	}
	var errs [2]error
	bounds := oracle.Options{Now: options.Now, Effort: effort}
	a.found, errs[0] = oracle.Match(s.graph, a.report, bounds)
	a.unveiled, errs[1] = oracle.Match(s.graph, check.Check(unveiled, a.report.Schema), bounds)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, &engine.LimitError{Reason: err.Error()}
	}
	return a, nil
}

func reportedOf(report *check.Report) (r engine.Reported) {
	var visible []*check.Facts
	for _, facts := range outline.InOrder(report) {
		if !facts.Hidden && facts.Segment == 0 {
			visible = append(visible, facts)
		}
	}
	for _, facts := range visible {
		if e := facts.Element; e.Kind.IsEntity() && !e.Latent && !slices.Contains(r.Tags, e.Tag) {
			r.Tags = append(r.Tags, e.Tag)
		}
	}
	for _, facts := range visible {
		e, right := facts.Element, outline.RightTag(report, facts)
		if e.Kind.IsLink() && slices.Contains(r.Tags, facts.LeftTag) && slices.Contains(r.Tags, right) {
			r.Links = append(r.Links, e.ID)
		}
	}
	for _, tag := range slices.Sorted(maps.Keys(report.Values)) {
		if slices.Contains(visible, outline.Definer(report, tag)) {
			r.Values = append(r.Values, tag)
		}
	}
	return r
}

func (a *answer) Source() engine.Source     { return a.source }
func (a *answer) Pattern() pattern.Checked  { return a.checked }
func (a *answer) Reported() engine.Reported { return a.reported }
func (a *answer) Explain() string           { return "every row was listed" }

func (a *answer) Empty(context.Context) (bool, error) { return len(a.found.All) == 0, nil }

// relsOf returns the relationships that a link takes, in order.
func relsOf(found *oracle.Answers, link ast.ID) (rels []graph.Rel) {
	for _, item := range found.Entities {
		rels = append(rels, slices.Concat(item.Links[link]...)...)
	}
	slices.Sort(rels)
	return slices.Compact(rels)
}

// typesTaken returns the type of each entity or relationship that an element takes.
func (a *answer) typesTaken(element pattern.ID) (types []int) {
	for _, e := range slices.Sorted(slices.Values(a.unveiled.Tagged[a.report.Elements[element].Element.Tag])) {
		types = append(types, a.entities[e].Type)
	}
	for _, r := range relsOf(a.unveiled, element) {
		types = append(types, a.links[r].Type)
	}
	return types
}

func (a *answer) Count(_ context.Context, element pattern.ID) (int64, error) {
	return int64(len(a.typesTaken(element))), nil
}

func (a *answer) Types(_ context.Context, element pattern.ID) ([]int, error) {
	return slices.Compact(a.typesTaken(element)), nil
}

func (a *answer) Calculated(_ context.Context, tag int, yield func([]engine.Owner, schema.Value) bool) error {
	for _, c := range a.found.Calculated[tag] {
		if !yield(a.owners(tag, c.Per), c.Value) {
			break
		}
	}
	return nil
}

func (a *answer) owners(tag int, per []oracle.Owner) (owners []engine.Owner) {
	facts := outline.Definer(a.report, tag)
	for i, o := range per {
		owner := engine.Owner{Label: "el", Type: o.Type, Value: o.Value}
		switch key := i - len(facts.Per.Tags); {
		case o.Entity != nil:
			owner = engine.Owner{Label: o.Tag(), Entity: a.entities[*o.Entity]}
		case o.Rel != nil:
			owner = engine.Owner{Label: fmt.Sprint("r", o.Element()), Link: &a.links[*o.Rel]}
		case key >= len(facts.Per.Exprs):
		case facts.Per.Exprs[key].Kind == expr.Tag:
			owner.Label = outline.ValueLabel(facts.Per.Exprs[key].Tag)
		default:
			owner.Label = expr.Readable(facts.Element.Per.Exprs[key], nil, a.report.Scope(facts.Element.ID))
		}
		owners = append(owners, owner)
	}
	return owners
}
