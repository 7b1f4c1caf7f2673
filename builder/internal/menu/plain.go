package menu

import (
	"slices"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/schema"
)

// isPlain reports whether a legal candidate fits the text well, and means the same whatever the data holds. One that
// compares with typed text does not: the data may spell that otherwise.
func (f found) isPlain() bool {
	if f.doubt() != "" || f.Guessed != "" || f.fit() < phrase.Prefix {
		return false
	}
	if f.offer.Move == nil {
		return true
	}
	for _, facts := range f.offer.Move.Outcome().Report.Elements {
		if facts.Con == nil || facts.Con.Right == nil || !isText(facts.Con.Right.Type) {
			continue
		}
		hadIt := func(e ast.Element) bool { return e.Con != nil && e.Con.Expr == facts.Element.Con.Expr }
		if !slices.ContainsFunc(f.Place.Report.Pattern.Elements, hadIt) {
			return false
		}
	}
	return true
}

func isText(t *schema.Type) bool { return t != nil && (t.Kind == schema.String || isText(t.Elem)) }
