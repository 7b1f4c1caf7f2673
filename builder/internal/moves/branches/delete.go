// Package branches holds the moves that delete, move and group whole branches.
package branches

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/internal/lang/ast"
)

func deleting(words, synonyms, help string, do func(*draft.Draft)) *menu.Candidate {
	return &menu.Candidate{
		Words: words, Symbol: "del", Synonyms: synonyms, SynonymsOnly: true, Help: help,
		Weight: menu.WeightRare, Deletes: true, Change: draft.Editing(do),
	}
}

// Deletion is the move that deletes the element at the cursor.
func Deletion(p *draft.Place) *menu.Candidate {
	e, words := p.Cursor, "delete "+p.Describe(p.Cursor)
	if e.ID == 0 {
		words = "delete everything"
	}
	c := deleting(words, "delete remove", "Remove it and what hangs on it.", func(d *draft.Draft) { d.Delete(e.ID) })
	c.Weight, c.Change = menu.WeightEdit, c.Change.WithoutCount()
	return c
}

// Delete offers to delete the element at the cursor.
func Delete(m *menu.Menu, _ *ast.Element) { m.Add(Deletion(m.Place)) }

// DeleteFirst offers to delete a first entity alone, and keep what its one link leads to.
func DeleteFirst(m *menu.Menu, e *ast.Element) {
	p := m.Place
	if p.Tree.Left(e.ID) != nil || len(e.Next) != 1 || !p.Tree.At(e.Next[0]).Kind.IsLink() {
		return
	}
	link, right := e.Next[0], p.Tree.Right(e.Next[0])
	if right == nil || p.LinkInto(right) == nil {
		return
	}
	words := "delete only " + e.Tag + ", and start from " + p.Describe(right)
	const help = "Remove this entity and its link, and keep the rest."
	c := deleting(words, "delete remove only", help, func(d *draft.Draft) {
		d.SpellOutArrows(0)
		d.Announce(e.ID, link)
		d.Cursor = right.ID
		d.Behead(e.ID)
	})
	c.Change = c.Change.WithoutCount()
	m.Add(c)
}

// DeleteFaulty offers to delete every element that has an error.
func DeleteFaulty(m *menu.Menu, _ *ast.Element) {
	const words, help = "delete all that is faulty", "Remove every marked element, so that the rest can run."
	if len(m.Place.Faults) > 0 {
		m.Add(deleting(words, words+" repair fix", help, (*draft.Draft).DeleteFaulty))
	}
}
