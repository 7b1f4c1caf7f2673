package values

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	clock "time"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/schema"
)

// During is the move that keeps some times within a span, at every element that is reported and can have one of them.
func During(p *draft.Place, times []engine.Property, from, to clock.Time) (*menu.Candidate, error) {
	var steps []func(*draft.Draft)
	var said []string
	for _, e := range p.Tree.Elements() {
		for _, of := range times {
			if !reports(p, e, of) {
				continue
			}
			prop, err := timeAt(p, e, of)
			if err != nil {
				return nil, err
			}
			name := prop.Words + " of " + p.OwnerWords(e)
			if e.Kind == ast.Path {
				name = prop.Words + " along the path to " + p.Tree.Right(e.ID).Tag
			}
			if !e.Kind.IsEntity() || !slices.Contains(said, name) { // an entity may stand in several places
				said = append(said, name)
				steps = append(steps, constrainTime(p, e, of, spanTests(prop, from, to)))
			}
		}
	}
	if len(steps) == 0 {
		return nil, errors.New("no link or entity of the pattern itself has this time, so there is nothing to narrow")
	}
	return &menu.Candidate{
		Words: words.List(slices.Compact(said), "and") + " " + valuetext.ShowSpan(from, to),
		Change: draft.Adding(func(d *draft.Draft) {
			for _, step := range steps {
				step(d)
			}
		}),
	}, nil
}

// reports tells whether an element puts entities or links of a property's type in the answer, and can be constrained.
func reports(p *draft.Place, e *ast.Element, of engine.Property) bool {
	facts := p.Report.Elements[e.ID]
	if facts == nil || facts.Hidden || facts.Segment != 0 || e.Latent || e.Wrapper.Negates() || e.Wrapper.Absent() {
		return false
	}
	if e.Kind.IsLink() && (p.Tree.Right(e.ID) == nil || p.Tree.Right(e.ID).Latent || p.OwnerOf(e).Latent) {
		return false
	}
	switch e.Kind {
	case ast.Path:
		entities, links := p.Passable(e)
		passes := func(t *schema.RelationshipType) bool { return t.Number == of.Type }
		return of.Link && slices.ContainsFunc(links, passes) || !of.Link && slices.Contains(entities, of.Type)
	case ast.Rel, ast.Typed, ast.Untyped:
		return of.Link == (e.Kind == ast.Rel) && slices.Contains(facts.Types, of.Type)
	default:
		return false
	}
}

func timeAt(p *draft.Place, e *ast.Element, of engine.Property) (draft.Property, error) {
	readable := p.PropertiesOf(of.Type, of.Link)
	if e.Kind != ast.Path {
		readable = p.Properties(e)
	}
	i := slices.IndexFunc(readable, func(prop draft.Property) bool { return prop.Expr == expr.Name(of.Path[0]) })
	if i < 0 {
		const mixed = "%s may be of types that lack %s: give it one type, and choose the span again"
		return draft.Property{}, fmt.Errorf(mixed, p.OwnerWords(e), of.Path[0])
	}
	return readable[i], nil
}

// test is an expression and its constraint.
type test struct {
	text string
	con  ast.Constraint
}

// spanTests ask that a moment lies in the span, or that a period meets it. An end that is unknown leaves it open.
func spanTests(prop draft.Property, from, to clock.Time) []test {
	moment, ends := prop.Type, []string(nil)
	switch {
	case datatype.IsFrame(prop.Type):
		moment, ends = prop.Type.Fields[0].Type, []string{".since", ".till"}
	case prop.Type.Kind == schema.Interval:
		moment, ends = prop.Type.Elem, []string{".low", ".high"}
	}
	s := phrase.Subject{Type: moment}
	low, high, open := calendar.NewDateTime(from), calendar.NewDateTime(to.Add(clock.Microsecond)), schema.OpenHigh
	if moment.Kind == schema.Date { // a day is placed at its start
		low, high, open = day(from.Add(24*clock.Hour-clock.Microsecond)), day(to), schema.Closed
	}
	if ends == nil {
		return []test{{prop.Expr, s.Of(operator.In, schema.NewInterval(low, high, open)).Constraint}}
	}
	begins, lasts := s.Range(schema.Value{}, high, open).Constraint, s.Range(low, schema.Value{}, open).Constraint
	begins.Red, lasts.Red = true, true
	known := ast.Constraint{Op: operator.NotNull}
	return []test{{prop.Expr, known}, {prop.Expr + ends[0], begins}, {prop.Expr + ends[1], lasts}}
}

// constrainTime makes the tests hold at an element or, for a path, for all of the type that it passes.
func constrainTime(p *draft.Place, e *ast.Element, of engine.Property, tests []test) func(*draft.Draft) {
	return func(d *draft.Draft) {
		d.Cursor = cmp.Or(d.Cursor, e.ID)
		for _, t := range tests {
			switch {
			case e.Kind == ast.Rel:
				p.Under(e).Box(d, t.text).Con = new(t.con)
			case e.Kind != ast.Path:
				p.Beside(e).Box(d, t.text).Con = new(t.con)
			case of.Link:
				d.GroupFilter(d.AvoidLinks(e.ID, of.Type, t.text, t.con).ID, ast.None)
			default:
				failing := p.Typed(of.Type)
				failing.Condition = &ast.Element{Kind: ast.EExpr, Expr: t.text, Con: new(t.con)}
				d.Avoid(e.ID, failing)
				d.Group(d.LastValue, ast.None)
			}
		}
	}
}

func day(t clock.Time) schema.Value {
	return calendar.NewDate(int64(t.Year()), int64(t.Month()), int64(t.Day()))
}
