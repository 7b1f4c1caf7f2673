package casework

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/notes"
	"striate/internal/term/theme"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
	"striate/tui/internal/resultspane"
)

// mostShown is how many of a thing's notes stand above the question of what to add. The list of all notes has the rest.
const mostShown = 3

// Note asks which of the things at the cursor is meant, and then what is to be said of it.
func (w Work) Note(read resultspane.Notable) tea.Msg {
	if read == nil {
		return request.Notice{Text: "Go to a row in the results (tab), and press m there."}
	}
	job := func(ctx context.Context, _ engine.Options, _ func(string)) (tea.Msg, error) {
		options, err := read(ctx)
		return w.askWhich(options), err
	}
	return request.Work(w.Session, "Reading the row", job)
}

func (w Work) askWhich(options [][]notes.About) tea.Msg {
	switch len(options) {
	case 0:
		return request.Notice{Text: "There is no entity, link or match here to put a note on."}
	case 1:
		return w.noteOn(options[0], request.ToResults{})
	}
	var choices []palette.Choice
	for _, things := range options {
		c := palette.Choice{Words: describe(things), Pick: w.noteOn(things, request.ToResults{})}
		if thing := w.State.Verdicts.On(things[0]); thing != nil && len(things) == 1 {
			c.Detail, c.Help = string(thing.Verdict()), thing.Said()
		}
		choices = append(choices, c)
	}
	return palette.Question{
		Title: "A verdict or a note on what?", Hint: "search", Verb: "choose", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
}

func describe(things []notes.About) string {
	switch first := things[0]; {
	case len(things) > 1:
		return fmt.Sprintf("the %d selected entities", len(things))
	case first.Match != nil:
		return "the match " + first.Match.String()
	case first.Link != nil:
		return "the link " + first.Link.String()
	default:
		return first.Entity.Type + " " + first.Entity.String()
	}
}

// noteOn takes whatever is typed as the note, and offers it with each verdict.
func (w Work) noteOn(things []notes.About, then tea.Msg) palette.Question {
	var thing *notes.Thing
	if len(things) == 1 {
		thing = w.State.Verdicts.On(things[0])
	}
	author := w.Session.Viewer().Author()
	add := func(verdict notes.Verdict, text string) tea.Msg {
		label := notes.New(things[0], author, verdict, text).Label()
		if len(things) > 1 {
			label += fmt.Sprintf(" and %d more", len(things)-1)
		}
		return request.Keep{Label: label, Then: then, Change: func(d *casefile.Draft) error {
			var all []notes.Note
			for _, about := range things {
				all = append(all, notes.New(about, author, verdict, text))
			}
			return notes.Add(all...)(d)
		}}
	}
	search := func(typed string) palette.Listing {
		text := strings.TrimSpace(typed)
		var choices []palette.Choice
		offer := func(words, help string, pick tea.Msg) {
			choices = append(choices, palette.Choice{Words: words, Help: help, Pick: pick})
		}
		if text != "" {
			offer("note: "+text, "The verdict stays as it is", add("", text))
		}
		for _, verdict := range []notes.Verdict{notes.Confirmed, notes.Dismissed, notes.Open} {
			words := strings.TrimSuffix(string(verdict)+": "+text, ": ")
			offer(words, "Kept with your name and the time", add(verdict, text))
		}
		if thing != nil && text == "" {
			newest := thing.Newest()
			remove := request.Keep{Label: "took back " + newest.String(), Change: notes.Remove(newest), Then: then}
			offer("take back the last note", newest.String(), remove)
		}
		return palette.Listing{Choices: choices, Complete: true}
	}
	return palette.Question{
		Title: "On " + describe(things), Hint: "a note, if you wish", Body: lastNotes(thing, mostShown), Verb: "keep",
		Shape: palette.FullWidth, Search: search,
	}
}

func lastNotes(thing *notes.Thing, most int) (lines []string) {
	if thing == nil {
		return nil
	}
	for _, note := range slices.Backward(thing.Notes[max(len(thing.Notes)-most, 0):]) {
		lines = append(lines, note.String())
	}
	return lines
}

// Notes lists all that has a note, the newest first.
func (w Work) Notes() tea.Msg {
	return w.reading(func(ctx context.Context, w Work) tea.Msg {
		var things []notes.Traced
		err := w.Session.Work(ctx, func(ctx context.Context, _ engine.Options) (err error) {
			things, err = w.State.Verdicts.Trace(ctx, w.State.Source)
			return err
		})
		if err != nil {
			return request.Failure(err)
		}
		if len(things) == 0 {
			return done("There are no verdicts or notes yet. In the results, m adds one.")
		}
		slices.Reverse(things)
		slices.SortStableFunc(things, func(a, b notes.Traced) int { return b.Newest().At.Compare(a.Newest().At) })
		var choices []palette.Choice
		for _, t := range things {
			c := palette.Choice{
				Words: fmt.Sprintf("%-9s  %s", t.Verdict(), t.About), Detail: cmp.Or(t.Warning, t.Kind()),
				Help: t.Said(), Preview: w.preview(t),
			}
			if !w.Session.Viewer().ReadOnly {
				c.Pick = w.noteOn([]notes.About{t.About}, nil)
			}
			choices = append(choices, c)
		}
		return palette.Question{
			Title: "Verdicts and notes", Hint: "a name or a verdict", Verb: "add to it", Shape: palette.FullWidth,
			Previews: true, Search: palette.Among(choices...),
		}
	})
}

// preview shows a thing in full, with all its notes, in place of the pattern.
func (w Work) preview(t notes.Traced) palette.Preview {
	title := "The " + t.Kind()
	paragraphs := append([]string{describe([]notes.About{t.About}), ""}, lastNotes(&t.Thing, len(t.Notes))...)
	return func(width, height int) (string, []string) {
		var lines []string
		for _, paragraph := range paragraphs {
			lines = append(lines, w.Theme.Paragraph(paragraph, theme.Ink{}, width)...)
		}
		return title, w.Theme.Shorten(lines, height, width)
	}
}
