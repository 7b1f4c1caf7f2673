package builder

import (
	"cmp"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// subject is a value that a constraint can be put on: a property, a formula, an aggregate, a path's length.
type subject struct {
	phrase.Subject
	words, keys, symbol, help string
	weight                    int
	quiet                     bool
	named                     bool // a comparison is its only where it is named
	needsConstraint           bool
	initial                   string                      // its constraint now, to edit
	op                        operator.Comparison         // its operator now, which a bare value keeps if it is an order
	say                       func(phrase.Reading) string // for a count, which reads better than as "words op value"
	reach                     func() int                  // of a count: the most that it can be, as far as the data readily tells
	columns                   []*graph.Column
	scope                     *ast.Element // whose properties its constraint may name
	apply                     func(d *draft, con *ast.Constraint)
}

// subjectAt is the value of an element that is there, whose constraint is replaced.
func (p *place) subjectAt(e *ast.Element) subject {
	s := subject{
		words: p.valueWords(e), symbol: "{n}", help: "Replace the condition on this value.", weight: weightInPlace, scope: e, needsConstraint: true,
		apply: func(d *draft, con *ast.Constraint) { d.At(e.ID).Con = con },
	}
	s.Type, s.Units = valueType(p.report, e)
	if e.Con != nil {
		s.op = e.Con.Op
		s.initial = strings.TrimSpace(string(e.Con.Op) + " " + e.Con.Expr)
	}
	if owner := p.boxOwner(e); owner != nil {
		for _, prop := range p.properties(owner) {
			if prop.expr == e.Expr {
				s.columns = prop.columns
			}
		}
	}
	return s
}

// boxOwner returns the entity or link whose expression a box holds, or nil.
func (b *base) boxOwner(box *ast.Element) *ast.Element {
	switch box.Kind {
	case ast.EExpr:
		return b.tree.Left(box.ID)
	case ast.RExpr:
		return b.tree.Host(box.ID)
	default:
		return nil
	}
}

// meeting is the move that constrains a subject.
func (s subject) meeting(r phrase.Reading) *candidate {
	c := &candidate{words: s.words + " " + r.Shown, symbol: s.symbol, help: s.help, weight: s.weight, keys: s.keys}
	if s.say != nil {
		c.words = s.say(r)
	}
	c.change = adding(func(d *draft) {
		con := r.Constraint
		if r.Values == nil {
			con.Expr = d.resolve(con.Expr)
		}
		s.apply(d, &con)
	})
	return c
}

// shown is the move that adds a subject without a constraint.
func (s subject) shown() *candidate {
	return &candidate{
		words: "show " + s.words, symbol: s.symbol, help: "Put this value in the results, where other elements can read it too.",
		keys: s.keys, weight: s.weight - (weightProperty - weightEdit), change: adding(func(d *draft) { s.apply(d, nil) }).withoutCount(),
	}
}

// asking is the candidate that asks for a subject's constraint.
func (p *place) asking(s subject) *candidate {
	c := &candidate{
		words: s.words + "…", symbol: s.symbol, help: "Compare it with a value, or show it.", keys: s.keys, weight: s.weight, quiet: s.quiet,
		ask: func() *Menu { return p.askConstraint(s) },
	}
	if s.needsConstraint {
		c.help = s.help
		if s.scope == p.cursor {
			c.words, c.keys = "condition on "+c.words, c.keys+" change value"
		}
	} else {
		c.change = s.shown().change
	}
	return c
}

// offerSubjects offers a question for each subject, and reads comparisons typed for any of them.
func (p *place) offerSubjects(m *Menu, subjects []subject) {
	for _, s := range subjects {
		m.add(p.asking(s))
		if !s.needsConstraint {
			shown := s.shown()
			shown.quiet = true
			m.add(shown)
		}
		for _, c := range s.categories() {
			c.quiet = true
			m.add(c)
		}
	}
	m.read(func(q *query) {
		for _, s := range subjects {
			q.constrain(s)
		}
	})
}

// categories are the moves for each value of a categorical subject, which the schema knows without the data.
func (s subject) categories() []*candidate {
	var all []*candidate
	for _, category := range s.Type.Categories {
		c := s.meeting(s.Of(operator.Equal, schema.NewWhole(schema.Categorical, int64(category.Val))))
		c.weight -= weightProperty - weightValue
		all = append(all, c)
	}
	return all
}

func (p *place) askConstraint(s subject) *Menu {
	m := p.question(s.words+" is what?", valueHint(s.Type))
	m.Initial = s.initial
	if !s.needsConstraint {
		shown := s.shown()
		shown.weight = weightRare
		m.add(shown)
	}
	if s.say != nil {
		for _, n := range []int64{2, 3, 5, 10} {
			usual := s.meeting(s.Of(operator.AtLeast, schema.NewInt(n)))
			usual.weight = weightLast + 1
			m.add(usual)
		}
	}
	for _, op := range expr.OperatorsFor(s.Type) {
		c := &candidate{words: op.Words + "…", symbol: string(op.Symbol), help: "Type the value after it.", fill: phrase.Operator(op.Symbol) + " "}
		if op.Unary && s.say != nil {
			continue
		} else if op.Unary {
			c = s.meeting(s.Read(phrase.Comparison{Op: op.Symbol})[0])
		}
		c.keys, c.weight = phrase.Synonyms(op.Symbol), weightLast
		m.add(c)
	}
	s.weight, s.named = weightLink, false
	m.read(func(q *query) {
		switch q.text {
		case "":
			q.suggest(s, phrase.Comparison{}, 0)
		case s.initial:
			q.offer(s.meeting(phrase.Reading{Constraint: *s.scope.Con, Shown: brief(s.initial)}), 2*phrase.Exact)
		}
		for _, c := range q.comparisons {
			if c.Subject == "" {
				q.compare(s, c, phrase.Exact, true)
			}
		}
		p.complete(q, s.scope, s.Type)
	})
	return m
}

func valueHint(t *schema.Type) string {
	return cmp.Or(map[schema.Kind]string{
		schema.Int: "5, >=5, 2..8 or a list", schema.Float: "2.5, >10k, 2..8", schema.Duration: ">10min, 1h 30m, 2..5 days",
		schema.Date: "a year, <2020-03-25, last 30 days", schema.DateTime: "a year, a day, >2020-03-25 14:00, last 30 days",
	}[t.Kind], "a value, a pasted list, or an operator and a value")
}
