package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// subject is the entity that clauses are about. It has no tag at the pattern's start.
type subject struct {
	tag, pronoun string
	plural       bool
}

// form is how a clause hangs on its subject.
type form uint8

const (
	does  form = iota // "owns a horse B"
	whose             // "color is white"
	oneOf             // "nicknames contains 'a'", of one element of a collection
	fact              // "{1} is at most 2"
	given             // "there is a horse B", "at least 2 of these hold"
)

type clause struct {
	form form
	text string
}

// ending is where a description stands in its sentence.
type ending struct {
	last    bool // nothing follows it, so it needs no brackets
	crowded bool // it is one of several clauses
	plural  bool
	named   bool   // the entity is a particular one
	noted   bool   // notes on its link have been said already
	notes   string // on the link that leads to it
}

// deepest is how many descriptions may nest in one sentence before the next starts a new one.
const deepest = 3

// description is what follows an entity's name: notes on its link, then its own clauses.
func (r *reader) description(e *ast.Element, end ending, depth int) string {
	end.named = end.named || e.Kind == ast.Concrete
	var parts []part
	if !r.described[e.ID] {
		parts = r.peek(r.First(e.Next))
	}
	open := end.last && (!end.crowded || len(parts) < 2)
	if len(parts) > 0 && r.scope.outer == nil && !end.plural && (depth >= deepest || (!open && !r.brief(parts))) && !r.introducesShared(e) {
		r.postponed, r.described[e.ID] = append(r.postponed, e), true
	}
	var text string
	if !r.described[e.ID] {
		r.described[e.ID] = true
		who := r.subject(e)
		who.plural = end.plural
		if end.named && who.pronoun == "that" {
			who.pronoun = "which"
		}
		say := r.relative
		if !open && (end.notes != "" || end.noted) { // or a "whose" would read as the link's
			say = r.statement
		}
		text = say(who, r.parts(r.First(e.Next)), depth+1)
	}
	switch {
	case text == "" && (end.notes == "" || end.last || !strings.Contains(end.notes, "by ")):
		return prefixed(" ", end.notes)
	case !open || text == "":
		return " (" + strings.Join(slices.DeleteFunc([]string{end.notes, text}, func(s string) bool { return s == "" }), "; ") + ")"
	case end.notes != "":
		return " (" + end.notes + ") " + text
	case end.named:
		return ", " + text
	}
	return " " + text
}

// introducesShared reports whether an entity's description is the first to name a tag that is used elsewhere.
func (r *reader) introducesShared(entity *ast.Element) bool {
	found := false
	r.walk(entity, func(e *ast.Element) bool {
		found = found || (e.Kind.IsEntity() && !r.known[e.Tag] && r.shared(e))
		return !found
	})
	return found
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// brief reports whether parts are few and lead nowhere, so that brackets round them stay easy to read.
func (r *reader) brief(parts []part) bool {
	return len(parts) <= 2 && !slices.ContainsFunc(parts, func(p part) bool {
		return p.Kind != ast.EExpr && (len(parts) > 1 || !r.leaf(p))
	})
}

// leaf reports whether a part is a bare link to an entity of which nothing more is said.
func (r *reader) leaf(p part) bool {
	return p.Kind == ast.Rel && len(p.Chained) == 0 && len(r.peek(r.First(r.target(p.Element).Next))) == 0
}

func (r *reader) clauses(who subject, parts []part, depth int) []clause {
	var clauses []clause
	for i, p := range parts {
		clauses = append(clauses, r.clause(who, p, ending{last: i == len(parts)-1, crowded: len(parts) > 1}, depth))
	}
	return clauses
}

// relative says parts as "who owns a horse B and whose height is 170".
func (r *reader) relative(who subject, parts []part, depth int) string {
	return weave(r.clauses(who, parts, depth), "and", who.openings())
}

func (who subject) openings() map[form]string {
	openings := map[form]string{does: who.pronoun + " ", whose: "whose ", oneOf: "one of whose ", fact: "where ", given: "for which "}
	if who.pronoun == "who" {
		openings[given] = "for whom "
	}
	return openings
}

// statement says parts as "A owns a horse B and A's height is 170".
func (r *reader) statement(who subject, parts []part, depth int) string {
	who.plural = false
	return stated(who, r.clauses(who, parts, depth), "and")
}

func stated(who subject, clauses []clause, conjunction string) string {
	return weave(clauses, conjunction, map[form]string{does: who.tag + " ", whose: who.tag + "'s ", oneOf: "one of " + who.tag + "'s "})
}

// weave opens each clause as its form needs. Verbs in a row share one opening.
func weave(clauses []clause, conjunction string, openings map[form]string) string {
	var texts []string
	for i, c := range clauses {
		if i > 0 && c.form == does && clauses[i-1].form == does {
			texts = append(texts, c.text)
		} else {
			texts = append(texts, openings[c.form]+c.text)
		}
	}
	if last := len(texts) - 1; last > 0 && conjunction == "and" && strings.Contains(texts[last-1], "either ") {
		texts[last-1] += "," // or the last clause would read as part of the last alternative
	}
	return words.List(texts, conjunction)
}

func (r *reader) clause(who subject, p part, end ending, depth int) clause {
	switch {
	case p.negative():
		return r.denial(who, p, end, depth)
	case p.Wrapper.Optional():
		var c clause
		c.text = r.within([]*ast.Element{p.Element}, func() string { c = r.optional(who, p.Element, end, depth); return c.text })
		return c
	}
	return r.positive(who, p.Element, end, depth)
}

// positive says an element as if it had no X or O.
func (r *reader) positive(who subject, e *ast.Element, end ending, depth int) clause {
	switch {
	case e.Kind.IsLink():
		return r.link(who, e, affirmed, end, depth)
	case e.Kind == ast.Quant:
		return r.choice(who, e, end, depth)
	case e.Kind == ast.EExpr:
		return r.condition(e)
	case r.known[e.Tag] && len(r.peek(r.First(e.Next))) > 0:
		return clause{fact, r.statement(r.subject(e), r.parts(r.First(e.Next)), depth)}
	}
	return clause{given, "there is " + r.mention(e, "a", false) + r.description(e, end, depth)}
}

func (r *reader) optional(who subject, e *ast.Element, end ending, depth int) clause {
	if e.Kind.IsLink() {
		return r.link(who, e, optionally, end, depth)
	}
	clauses := r.clauses(who, r.arrange(r.branches(e, func(q *ast.Element) { r.queue(q, nil) })), depth)
	verbs := !slices.ContainsFunc(clauses, func(c clause) bool { return c.form != does })
	switch {
	case len(clauses) == 0:
		return clause{fact, "nothing more is asked"}
	case verbs && len(clauses) == 1 && end.last:
		return clause{does, withAdverb("optionally", clauses[0].text)}
	case verbs && len(clauses) == 2 && end.last:
		return clause{does, "optionally both " + weave(clauses, "and", nil)}
	case verbs:
		return clause{does, "optionally [" + weave(clauses, "and", nil) + "]"}
	}
	return clause{fact, "optionally " + enclosed(stated(who, clauses, "and"), end.last && len(clauses) == 1)}
}

func enclosed(text string, last bool) string {
	if last {
		return text
	}
	return "[" + text + "]"
}

// denial says a negative part, or several that are negated together.
func (r *reader) denial(who subject, p part, end ending, depth int) clause {
	members := append([]part{p}, p.with...)
	var starts []*ast.Element
	for _, member := range members {
		if !member.denied || !member.Wrapper.Negates() {
			starts = append(starts, member.Element)
		}
	}
	c := clause{form: given}
	text, free := r.apart(func() string {
		return r.within(starts, func() string {
			if len(members) == 1 && p.Kind.IsLink() && p.denied != p.Wrapper.Negates() {
				c = r.link(who, p.Element, denied, end, depth)
				return c.text
			}
			return r.untrue(who, members, end, depth)
		})
	})
	for _, tag := range free {
		if r.scope.negated[tag] && !r.scope.binds[tag] && !r.fixed(tag) {
			r.remarks = append(r.remarks, "What is denied of "+tag+" is denied together: only one "+tag+" that fits it all rules a match out")
		}
		r.scope.negated[tag] = true
	}
	return clause{c.form, text}
}

func (r *reader) untrue(who subject, members []part, end ending, depth int) string {
	var texts []string
	for _, member := range members {
		who.plural = false
		if member.denied {
			texts = append(texts, r.statement(who, r.parts(member.Element), depth))
		} else {
			texts = append(texts, stated(who, []clause{r.positive(who, member.Element, ending{}, depth)}, ""))
		}
	}
	if len(texts) == 1 {
		return "it is not true that " + enclosed(texts[0], end.last)
	}
	return "it is never true at once " + enclosed("that "+strings.Join(texts, " and that "), end.last)
}
