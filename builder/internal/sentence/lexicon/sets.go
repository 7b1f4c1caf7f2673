package lexicon

import (
	"striate/internal/lang/ast"
	"striate/internal/text/token"
)

// Set is a named set of entities.
type Set struct {
	Words []string // of its name
	Types Types    // of its members
	Expr  string
	In    ast.Constraint // which Expr meets for a member
}

// AddSet adds a set to a lexicon that is not yet shared. The box tests that an entity is in it.
func (l *Lexicon) AddSet(name string, types Types, box *ast.Element) {
	s := Set{Types: types, Expr: box.Expr, In: *box.Con}
	for _, t := range token.Split(name) {
		s.Words = append(s.Words, t.Word)
	}
	if s.Words != nil {
		l.Sets = append(l.Sets, s)
	}
}
