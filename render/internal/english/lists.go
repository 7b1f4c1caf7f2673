package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// branch is what one branch of a quantifier asks.
type branch struct {
	clauses []clause
	steps   []line
}

// choice says the counted branches of a quantifier: with "or" if it is simple, and otherwise as a list.
func (r *reader) choice(who subject, e *ast.Element) clause {
	r.queue(e, nil)
	branches := r.alternatives(who, e)
	if e.Quantifier.Kind == ast.Some && len(branches) == 2 && !slices.ContainsFunc(branches, branch.needsRow) {
		a, b := branches[0].clauses[0], branches[1].clauses[0]
		if a.form == does && b.form == does {
			return clause{line{text: "either " + a.text + " or " + b.text}, does, true}
		}
		return clause{line{text: "either " + a.about(who).text + " or " + b.about(who).text}, fact, true}
	}
	var items []line
	for _, b := range branches {
		items = append(items, allOf(append(stated(who, b.clauses), b.steps...)))
	}
	return clause{line: enumerate(e.Quantifier, items), open: true}
}

func (b branch) needsRow() bool {
	return len(b.steps) > 0 || len(b.clauses) != 1 || b.clauses[0].open || len(b.clauses[0].text) > longestRun/2
}

// alternatives says each branch in its own scope. Those of Some do not depend on each other's entities.
func (r *reader) alternatives(who subject, quantifier *ast.Element) []branch {
	var branches []branch
	var introduced []string
	for _, id := range quantifier.Next {
		first := r.Element(id)
		if !counted(first) {
			continue
		}
		starts := []*ast.Element{first}
		if first.Wrapper.Negates() {
			starts = nil
		}
		say := func() {
			var b branch
			b.steps = r.within(starts, func() { b.clauses = r.clauses(who, r.parts(first)) })
			branches = append(branches, b)
		}
		if quantifier.Quantifier.Kind == ast.Some {
			introduced = append(introduced, r.apart(say)...)
		} else {
			say()
		}
	}
	for _, tag := range introduced {
		r.known[tag] = true
	}
	return branches
}

// enumerate puts "at least 2 of these hold" over its items.
func enumerate(q ast.Quantifier, items []line) line {
	switch {
	case len(items) == 0 && q.Passes(0, 0):
		return line{text: "an empty choice always passes"}
	case len(items) == 0:
		return line{text: "an empty choice can never pass"}
	}
	amount, verb := words.Quantifier(q), " of these hold"
	if strings.HasSuffix(amount, " one") || amount == "exactly 1" || amount == "at least 1" || amount == "none" {
		verb += "s"
	}
	return line{amount + verb, items}
}
