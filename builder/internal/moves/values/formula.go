package values

import (
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

const formulaHint = "an expression, such as height / 100. or name.length > 5; B.color reads another entity"

// Formula offers a free expression in a slot. One that is plainly a formula needs no question.
func Formula(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	boxed := func(text string) Subject { return Boxed(slot, text, phrase.Subject{}) }
	words := "formula…"
	if slot.Owner.Kind.IsLink() && p.Cursor.Kind.IsEntity() {
		words = "formula on the link…"
	}
	m.Add(&menu.Candidate{
		Words: words, Symbol: "{n}", Synonyms: "expression calculate compute", Weight: menu.WeightEdit,
		Help:   "Compute a value from properties and other tags, to show or to compare.",
		Change: draft.Adding(func(d *draft.Draft) { slot.Box(d, "1") }),
		Ask: func() *menu.Menu {
			m := menu.Question(p, "Formula", formulaHint)
			m.Read(func(q *menu.Query) {
				noteType(q, ReadFormula(q, phrase.Exact, boxed))
				complete(q, slot.Owner, nil)
			})
			return m
		},
	})
	m.Read(func(q *menu.Query) {
		switch head, c := SplitFormula(q); {
		case !phrase.LooksLikeFormula(head) || len(head) > phrase.MaxSearch:
		case c.Symbolic:
			ReadFormula(q, menu.FairFit, boxed)
		default:
			ReadFormula(q, phrase.Inside+1, boxed)
		}
	})
}

// SplitFormula returns the expression that is typed and the comparison, if any, that follows it.
func SplitFormula(q *menu.Query) (string, phrase.Comparison) {
	for _, c := range q.Comparisons {
		if c.Op != "" && c.Subject != "" {
			return c.Subject, c
		}
	}
	if len(q.Comparisons) > 0 && q.Comparisons[0].Symbolic {
		return "", q.Comparisons[0]
	}
	return q.Text, phrase.Comparison{}
}

// ReadFormula offers the typed expression, with its comparison if it has one. It returns the type, if that is valid.
func ReadFormula(q *menu.Query, fit int, subjectOf func(text string) Subject) phrase.Subject {
	text, c := SplitFormula(q)
	if text == "" {
		return phrase.Subject{}
	}
	s, _ := WithType(q.Place, subjectOf(text)) // the offer below is refused for the same reason
	s.Weight = menu.WeightProperty
	if s.Type == nil || c.Op == "" {
		q.Offer(s.Shown(), fit+menu.WeightProperty-menu.WeightEdit)
	} else {
		Compare(q, s, c, fit, true)
	}
	return s.Subject
}

func noteType(q *menu.Query, s phrase.Subject) {
	if s.Type != nil {
		q.Note = strings.TrimSuffix(s.Type.String()+" in "+s.Units, " in ")
	}
}

// WithType asks the checker for the type of a subject, which is nil if it has none.
func WithType(p *draft.Place, s Subject) (Subject, error) {
	d, err := p.Attempt(s.Shown().Change)
	if err != nil {
		s.Type = nil
		return s, err
	}
	s.Type, s.Units = draft.ValueType(d.Report, d.At(d.LastValue))
	return s, nil
}

// Rewrite offers to edit the expression of a box or an aggregator.
func Rewrite(m *menu.Menu, e *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "edit the expression…", Symbol: "{n}", Synonyms: "change formula property",
		Weight: menu.WeightProperty, Repairs: true,
		Help: "Change what is computed. Its condition stays unless you type a new one.",
		Ask:  func() *menu.Menu { return askExpression(m.Place, e) },
	}, "edit")
}

func askExpression(p *draft.Place, e *ast.Element) *menu.Menu {
	m := menu.Question(p, "Expression", formulaHint)
	m.Initial = e.Expr
	if owner := p.BoxOwner(e); owner != nil {
		for _, prop := range p.Properties(owner) {
			c := rewritten(e, prop.Expr)
			if p.IsFaulty() && phrase.IsSlipFor(e.Expr, prop.Expr) {
				c.Weight = menu.WeightInPlace
			}
			if prop.Expr != e.Expr {
				m.Add(c)
			}
		}
	}
	m.Read(func(q *menu.Query) {
		if text, c := SplitFormula(q); c.Op != "" {
			noteType(q, ReadFormula(q, phrase.Exact, func(text string) Subject { return replacing(e, text, false) }))
		} else if text != "" {
			q.Offer(rewritten(e, text), phrase.Exact+menu.WeightEdit)
			if s, _ := WithType(p, replacing(e, text, true)); s.Type != nil {
				q.Note = s.Type.String()
			}
		}
		complete(q, e, nil)
	})
	return m
}

// replacing is the subject that an element has with another expression.
func replacing(e *ast.Element, text string, keepConstraint bool) Subject {
	return Subject{Words: text, Symbol: "{n}", Scope: e, Apply: func(d *draft.Draft, con *ast.Constraint) {
		resolved := d.Resolve(text)
		d.At(e.ID).Expr, d.LastValue = resolved, e.ID
		if !keepConstraint {
			d.At(e.ID).Con = con
		}
	}}
}

func rewritten(e *ast.Element, text string) *menu.Candidate {
	c := replacing(e, text, true).Shown()
	c.Words, c.Help, c.Weight = "change to "+text, "Compute this instead.", menu.WeightProperty
	c.Change.Prunes = true
	return c
}
