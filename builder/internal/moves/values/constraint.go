package values

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

// ReplaceConstraint offers another condition on an element's value.
func ReplaceConstraint(m *menu.Menu, e *ast.Element) {
	if s := SubjectAt(m.Place, e); s.Type != nil {
		Offer(m, s)
	}
}

// DropConstraint offers to keep a value without its condition.
func DropConstraint(m *menu.Menu, e *ast.Element) {
	if e.Con == nil {
		return
	}
	m.Add(&menu.Candidate{
		Words: "no condition", Symbol: "{n}", Synonyms: "remove clear unconstrain", Weight: menu.WeightValue,
		Help:   "Keep the value, whatever it is.",
		Change: draft.Editing(func(d *draft.Draft) { d.At(e.ID).Con = nil }),
	})
}

func comparesWithValue(e *ast.Element) bool {
	return e.Con != nil && e.Con.Op != operator.IsNull && e.Con.Op != operator.NotNull
}

// Unknowns offers to change whether a missing value passes a condition.
func Unknowns(m *menu.Menu, e *ast.Element) {
	if !comparesWithValue(e) {
		return
	}
	other := ast.Constraint{Op: e.Con.Op, Expr: e.Con.Expr, Red: !e.Con.Red}
	c := &menu.Candidate{
		Words: "pass where unknown", Symbol: "{n}", Synonyms: "red null", Weight: menu.WeightValue,
		Help:   "A missing value passes. V1 draws the operator red.",
		Change: draft.Editing(func(d *draft.Draft) { d.At(e.ID).Con = new(other) }),
	}
	if e.Con.Red {
		c.Words, c.Synonyms = "fail where unknown", "blue null"
		c.Help = "A missing value does not pass. V1 draws the operator blue."
	}
	m.Add(c)
}

// Operators offers another operator for the same value.
func Operators(m *menu.Menu, e *ast.Element) {
	p := m.Place
	t, _ := draft.ValueType(p.Report, e)
	if t == nil || !comparesWithValue(e) {
		return
	}
	others := slices.DeleteFunc(slices.Clone(expr.OperatorsFor(t)), func(op expr.Operator) bool {
		return op.Unary || op.Symbol == e.Con.Op
	})
	m.Add(&menu.Candidate{
		Words: "change the operator…", Symbol: string(e.Con.Op), Weight: menu.WeightProperty,
		Help: "Compare with the same value in another way.",
		Ask: func() *menu.Menu {
			m := menu.New(p, "Which operator?", "")
			for _, op := range others {
				m.Add(withOperator(p, e, op))
			}
			return m
		},
	})
	m.Read(func(q *menu.Query) {
		if len(q.Comparisons) == 0 {
			return
		}
		for _, op := range others {
			if c := q.Comparisons[0]; c.Op == op.Symbol && c.Subject == "" && c.Value == "" {
				q.Offer(withOperator(p, e, op), phrase.Exact+menu.WeightEdit)
			}
		}
	})
}

func withOperator(p *draft.Place, e *ast.Element, op expr.Operator) *menu.Candidate {
	changed := *e
	changed.Con = &ast.Constraint{Op: op.Symbol, Expr: e.Con.Expr, Red: e.Con.Red}
	return &menu.Candidate{
		Words: p.Describe(&changed), Symbol: string(op.Symbol), Weight: menu.WeightInPlace,
		Synonyms: op.Words + " " + phrase.Synonyms(op.Symbol),
		Help:     "Change the operator and keep the value.",
		Change:   draft.Adding(func(d *draft.Draft) { d.At(e.ID).Con = new(*changed.Con) }),
	}
}
