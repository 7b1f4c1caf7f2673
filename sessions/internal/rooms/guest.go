package rooms

import (
	"strings"

	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/statedir"
)

// guest is a session in a room.
type guest struct {
	*editor.Member
	person sessionapi.Person
	room   *room
}

func (g *guest) Open(string) error               { return sessionapi.ErrNoFiles }
func (g *guest) Save(string, bool) error         { return sessionapi.ErrNoFiles }
func (g *guest) Dismiss(sessionapi.Entry) error  { return sessionapi.ErrNoFiles }
func (g *guest) Interrupted() []sessionapi.Entry { return nil }

func (g *guest) Exported(what string) error {
	named := g.State().Checked().Named()
	event := sessionapi.Event{Who: g.person, Action: "exported", Room: g.room.name, Detail: what, Pattern: named}
	return g.room.folder.Log(event)
}

// Load keeps the room's notes, which are everyone's.
func (g *guest) Load(entry sessionapi.Entry) error {
	return g.Write(func(w editor.Writer) error { return w.Load(entry, w.History().Document()) })
}

func (g *guest) Recent() []sessionapi.Entry {
	entries := editor.Questions(g.State().Case)
	for _, other := range g.room.folder.stored() {
		if other.Name == g.room.name {
			continue
		}
		if file, err := pattern.ReadFile(other.Path); err == nil {
			entry := statedir.Entry(sessionapi.KindRoom, file, other.Modified, "")
			entry.Name = other.Name
			entries = append(entries, entry)
		}
	}
	h := g.room.editor.Load().History()
	for i := len(h.Steps) - 1; i >= max(0, len(h.Steps)-statedir.MaxRecent); i-- {
		if step, p := h.Steps[i], h.Versions[i+1].Pattern; !p.IsBlank() {
			earlier := sessionapi.Entry{Kind: sessionapi.KindRun, Name: step.Credit(), Pattern: p, Time: step.Time}
			entries = append(entries, earlier)
		}
	}
	return entries
}

func (g *guest) Fork(name string) (sessionapi.Session, error) {
	return g.room.folder.enter(strings.TrimSpace(name), g.person, &origin{g.State(), g.room.name})
}

func (g *guest) Close() error {
	if !g.Leave() {
		return nil
	}
	f := g.room.folder
	f.release(g.room)
	f.announce()
	return f.Log(sessionapi.Event{Who: g.person, Action: "left", Room: g.room.name})
}
