package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// subject is the entity or link that clauses are about. It has no name at the pattern's start.
type subject struct{ name, pronoun string }

// form is how a clause hangs on its subject.
type form uint8

const (
	fact  form = iota // "there is a horse B", "at least 2 of these hold"
	does              // "owns a horse B"
	whose             // "color is white"
)

type clause struct {
	line
	form form
	open bool // it ends in a description or an alternative, which an "and" after it would seem to continue
}

// about says a clause in full: "A owns a horse B".
func (c clause) about(who subject) line {
	return c.after(map[form]string{does: who.name, whose: who.name + "'s"}[c.form])
}

func stated(who subject, clauses []clause) []line {
	var lines []line
	for _, c := range clauses {
		lines = append(lines, c.about(who))
	}
	return lines
}

// manner is how an entity came into its sentence.
type manner struct {
	opens    bool   // the sentence starts with it
	named    bool   // it is a particular one
	counted  bool   // the sentence says how many there are
	negated  bool   // the sentence says that there is none
	detached bool   // other words stand between it and its description
	link     []line // what is asked of the link that leads to it
}

// longestRun is the most characters of clauses that follow their entity on its own row.
const longestRun = 100

// describe adds what is asked of an entity to the words that lead up to it.
func (r *reader) describe(lead string, e *ast.Element, m manner) clause {
	who := r.subject(e)
	var own []clause
	if !r.described[e.ID] {
		r.described[e.ID] = true
		own = r.clauses(who, r.parts(r.First(e.Next)))
	}
	lines := flattened(slices.Concat(m.link, stated(who, own)))
	if len(lines) == 0 {
		return clause{line: line{text: lead}}
	}
	said := line{lead + m.conjunction(), lines}
	switch {
	case m.attaches(own) && fitsOnRow(own, m.opens):
		if m.named || e.Kind == ast.Concrete {
			lead, who.pronoun = lead+",", strings.Replace(who.pronoun, "that", "which", 1)
		}
		said = relative(who, own).after(lead)
	case len(lines) == 1 && (len(own) == 0 || fitsOnRow(own, m.opens)):
		said = lines[0].after(said.text)
	case len(lines) > 1 && m.negated:
		said = allOf(lines).after(said.text)
	}
	return clause{line: said, open: true}
}

func (m manner) conjunction() string {
	switch {
	case m.counted:
		return ", counting only cases where"
	case m.negated:
		return " such that"
	}
	return ", where"
}

// attaches reports whether clauses can follow their entity as "that …" and "whose …".
func (m manner) attaches(clauses []clause) bool {
	return len(m.link) == 0 && !m.detached && !slices.ContainsFunc(clauses, func(c clause) bool {
		return c.form == fact || (c.form == does && m.counted)
	})
}

// fitsOnRow reports whether clauses are short, and leave no doubt as to which entity each is about.
func fitsOnRow(clauses []clause, opens bool) bool {
	if len(clauses) == 1 {
		return !clauses[0].open || len(clauses[0].text) <= longestRun
	}
	doubtful := func(c clause) bool { return c.open || len(c.under) > 0 || (c.form == does && !opens) }
	return len(clauses) == 2 && !slices.ContainsFunc(clauses, doubtful) &&
		len(clauses[0].text)+len(clauses[1].text) <= longestRun
}

// relative says clauses as "whose height is 170 and who owns a horse B". Verbs in a row share one pronoun.
func relative(who subject, clauses []clause) line {
	var texts []string
	for i, c := range clauses {
		switch {
		case c.form == whose:
			texts = append(texts, "whose "+c.text)
		case i > 0 && clauses[i-1].form == does:
			texts = append(texts, c.text)
		default:
			texts = append(texts, who.pronoun+" "+c.text)
		}
	}
	return line{words.List(texts, "and"), clauses[len(clauses)-1].under}
}

func (r *reader) clauses(who subject, parts []part) []clause {
	var clauses []clause
	for i, p := range parts {
		if !r.repeats(p, parts[:i]) {
			clauses = append(clauses, r.clause(who, p))
			continue
		}
		r.queue(p.Element, nil)
		for _, l := range r.more(r.target(p.Element)) {
			clauses = append(clauses, clause{line: l, open: true})
		}
	}
	return clauses
}

// more says what a second box asks of an entity that the text has introduced.
func (r *reader) more(e *ast.Element) []line {
	if r.described[e.ID] {
		return nil
	}
	r.described[e.ID] = true
	return r.statements(r.subject(e), r.First(e.Next))
}

// statements says in full all that is asked from an element on.
func (r *reader) statements(who subject, e *ast.Element) []line {
	return stated(who, r.clauses(who, r.parts(e)))
}

func (r *reader) clause(who subject, p part) clause {
	switch {
	case p.negative():
		return r.denial(who, p)
	case p.Wrapper.Optional():
		return r.optional(who, p.Element)
	}
	return r.positive(who, p.Element)
}

// positive says an element as if it had no X or O.
func (r *reader) positive(who subject, e *ast.Element) clause {
	switch {
	case e.Kind.IsLink():
		return r.link(who, e, false)
	case e.Kind == ast.Quant:
		return r.choice(who, e)
	case e.Kind == ast.EExpr:
		return r.condition(e, who)
	case r.known[e.Tag] && !r.described[e.ID] && len(r.peek(r.First(e.Next))) > 0:
		return clause{line: allOf(r.more(e)), open: true}
	}
	return r.describe("there is "+r.mention(e, "a", false), e, manner{})
}

func (r *reader) optional(who subject, e *ast.Element) clause {
	var clauses []clause
	steps := r.within([]*ast.Element{e}, func() {
		if e.Kind.IsLink() {
			clauses = []clause{r.link(who, e, false)}
		} else {
			clauses = r.clauses(who, r.arrange(r.branches(e, func(q *ast.Element) { r.queue(q, nil) })))
		}
	})
	if len(steps) > 0 || len(clauses) != 1 || clauses[0].form != does {
		return clause{line: allOf(append(stated(who, clauses), steps...)).after("optionally,"), open: true}
	}
	c := clauses[0]
	if verb, rest, _ := strings.Cut(c.text, " "); verb == "is" || verb == "was" {
		c.text = verb + " optionally " + rest
	} else {
		c.text = "optionally " + c.text
	}
	return c
}
