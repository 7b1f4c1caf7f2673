package builder

import (
	"striate/internal/lang/ast"
)

// site is where something new is put: beside what an entity has, in a quantifier, in a chain, or as an alternative.
type site struct {
	owner  *ast.Element // the entity, link or start that it speaks of
	attach func(d *draft, id ast.ID)
}

// beside is the site of a further branch of an entity, a quantifier or the start.
func (p *place) beside(holder *ast.Element) site {
	return site{p.ownerOf(holder), func(d *draft, id ast.ID) {
		if holder.Kind == ast.Start {
			d.spellOutArrows(0)
		}
		d.Attach(holder.ID, id)
	}}
}

// instead is the site of an alternative to a branch.
func (p *place) instead(branch *ast.Element) site {
	return site{p.ownerOf(p.tree.Parent(branch.ID)), func(d *draft, id ast.ID) { d.Alternative(branch.ID, id) }}
}

func (p *place) ownerOf(holder *ast.Element) *ast.Element {
	if holder.Kind.IsEntity() {
		return holder
	}
	if left := p.tree.Left(holder.ID); left != nil {
		return left
	}
	return p.tree.At(0)
}

// under is the site of a further condition on a link, as seen from the link or from a stage of its chain.
func (p *place) under(stage *ast.Element) site {
	link := p.tree.Host(stage.ID)
	return site{link, func(d *draft, id ast.ID) {
		switch stage.Kind {
		case ast.HQuant:
			d.AttachFilter(stage.ID, id)
		case ast.RExpr, ast.HComb:
			d.ChainBelow(stage.ID, id)
		default:
			d.ChainFilter(link.ID, id)
		}
	}}
}

// insteadOfFilter is the site of an alternative to a condition on a link.
func (p *place) insteadOfFilter(stage *ast.Element) site {
	return site{p.tree.Host(stage.ID), func(d *draft, id ast.ID) { d.AlternativeFilter(stage.ID, id) }}
}

// box adds an expression at a site.
func (s site) box(d *draft, text string) *ast.Element {
	kind := ast.EExpr
	if d.At(s.owner.ID).Kind.IsLink() {
		kind = ast.RExpr
	}
	text = d.resolve(text)
	box := d.Add(ast.Element{Kind: kind, Expr: text, ValueTag: d.NewValueTag()})
	s.attach(d, box.ID)
	return box
}

// offerAt fills a menu with all that can be put at a site.
func (p *place) offerAt(m *Menu, s site) {
	switch {
	case s.owner.Kind.IsEntity():
		p.offerLinks(m, s)
		p.offerPaths(m, s)
		p.offerProperties(m, s, 0)
	case s.owner.Kind == ast.Rel:
		p.offerProperties(m, s, 0)
	case s.owner.Kind == ast.Start:
		p.offerBeginnings(m, s)
	}
	p.offerFormula(m, s)
}
