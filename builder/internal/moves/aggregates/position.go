// Package aggregates holds the moves that count, sum up and rank.
package aggregates

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// position is a place for an aggregator, with the entities on either side that its defaults speak of.
type position struct {
	*draft.Place
	host        *ast.Element // a link, a quantifier or the start
	left, right *ast.Element // either may be nil
	below       *ast.Element // the aggregator to go right below; nil for the foot of the chain
	movable     bool         // the cursor is not on the host, so the builder may choose another
	penalty     int          // against the likeliest position
}

func positionOn(p *draft.Place, host *ast.Element) position {
	at := position{Place: p, host: host, left: p.Tree.Left(host.ID)}
	if starts := p.Tree.Branches(host.ID); host.Kind.IsLink() {
		at.right = p.Tree.Right(host.ID)
	} else if len(starts) == 1 && starts[0].Kind.IsEntity() {
		at.right = starts[0]
	}
	return at
}

// positions lists the places for an aggregator that are near the cursor, the likeliest first.
func positions(p *draft.Place) []position {
	entity := p.Entity()
	switch kind := p.Cursor.Kind; {
	case kind == ast.EExpr && entity == nil:
		return []position{positionOn(p, p.Tree.At(0))}
	case kind != ast.EExpr && !kind.IsEntity():
		at := positionOn(p, p.Tree.Host(p.Cursor.ID))
		if kind.IsAggregator() {
			at.below = p.Cursor
		}
		return []position{at}
	}
	own := positionOn(p, hostLeftOf(p, entity))
	own.right, own.movable = entity, true
	if own.left == nil {
		own.penalty = 4
	}
	const most = 4
	all := []position{own}
	for _, branch := range slices.Backward(p.Tree.Branches(entity.ID)) {
		if branch.Kind.IsLink() && len(all) < most {
			outgoing := positionOn(p, branch)
			outgoing.movable, outgoing.penalty = true, 2
			all = append(all, outgoing)
		}
	}
	return all
}

// hostLeftOf returns the link into an entity, the quantifier whose branches meet at it, or the start.
func hostLeftOf(p *draft.Place, entity *ast.Element) *ast.Element {
	var ids []ast.ID
	for _, link := range p.Tree.LinksInto(entity.ID) {
		ids = append(ids, link.ID)
	}
	if len(ids) == 0 {
		return p.Tree.At(0)
	}
	return p.Tree.Meeting(ids...)
}

// furtherLeft lists the entities on the way from the left entity to the start.
func (at position) furtherLeft() []*ast.Element {
	return slices.DeleteFunc(at.Tree.Lineage(at.left.ID), func(e *ast.Element) bool {
		return !e.Kind.IsEntity() || e == at.left
	})
}

// add puts an aggregator there. Its keys and expression may still name properties, such as B.color.
func (at position) add(d *draft.Draft, e ast.Element, readsLink bool) *ast.Element {
	e = e.Clone()
	host := at.host.ID
	if at.movable && !readsLink {
		host = at.hostFor(d, e)
	}
	e.Per, e.Els = resolveKey(d, e.Per, host), resolveKey(d, e.Els, host)
	for i := range e.Counted {
		e.Counted[i] = withArrows(d, e.Counted[i], host)
	}
	if tag, ok := typeTagOf(d, e.Expr, host); ok {
		e.Expr = keyWords(tag, "")
	}
	e.Expr = d.Resolve(e.Expr)
	if !e.Kind.IsRank() {
		e.ValueTag = d.NewValueTag()
	}
	added := d.Add(e)
	if at.below != nil {
		d.ChainBelow(at.below.ID, added.ID)
	} else {
		d.ChainLast(host, added.ID)
	}
	d.LastValue = added.ID
	return added
}

// hostFor places an aggregator as the paper does: right of the leftmost entity that it speaks of,
// or under the quantifier on whose branches they stand. One that looks back from an entity stays left of it.
func (at position) hostFor(d *draft.Draft, e ast.Element) ast.ID {
	tags := tagsIn(e)
	if at.looksBack(d, e) || slices.ContainsFunc(tags, ast.IsArrow) {
		return at.host.ID
	}
	ids := []ast.ID{at.host.ID}
	for _, tag := range tags {
		if entity := d.Base.Tagged(tag); entity != nil {
			ids = append(ids, entity.ID)
		}
	}
	lineage := d.Lineage(at.host.ID)
	lineage = lineage[:slices.Index(lineage, d.Meeting(ids...))+1]
	inOneBranch := !slices.ContainsFunc(ids, func(id ast.ID) bool {
		return !slices.Contains(lineage, d.At(id)) && !slices.Contains(d.Lineage(id), d.At(at.host.ID))
	})
	for _, on := range slices.Backward(lineage) {
		if on.Kind == ast.Quant && d.Parent(on.ID).Kind == ast.Start {
			return 0
		}
		if on.Kind.IsLink() || on.Kind == ast.Quant && !inOneBranch {
			return on.ID
		}
	}
	return at.host.ID
}

// looksBack reports whether an aggregator is per the entity on the right, and counts nothing but what leads to it.
func (at position) looksBack(d *draft.Draft, e ast.Element) bool {
	if at.right == nil || !slices.Equal(e.Per.Tags, []string{at.right.Tag}) {
		return false
	}
	return !slices.ContainsFunc(slices.Concat(e.Counted...), func(tag string) bool {
		return !slices.ContainsFunc(d.Lineage(at.host.ID), func(e *ast.Element) bool { return e.Tag == tag })
	})
}

func tagsIn(e ast.Element) []string {
	tags := slices.Concat(e.Per.Tags, e.Els.Tags, slices.Concat(e.Counted...))
	for _, text := range slices.Concat(e.Per.Exprs, e.Els.Exprs) {
		tag, _, _ := strings.Cut(text, ".")
		tags = append(tags, tag)
	}
	return tags
}

// supersede lets a new bound replace the same sort of bound on the same aggregate right above it: ≥ 3 after ≥ 5.
func supersede(d *draft.Draft, added *ast.Element) {
	above := d.Parent(added.ID)
	sameBound := above.Con != nil && added.Con != nil && above.Con.Op == added.Con.Op
	if sameBound && added.Con.Op != operator.NotEqual && computeAlike(above, added) {
		d.Note("the earlier " + d.Base.Describe(above))
		d.At(above.ID).Con = added.Con
		d.Remove(added.ID)
	}
}

// reuse drops a new aggregator if the one right above it computes the same, and returns the one that stays.
func reuse(d *draft.Draft, added *ast.Element) *ast.Element {
	above := d.Parent(added.ID)
	if !computeAlike(above, added) {
		return added
	}
	d.Remove(added.ID)
	return d.At(above.ID)
}

func computeAlike(a, b *ast.Element) bool {
	return a.Kind == b.Kind && a.Op == b.Op && a.Expr == b.Expr &&
		keyWords(a.Per, ",") == keyWords(b.Per, ",") && slices.EqualFunc(a.Counted, b.Counted, slices.Equal[[]string])
}
