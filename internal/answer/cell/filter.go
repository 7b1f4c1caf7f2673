package cell

import (
	"errors"
	"slices"
	"strings"

	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Constraint types a filter's constraint, whose right side must be fixed.
func Constraint(s *schema.Schema, t *schema.Type, op, right string) (*expr.Constraint, error) {
	scope := expr.Scope{Schema: s, Owner: "a filter"}
	constraint, err := expr.CompileConstraint(t, operator.Comparison(op), right, false, scope)
	if err == nil && constraint.Right != nil && constraint.Right.Kind != expr.Constant {
		return nil, errors.New("a filter compares with a fixed value")
	}
	return constraint, err
}

// Comparison returns a test of whether any of a cell's values meets a constraint. A cell with none counts as null.
func Comparison(s *schema.Schema, t *schema.Type, op, right string) (func([]schema.Value) bool, error) {
	constraint, err := Constraint(s, t, op, right)
	if err != nil {
		return nil, err
	}
	var constant schema.Value
	if constraint.Right != nil {
		constant = constraint.Right.Value
	}
	meets := func(v schema.Value) bool { return constraint.Holds(v, constant) }
	return func(values []schema.Value) bool {
		return len(values) == 0 && meets(schema.Value{}) || slices.ContainsFunc(values, meets)
	}, nil
}

// Words looks for some words, in any case, in one cell of a row after another.
type Words struct {
	all, missing []string
	hasComma     bool // so it may be a number as the screen shows it
}

// NewWords starts on a row.
func NewWords(words []string) *Words {
	w := &Words{}
	for _, word := range words {
		w.all, w.hasComma = append(w.all, strings.ToLower(word)), w.hasComma || strings.Contains(word, ",")
	}
	w.Reset()
	return w
}

// Reset starts on another row.
func (w *Words) Reset() { w.missing = append(w.missing[:0], w.all...) }

// Find looks in a cell, and reports whether every word has now been found.
func (w *Words) Find(t *schema.Type, values []schema.Value) bool {
	text := strings.ToLower(Join(t, values, Show))
	if w.hasComma && t.Kind.IsNumber() {
		text += "\n" + Join(t, values, Grouped)
	}
	w.missing = slices.DeleteFunc(w.missing, func(word string) bool { return strings.Contains(text, word) })
	return len(w.missing) == 0
}
