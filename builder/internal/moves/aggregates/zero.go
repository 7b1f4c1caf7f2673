package aggregates

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// butNotZero warns that a count which seems to allow none does not.
const butNotZero = ", but at least 1"

// SeemsToAllowNone reports whether an operator and a number above zero are true of zero.
func SeemsToAllowNone(op operator.Comparison) bool {
	return op == operator.AtMost || op == operator.Less || op == operator.NotEqual
}

// ReadZero offers what V1's counts leave out: the entities that have none. Negated is the move for exactly none.
func ReadZero(m *menu.Menu, negated func(link *ast.Element) *menu.Candidate) {
	near := positions(m.Place)
	m.Read(func(q *menu.Query) {
		if len(q.Text) > longestAggregate {
			return
		}
		if _, _, grouped := cutPer(q.Text); grouped {
			return
		}
		for _, at := range near {
			if at.host.Kind.IsLink() && at.left != nil && at.host.Wrapper == "" {
				at.readZero(q, negated)
			}
		}
	})
}

func (at position) readZero(q *menu.Query, negated func(link *ast.Element) *menu.Candidate) {
	s := at.subject(at.countRight(), keyOf(at.left))
	for _, c := range q.Comparisons {
		n, whole := phrase.Whole(c.Value)
		if !whole || c.Subject != "" && phrase.Fit(c.Subject, s.Words, s.Synonyms) <= phrase.Inside {
			continue
		}
		switch op := cmp.Or(c.Op, operator.Equal); {
		case n == 0 && (op == operator.Equal || op == operator.AtMost) || n == 1 && op == operator.Less:
			none := negated(at.host)
			none.Weight = s.Weight
			q.Offer(none, phrase.Exact+menu.WeightRare)
		case SeemsToAllowNone(op) && n > 0 && at.standsAlone():
			fit := phrase.Exact + menu.WeightRare
			if c.Subject == "" && !values.MayCount(q, s, float64(n)) {
				fit -= menu.WeightEdit
			}
			q.Offer(at.orNone(s, s.Of(op, schema.NewInt(int64(n)))), fit)
		}
	}
}

func (at position) orNone(s values.Subject, r phrase.Reading) *menu.Candidate {
	return &menu.Candidate{
		Words: strings.TrimSuffix(s.Say(r), butNotZero) + ", or none", Symbol: "O A1", Weight: s.Weight,
		Help: "Count with the link made optional, so that one that has none counts as 0 and is kept.",
		Change: draft.Adding(func(d *draft.Draft) {
			s.Apply(d, nil)
			CountNoneAsZero(d, d.At(d.LastValue), r.Constraint)
		}),
	}
}

// CountNoneAsZero makes the link above a count optional, and tests the count beside the link instead of under it.
func CountNoneAsZero(d *draft.Draft, count *ast.Element, con ast.Constraint) {
	link := d.At(d.Host(count.ID).ID)
	link.Wrapper, count.Con = ast.O, nil
	tag := draft.ValueTag(count.ValueTag)
	box := d.Add(ast.Element{Kind: ast.EExpr, Expr: tag, ValueTag: d.NewValueTag(), Con: &con})
	d.Attach(d.Left(link.ID).ID, box.ID)
}

// standsAlone reports whether the link is asked of every match and has no aggregator,
// so that making it optional loses nothing.
func (at position) standsAlone() bool {
	return at.HolderOf(at.host) == at.left && !slices.ContainsFunc(at.Tree.Elements(), func(e *ast.Element) bool {
		return e.Kind.IsAggregator() && at.Tree.Host(e.ID) == at.host
	})
}
