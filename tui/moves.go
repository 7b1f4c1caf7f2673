package tui

import (
	"context"
	"errors"
	"slices"

	"striate/builder"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/render"
)

// nextMoves is the palette at the cursor: the builder's moves and the app's commands.
func (a *App) nextMoves() question {
	q := a.menuQuestion(a.builder.At(a.state.Pattern, a.cursor), a.state.Revision)
	q.shape, q.verb = besideResults, "add"
	if a.session.Viewer().ReadOnly {
		q = question{title: "Commands (read-only)", hint: "search the commands", verb: "choose", search: func(text string) listing {
			if text == "" {
				return listing{complete: true}
			}
			return listing{complete: true, note: sessionapi.ErrReadOnly.Error(), fault: true}
		}}
	}
	moves, allMoves, offered, first := q.search, q.searchAll, a.offeredCommands(), a.resumeChoices()
	q.search = func(text string) listing {
		if name, alone := commandsAlone(text); alone {
			return listing{choices: searchCommands(offered, name), complete: true}
		}
		return withCommands(moves(text), first, offered, text)
	}
	q.searchAll = func(ctx context.Context, text string) listing {
		return withCommands(allMoves(ctx, text), first, offered, text)
	}
	return q
}

func (a *App) menuQuestion(menu *builder.Menu, from sessionapi.Revision) question {
	return question{
		title: menu.Title, hint: menu.Hint, initial: menu.Initial, verb: "choose", shape: fullWidth,
		search: func(text string) listing { return a.offerListing(menu.Search(text), from) },
		searchAll: func(ctx context.Context, text string) listing {
			found, _ := menu.SearchAll(ctx, text) // it fails only when its job is discarded
			return a.offerListing(found, from)
		},
	}
}

func (a *App) offerListing(found builder.Listing, from sessionapi.Revision) listing {
	l := listing{complete: found.Complete, note: found.Note, fault: found.Fault, from: found.From, to: found.To}
	for _, offer := range found.Offers {
		c := choice{
			words: offer.Words, symbol: offer.Symbol, help: offer.Help, detail: offer.Detail, matched: offer.Matched,
			move: offer.Move, fill: offer.Fill,
		}
		switch {
		case offer.Move != nil:
			c.pick = func() { a.propose(offer.Move, from, nil) }
		case offer.Next != nil:
			c.pick = func() { a.ask(a.menuQuestion(offer.Next, from)) }
		}
		l.choices = append(l.choices, c)
	}
	return l
}

// propose makes a move, first asking if it takes anything else with it. Then, which may be nil, follows a move that is made.
func (a *App) propose(move *builder.Move, from sessionapi.Revision, then func()) {
	act := func() {
		if a.apply(move, from) && then != nil {
			then()
		}
	}
	if len(move.Removes) == 0 {
		act()
		return
	}
	body := []string{"This also removes or changes:"}
	for _, loss := range move.Removes {
		body = append(body, "- "+loss)
	}
	a.confirm(move.Words+"?", body, move.Words, act)
}

func (a *App) apply(move *builder.Move, from sessionapi.Revision) bool {
	var outcome builder.Outcome
	err := a.session.Edit(sessionapi.Edit{
		Label: move.Words, Base: from, Elements: move.Elements,
		Apply: func(newest *check.Report) (_ *ast.Pattern, err error) {
			outcome, err = move.Apply(newest.Pattern)
			return outcome.Pattern, err
		},
	})
	a.adopt()
	if err == nil {
		a.cursor, a.undone = builder.Follow(outcome.Pattern, a.state.Pattern, outcome.Cursor), nil
	}
	a.moveCursor(a.cursor)
	return !a.failed(err)
}

func (a *App) deleteElement() {
	if move, err := a.builder.Delete(a.state.Pattern, a.cursor); !a.failed(err) {
		a.propose(move, a.state.Revision, func() { a.tell(move.Words + ". Undo (ctrl+z) brings it back.") })
	}
}

// adopt takes the session's newest state, and reports whether the pattern is another.
func (a *App) adopt() bool {
	before := a.state
	a.state = a.session.State()
	if a.state.Revision == before.Revision {
		return false
	}
	a.cursor = builder.Follow(before.Pattern, a.state.Pattern, a.cursor)
	a.patternChanged()
	return true
}

func (a *App) walk(arrow render.Arrow) bool {
	next := a.diagram.neighbour(a.cursor, arrow)
	if next == a.cursor {
		return false
	}
	a.moveCursor(next)
	return true
}

// moveCursor puts the cursor on an element, and the palette and the results' column with it.
func (a *App) moveCursor(id ast.ID) {
	a.placeCursor(id)
	a.results.Select(a.cursor)
}

func (a *App) placeCursor(id ast.ID) {
	if a.state.Pattern.Element(id) != nil {
		a.cursor = id
	}
	a.diagram.adrift = false
	a.resetPalette()
}

// firstPlace is where the cursor starts in a pattern that has just been opened: at its first fault or entity.
func (a *App) firstPlace() ast.ID {
	p := a.state.Pattern
	for _, problem := range a.problems(false) {
		if p.Element(problem.Element) != nil {
			return problem.Element
		}
	}
	if i := slices.IndexFunc(p.Elements, func(e ast.Element) bool { return e.Kind.IsEntity() }); i >= 0 {
		return p.Elements[i].ID
	}
	return 0
}

func (a *App) undo() { a.undoStep(a.session.Undo()) }

// undoStep shows what came of an undo, and reports whether the step was taken back.
func (a *App) undoStep(err error) bool {
	if theirs, ok := errors.AsType[*sessionapi.ColleagueError](err); ok {
		body := []string{"The last step is " + theirs.Step.Author + "'s: " + theirs.Step.Label}
		a.confirm("Undo a colleague's step?", body, "undo it for everyone", func() { a.undoStep(a.session.UndoAnyway(theirs)) })
		return false
	}
	cursor := a.cursor
	a.adopt()
	if a.failed(err) {
		a.resetPalette()
		return false
	}
	a.undone = append(a.undone, cursor)
	if a.cursor = a.state.Latest.Focus; a.cursor == 0 || a.state.Pattern.Element(a.cursor) == nil {
		a.cursor = a.firstPlace()
	}
	a.moveCursor(a.cursor)
	a.tell(a.state.Latest.Label)
	return true
}

func (a *App) redo() {
	if a.failed(a.session.Redo()) {
		return
	}
	a.adopt()
	cursor := a.cursor
	if last := len(a.undone) - 1; last >= 0 {
		cursor, a.undone = a.undone[last], a.undone[:last]
	}
	a.moveCursor(cursor)
	a.tell(a.state.Latest.Label)
}

// replaced shows a pattern that has taken the place of the last, unless that failed.
func (a *App) replaced(err error) bool {
	if a.failed(err) {
		return false
	}
	a.adopt()
	a.interrupted, a.undone = nil, nil
	a.focusOn(onPalette)
	a.moveCursor(a.firstPlace())
	return true
}

func (a *App) startNew() {
	had := !a.state.Blank()
	if a.replaced(a.session.Load(sessionapi.Entry{})) && had {
		a.tell("A new pattern. Undo (ctrl+z) brings the last one back.")
	}
}

func (a *App) rename() {
	from := a.state.Revision
	a.askText("Name this pattern", "what it finds, in a few words", a.state.Pattern.Name, func(name string) choice {
		return choice{words: "call it " + name, pick: func() {
			a.failed(a.session.Edit(sessionapi.Edit{
				Label: "name it " + name, Base: from,
				Apply: func(newest *check.Report) (*ast.Pattern, error) {
					p := newest.Pattern.Clone()
					p.Name = name
					return p, nil
				},
			}))
			a.adopt()
			a.resetPalette()
		}}
	})
}
