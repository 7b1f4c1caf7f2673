package lower

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// measured adds a link with its counts and totals.
func (l *lowering) measured(holder ast.ID, owner *node, c meaning.Link) {
	c = l.groupingAlike(c)
	first := c.Measures[0]
	isCount := first.Aggregate == "" || first.Aggregate == operator.Distinct
	lesser := first.Than != nil && first.Con.Op == operator.Less
	// A group with no rows does not exist, so where none at all may pass, the link is optional.
	optional := lesser || isCount && c.Groups.IsEmpty() && (first.Zero || first.End == operator.Min)
	if optional && len(c.Measures) > 1 || optional && c.SharedWith != nil {
		l.refuse("a count that may be zero cannot be combined with a total or with what is shared")
		return
	}
	var wrapper ast.Wrapper
	if optional {
		wrapper = ast.O
	}
	before, reads, links, readLinks := slices.Clone(l.seen), len(l.reads), len(l.links), len(l.readLinks)
	var link *linkNode
	l.closing(func() { link = l.steps(holder, owner, c, wrapper) })
	if l.err != nil {
		return
	}
	if slices.ContainsFunc(l.readLinks[readLinks:], func(read *linkNode) bool {
		return slices.Index(l.links, read) < links
	}) {
		l.refuse("what is counted cannot be compared with a link outside the count")
	}
	per := l.groups(holder, link, c)
	// In "crimes in 3 areas" no one crime is in three: the count is of all that lead here.
	if owner.plural && owner.reachedBy != nil && first.Of == meaning.FarEnds && l.lexicon.LeadsToPlace(c.Route) {
		per.Tags[0] = owner.parent.tag
		if owner.counted || optional || l.inBranch || first.End != "" {
			l.refuse("places cannot be counted together with another count, a rank, a \"not\" or an \"or\"")
		}
	}
	// What the counted part says of an entity outside it holds for one such entity at a time.
	for _, read := range l.reads[reads:] {
		outside := slices.Contains(before, read) || read.parent == nil
		if outside && !read.unique && !c.Groups.Overall && !slices.Contains(per.Tags, read.tag) {
			per.Tags = append(per.Tags, read.tag)
		}
	}
	if len(per.Tags) > 1 && optional {
		l.refuse("a count that may be zero cannot depend on another entity")
	}
	for _, m := range c.Measures {
		l.measure(holder, link, m, per, optional)
	}
}

// groupingAlike reads "2 horses of the same colour" as a count for each colour, where nothing before has one.
func (l *lowering) groupingAlike(c meaning.Link) meaning.Link {
	var rest []meaning.Condition
	for _, condition := range meaning.Flattened(c.To.Conditions) {
		alike, _ := condition.(meaning.Comparison)
		hasIt := func(n *node) bool { return l.lexicon.HasLike(n.types, alike.Property) }
		if meaning.IsAlike(condition) && !slices.ContainsFunc(l.seen, hasIt) && (c.Groups.OnFar || c.Groups.IsEmpty()) {
			c.Groups.OnFar, c.Groups.Values = true, append(slices.Clip(c.Groups.Values), alike.Expr)
		} else {
			rest = append(rest, condition)
		}
	}
	c.To.Conditions = rest
	return c
}

// groups returns what a link's measures are taken per.
func (l *lowering) groups(holder ast.ID, link *linkNode, c meaning.Link) ast.Key {
	var per ast.Key
	if !c.Groups.Overall {
		per.Tags = []string{link.from.tag}
	}
	if c.Groups.Far {
		per.Tags = append(per.Tags, link.to.tag)
	}
	// What has the values is then treated as the link's event.
	bearer := func(link *linkNode) *linkNode {
		if c.Groups.OnFar {
			return &linkNode{event: link.to}
		}
		return link
	}
	for _, value := range c.Groups.Values {
		per.Exprs = append(per.Exprs, draft.ValueTag(l.valueOfLink(bearer(link), value)))
	}
	window := c.Groups.Window
	if window == nil {
		return per
	}
	if con := c.Measures[0].Con; con != nil && con.Op != operator.More && con.Op != operator.AtLeast {
		l.refuse(`in a span of time that may start anywhere, only "at least" and "more than" have a meaning`)
	}
	// The busiest span starts at one of the links, so each is tried as its start.
	var start int
	l.closing(func() {
		first := meaning.Link{Route: link.route, To: meaning.Entity{Types: link.to.types}}
		if !c.Groups.OnFar {
			first.Route.Steps = first.Route.Steps[:first.Route.Main+1]
			first.To.Types = first.Route.To()
		}
		defer func(was bool) { l.literal = was }(l.literal)
		l.literal = true
		opening := l.steps(holder, link.from, first, "")
		l.At(opening.to.id).Latent = true
		start = l.valueOfLink(bearer(opening), window.Expr)
	})
	l.linkTests(bearer(link), reading(*window, start))
	per.Exprs = append(per.Exprs, draft.ValueTag(start))
	return per
}

// measure adds one aggregator, and what is asked of it.
func (l *lowering) measure(holder ast.ID, link *linkNode, m meaning.Measure, per ast.Key, optional bool) {
	e := l.aggregator(link, m, per)
	con := m.Con
	if m.Than != nil {
		theirs := l.rival(holder, link.from, m)
		con = &ast.Constraint{Op: con.Op, Expr: strings.ReplaceAll(con.Expr, meaning.Theirs, theirs)}
	}
	switch own := draft.ValueTag(e.ValueTag); {
	case m.End != "":
		l.rank(link.from, e.ValueTag, m.End)
	case optional && m.Aggregate == operator.Sum:
		l.box(holder, meaning.Test{Expr: orZero(own), Con: *con})
	case optional:
		l.Attach(holder, l.Add(ast.Element{Kind: ast.EExpr, Expr: own, ValueTag: e.ValueTag, Con: con}).ID)
	case con != nil:
		copied := *con
		e.Con = &copied
	}
}

// orZero makes the total of no links zero, where an aggregator leaves it unknown.
func orZero(total string) string { return "sum({" + total + ",})" }

func (l *lowering) aggregator(link *linkNode, m meaning.Measure, per ast.Key) *ast.Element {
	e := ast.Element{
		Kind: ast.A3, Op: m.Aggregate, Per: ast.Key{Tags: slices.Clone(per.Tags), Exprs: slices.Clone(per.Exprs)},
	}
	switch {
	case m.Of == meaning.FarEnds:
		e.Kind, e.Counted = ast.A1, [][]string{{link.to.tag}}
	case m.Of == meaning.Links && link.event != nil:
		e.Kind, e.Counted = ast.A1, [][]string{{link.event.tag}}
	case m.Of == meaning.Links:
		e.Kind = ast.A2
	case m.Of == meaning.FarValues:
		e.Expr = draft.ValueTag(l.BoxOn(link.to.id, m.Expr))
	case link.event != nil:
		e.Expr = draft.ValueTag(l.BoxOn(link.event.id, m.Expr))
	default:
		e.Expr = m.Expr
	}
	e.ValueTag = l.NewValueTag()
	added := l.Add(e)
	l.ChainLast(link.id, added.ID)
	return added
}

// rival adds the other side of "more than they received", and returns the expression for its number.
func (l *lowering) rival(holder ast.ID, owner *node, m meaning.Measure) string {
	if m.Whose != nil {
		owner = l.otherEntity(owner, *m.Whose)
		if owner == nil {
			return ""
		}
		holder = owner.id
	}
	var wrapper ast.Wrapper
	if m.Con.Op == operator.More {
		wrapper = ast.O
	}
	var link *linkNode
	l.closing(func() { link = l.steps(holder, owner, *m.Than, wrapper) })
	if l.err != nil {
		return ""
	}
	theirs := m.Than.Measures[0]
	value := draft.ValueTag(l.aggregator(link, theirs, ast.Key{Tags: []string{owner.tag}}).ValueTag)
	if wrapper == ast.O && theirs.Aggregate == operator.Sum {
		return orZero(value)
	}
	return value
}
