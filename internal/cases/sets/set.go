// Package sets makes named sets of entities, keeps them in a case, and writes them out into patterns.
package sets

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/casefile"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/schema"
)

// Set is some entities under a name.
type Set struct {
	Name    string
	From    string   // where they came from, for people: "the list suspects.csv"
	Members []Member // by type and id, each once
}

// Member is an entity, with the name that it had when it was added.
type Member struct {
	attach.Key
	Name string `json:"name,omitempty"`
}

// Of makes a set of entities. It has no name yet. Unknown parties have no lasting id, and are left out.
func Of(from string, s *schema.Schema, entities []engine.Entity) Set {
	set := Set{From: from}
	for _, e := range entities {
		if e.Type == schema.NullEntity {
			continue
		}
		m := Member{Key: attach.KeyOf(s, e.Ref)}
		if e.Name != e.ID {
			m.Name = e.Name
		}
		set.Members = append(set.Members, m)
	}
	set.settle()
	return set
}

func (s *Set) settle() {
	slices.SortStableFunc(s.Members, func(a, b Member) int { return a.Compare(b.Key) })
	s.Members = slices.CompactFunc(s.Members, func(a, b Member) bool { return a.Key == b.Key })
}

// Size says how many members the set has.
func (s Set) Size() string { return words.Count(len(s.Members), "entity") }

// CheckName says why a text cannot name a set.
func CheckName(name string) error {
	if strings.ContainsAny(name, "`'\"=<>,") {
		return errors.New("the name of a set cannot hold a quote, a comma or one of = < >")
	}
	return casefile.CheckName(name)
}

const version = 1

// head is the first line of a set's file.
type head struct {
	casefile.Versioned
	From string `json:"from"`
}

// Put is the change that keeps the set, in place of any of its name.
func (s Set) Put(d *casefile.Draft) error {
	if err := CheckName(s.Name); err != nil {
		return err
	}
	data := casefile.EncodeLines(head{casefile.Versioned{Version: version}, s.From}, s.Members)
	return d.Put(casefile.Sets, s.Name, data)
}

// Add is Put for a set whose name must be new.
func (s Set) Add(d *casefile.Draft) error {
	if d.Get(casefile.Sets, s.Name) != nil {
		return fmt.Errorf("there is already a set %q", s.Name)
	}
	return s.Put(d)
}

// Read returns one of a case's sets.
func Read(files casefile.Files, name string) (Set, error) {
	data, err := files.Need(casefile.Sets, name)
	if err != nil {
		return Set{}, err
	}
	file := casefile.Sets.Path(name)
	h, members, err := casefile.DecodeLines[head, Member](file, data, version)
	if err == nil && slices.ContainsFunc(members, func(m Member) bool { return m.Type == "" || m.ID == "" }) {
		err = casefile.Fault(file, errors.New(`each member needs a "type" and an "id"`))
	}
	s := Set{name, h.From, members}
	s.settle()
	return s, err
}

func (s Set) refs(in *schema.Schema) []engine.Ref {
	refs := make([]engine.Ref, len(s.Members))
	for i, m := range s.Members {
		refs[i] = m.Ref(in)
	}
	return refs
}

// Layer adds a case's sets to a source, and warns of the members that it lacks.
func Layer(ctx context.Context, under engine.Source, files casefile.Files) (engine.Source, error) {
	var attachments []*engine.Attachment
	for _, name := range files.Names(casefile.Sets) {
		s, err := Read(files, name)
		if err != nil {
			return nil, err
		}
		about := "a set of " + s.Size()
		if s.From != "" {
			about += ", from " + s.From
		}
		attachments = append(attachments, attach.NewSet(name, about, s.refs(under.Catalog().Schema)))
	}
	source, err := attach.Add(ctx, under, attachments, nil)
	if err != nil {
		return nil, err
	}
	c := source.Catalog()
	for _, a := range c.Attached[len(c.Attached)-len(attachments):] {
		if name, _ := datatype.SetOf(a.Property()); len(a.Missing) > 0 {
			c.Warnings = append(c.Warnings, fmt.Sprintf("the graph lacks %s of the %s in the set %q",
				words.Figure(len(a.Missing)), words.Count(len(a.Refs), "entity"), name))
		}
	}
	return source, nil
}

// now returns what each member is in a graph: itself, the entity that it was merged into, or the zero Entity.
func (s Set) now(ctx context.Context, source engine.Source) ([]engine.Entity, error) {
	return attach.Named(ctx, source, s.refs(source.Catalog().Schema))
}

// States says what has become of each member in a graph. It says nothing of one that is as it was.
func (s Set) States(ctx context.Context, source engine.Source) ([]string, error) {
	now, err := s.now(ctx, source)
	states := make([]string, len(now))
	for i, e := range now {
		switch m := s.Members[i]; {
		case e.ID == "":
			states[i] = "missing"
		case e.ID != m.ID:
			states[i] = "merged into " + e.ID
		case m.Name != "" && e.Name != m.Name:
			states[i] = "called " + e.Name
		}
	}
	return states, err
}

// Extend is the change that adds the members to the set of the same name.
func (s Set) Extend(d *casefile.Draft) error {
	old, err := Read(d.Files, s.Name)
	if err != nil {
		return err
	}
	if !strings.Contains(old.From, s.From) {
		old.From += "; and from " + s.From
	}
	old.Members = append(old.Members, s.Members...)
	old.settle()
	return old.Put(d)
}

// TakeOut returns the change that removes a member from a set.
func TakeOut(name string, member attach.Key) casefile.Change {
	const edited = "; with some taken out"
	return func(d *casefile.Draft) error {
		s, err := Read(d.Files, name)
		if err != nil {
			return err
		}
		s.From = strings.TrimSuffix(s.From, edited) + edited
		s.Members = slices.DeleteFunc(s.Members, func(m Member) bool { return m.Key == member })
		return s.Put(d)
	}
}
