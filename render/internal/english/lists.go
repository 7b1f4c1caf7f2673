package english

import (
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// choice says the counted branches of a quantifier: with "or" if it is simple, and otherwise as a list.
func (r *reader) choice(who subject, e *ast.Element, end ending, depth int) clause {
	r.queue(e, nil)
	var branches []*ast.Element
	for _, id := range e.Next {
		if branch := r.Element(id); counted(branch) {
			branches = append(branches, branch)
		}
	}
	if e.Quantifier.Kind == ast.Some && r.alike(branches) {
		return r.either(who, branches, depth)
	}
	return r.list(who, e, branches, end, depth)
}

// alike reports whether branches are two or three single links, or two single conditions.
func (r *reader) alike(branches []*ast.Element) bool {
	all := func(test func(*ast.Element) bool) bool {
		return !slices.ContainsFunc(branches, func(e *ast.Element) bool { return !test(e) })
	}
	links := all(func(e *ast.Element) bool { return e.Kind.IsLink() && !e.Wrapper.Absent() })
	conditions := all(func(e *ast.Element) bool { return e.Kind == ast.EExpr })
	return len(branches) >= 2 && len(branches) <= 3 && (links || conditions)
}

func (r *reader) either(who subject, branches []*ast.Element, depth int) clause {
	var clauses []clause
	texts := r.alternatives(branches, true, func(branch *ast.Element) string {
		clauses = append(clauses, r.clause(who, part{Element: branch}, ending{}, depth))
		return clauses[len(clauses)-1].text
	})
	if clauses[0].form == does {
		return clause{does, "either " + strings.Join(texts, " or ")}
	}
	return clause{fact, "either " + stated(who, clauses, "or")}
}

func (r *reader) list(who subject, e *ast.Element, branches []*ast.Element, end ending, depth int) clause {
	r.lists++
	texts := r.alternatives(branches, e.Quantifier.Kind == ast.Some, func(branch *ast.Element) string {
		if text := r.statement(who, r.parts(branch), depth); text != "" {
			return text
		}
		return "nothing more is asked"
	})
	r.lists--
	return clause{given, r.enumerate(e.Quantifier, texts, end.last)}
}

// alternatives says each branch in its own scope. Those of Some do not depend on each other's entities.
func (r *reader) alternatives(branches []*ast.Element, separate bool, say func(*ast.Element) string) []string {
	var texts, introduced []string
	for _, branch := range branches {
		starts := []*ast.Element{branch}
		if branch.Wrapper.Negates() {
			starts = nil
		}
		scoped := func() string { return r.within(starts, func() string { return say(branch) }) }
		if separate {
			text, tags := r.apart(scoped)
			texts, introduced = append(texts, text), append(introduced, tags...)
		} else {
			texts = append(texts, scoped())
		}
	}
	for _, tag := range introduced {
		r.known[tag] = true
	}
	return texts
}

// enumerate says "at least 2 of these hold: (a) …; (b) …". Lists inside lists take turns with letters and numbers.
func (r *reader) enumerate(q ast.Quantifier, items []string, last bool) string {
	if len(items) == 0 {
		return map[bool]string{true: "an empty choice always passes", false: "an empty choice can never pass"}[q.Passes(0, 0)]
	}
	for i, item := range items {
		marker := strconv.Itoa(i + 1)
		if r.lists%2 == 0 && len(items) <= 26 {
			marker = string(rune('a' + i))
		}
		items[i] = "(" + marker + ") " + item
	}
	amount, verb := words.Quantifier(q), " of these hold"
	if strings.HasSuffix(amount, " one") || amount == "exactly 1" || amount == "at least 1" || amount == "none" {
		verb += "s"
	}
	if last && r.lists < 2 {
		return amount + verb + ": " + strings.Join(items, "; ")
	}
	return amount + verb + " [" + strings.Join(items, "; ") + "]"
}
