package setdialog

import (
	"cmp"
	"context"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sets"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/tui/internal/command"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// List returns the question that lists the case's sets.
func (d Dialog) List() palette.Question {
	choices := d.each("", func(name string, a engine.Attached) tea.Msg { return d.askWhatNext(name, a) })
	q := palette.Question{Title: "Sets", Hint: "a set's name", Verb: "choose", Shape: palette.FullWidth}
	if choices == nil {
		q.Body = []string{`None is kept yet. Any pattern can use a set: "in suspects", "within 2 of suspects".`}
	}
	for _, c := range command.Named(d.Session.Viewer(), command.KeepSet) {
		choices = append(choices, palette.Choice{Words: "/" + string(c.Name), Help: c.Binding().Help().Desc, Pick: c})
	}
	q.Search = palette.Among(choices...)
	return q
}

// each is a choice for every set but one.
func (d Dialog) each(but string, pick func(name string, a engine.Attached) tea.Msg) (choices []palette.Choice) {
	for _, a := range d.State.Source.Catalog().Attached {
		if name, isSet := datatype.SetOf(a.Property()); isSet && name != but {
			detail := words.Figure(len(a.Refs))
			if len(a.Missing) > 0 {
				detail += ", " + words.Figure(len(a.Missing)) + " missing"
			}
			choices = append(choices, palette.Choice{Words: name, Detail: detail, Help: a.About, Pick: pick(name, a)})
		}
	}
	return choices
}

var operationWords = map[sets.Operation]string{
	sets.Unite: "unite it with", sets.Intersect: "intersect it with", sets.Subtract: "subtract from it",
}

func (d Dialog) askWhatNext(name string, a engine.Attached) palette.Question {
	choices := []palette.Choice{
		{Words: "list its members", Help: "Any that the graph lacks come first", Pick: d.members(name)},
	}
	if !d.Session.Viewer().ReadOnly {
		choices = append(choices, palette.Choice{Words: "start a new pattern from it", Pick: startFrom(name)})
		for _, op := range sets.Operations {
			if others := d.others(op, name); others != nil {
				choices = append(choices, palette.Choice{
					Words: operationWords[op] + "…", Help: "Make a new set of those " + op.Words(name, "another"),
					Pick: palette.Question{
						Title: name + ": " + operationWords[op], Hint: "another set", Verb: "choose",
						Shape:  palette.FullWidth,
						Search: palette.Among(others...),
					},
				})
			}
		}
		remove := func(d *casefile.Draft) error { return d.Remove(casefile.Sets, name) }
		choices = append(choices, palette.Choice{Words: "delete it…", Pick: palette.Confirm(
			"Delete the set "+name+"?", []string{"Undo does not bring it back, and patterns that use it will fail."},
			"delete it", request.Keep{Label: "deleted the set " + name, Change: remove},
		)})
	}
	return palette.Question{
		Title: "The set " + name, Body: []string{"It is " + a.About + "."}, Hint: "what to do with it", Verb: "choose",
		Shape: palette.FullWidth, Search: palette.Among(choices...),
	}
}

func (d Dialog) others(op sets.Operation, name string) []palette.Choice {
	return d.each(name, func(other string, _ engine.Attached) tea.Msg {
		return d.task("Combining the sets", func(ctx context.Context, _ engine.Options) (tea.Msg, error) {
			set, err := op.Of(ctx, d.State.Source, d.State.Case, name, other)
			return d.askName(set), err
		})
	})
}

func startFrom(name string) request.StartFrom {
	return func(b builderapi.Builder) (builderapi.Outcome, error) { return b.StartFromSet(name) }
}

func (d Dialog) members(name string) request.Task {
	return d.task("Reading the set", func(ctx context.Context, _ engine.Options) (tea.Msg, error) {
		set, err := sets.Read(d.State.Case, name)
		if err != nil {
			return nil, err
		}
		states, err := set.States(ctx, d.State.Source)
		if err != nil {
			return nil, err
		}
		var changed, same []palette.Choice
		for i, m := range set.Members {
			c := palette.Choice{Words: cmp.Or(m.Name, m.ID), Detail: m.Type + " " + m.ID, Pick: d.takeOut(name, m)}
			if states[i] == "" {
				same = append(same, c)
			} else {
				c.Words += " (" + states[i] + ")"
				changed = append(changed, c)
			}
		}
		slices.SortStableFunc(same, func(a, b palette.Choice) int { return strings.Compare(a.Words, b.Words) })
		return palette.Question{
			Title: "The " + set.Size() + " in " + name, Hint: "search them", Verb: "take out", Shape: palette.FullWidth,
			Search: palette.Among(slices.Concat(changed, same)...),
		}, nil
	})
}

// takeOut is a task, so that a set of many members does not make a question for each.
func (d Dialog) takeOut(name string, m sets.Member) request.Task {
	return request.Task{Run: func(context.Context, func(string)) tea.Msg {
		if d.Session.Viewer().ReadOnly {
			return request.Failure(sessionapi.ErrReadOnly)
		}
		who := cmp.Or(m.Name, m.ID)
		return palette.Confirm("Take "+who+" out of "+name+"?", nil, "take it out", request.Keep{
			Label: "took " + who + " out of the set " + name, Change: sets.TakeOut(name, m.Key),
		})
	}}
}
