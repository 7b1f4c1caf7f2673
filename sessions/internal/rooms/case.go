package rooms

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sources"
	"striate/internal/sessionapi"
)

// oldGraphGrace is how long a graph stays open after it is replaced, for the exports that are still reading it.
const oldGraphGrace = 10 * time.Minute

// loaded is the server's graph. It is never changed.
type loaded struct {
	source engine.Source
	from   *sources.Sources // nil if it cannot be read again
	stamp  sources.Stamp
}

func (f *folder) Source() engine.Source { return f.graph.Load().source }

func (f *folder) SetSources(from sources.Sources, stamp sources.Stamp) {
	f.graph.Store(&loaded{f.Source(), &from, stamp.Hide(f.Source())})
}

func (f *folder) caseFolder(room string) casefile.Folder {
	return casefile.Folder{Dir: f.path(room, ".case")}
}

func (f *folder) openCase(ctx context.Context, room string) sessionapi.Case {
	g := f.graph.Load()
	return sessionapi.OpenCase(ctx, f.caseFolder(room), g.source, g.stamp)
}

func (f *folder) Case(ctx context.Context, room string) (sessionapi.Case, error) {
	if _, err := f.Read(room); err != nil {
		return sessionapi.Case{}, err
	}
	c := f.openCase(ctx, room)
	return c, c.Fault
}

func (g *guest) UseCase(string, sessionapi.Case) error { return sessionapi.ErrNoFiles }

func (g *guest) Reload(ctx context.Context) error {
	if err := g.MayWrite(); err != nil {
		return err
	}
	return g.room.folder.reload(ctx, g.person, g.room.name)
}

// reload reads the server's sources again if they have changed, and gives every room the new graph.
func (f *folder) reload(ctx context.Context, by sessionapi.Person, room string) error {
	select {
	case f.reloading <- struct{}{}:
		defer func() { <-f.reloading }()
	case <-ctx.Done():
		return ctx.Err()
	}
	old := f.graph.Load()
	if old.from == nil {
		return nil
	}
	stamp := old.from.Stamp()
	if old.stamp.Same(stamp) {
		return nil
	}
	if err := f.Log(sessionapi.Event{Who: by, Action: "reloaded", Room: room}); err != nil {
		return err
	}
	source, _, err := old.from.Open(ctx)
	if err != nil {
		return cmp.Or(ctx.Err(), errors.New("the server keeps the graph that it had: "+stamp.Hidden(err.Error())))
	}
	f.graph.Store(&loaded{source, old.from, stamp.Hide(source)})
	f.mu.Lock()
	rooms := slices.Collect(maps.Values(f.inUse))
	f.mu.Unlock()
	for _, r := range rooms {
		r.followGraph(context.WithoutCancel(ctx), by)
	}
	time.AfterFunc(oldGraphGrace, func() { _ = old.source.Close() })
	return nil
}

func (r *room) followGraph(ctx context.Context, by sessionapi.Person) {
	r.opening.Lock()
	defer r.opening.Unlock()
	if e := r.editor.Load(); e != nil {
		e.SetCase(by, "read the sources again", func() sessionapi.Case { return r.folder.openCase(ctx, r.name) })
	}
}
