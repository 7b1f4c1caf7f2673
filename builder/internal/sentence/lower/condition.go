package lower

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// condition adds what is said of an entity, as branches of the entity itself or of a quantifier after it.
func (l *lowering) condition(holder ast.ID, owner *node, c meaning.Condition) {
	if l.err != nil {
		return
	}
	switch c := c.(type) {
	case meaning.All:
		for _, part := range c {
			l.condition(holder, owner, part)
		}
	case meaning.Any:
		l.quantified(holder, owner, ast.Some, alternatives(c))
	case meaning.Not:
		l.negation(holder, owner, c.Condition)
	case meaning.Test:
		l.box(holder, c)
	case meaning.Comparison:
		l.box(holder, l.againstEntity(owner, c))
	case meaning.Rank:
		l.rank(owner, l.BoxOn(owner.id, c.Expr), c.End)
	case meaning.Tally:
		l.tally(owner, c)
	case meaning.Link:
		l.link(holder, owner, c, "")
	case meaning.Path:
		l.path(holder, owner, c, "")
	case meaning.OnLink:
		l.onLink(owner, c.Link)
	case meaning.OnPath:
		l.limit(l.Base.LinkInto(l.Base.Tree.At(owner.id)).ID, c.Limits)
	}
}

func alternatives(c meaning.Any) []meaning.Condition {
	var flat []meaning.Condition
	for _, part := range c {
		if inner, ok := part.(meaning.Any); ok {
			flat = append(flat, alternatives(inner)...)
		} else {
			flat = append(flat, part)
		}
	}
	return flat
}

func (l *lowering) box(holder ast.ID, t meaning.Test) {
	box := l.Add(ast.Element{Kind: ast.EExpr, Expr: t.Expr, Con: &t.Con, ValueTag: l.NewValueTag()})
	l.Attach(holder, box.ID)
}

// quantified adds a quantifier with a branch for each condition.
func (l *lowering) quantified(holder ast.ID, owner *node, kind ast.QuantifierKind, branches []meaning.Condition) {
	if kind == ast.Some && len(branches) == 1 {
		l.condition(holder, owner, branches[0])
		return
	}
	q := l.Add(ast.Element{Kind: ast.Quant, Quantifier: ast.Quantifier{Kind: kind}})
	l.Attach(holder, q.ID)
	for _, c := range branches {
		all := l.Add(ast.Element{Kind: ast.Quant, Quantifier: ast.Quantifier{Kind: ast.All}})
		l.Attach(q.ID, all.ID)
		l.branch(func() { l.condition(all.ID, owner, c) })
		// Under None a link stands as if behind an X, where it could hold no aggregator.
		if len(all.Next) == 1 &&
			(kind != ast.None || len(l.At(all.Next[0]).Chained) == 0 && l.At(all.Next[0]).Wrapper == "") {
			l.Ungroup(all.ID)
		}
	}
}

// branch builds what need not hold, and which later words therefore cannot refer to.
func (l *lowering) branch(build func()) {
	was := l.inBranch
	l.inBranch = true
	l.closing(build)
	l.inBranch = was
}

// closing builds what later words cannot refer to.
func (l *lowering) closing(build func()) {
	seen, links := slices.Clip(l.seen), len(l.links)
	build()
	l.seen = seen
	for _, link := range l.links[links:] {
		link.closed = true
	}
}

func (l *lowering) negation(holder ast.ID, owner *node, c meaning.Condition) {
	defer func(was bool) { l.literal = was }(l.literal)
	l.literal = true
	switch c := c.(type) {
	case meaning.Not:
		l.condition(holder, owner, c.Condition)
	case meaning.Any:
		for _, part := range c {
			l.negation(holder, owner, part)
		}
	case meaning.Test:
		l.box(holder, opposite(c))
	case meaning.Comparison:
		var t meaning.Test
		l.branch(func() { t = l.againstEntity(owner, c) })
		l.box(holder, opposite(t))
	case meaning.Path:
		l.branch(func() { l.path(holder, owner, c, ast.X) })
	case meaning.Link:
		l.negatedLink(holder, owner, c)
	default:
		l.quantified(holder, owner, ast.None, []meaning.Condition{c})
	}
}

func (l *lowering) negatedLink(holder ast.ID, owner *node, c meaning.Link) {
	plain := c.Scope == meaning.Some && c.Groups.IsEmpty() && c.SharedWith == nil
	switch {
	case c.Scope == meaning.Some && len(c.Measures) == 0:
		l.branch(func() { l.link(holder, owner, c, ast.X) })
	case plain && len(c.Measures) == 1 && c.Measures[0].Aggregate == "" && c.Measures[0].Con != nil &&
		c.Measures[0].Than == nil:
		m := c.Measures[0]
		con := opposite(meaning.Test{Con: *m.Con}).Con
		m.Con, m.Zero = &con, !m.Zero
		c.Measures = []meaning.Measure{m}
		l.link(holder, owner, c, "")
	default:
		l.quantified(holder, owner, ast.None, []meaning.Condition{c})
	}
}

var opposites = [][2]operator.Comparison{
	{operator.Equal, operator.NotEqual}, {operator.Less, operator.AtLeast}, {operator.More, operator.AtMost},
	{operator.In, operator.NotIn}, {operator.Has, operator.HasNot}, {operator.Contains, operator.NotContains},
	{operator.StartsWith, operator.NotStartsWith}, {operator.EndsWith, operator.NotEndsWith},
	{operator.IsNull, operator.NotNull},
}

// opposite returns the test that fails where another passes. Both fail on an unknown value, unless the test is of
// what a collection holds: an unknown one holds nothing.
func opposite(t meaning.Test) meaning.Test {
	t.Con.Red = t.Con.Op == operator.Has || t.Con.Op == operator.More && t.Con.Expr == "0" && isCount(t.Expr)
	for _, pair := range opposites {
		if i := slices.Index(pair[:], t.Con.Op); i >= 0 {
			t.Con.Op = pair[1-i]
			break
		}
	}
	return t
}

func isCount(expression string) bool { return strings.HasPrefix(expression, "count(") }

// rank keeps the entities with the best of a value. It stands at the start, so that it runs after all else.
func (l *lowering) rank(owner *node, value int, end operator.Aggregate) {
	if l.inBranch || l.ranking != nil || l.tallied || !owner.unfiltered {
		l.refuse(`"the most" or "the highest" would here be among only those that fit the rest of the line`)
		return
	}
	best := ast.Element{Kind: ast.M3, Op: end, K: max(1, owner.top), Expr: draft.ValueTag(value)}
	best.Els.Tags, owner.top = []string{owner.tag}, 0
	l.ranking = l.Add(best)
	l.ChainLast(0, l.ranking.ID)
}

// tally counts by a value. After a rank, as in "the largest ship of each flag", it ranks within each value instead.
func (l *lowering) tally(owner *node, t meaning.Tally) {
	count := ast.Element{Kind: ast.A1, Counted: [][]string{{owner.tag}}}
	for _, by := range t.By {
		count.Per.Exprs = append(count.Per.Exprs, draft.ValueTag(l.BoxOn(owner.id, by)))
	}
	switch {
	case l.ranking == nil:
		l.tallied, count.ValueTag = true, l.NewValueTag()
		l.ChainLast(0, l.Add(count).ID)
	case l.ranking.Els.Tags[0] == owner.tag:
		l.At(l.ranking.ID).Per.Exprs = count.Per.Exprs
	default:
		l.refuse(`"each" or "per" is said of one thing, and "the most" or "the highest" of another`)
	}
}

// refuseClash stops "in 2014 and 2015", which as it stands nothing can be.
func (l *lowering) refuseClash(conditions []meaning.Condition) {
	var fixed []string
	for _, c := range conditions {
		if not, ok := c.(meaning.Not); ok && len(fixed) > 0 {
			if t, ok := not.Condition.(meaning.Test); ok && slices.Contains(fixed, t.Expr) {
				l.refuse(t.Expr + ` is said both to be one thing and not another: repeat the link for each`)
			}
		}
		t, ok := c.(meaning.Test)
		if !ok || t.Con.Op != operator.Equal && t.Con.Op != operator.In {
			continue
		}
		if slices.Contains(fixed, t.Expr) {
			l.refuse(t.Expr + ` is given two values at once: say "or", or repeat the link for each`)
		}
		fixed = append(fixed, t.Expr)
	}
}
