// Package review holds the screens on which a person judges the candidates of a screening, and likely duplicates.
package review

import (
	"context"
	"strings"

	"charm.land/bubbles/v2/key"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// Desk is what one viewer's reviews need, and the last of each, so that leaving one does not lose it.
type Desk struct {
	ctx     context.Context
	theme   *theme.Theme
	session sessionapi.Session

	candidates *Candidates
	pairs      *Pairs
}

// Use readies the desk for a session, and returns it. It forgets the reviews of another.
func (d *Desk) Use(ctx context.Context, t *theme.Theme, session sessionapi.Session) *Desk {
	if d.session != session {
		*d = Desk{ctx: ctx, theme: t, session: session}
	}
	return d
}

// describe reads a few entities. Only a graph that is held here is reviewed, so it takes no time.
func (d *Desk) describe(source engine.Source, refs ...engine.Ref) []engine.Entity {
	found, err := source.Describe(d.ctx, refs)
	if err != nil {
		return make([]engine.Entity, len(refs))
	}
	return found
}

// sourceOf gives an entity's file and line, without the folder, for which there is no room.
func sourceOf(e engine.Entity) string { return e.Origin[strings.LastIndexAny(e.Origin, `/\`)+1:] }

var (
	keyFirst = keys.Bind("home end g G", "go to the first or last row", "home", "g")
	keyLast  = keys.Bind("", "", "end", "G")
	keyWhole = keys.Bind("enter", "give the details the whole screen, and go back", "enter", "e")
	keyView  = keys.Bind("v", "change the view: which rows are listed", "v")
	keyStart = keys.Bind("n", "start a new pattern from the entity", "n")

	keyPick = keys.Bind("space", "screening: count the candidate as a hit, or not", "space")
	keyKeep = keys.Bind("K", "screening: keep the hits as a set, with their scores", "K")

	keySame      = keys.Bind("=", "duplicates: the pair is one thing; merge it", "=")
	keyNotSame   = keys.Bind("x", "duplicates: the pair is not the same", "x")
	keyAllSame   = keys.Bind(">", "duplicates: merge every open pair from a score up", ">")
	keyNoneSame  = keys.Bind("<", "duplicates: reject every open pair from a score down", "<")
	keyTakeBack  = keys.Bind("delete", "duplicates: take the decision back", "delete", "backspace", "ctrl+d")
	keyTakeBatch = keys.Bind("D", "duplicates: take back all that were decided in one go with this", "D")
)

// Keys lists the keys of both screens, in the order of the help.
func Keys() []key.Binding {
	return []key.Binding{
		keyFirst, keyWhole, keyView, keyStart, keyPick, keyKeep,
		keySame, keyNotSame, keyAllSame, keyNoneSame, keyTakeBack, keyTakeBatch,
	}
}
