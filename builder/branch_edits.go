package builder

import (
	"slices"
	"strconv"

	"striate/builder/internal/edit"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

const deleteSymbol = "del"

func (p *place) deletion() *candidate {
	e := p.cursor
	c := &candidate{
		words: "delete " + p.describe(e), symbol: deleteSymbol, keys: "delete remove", keysOnly: true, help: "Remove it and what hangs on it.", weight: weightEdit,
		change: editing(func(d *draft) { d.remove(e.ID) }).withoutCount(),
	}
	if e.ID == 0 {
		c.words = "delete everything"
	}
	return c
}

// offerDeletions offers to delete the cursor, a first entity alone, and all that is faulty.
func (p *place) offerDeletions(m *Menu) {
	e := p.cursor
	m.add(p.deletion())
	if e.Kind.IsEntity() && p.tree.Left(e.ID) == nil && len(e.Next) == 1 && p.tree.At(e.Next[0]).Kind.IsLink() {
		if link, right := e.Next[0], p.tree.Right(e.Next[0]); right != nil && p.linkInto(right) != nil {
			m.add(&candidate{
				words: "delete only " + e.Tag + ", and start from " + p.describe(right), symbol: deleteSymbol, keys: "delete remove only", keysOnly: true,
				help: "Remove this entity and its link, and keep the rest.", weight: weightRare,
				change: editing(func(d *draft) {
					d.spellOutArrows(0)
					d.meant, d.cursor = append(d.meant, e.ID, link), right.ID
					d.Behead(e.ID)
				}).withoutCount(),
			})
		}
	}
	if len(p.faults) > 0 {
		m.add(&candidate{
			words: "delete all that is faulty", symbol: deleteSymbol, keys: "delete all that is faulty repair fix", keysOnly: true, help: "Remove every marked element, so that the rest can run.", weight: weightRare,
			change: editing(func(d *draft) {
				d.meant = append(d.meant, 0)
				d.refusal = d.settle(true)
			}),
		})
	}
}

// offerMoving offers to move, copy and reorder a branch.
func (p *place) offerMoving(m *Menu, branch *ast.Element) {
	name := p.describe(branch)
	m.branch(&candidate{
		words: "move this branch to…", symbol: "move", help: "Take " + name + " and all beyond it to another entity or quantifier.", weight: weightRare,
		ask: func() *Menu {
			inside := p.tree.Below(branch.ID)
			return p.askHolder("move", branch, func(holder *ast.Element) bool {
				return slices.Contains(inside, holder) || holder == p.holderOf(branch)
			}, func(d *draft, to ast.ID) { d.Move(branch.ID, to) })
		},
	}, "move")
	m.branch(&candidate{
		words: "copy this branch to…", symbol: "copy", help: "Repeat " + name + " and all beyond it, with new tags.", weight: weightRare,
		ask: func() *Menu {
			return p.askHolder("copy", branch, func(*ast.Element) bool { return false }, func(d *draft, to ast.ID) {
				copied := d.Copy(branch.ID)
				d.Attach(to, copied.ID)
				if d.cursor = copied.ID; copied.Kind.IsLink() && d.Right(copied.ID) != nil {
					d.cursor = d.Right(copied.ID).ID
				}
			})
		},
	}, "copy", "duplicate")
	p.offerShifts(m, branch)
}

// holderOf returns the entity or quantifier that a branch is added to.
func (p *place) holderOf(branch *ast.Element) *ast.Element {
	parent := p.tree.Parent(branch.ID)
	if p.onlyHoldsFor(parent) {
		return p.tree.Parent(parent.ID)
	}
	return parent
}

// onlyHoldsFor reports whether a quantifier is the All that an entity gets for its second branch.
func (p *place) onlyHoldsFor(q *ast.Element) bool {
	return edit.IsPlainAll(q) && p.tree.Parent(q.ID).Kind.IsEntity()
}

func (p *place) askHolder(verb string, branch *ast.Element, skip func(*ast.Element) bool, do func(d *draft, to ast.ID)) *Menu {
	m := p.menu(sentence(verb)+" "+p.describe(branch)+" to where?", "an entity or a quantifier")
	for _, holder := range p.tree.Below(0) {
		if skip(holder) || !holder.Kind.IsEntity() && (holder.Kind != ast.Quant || p.onlyHoldsFor(holder)) {
			continue
		}
		c := &candidate{words: verb + " to " + p.describe(holder), symbol: "move", help: "What no longer fits there is removed.", weight: weightEdit}
		c.change = editing(func(d *draft) { do(d, holder.ID) })
		if holder.Kind == ast.Quant {
			c.detail = "at " + p.describe(p.ownerOf(holder)) + ", element " + strconv.Itoa(int(holder.ID))
		}
		if holder == p.holderOf(branch) {
			c.weight++
		}
		m.add(c)
	}
	return m
}

// offerShifts offers to move a branch among its neighbours, or an aggregator in its chain.
func (p *place) offerShifts(m *Menu, e *ast.Element) {
	parent := p.tree.Parent(e.ID)
	siblings := parent.Next
	if parent.Kind == ast.HQuant {
		siblings = parent.Chained
	}
	i := slices.Index(siblings, e.ID)
	up, down, help := i > 0, i >= 0 && i < len(siblings)-1, "The order of branches changes only the picture."
	if e.Kind.IsAggregator() || parent.Kind.IsAggregator() {
		up, down, help = parent.Kind.IsAggregator(), e.Kind.IsAggregator() && len(e.Chained) > 0, "Each aggregator works on what those above it have kept."
	}
	if up {
		m.add(&candidate{words: "move up", symbol: "↑", help: help, weight: weightRare, change: adding(func(d *draft) { d.Shift(e.ID, -1) }).withoutCount()})
	}
	if down {
		m.add(&candidate{words: "move down", symbol: "↓", help: help, weight: weightRare, change: adding(func(d *draft) { d.Shift(e.ID, 1) }).withoutCount()})
	}
}

// offerSplitting offers to take the branches that meet at a combiner apart.
func (p *place) offerSplitting(m *Menu, comb *ast.Element) {
	m.add(&candidate{
		words: "draw these branches apart", symbol: "}", keys: "split uncombine combiner", weight: weightEdit,
		help: "Repeat what follows the combiner in each branch, with the same tags.",
		change: adding(func(d *draft) {
			for _, parent := range d.Parents(d.At(comb.ID).ID)[1:] {
				d.Uncombine(parent.ID)
			}
		}),
	})
}

// offerConstraintEdits offers to set, replace, recolour or drop the constraint of an element.
func (p *place) offerConstraintEdits(m *Menu, e *ast.Element) {
	if t, _ := valueType(p.report, e); t != nil && e.Kind != ast.Path {
		p.offerSubjects(m, []subject{p.subjectAt(e)})
	}
	if e.Con == nil {
		return
	}
	add := func(words, keys, help string, to *ast.Constraint) {
		m.add(&candidate{words: words, symbol: "{n}", keys: keys, help: help, weight: weightValue, change: editing(func(d *draft) {
			if d.At(e.ID).Con = nil; to != nil {
				d.At(e.ID).Con = new(*to)
			}
		})})
	}
	add("no condition", "remove clear unconstrain", "Keep the value, whatever it is.", nil)
	if e.Con.Op == operator.IsNull || e.Con.Op == operator.NotNull || e.Kind == ast.Path {
		return
	}
	if recoloured := (ast.Constraint{Op: e.Con.Op, Expr: e.Con.Expr, Red: !e.Con.Red}); e.Con.Red {
		add("fail where unknown", "blue null", "A blue operator: a missing value does not pass.", &recoloured)
	} else {
		add("pass where unknown", "red null", "A red operator: a missing value passes.", &recoloured)
	}
	p.offerOperators(m, e)
}

// offerOperators offers another operator for the same value.
func (p *place) offerOperators(m *Menu, e *ast.Element) {
	t, _ := valueType(p.report, e)
	if t == nil {
		return
	}
	move := func(op expr.Operator) *candidate {
		changed := *e
		changed.Con = &ast.Constraint{Op: op.Symbol, Expr: e.Con.Expr, Red: e.Con.Red}
		return &candidate{
			words: p.describe(&changed), symbol: string(op.Symbol), keys: op.Words + " " + phrase.Synonyms(op.Symbol), weight: weightInPlace,
			help: "Change the operator and keep the value.", change: adding(func(d *draft) { d.At(e.ID).Con = new(*changed.Con) }),
		}
	}
	others := slices.DeleteFunc(slices.Clone(expr.OperatorsFor(t)), func(op expr.Operator) bool { return op.Unary || op.Symbol == e.Con.Op })
	m.add(&candidate{
		words: "change the operator…", symbol: string(e.Con.Op), help: "Compare with the same value in another way.", weight: weightProperty,
		ask: func() *Menu {
			m := p.menu("Which operator?", "")
			for _, op := range others {
				m.add(move(op))
			}
			return m
		},
	})
	m.read(func(q *query) {
		for _, op := range others {
			if len(q.comparisons) > 0 && q.comparisons[0].Op == op.Symbol && q.comparisons[0].Subject+q.comparisons[0].Value == "" {
				q.offer(move(op), phrase.Exact+weightEdit)
			}
		}
	})
}
