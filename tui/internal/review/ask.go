package review

import (
	"context"
	"errors"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/hits"
	"striate/internal/lang/words"
	"striate/internal/resolve/duplicates"
	"striate/internal/resolve/screening"
	"striate/internal/sessionapi"
	"striate/schema"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// The screens also list what falls short of the thresholds, down to these scores.
const (
	weakCandidate = 0.6
	weakPair      = 0.3
)

// AskNames asks for the names to screen.
func (d *Desk) AskNames() palette.Question {
	state, files := d.session.State(), d.session.Viewer().Files
	var earlier []palette.Choice
	if last := d.candidates; last != nil && last.base == state.Base {
		earlier = append(earlier, palette.Choice{Words: "go back to " + last.names.From, Pick: Leave{last}})
	}
	for _, name := range state.Case.Names(casefile.Lists) {
		read := func() (screening.List, error) { return hits.List(state.Case, name) }
		earlier = append(earlier, palette.Choice{Words: "screen " + name + " again", Pick: d.screen(name, read)})
	}
	hint := "type a name, or paste a list"
	if files {
		hint = "type a name or a file's path, or paste a list"
	}
	search := func(text string) palette.Listing {
		listing := palette.Listing{Choices: earlier, Complete: true}
		if strings.TrimSpace(text) != "" {
			listing = d.readings(text, files)
			listing.Choices = append(listing.Choices, palette.Filter(earlier, text)...)
		}
		return listing
	}
	return palette.Question{Title: "Screen names", Hint: hint, Verb: "screen", Shape: palette.FullWidth, Search: search}
}

// readings offers a text as a file, if the viewer may name one, and as names.
func (d *Desk) readings(text string, files bool) palette.Listing {
	listing, path := palette.Listing{Complete: true}, strings.TrimSpace(text)
	if files && filedialog.Exists(path) && !filedialog.IsFolder(path) {
		read := func() (screening.List, error) { return screening.ReadList(sessionapi.ExpandHome(path), "") }
		listing.Choices = []palette.Choice{
			{Words: "screen the file " + path, Help: filedialog.Absolute(path), Pick: d.screen("", read)},
		}
		return listing
	}
	switch list, err := screening.ParseList("the names given", text, ""); {
	case err != nil:
		listing.Note, listing.Fault = err.Error(), true
	default:
		choice := palette.Choice{
			Words: "screen " + words.Count(len(list.Queries), "name"), Help: strings.Join(list.Notes, "; "),
			Pick: d.screen("", func() (screening.List, error) { return list, nil }),
		}
		if len(list.Queries) == 1 {
			choice.Words = "screen the name " + list.Queries[0].Name
		}
		listing.Choices = []palette.Choice{choice}
	}
	if files {
		listing.Choices = append(listing.Choices, filedialog.Complete(text, "")...)
	}
	return listing
}

// screen is the task of screening a list. Kept is the name that it has in the case, if any.
func (d *Desk) screen(kept string, read func() (screening.List, error)) tea.Msg {
	session := d.session
	job := func(ctx context.Context, o engine.Options, say func(string)) (tea.Msg, error) {
		list, err := read()
		if err != nil {
			return nil, err
		}
		say("Screening " + words.Count(len(list.Queries), "name"))
		state := session.State()
		found, err := screening.Screen(ctx, state.Source, list.Queries,
			screening.Options{Options: o, Least: weakCandidate})
		if err != nil {
			return nil, err
		}
		return Leave{newCandidates(d, state, kept, list, found)}, nil
	}
	return request.Work(session, "Screening", job)
}

// AskType asks among which entities to look for duplicates.
func (d *Desk) AskType() tea.Msg {
	base := d.session.State().Base
	var choices []palette.Choice
	if last := d.pairs; last != nil && last.base == base {
		choices = append(choices, palette.Choice{Words: "go back to the pairs of " +
			last.of.Label(), Pick: Leave{last}})
	}
	for _, t := range base.Catalog().Schema.EntityTypes {
		if n := base.Catalog().Entities[t.Number]; n > 1 {
			choices = append(choices, palette.Choice{Words: t.Label(), Detail: words.Figure(n), Pick: d.find(base, t)})
		}
	}
	switch len(choices) {
	case 0:
		return request.Notice{Text: "No type has two entities, so there can be no duplicates."}
	case 1:
		return choices[0].Pick
	}
	return palette.Question{
		Title: "Find duplicates of", Hint: "a type", Verb: "find", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
}

func (d *Desk) find(base engine.Source, t *schema.EntityType) tea.Msg {
	const doing = "Looking for duplicates"
	job := func(ctx context.Context, o engine.Options, say func(string)) (tea.Msg, error) {
		options := duplicates.Options{Options: o, Least: weakPair,
			Progress: func(step string) { say(doing + ": " + step) }}
		pairs, err := duplicates.Find(ctx, base, t, options)
		none := "No two are alike enough. Only properties are compared, and not links."
		if _, tooLittle := errors.AsType[*duplicates.TooLittleError](err); tooLittle {
			none, err = "Not searched: "+err.Error()+".", nil // its decisions can still be taken back
		}
		return Leave{newPairs(d, base, t, pairs, none)}, err
	}
	return request.Work(d.session, doing, job)
}
