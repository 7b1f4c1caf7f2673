package measuredialog

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/builderapi"
	"striate/internal/cases/casefile"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/measure"
	"striate/pattern"
	"striate/schema"
	"striate/tui/internal/command"
	"striate/tui/internal/editor"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// KeptMsg asks for the question of what to do with a measure that the case keeps.
type KeptMsg struct{ name string }

// List returns the question that lists the measures which can be taken, after those that are kept.
func List(e *editor.Editor) palette.Question {
	var choices []palette.Choice
	for _, a := range e.Source.Catalog().Attached {
		if _, isMeasure := measure.KindOf(a.Property()); isMeasure {
			choices = append(choices, palette.Choice{
				Words: a.Name, Detail: "kept", Help: a.About, Pick: KeptMsg{a.Name},
			})
		}
	}
	for _, name := range e.State.Case.Names(casefile.Measures) {
		if !slices.ContainsFunc(choices, func(c palette.Choice) bool { return c.Words == name }) {
			choices = append(choices, palette.Choice{
				Words: name, Detail: "left out", Help: "It cannot be taken of the data as it is now",
				Pick: deletion(name),
			})
		}
	}
	for _, c := range command.For(e.Session.Viewer()) {
		if kind, takes := Kinds[c.Name]; takes {
			choices = append(choices, palette.Choice{
				Words: string(c.Name), Detail: string(kind), Help: c.Binding().Help().Desc, Pick: c,
			})
		}
	}
	q := palette.Question{
		Title: "Network measures", Hint: "search them", Verb: "choose", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
	if choices == nil {
		q.Body = []string{"None has been taken."}
	}
	return q
}

func deletion(name string) palette.Question {
	return palette.Confirm("Delete "+name+"?", []string{"Patterns that read it will fail until it is taken again."},
		"delete it", request.Keep{
			Label:  "deleted the measure " + name,
			Change: func(d *casefile.Draft) error { return d.Remove(casefile.Measures, name) },
		})
}

// Ask returns the question, with the builder of the editor's source.
func (k KeptMsg) Ask(b builderapi.Builder, e *editor.Editor) tea.Msg {
	all := e.Source.Catalog().Attached
	i := slices.IndexFunc(all, func(a engine.Attached) bool { return a.Name == k.name })
	if i < 0 {
		return request.Notice{Text: "The case no longer has the measure " + k.name + ".", Fault: true}
	}
	a, p := all[i], all[i].Property()
	choices := []palette.Choice{{Words: "go on with the pattern", Pick: request.Reset{},
		Help: `It is a property now: type "` + p.Label() + `" at an entity, alone or after "top 10"`}}
	if !e.Session.Viewer().ReadOnly {
		shown, fresh := showings(b, e, p), []palette.Choice{overview(a, e.Source.Catalog().Schema)}
		if !strings.Contains(a.Name, measure.Over+"answer ") {
			shown, fresh = fresh, shown
		}
		choices = slices.Concat(shown, fresh, choices, []palette.Choice{{Words: "delete it…", Pick: deletion(a.Name)}})
	}
	return palette.Question{
		Title: a.Name, Body: []string{strings.ToUpper(a.About[:1]) + a.About[1:] + "."}, Hint: "what to do with it",
		Verb: "choose", Shape: palette.FullWidth, Search: palette.Among(choices...),
	}
}

// showings are the moves that put a measure in the results, one for each reported entity that has it.
func showings(b builderapi.Builder, e *editor.Editor, p schema.Property) (choices []palette.Choice) {
	if !e.Runnable() {
		return nil
	}
	wanted := "show " + p.Label()
	for _, facts := range outline.Reported(e.State.Report) {
		entity := facts.Element
		for _, offer := range b.At(e.Pattern(), entity.ID).Search(wanted).Offers {
			if offer.Words == wanted && offer.Move != nil {
				choices = append(choices, palette.Choice{
					Words: "show it for " + entity.Tag + " in these results", Help: offer.Help,
					Pick: request.Move{Move: offer.Move, Base: e.State.Revision},
				})
			}
		}
	}
	return choices
}

// overview is a new pattern of the entities with the greatest values, or of the size of each group.
func overview(a engine.Attached, s *schema.Schema) palette.Choice {
	const top = 20
	entity := ast.Element{ID: 1, Kind: ast.Untyped, Tag: "A", Next: []ast.ID{2}}
	for _, t := range a.Types {
		entity.Types = append(entity.Types, ast.TypeRef{Number: t})
	}
	if len(a.Types) == 1 {
		entity.Kind, entity.Type, entity.Types = ast.Typed, &entity.Types[0], nil
	}
	last := ast.Element{ID: 3, Kind: ast.M3, Op: operator.Max, K: top, Expr: "${1}", Els: ast.Key{Tags: []string{"A"}}}
	label := "list the top 20 in a new pattern"
	if kind, _ := measure.KindOf(a.Property()); kind.Groups() {
		last = ast.Element{ID: 3, Kind: ast.A1, ValueTag: 2, Counted: [][]string{{"A"}}}
		last.Per.Exprs, label = []string{"${1}"}, "count the members of each in a new pattern"
	}
	checked := pattern.Check(pattern.Pattern(ast.Seal(&ast.Pattern{Elements: []ast.Element{
		{Kind: ast.Start, Next: []ast.ID{1}, Chained: []ast.ID{3}}, entity,
		{ID: 2, Kind: ast.EExpr, ValueTag: 1, Expr: expr.Name(a.Name)}, last,
	}})), s)
	start := func(builderapi.Builder) (builderapi.Outcome, error) {
		return builderapi.Outcome{Pattern: checked.Canonical(), Checked: checked, Cursor: 1}, checked.Err()
	}
	return palette.Choice{Words: label, Help: "ctrl+p leads back to this one", Pick: request.StartFrom(start)}
}
