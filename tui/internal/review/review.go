// Package review holds the screens on which a person judges the candidates of a screening, and likely duplicates.
package review

import (
	"context"
	"strings"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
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
