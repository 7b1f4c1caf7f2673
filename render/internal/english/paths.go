package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
)

// path returns a path's verb, the words that follow its far end, and its limits.
func (r *reader) path(e *ast.Element, n tally) (words.Predicate, string, []line) {
	length := r.Facts(e).Con
	limits := slices.Concat(r.pathLinks(e), r.pathEntities(e), r.table(e))
	steps, whole := constant(length)
	if whole && length.Op == operator.AtMost && !e.Shortest && n.links == "" && len(limits) == 0 {
		return words.Be(fmt.Sprint("within ", steps, " ", counting("step", steps == 1), " of")), anyLinks, nil
	}
	noun := "path"
	if e.Shortest {
		noun = "shortest path"
	}
	way := words.A(noun)
	if n.links != "" {
		way = n.links + " " + counting(noun, isOne(n.links))
	}
	if n.inAll {
		way = "a total of " + way
	}
	if length != nil {
		way += " of " + r.number(e, length, "step")
	}
	if len(e.PathRels) == 0 && (len(e.Segments) == 0 || e.Other) {
		way += " " + anyLinks
	}
	return words.Be("connected to"), "by " + way, limits
}

// anyLinks says what a path with no list of links does, which few would guess.
const anyLinks = "(over any links, either way)"

func (r *reader) pathLinks(e *ast.Element) []line {
	var nouns []string
	for i, item := range e.PathRels {
		nouns = append(nouns, r.quoted(item.Type)+" link")
		if r.RelType(item.Type).Directional {
			ways := map[ast.Direction]string{
				ast.Out: "forward ", ast.In: "backward ", ast.Either: "forward or backward ",
			}
			nouns[i] = ways[r.Facts(e).PathRels[i].Dir] + nouns[i]
		}
	}
	return r.itemLimits(e, "the path uses", nouns, func(i int) *expr.Constraint { return r.Facts(e).PathRels[i].Con })
}

func (r *reader) pathEntities(e *ast.Element) []line {
	var nouns []string
	for _, item := range e.PathEntities {
		nouns = append(nouns, words.EntityNoun(r.EntityType(item.Type)))
	}
	con := func(i int) *expr.Constraint { return r.Facts(e).PathEntities[i].Con }
	return r.itemLimits(e, "the path passes through", nouns, con)
}

func (r *reader) itemLimits(e *ast.Element, verb string, nouns []string, con func(int) *expr.Constraint) []line {
	var allowed, bounded []string
	for i, noun := range nouns {
		allowed = append(allowed, words.Plural(noun))
		if con(i) != nil {
			bounded = append(bounded, r.number(e, con(i), noun))
		}
	}
	var limits []line
	if len(bounded) < len(nouns) {
		limits = append(limits, line{text: verb + " only " + words.List(allowed, "or")})
	}
	if len(bounded) > 0 {
		limits = append(limits, line{text: verb + " " + words.List(bounded, "and")})
	}
	return limits
}

// table says the rows of a path's table of patterns.
func (r *reader) table(e *ast.Element) []line {
	var rows []line
	for i, row := range e.Segments {
		first := r.First(row.Patterns)
		if con := r.Facts(e).Segments[i]; isNever(con) && len(row.Patterns) == 1 {
			if said, found := r.barred(first); found {
				rows = append(rows, said)
				continue
			}
		}
		verb, noun := "the path has ", "stretch"
		if first != nil && first.Left == first.Right {
			verb, noun = "the path makes ", "stop"
		}
		amount := "any number of " + words.Plural(noun)
		if con := r.Facts(e).Segments[i]; con != nil {
			amount = r.number(e, con, noun)
		}
		var kinds []line
		for _, id := range row.Patterns {
			kinds = append(kinds, r.segment(r.Element(id)))
		}
		if len(kinds) == 1 {
			rows = append(rows, kinds[0].after(verb+amount))
		} else {
			rows = append(rows, line{verb + amount + " of any of these kinds", kinds})
		}
	}
	if len(rows) > 0 && !e.Other {
		rows = append(rows, line{text: "the path is made of nothing else"})
	}
	return rows
}

func isNever(con *expr.Constraint) bool {
	times, whole := constant(con)
	return whole && times == 0 && con.Op == operator.Equal
}

func (r *reader) segment(e *ast.Element) line {
	first := r.First(e.Next)
	var lines []line
	r.apart(func() {
		steps := r.within([]*ast.Element{first}, func() { lines = r.statements(subject{}, first) })
		lines = append(lines, steps...)
	})
	said := allOf(lines)
	if e.Left != e.Right {
		return said.after(words.Join("from", e.Left, "to", e.Right, "such that"))
	}
	if rest, found := strings.CutPrefix(said.text, "there is "); found && first.Tag == e.Left {
		return line{"at " + rest, said.under}
	}
	return said.after(words.Join("at", e.Left, "such that"))
}
