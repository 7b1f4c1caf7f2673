package branches

import (
	"slices"
	"strconv"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

// Move offers to take a branch to another entity or quantifier.
func Move(m *menu.Menu, branch *ast.Element) {
	p := m.Place
	m.AddQuestion(&menu.Candidate{
		Words: "move this branch to…", Symbol: "move", Weight: menu.WeightRare,
		Help: "Take " + p.Describe(branch) + " and all beyond it to another entity or quantifier.",
		Ask: func() *menu.Menu {
			barred := append(p.Tree.Below(branch.ID), p.HolderOf(branch))
			return askHolder(p, "move", branch, barred, func(d *draft.Draft, to ast.ID) { d.Move(branch.ID, to) })
		},
	}, "move")
}

// Copy offers to repeat a branch at an entity or a quantifier.
func Copy(m *menu.Menu, branch *ast.Element) {
	copyTo := func(d *draft.Draft, to ast.ID) {
		copied := d.Copy(branch.ID)
		d.Attach(to, copied.ID)
		d.Cursor = copied.ID
		if right := d.Right(copied.ID); copied.Kind.IsLink() && right != nil {
			d.Cursor = right.ID
		}
	}
	m.AddQuestion(&menu.Candidate{
		Words: "copy this branch to…", Symbol: "copy", Weight: menu.WeightRare,
		Help: "Repeat " + m.Place.Describe(branch) + " and all beyond it, with new tags.",
		Ask:  func() *menu.Menu { return askHolder(m.Place, "copy", branch, nil, copyTo) },
	}, "copy", "duplicate")
}

func askHolder(
	p *draft.Place, verb string, branch *ast.Element, barred []*ast.Element, do func(d *draft.Draft, to ast.ID),
) *menu.Menu {
	m := menu.New(p, phrase.Capital(verb)+" "+p.Describe(branch)+" to where?", "an entity or a quantifier")
	for _, holder := range p.Tree.Below(0) {
		holds := holder.Kind.IsEntity() || holder.Kind == ast.Quant && !p.IsImplicitAll(holder)
		if !holds || slices.Contains(barred, holder) {
			continue
		}
		c := &menu.Candidate{
			Words: verb + " to " + p.Describe(holder), Symbol: "move", Weight: menu.WeightEdit,
			Help:   "What no longer fits there is removed.",
			Change: draft.Editing(func(d *draft.Draft) { do(d, holder.ID) }),
		}
		if holder.Kind == ast.Quant {
			c.Detail = "at " + p.Describe(p.OwnerOf(holder)) + ", element " + strconv.Itoa(int(holder.ID))
		}
		if holder == p.HolderOf(branch) {
			c.Weight++
		}
		m.Add(c)
	}
	return m
}

// Shift offers to move a branch among its neighbours, or an aggregator in its chain.
func Shift(m *menu.Menu, e *ast.Element) {
	parent := m.Place.Tree.Parent(e.ID)
	siblings := parent.Next
	if parent.Kind == ast.HQuant {
		siblings = parent.Chained
	}
	i := slices.Index(siblings, e.ID)
	up, down, help := i > 0, i >= 0 && i < len(siblings)-1, "The order of branches changes only the picture."
	if e.Kind.IsAggregator() || parent.Kind.IsAggregator() {
		up, down = parent.Kind.IsAggregator(), e.Kind.IsAggregator() && len(e.Chained) > 0
		help = "Each aggregator works on what those above it have kept."
	}
	add := func(words, symbol string, step int) {
		m.Add(&menu.Candidate{
			Words: words, Symbol: symbol, Help: help, Weight: menu.WeightRare,
			Change: draft.Adding(func(d *draft.Draft) { d.Shift(e.ID, step) }).WithoutCount(),
		})
	}
	if up {
		add("move up", "↑", -1)
	}
	if down {
		add("move down", "↓", 1)
	}
}

// Split offers to take the branches that meet at a combiner apart.
func Split(m *menu.Menu, comb *ast.Element) {
	m.Add(&menu.Candidate{
		Words: "draw these branches apart", Symbol: "}", Synonyms: "split uncombine combiner", Weight: menu.WeightEdit,
		Help: "Repeat what follows the combiner in each branch, with the same tags.",
		Change: draft.Adding(func(d *draft.Draft) {
			for _, parent := range d.Parents(d.At(comb.ID).ID)[1:] {
				d.Uncombine(parent.ID)
			}
		}),
	})
}
