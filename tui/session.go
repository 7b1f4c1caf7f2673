package tui

import (
	"context"

	"striate/builder"
	"striate/internal/builderapi"
	"striate/internal/sessionapi"
	"striate/tui/internal/editor"
	"striate/tui/internal/notes"
	"striate/tui/internal/presence"
	"striate/tui/internal/resultspane"
	"striate/tui/internal/welcome"
)

// join starts to show a session.
func (a *App) join(session sessionapi.Session) {
	a.editor = editor.New(session)
	a.results = resultspane.New(a.jobs.Context(), session, a.theme)
	a.results.SetNotes(a.editor.State.Verdicts)
	a.results.Remote, a.source = a.isRemote(), nil
	a.followSource()
	a.shown, a.following = a.editor.State.Revision, 0
	a.news.Skip(a.editor.State.News)
	a.pattern.SetPattern(a.editor.State.Report)
	a.match()
	a.offerMoves()
	a.listen()
	if a.isRemote() {
		a.queries.listen(a.jobs)
	}
}

// followSource remakes what knows the graph, if that is another.
func (a *App) followSource() {
	if a.source != a.editor.Source {
		a.source, a.builder = a.editor.Source, builderapi.Of(builder.New(a.editor.Source))
		a.welcome = welcome.New(a.jobs.Context(), a.theme, a.editor, a.builder)
	}
}

func (a *App) listen() {
	changed := a.editor.Session.Changed()
	a.jobs.Start(&a.listening, func(ctx context.Context) func() {
		select {
		case _, open := <-changed:
			if !open {
				return nil
			}
		case <-ctx.Done():
		}
		return func() {
			a.listen()
			a.catchUp()
		}
	})
}

// catchUp shows what others have done. A move that the user has begun keeps the pattern that it was begun on,
// so that it is refused, and not redirected, if its element has gone.
func (a *App) catchUp() {
	changed := a.editor.CatchUp()
	if changed {
		a.showPattern()
		a.theirs = true
		a.results.Select(a.editor.Cursor)
		if !a.palette.InUse() {
			a.offerMoves()
		}
	}
	a.tellNews(changed)
	a.jobs.Do(a.results.SetNotes(a.editor.State.Verdicts))
	if open, ok := a.dialogue.(*notes.Model); ok {
		open.Refresh()
	}
	a.keepFollowing()
}

// tellNews leaves a fault on show, unless the pattern that it was about has changed.
func (a *App) tellNews(changed bool) {
	if news := a.news.Tell(a.editor.State.News, a.editor.Session.Viewer()); news != "" && (changed || !a.notice.Fault) {
		a.tell(news)
	}
}

func (a *App) keepFollowing() {
	if a.following == 0 {
		return
	}
	person, here := presence.Find(a.editor.State.People, a.following)
	if !here {
		a.following = 0
	} else if person.Cursor != a.position() {
		a.goTo(person.Cursor)
	}
}

func (a *App) fork(room string) {
	left := a.editor.Session
	forked, err := left.Fork(room)
	if a.failed(err) {
		return
	}
	a.results.Close()
	a.join(forked)
	a.tell("Forked from " + left.Viewer().Room + ".")
	a.failed(left.Close())
}
