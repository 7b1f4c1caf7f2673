package builder

import (
	"cmp"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

const formulaHint = "an expression, such as height / 100. or name.length > 5; B.color reads another entity"

// looksLikeFormula tells an expression from search words.
func looksLikeFormula(text string) bool {
	return strings.ContainsAny(text, ".({+*/%‖∪∩⟨⟪") || strings.Contains(text, " - ")
}

// offerFormula offers a free expression at a site. One that is plainly a formula needs no question.
func (p *place) offerFormula(m *Menu, s site) {
	read := func(q *query, fit int) {
		p.readFormula(q, fit, func(text string) subject { return boxed(s, text, phrase.Subject{}) })
	}
	words := "formula…"
	if s.owner.Kind.IsLink() && p.cursor.Kind.IsEntity() {
		words = "formula on the link…"
	}
	m.add(&candidate{
		words: words, symbol: "{n}", keys: "expression calculate compute", weight: weightEdit,
		help:   "Compute a value from properties and other tags, to show or to compare.",
		change: adding(func(d *draft) { s.box(d, "1") }),
		ask: func() *Menu {
			m := p.question("Formula", formulaHint)
			m.read(func(q *query) {
				read(q, phrase.Exact)
				p.complete(q, s.owner, nil)
			})
			return m
		},
	})
	m.read(func(q *query) {
		if head, _ := q.splitFormula(); looksLikeFormula(head) && len(head) <= maxSearch {
			read(q, phrase.Inside+1)
		}
	})
}

// splitFormula returns an expression and the comparison, if any, that follows it.
func (q *query) splitFormula() (string, phrase.Comparison) {
	for _, c := range q.comparisons {
		if c.Op != "" && c.Subject != "" {
			return c.Subject, c
		}
	}
	if len(q.comparisons) > 0 && q.comparisons[0].Symbolic {
		return "", q.comparisons[0]
	}
	return q.text, phrase.Comparison{}
}

// readFormula offers the typed expression, with its comparison if it has one, and notes its type.
func (p *place) readFormula(q *query, fit int, subjectOf func(text string) subject) {
	text, c := q.splitFormula()
	if text == "" {
		return
	}
	s, ok := p.withType(subjectOf(text))
	s.weight = weightProperty
	if !ok || c.Op == "" {
		q.offer(s.shown(), fit+weightProperty-weightEdit)
	} else {
		q.compare(s, c, fit, true)
	}
	if ok && fit == phrase.Exact {
		q.note = strings.TrimSuffix(s.Type.String()+" in "+s.Units, " in ")
	}
}

// withType asks the checker for the type of a subject.
func (p *place) withType(s subject) (subject, bool) {
	d, err := p.attempt(s.shown().change)
	if err != nil {
		return s, false
	}
	s.Type, s.Units = valueType(d.report, d.At(d.valued))
	return s, s.Type != nil
}

// complete offers ways to go on with an expression that may name the properties of an element.
func (p *place) complete(q *query, at *ast.Element, expected *schema.Type) {
	if at == nil || len(q.text) > maxSearch || q.text == "" && (expected != nil || p.isFaulty()) {
		return
	}
	start := 0
	if _, c := q.splitFormula(); c.Op != "" {
		start = strings.LastIndex(q.text, c.Value)
	}
	var tags []int
	for _, e := range p.tree.Elements() {
		if e.ValueTag != 0 && e != at {
			tags = union(tags, e.ValueTag)
		}
	}
	fill := func(from int, text, help string) {
		if filled := q.text[:start+from] + text; filled != q.text {
			q.offer(&candidate{words: text, detail: brief(help), help: cmp.Or(help, "Go on with this."), fill: filled}, phrase.Scattered)
		}
	}
	source := q.text[start:]
	for _, c := range expr.Complete(source, len(source), expected, p.scopeOf(at), tags...) {
		fill(c.Start, c.Text, c.Help)
	}
	word := strings.LastIndexAny(source, " ([{,+-*/") + 1
	for _, entity := range p.tree.Entities() {
		for _, prop := range p.properties(entity) {
			if source[word:] != "" && strings.HasPrefix(prop.of(entity), source[word:]) {
				fill(word, prop.of(entity), prop.Type.String()+" of "+p.describe(entity))
			}
		}
	}
}

// scopeOf returns what an expression may name if it belongs to an element, or is put on it.
func (p *place) scopeOf(at *ast.Element) expr.Scope {
	if !at.Kind.IsEntity() && at.Kind != ast.Rel && at.Kind != ast.Start {
		return p.report.Scope(at.ID)
	}
	s := p.beside(at)
	if at.Kind == ast.Rel {
		s = p.under(at)
	}
	var box ast.ID
	d, _ := p.attempt(adding(func(d *draft) { box = s.box(d, "1").ID })) // a refused draft has a scope too
	return d.report.Scope(box)
}

// offerRewrite offers to edit the expression of a box or an aggregator.
func (p *place) offerRewrite(m *Menu, e *ast.Element) {
	rewrite := func(text string) subject {
		return subject{words: text, symbol: "{n}", scope: e, apply: func(d *draft, con *ast.Constraint) {
			resolved := d.resolve(text)
			d.At(e.ID).Expr, d.valued = resolved, e.ID
			if con != nil {
				d.At(e.ID).Con = con
			}
		}}
	}
	m.branch(&candidate{
		words: "edit the expression…", symbol: "{n}", keys: "change formula property", weight: weightProperty, repairs: true,
		help: "Change what is computed. Its condition stays unless you type a new one.",
		ask: func() *Menu {
			m := p.question("Expression", formulaHint)
			m.Initial = e.Expr
			if owner := p.boxOwner(e); owner != nil {
				for _, prop := range p.properties(owner) {
					c := p.rewritten(rewrite(prop.expr))
					if prop.expr == e.Expr {
						continue
					} else if p.isFaulty() && resembles(e.Expr, prop.expr) {
						c.weight = weightInPlace
					}
					m.add(c)
				}
			}
			m.read(func(q *query) {
				if text, c := q.splitFormula(); c.Op != "" {
					p.readFormula(q, phrase.Exact, func(text string) subject {
						s := rewrite(text)
						apply := s.apply
						s.apply = func(d *draft, con *ast.Constraint) {
							d.At(e.ID).Con = nil
							apply(d, con)
						}
						return s
					})
				} else if text != "" {
					q.offer(p.rewritten(rewrite(text)), phrase.Exact+weightEdit)
					if s, ok := p.withType(rewrite(text)); ok {
						q.note = s.Type.String()
					}
				}
				p.complete(q, e, nil)
			})
			return m
		},
	}, "edit")
}

func (p *place) rewritten(s subject) *candidate {
	c := s.shown()
	c.words, c.help, c.weight, c.change.prunes = "change to "+s.words, "Compute this instead.", weightProperty, true
	return c
}
