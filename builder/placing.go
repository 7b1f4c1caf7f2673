package builder

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// hang adds an aggregator in a frame. Its keys and expression may still name properties, such as B.color.
func (d *draft) hang(f frame, e ast.Element, onLink bool) *ast.Element {
	e = e.Clone()
	host := f.host.ID
	if f.roams && !onLink {
		host = d.hostFor(f, e)
	}
	e.Per, e.Els = d.resolveKey(e.Per, host), d.resolveKey(e.Els, host)
	for i := range e.Counted {
		e.Counted[i] = d.withArrows(e.Counted[i], host)
	}
	if tag, ok := d.typeTagOf(e.Expr, host); ok {
		e.Expr = keyWords(tag, "")
	}
	e.Expr = d.resolve(e.Expr)
	if !e.Kind.IsRank() {
		e.ValueTag = d.NewValueTag()
	}
	added := d.Add(e)
	if f.below != nil {
		d.ChainBelow(f.below.ID, added.ID)
	} else {
		d.ChainLast(host, added.ID)
	}
	d.valued = added.ID
	return added
}

// supersede lets a new bound replace the same sort of bound on the same aggregate right above it: ≥ 3 after ≥ 5.
func (d *draft) supersede(added *ast.Element) {
	above := d.Parent(added.ID)
	if above.Con != nil && added.Con != nil && above.Con.Op == added.Con.Op && added.Con.Op != operator.NotEqual && computeAlike(above, added) {
		d.notes = append(d.notes, "the earlier "+d.from.describe(above))
		d.At(above.ID).Con = added.Con
		d.Remove(added.ID)
	}
}

// reuse drops a new aggregator in favour of one right above it that computes the same, and returns the one that stays.
func (d *draft) reuse(added *ast.Element) *ast.Element {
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

// hostFor places an aggregator as the paper does: right of the leftmost entity that it speaks of,
// or under the quantifier on whose branches they stand. One that looks back from an entity stays left of it.
func (d *draft) hostFor(f frame, e ast.Element) ast.ID {
	if f.right != nil && slices.Equal(e.Per.Tags, []string{f.right.Tag}) && !slices.ContainsFunc(slices.Concat(e.Counted...), func(tag string) bool {
		return !slices.ContainsFunc(d.Lineage(f.host.ID), func(e *ast.Element) bool { return e.Tag == tag })
	}) {
		return f.host.ID
	}
	ids := []ast.ID{f.host.ID}
	tags := slices.Concat(append([][]string{e.Per.Tags, e.Els.Tags}, e.Counted...)...)
	for _, text := range slices.Concat(e.Per.Exprs, e.Els.Exprs) {
		tag, _, _ := strings.Cut(text, ".")
		tags = append(tags, tag)
	}
	for _, tag := range tags {
		if tag == ast.LeftArrow || tag == ast.RightArrow || tag == ast.BothArrows {
			return f.host.ID
		}
		if entity := d.from.tagged(tag); entity != nil {
			ids = append(ids, entity.ID)
		}
	}
	meeting := d.Meeting(ids...)
	lineage := d.Lineage(f.host.ID)
	lineage = lineage[:slices.Index(lineage, meeting)+1]
	onTheWay := !slices.ContainsFunc(ids, func(id ast.ID) bool {
		return !slices.Contains(lineage, d.At(id)) && !slices.Contains(d.Lineage(id), d.At(f.host.ID))
	})
	for _, on := range slices.Backward(lineage) {
		if on.Kind == ast.Quant && d.Parent(on.ID).Kind == ast.Start {
			return 0
		}
		if on.Kind.IsLink() || on.Kind == ast.Quant && !onTheWay {
			return on.ID
		}
	}
	return f.host.ID
}
