package draft

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
)

// Joint is a link of the pattern with the entities at its two ends.
type Joint struct{ Left, Link, Right *ast.Element }

// Joints lists a pattern's links from left to right, without those in the table of a path.
func Joints(t *edit.Tree) []Joint {
	var all []Joint
	seen := map[ast.ID]bool{}
	var visit func(e, left *ast.Element)
	visit = func(e, left *ast.Element) {
		if seen[e.ID] {
			return
		}
		seen[e.ID] = true
		if e.Kind.IsEntity() {
			left = e
		} else if right := t.Right(e.ID); e.Kind.IsLink() && left != nil && right != nil {
			all = append(all, Joint{left, e, right})
		}
		for _, next := range e.Next {
			visit(t.At(next), left)
		}
	}
	visit(t.At(0), nil)
	return all
}

// Pair is two entities that have different tags, could be the same one, and are linked to one neighbour.
type Pair struct {
	A, B         *ast.Element
	linkA, linkB *ast.Element
	inLine       bool // the neighbour stands between them, and not left of both
}

// Pairs lists every Pair of a pattern.
func Pairs(t *edit.Tree) []Pair {
	var all []Pair
	joints := slices.DeleteFunc(Joints(t), func(j Joint) bool { return j.Link.Kind != ast.Rel })
	for i, second := range joints {
		for _, first := range joints[:i] {
			pair := Pair{first.Right, second.Right, first.Link, second.Link, first.Right == second.Left}
			if pair.inLine {
				pair.A = first.Left
			} else if first.Left != second.Left {
				continue
			}
			neighbour := second.Left.Tag
			if pair.A.Tag != neighbour && pair.B.Tag != neighbour && CouldBeOne(pair.A, pair.B) {
				all = append(all, pair)
			}
		}
	}
	return all
}

// CouldBeOne reports whether two tags might stand for the same entity, or for different ones.
func CouldBeOne(a, b *ast.Element) bool {
	return a.Tag != b.Tag && typesOverlap(a, b) && (a.Kind != ast.Concrete || b.Kind != ast.Concrete)
}

func typesOverlap(a, b *ast.Element) bool {
	return a.Type == nil || b.Type == nil || *a.Type == *b.Type
}

// sharesALink reports whether one relationship could fill both links, so that every entity would match with itself.
func (p Pair) sharesALink() bool {
	dirA, dirB := p.linkA.Dir, p.linkB.Dir
	if p.inLine {
		dirA = Opposite(dirA)
	}
	return typesOverlap(p.linkA, p.linkB) && (dirA == dirB || dirA == ast.Either || dirB == ast.Either)
}

// isAnother reports whether B can only be meant as another entity than A. Two branches that ask different things
// of their entities are not so: one horse may be both the white one and the heavy one.
func (p Pair) isAnother(t *edit.Tree) bool {
	if !p.sharesALink() || p.linkA.Wrapper.Absent() || p.linkB.Wrapper.Absent() {
		return false
	}
	if p.inLine {
		return true
	}
	isBare := func(link, entity *ast.Element) bool {
		plain := link.Wrapper == "" && len(link.Chained) == 0 && edit.IsPlainAll(t.Parent(link.ID))
		return plain && entity.Kind == ast.Typed && len(entity.Next) == 0
	}
	return isBare(p.linkA, p.A) && isBare(p.linkB, p.B)
}

// AreRelated reports whether a ≠ or a < stands between two tags.
func AreRelated(t *edit.Tree, a, b string) bool {
	joins := func(pair ast.TagPair) bool { return edit.Joins(pair, a, b) }
	return slices.ContainsFunc(t.Nonidentical, joins) || slices.ContainsFunc(t.Order, joins)
}

// keepApart makes the entities that a new link reaches through a shared neighbour differ.
// It reports whether there were any.
func (d *Draft) keepApart() bool {
	isNew := func(e *ast.Element) bool { return e.Kind == ast.Rel && !d.Base.Tree.Has(e.ID) }
	if !slices.ContainsFunc(d.Elements(), isNew) {
		return false
	}
	before := len(d.Nonidentical)
	for _, pair := range Pairs(d.Tree) {
		added := isNew(pair.linkA) || isNew(pair.linkB)
		if added && pair.isAnother(d.Tree) && !AreRelated(d.Tree, pair.A.Tag, pair.B.Tag) {
			d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: pair.B.Tag, B: pair.A.Tag})
		}
	}
	return len(d.Nonidentical) > before
}

// Unmark removes any ≠ or < between two tags, as the move's words announce.
func (d *Draft) Unmark(a, b string) {
	lost := d.Unpaired
	d.Unpair(func(pair ast.TagPair) bool { return edit.Joins(pair, a, b) })
	d.Unpaired = lost
}

// lostMarks lists the ≠ and < that the draft has lost. A ≠ that came by itself with an entity goes with it unsaid.
func (d *Draft) lostMarks() []string {
	lost := slices.Clone(d.Unpaired)
	if len(lost) == 0 {
		return nil
	}
	for _, pair := range Pairs(d.Base.Tree) {
		if pair.sharesALink() && (!d.Has(pair.A.ID) || !d.Has(pair.B.ID)) {
			usual := edit.WritePair(ast.TagPair{A: pair.B.Tag, B: pair.A.Tag}, false)
			lost = slices.DeleteFunc(lost, func(mark string) bool { return mark == usual })
		}
	}
	return lost
}
