// Package questions keeps a case's named patterns, each as a saved session that any V1 tool reads.
package questions

import (
	"bytes"
	"errors"
	"fmt"

	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/notes"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// Get returns a question. Its pattern has the name of its file, so that a file can be copied in or renamed by hand.
func Get(files casefile.Files, name string) (pattern.File, error) {
	data, err := files.Need(casefile.Questions, name)
	if err != nil {
		return pattern.File{}, err
	}
	file, err := pattern.Decode(data)
	if err != nil {
		return pattern.File{}, casefile.Fault(casefile.Questions.Path(name), err)
	}
	file.Pattern = Named(file.Pattern, name)
	return file, nil
}

// Named returns a pattern under another name.
func Named(p pattern.Pattern, name string) pattern.Pattern {
	named := ast.Of(p).Clone()
	named.Name = name
	return pattern.Pattern(ast.Seal(named))
}

// ErrTaken says that a question would replace one that was not seen.
var ErrTaken = errors.New("the case has another question")

// Put is the change that keeps a pattern under its name. It replaces only the file that was seen, which may be nil.
func Put(checked pattern.Checked, text, graph string, seen []byte) casefile.Change {
	return func(d *casefile.Draft) error {
		if err := checked.Err(); err != nil {
			return err
		}
		question, data := identity.OfQuestion(checked), checked.Encode(text, graph)
		old := d.Get(casefile.Questions, question.Name)
		if old != nil && !bytes.Equal(old, seen) && !bytes.Equal(old, data) {
			return fmt.Errorf("%w named %q", ErrTaken, question.Name)
		}
		if len(data) > ast.MaxBytes {
			return errors.New("the pattern is too large to keep")
		}
		if err := notes.Name(question)(d); err != nil {
			return err
		}
		return d.Put(casefile.Questions, question.Name, data)
	}
}

// Remove is the change that takes a question out. Its past runs and the notes on its matches stay.
func Remove(name string) casefile.Change {
	return func(d *casefile.Draft) error { return d.Remove(casefile.Questions, name) }
}

// Holds reports whether the case has this very pattern, under its name and with these notes.
func Holds(files casefile.Files, checked pattern.Checked, text, graph string) bool {
	data := files.Get(casefile.Questions, check.Of(checked).Pattern.Name)
	return data != nil && bytes.Equal(data, checked.Encode(text, graph))
}
