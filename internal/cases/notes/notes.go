// Package notes keeps what people have said of entities, links and matches, and finds it again on any graph.
package notes

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/files/jsonfile"
)

const (
	version = 1
	name    = "notes"

	// MaxText is the most bytes in one note.
	MaxText = 16 << 10
)

// Verdict is where the inquiry into a thing stands.
type Verdict string

// The verdicts.
const (
	Open      Verdict = "open"
	Confirmed Verdict = "confirmed"
	Dismissed Verdict = "dismissed"
)

// Verdicts lists them.
var Verdicts = []Verdict{Open, Confirmed, Dismissed}

// About is what a note is on. One of its parts is set.
type About struct {
	Entity *identity.Entity `json:"entity,omitempty"`
	Link   *identity.Link   `json:"link,omitempty"`
	Match  *Match           `json:"match,omitempty"`
}

// Match is a row of one question's answer. The same entities in the answer to another question are another match.
type Match struct {
	identity.Question
	identity.Row
}

// Kind is "entity", "link" or "match".
func (a About) Kind() string {
	switch {
	case a.Entity != nil:
		return "entity"
	case a.Link != nil:
		return "link"
	}
	return "match"
}

func (a About) String() string {
	switch {
	case a.Entity != nil:
		return a.Entity.String()
	case a.Link != nil:
		return a.Link.String()
	case a.Match.Name != "":
		return a.Match.Name + ": " + a.Match.String()
	}
	return a.Match.String()
}

// Note is one thing that someone said.
type Note struct {
	At      time.Time `json:"at"`
	By      string    `json:"by"`
	Verdict Verdict   `json:"verdict,omitempty"` // empty leaves the last one standing
	Text    string    `json:"text,omitempty"`
	About
}

// New makes a note at the present time.
func New(about About, by string, verdict Verdict, text string) Note {
	return Note{time.Now().UTC().Truncate(time.Second), by, verdict, strings.TrimSpace(text), about}
}

// Label says in a few words that the note was made.
func (n Note) Label() string {
	if n.Verdict == "" {
		return "wrote a note on " + n.About.String()
	}
	return "marked " + string(n.Verdict) + ": " + n.About.String()
}

// String gives "confirmed: same address (ann, 2024-05-31 14:00 UTC)".
func (n Note) String() string {
	said := string(n.Verdict) + n.Text
	if n.Verdict != "" && n.Text != "" {
		said = string(n.Verdict) + ": " + n.Text
	}
	return fmt.Sprintf("%s (%s, %s)", said, n.By, casefile.When(n.At))
}

func (n Note) check() error {
	parts := 0
	for _, set := range []bool{n.Entity != nil, n.Link != nil, n.Match != nil} {
		if set {
			parts++
		}
	}
	switch {
	case parts != 1:
		return errors.New("a note is on one entity, link or match")
	case n.Entity != nil && n.Entity.ID == "":
		return errors.New("an unknown party cannot be known again, so put the note on its link")
	case n.Verdict != "" && !slices.Contains(Verdicts, n.Verdict):
		return fmt.Errorf("the verdict %q is not open, confirmed or dismissed", n.Verdict)
	case n.Verdict == "" && n.Text == "":
		return errors.New("a note needs a verdict or some text")
	case len(n.Text) > MaxText:
		return fmt.Errorf("the note is too long: the limit is %d KiB", MaxText>>10)
	}
	return nil
}

// Read returns a case's notes, oldest first.
func Read(files casefile.Files) ([]Note, error) {
	file := casefile.Notes.Path(name)
	_, all, err := casefile.DecodeLines[casefile.Versioned, Note](file, files.Get(casefile.Notes, name), version)
	for i, note := range all {
		if err := note.check(); err != nil {
			return nil, casefile.Fault(fmt.Sprintf("%s, note %d", file, i+1), err)
		}
	}
	return all, err
}

func rewrite(edit func([]Note) ([]Note, error)) casefile.Change {
	return func(d *casefile.Draft) error {
		all, err := Read(d.Files)
		if err == nil {
			all, err = edit(all)
		}
		if err != nil || all == nil {
			return err
		}
		return d.Put(casefile.Notes, name, casefile.EncodeLines(casefile.Versioned{Version: version}, all))
	}
}

// Add is the change that adds notes.
func Add(added ...Note) casefile.Change {
	return rewrite(func(all []Note) ([]Note, error) {
		for _, note := range added {
			if err := note.check(); err != nil {
				return nil, err
			}
		}
		return append(all, added...), nil
	})
}

// Remove is the change that takes back a note, as Read gave it.
func Remove(note Note) casefile.Change {
	line := jsonfile.Line(note)
	return rewrite(func(all []Note) ([]Note, error) {
		i := slices.IndexFunc(all, func(other Note) bool { return bytes.Equal(jsonfile.Line(other), line) })
		if i < 0 {
			return nil, errors.New("that note is no longer there")
		}
		return slices.Delete(all, i, i+1), nil
	})
}

// Name is the change that ties to a question's name the notes that were made on its matches before it had one,
// so that they outlast edits to it.
func Name(q identity.Question) casefile.Change {
	return rewrite(func(all []Note) ([]Note, error) {
		for _, note := range all {
			if m := note.Match; m != nil && m.Name == "" && m.Pattern == q.Pattern {
				m.Name = q.Name
			}
		}
		return all, nil
	})
}
