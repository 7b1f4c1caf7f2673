// Package values holds the moves that put a condition on a value, or show one.
package values

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Symbol is V1's for a value and its condition.
const Symbol = "{n}"

// WholeNumber is what a count or a length is read as.
var WholeNumber = phrase.Subject{Type: schema.IntType}

// Subject is a value that a constraint can be put on: a property, a formula, an aggregate, a path's length.
type Subject struct {
	phrase.Subject
	Words, Synonyms, Symbol, Help string
	Weight                        int

	SearchOnly      bool
	MustBeNamed     bool // a comparison that does not name it is not for it
	Chosen          bool // it is at the cursor or is being asked about, so whatever is typed is for it
	NeedsConstraint bool // it cannot merely be shown
	Uncounted       bool // how many entities a condition on it leaves says little
	MayIgnoreCase   bool // Apply leaves a box that holds a property in Draft.LastValue

	Apply   func(d *draft.Draft, con *ast.Constraint)
	Scope   *ast.Element // whose properties its constraint may name
	Columns []engine.Property

	Say      func(phrase.Reading) string          // where other words read better than "words op value"
	Greatest func(context.Context) (int64, error) // of a count: the most that the data lets it be

	current *ast.Constraint // the one that would be replaced
}

// SubjectAt is the value of an element that is there, whose constraint is replaced.
func SubjectAt(p *draft.Place, e *ast.Element) Subject {
	s := Subject{
		Words: p.ValueWords(e), Symbol: Symbol, Help: "Replace the condition on this value.",
		Weight: menu.WeightInPlace, Chosen: true, NeedsConstraint: true, Scope: e, current: e.Con,
		Apply: func(d *draft.Draft, con *ast.Constraint) { d.At(e.ID).Con, d.LastValue = con, e.ID },
	}
	s.Type, s.Units = draft.ValueType(p.Report, e)
	if prop, ok := p.PropertyOf(e); ok && e.Kind.IsExpression() {
		s.Columns, s.Synonyms = prop.Columns, prop.Synonyms
		s.MayIgnoreCase = !p.Tree.IsRead(e) // whoever reads it needs the text as it is
	}
	return s
}

// Boxed is the subject of a new expression box.
func Boxed(slot draft.Slot, text string, value phrase.Subject) Subject {
	return Subject{
		Subject: value, Words: text, Symbol: Symbol, Help: "Keep only the matches for which this holds.",
		Scope: slot.Owner, MayIgnoreCase: true,
		Apply: func(d *draft.Draft, con *ast.Constraint) {
			box := slot.Box(d, text)
			box.Con, d.LastValue = con, box.ID
		},
	}
}

// Constrained is the move that constrains the subject.
func (s Subject) Constrained(r phrase.Reading) *menu.Candidate {
	c := &menu.Candidate{
		Words: s.Words + " " + r.Shown, Symbol: s.Symbol, Help: s.Help, Weight: s.Weight, Synonyms: s.Synonyms,
	}
	if s.Say != nil {
		c.Words = s.Say(r)
	}
	c.Change = draft.Adding(func(d *draft.Draft) {
		con := r.Constraint
		if r.Values == nil {
			con.Expr = d.Resolve(con.Expr)
		}
		s.Apply(d, &con)
		readsPlainValue := len(expr.Tags(con.Expr)) > 0 && !strings.Contains(con.Expr, "fold(")
		if s.MayIgnoreCase && s.current != nil && (r.Values != nil || readsPlainValue) {
			draft.MindCase(d.At(d.LastValue)) // the condition that is replaced may have ignored it
		}
	})
	if s.Uncounted {
		c.Change = c.Change.WithoutCount()
	}
	return c
}

// Shown is the move that adds the subject without a constraint.
func (s Subject) Shown() *menu.Candidate {
	return &menu.Candidate{
		Words: "show " + s.Words, Symbol: s.Symbol, Synonyms: s.Synonyms,
		Help:   "Put this value in the results, where other elements can read it too.",
		Weight: s.Weight - (menu.WeightProperty - menu.WeightEdit),
		Change: draft.Adding(func(d *draft.Draft) { s.Apply(d, nil) }).WithoutCount(),
	}
}

// Asking is the candidate that asks for the subject's constraint.
func (s Subject) Asking(p *draft.Place) *menu.Candidate {
	c := &menu.Candidate{
		Words: s.Words + "…", Symbol: s.Symbol, Help: "Compare it with a value, or show it.",
		Synonyms: s.Synonyms, Weight: s.Weight, SearchOnly: s.SearchOnly,
		Ask: func() *menu.Menu { return askConstraint(p, s) },
	}
	if !s.NeedsConstraint {
		c.Change = s.Shown().Change
		return c
	}
	c.Help = s.Help
	if s.Scope == p.Cursor {
		c.Words, c.Synonyms = "condition on "+c.Words, c.Synonyms+" change value"
	}
	return c
}

// Offer offers a question for each subject, and reads comparisons typed for any of them.
func Offer(m *menu.Menu, subjects ...Subject) {
	for _, s := range subjects {
		m.Add(s.Asking(m.Place))
		if !s.NeedsConstraint {
			shown := s.Shown()
			shown.SearchOnly = true
			m.Add(shown)
		}
		offerCategories(m, s)
	}
	m.Read(func(q *menu.Query) {
		for _, s := range subjects {
			for _, c := range q.FoundBy(func() { Constrain(q, s) }) {
				if s.isGuessedFor(q) {
					c.Guessed = s.Words
				}
			}
		}
	})
}

// isGuessedFor reports whether the text can be a number, a time or a part of a text for the subject without naming
// it. The end of a time frame is no rival to its start.
func (s Subject) isGuessedFor(q *menu.Query) bool {
	kind := s.Type.Kind
	isTime := (kind == schema.Date || kind == schema.DateTime) && !slices.ContainsFunc(s.Columns, isEndOfFrame)
	return !s.Chosen && slices.ContainsFunc(q.Comparisons, func(c phrase.Comparison) bool {
		return c.Subject == "" && (kind.IsNumber() || isTime || partTests[c.Op] != nil) && len(s.Read(c)) > 0
	})
}

func isEndOfFrame(column engine.Property) bool {
	return len(column.Path) > 1 && column.Path[len(column.Path)-1] == "till"
}

// offerCategories finds a categorical subject's values by any of their words.
func offerCategories(m *menu.Menu, s Subject) {
	all := s.categories()
	if len(all) == 0 {
		return
	}
	m.Read(func(q *menu.Query) {
		for i, c := range all {
			fit, ok := q.Fits(c)
			if !ok || q.Text == "" {
				continue
			}
			move := s.category(i)
			if _, whole := s.Type.CategoryNamed(q.Text); !whole {
				move.Doubt = partDoubt(s, q.Text, phrase.Inside, categoryValues(s.Type))
			}
			q.Offer(move, fit)
		}
	})
}

// categories are the moves for each value of a categorical subject, which the schema knows without the data.
func (s Subject) categories() []*menu.Candidate {
	var all []*menu.Candidate
	for i := range s.Type.Categories {
		all = append(all, s.category(i))
	}
	return all
}

func (s Subject) category(i int) *menu.Candidate {
	c := s.Constrained(s.Of(operator.Equal, schema.NewWhole(schema.Categorical, int64(s.Type.Categories[i].Val))))
	c.Weight -= menu.WeightProperty - menu.WeightValue
	return c
}

func askConstraint(p *draft.Place, s Subject) *menu.Menu {
	m := menu.Question(p, s.Words+" is what?", valueHint(s.Type))
	if s.current != nil {
		m.Initial = strings.TrimSpace(string(s.current.Op) + " " + s.current.Expr)
	}
	addUsualAnswers(m, s)
	s.Weight, s.MustBeNamed, s.Chosen = menu.WeightLink, false, true
	m.Read(func(q *menu.Query) {
		switch q.Text {
		case "":
			suggest(q, s, phrase.Comparison{}, 0)
		case m.Initial:
			unchanged := phrase.Reading{Constraint: *s.current, Shown: phrase.Brief(m.Initial)}
			q.Offer(s.Constrained(unchanged), 2*phrase.Exact)
		}
		for _, c := range q.Comparisons {
			if c.Subject == "" {
				Compare(q, s, c, phrase.Exact, true)
			}
		}
		complete(q, s.Scope, s.Type)
	})
	return m
}

// addUsualAnswers lists what can be said of a subject without typing a value.
func addUsualAnswers(m *menu.Menu, s Subject) {
	if !s.NeedsConstraint {
		shown := s.Shown()
		shown.Weight = menu.WeightRare
		m.Add(shown)
	}
	isCount := s.Greatest != nil
	if isCount {
		for _, n := range []int64{2, 3, 5, 10} {
			usual := s.Constrained(s.Of(operator.AtLeast, schema.NewInt(n)))
			usual.Weight = menu.WeightLast + 1
			m.Add(usual)
		}
	}
	for _, op := range expr.OperatorsFor(s.Type) {
		if op.Unary && isCount {
			continue
		}
		c := &menu.Candidate{
			Words: op.Words + "…", Symbol: string(op.Symbol), Help: "Type the value after it.",
			Fill: phrase.Operator(op.Symbol) + " ",
		}
		if op.Unary {
			c = s.Constrained(s.Read(phrase.Comparison{Op: op.Symbol})[0])
		}
		c.Synonyms, c.Weight = phrase.Synonyms(op.Symbol), menu.WeightLast
		m.Add(c)
	}
}

var valueHints = map[schema.Kind]string{
	schema.Int:      "5, >=5, 2..8 or a list",
	schema.Float:    "2.5, >10k, 2..8",
	schema.Duration: ">10min, 1h 30m, 2..5 days",
	schema.Date:     "a year, <2020-03-25, last 30 days",
	schema.DateTime: "a year, a day, >2020-03-25 14:00, last 30 days",
}

func valueHint(t *schema.Type) string {
	return cmp.Or(valueHints[t.Kind], "a value, a pasted list, or an operator and a value")
}
