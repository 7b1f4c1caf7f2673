package casefile

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"striate/internal/text/nearmatch"
)

// Files is what a case held at one moment. It is never changed. The zero Files is an empty case.
type Files struct{ things map[key]thing }

type key struct {
	kind Kind
	name string
}

type thing struct {
	path string // from the case's folder
	data []byte
}

// Names lists the things of a kind, in order.
func (f Files) Names(kind Kind) []string {
	var names []string
	for k := range f.things {
		if k.kind == kind {
			names = append(names, k.name)
		}
	}
	slices.Sort(names)
	return names
}

// Get returns a thing's file, which the caller must not change, or nil if there is none.
func (f Files) Get(kind Kind, name string) []byte { return f.things[key{kind, name}].data }

// Need is Get for a thing that the user has named.
func (f Files) Need(kind Kind, name string) ([]byte, error) {
	if t, ok := f.things[key{kind, name}]; ok {
		return t.data, nil
	}
	return nil, fmt.Errorf("the case has no %s %q%s", kind.Noun, name, nearmatch.Hint(name, f.Names(kind)))
}

// Empty reports whether nothing is kept.
func (f Files) Empty() bool { return len(f.things) == 0 }

// Same reports whether two moments agree on every thing of some kinds.
func (f Files) Same(other Files, of ...Kind) bool {
	return !slices.ContainsFunc(of, func(kind Kind) bool {
		names := f.Names(kind)
		return !slices.Equal(names, other.Names(kind)) || slices.ContainsFunc(names, func(name string) bool {
			return !bytes.Equal(f.Get(kind, name), other.Get(kind, name))
		})
	})
}

// Equal reports whether two moments agree on everything.
func (f Files) Equal(other Files) bool { return f.Same(other, kinds...) }

// Draft is a case that is being changed. Its Files show the changes so far.
type Draft struct{ Files }

// Change alters a case. It is given the newest files, and so should read what it needs from the draft.
type Change func(*Draft) error

// With returns the files after a change, which may be nil. Nothing is written.
func (f Files) With(change Change) (Files, error) {
	d := &Draft{Files{map[key]thing{}}}
	maps.Copy(d.things, f.things)
	if change != nil {
		if err := change(d); err != nil {
			return f, err
		}
	}
	return d.Files, nil
}

// Put adds a thing, or replaces the one of that name.
func (d *Draft) Put(kind Kind, name string, data []byte) error {
	if err := CheckName(name); err != nil {
		return err
	}
	if err := CheckSize(kind.Path(name), data); err != nil {
		return err
	}
	old, exists := d.things[key{kind, name}]
	if !exists {
		names := d.Names(kind)
		if i := slices.IndexFunc(names, func(other string) bool { return alike(name, other) }); i >= 0 {
			return fmt.Errorf("there is already a %s %q", kind.Noun, names[i])
		}
		old.path = kind.Path(name)
	}
	d.things[key{kind, name}] = thing{old.path, append([]byte{}, data...)}
	return nil
}

// CheckSize refuses a file that could be written, but not read again.
func CheckSize(file string, data []byte) error {
	if len(data) > maxFile {
		return Fault(file, errTooLarge)
	}
	return nil
}

// Remove takes a thing out.
func (d *Draft) Remove(kind Kind, name string) error {
	_, err := d.Need(kind, name)
	delete(d.things, key{kind, name})
	return err
}
