// Package parameters holds the moves that name a constant, and the form in which the names are given values.
package parameters

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/parameter"
	"striate/schema"
)

// Names offers to make a constant a parameter, and to take a name off again.
func Names(m *menu.Menu, _ *ast.Element) {
	p := m.Place
	m.AddQuestion(&menu.Candidate{
		Words: "make a parameter…", Synonyms: "variable", Weight: menu.WeightRare, SearchOnly: true,
		Help: "Name a value or a pinned entity, so that a form or --param can set it.",
		Ask:  func() *menu.Menu { return askName(p) },
	}, "parameter", "param")
	for _, named := range p.Report.Parameters {
		m.Add(&menu.Candidate{
			Words: "drop the parameter " + named.Name, Synonyms: "remove unname", Weight: menu.WeightRare,
			Help: "Keep the value, without its name.", SearchOnly: true,
			Change: draft.Adding(func(d *draft.Draft) {
				for _, c := range named.Constants {
					unname(d, c.Element, c.Site)
				}
			}).WithoutCount(),
		})
	}
}

// places lists the elements that hold an element's constants. A concrete entity is in each place of its tag.
func places(d *draft.Draft, e *ast.Element) []*ast.Element {
	if own := d.At(e.ID); own.Kind != ast.Concrete {
		return []*ast.Element{own}
	}
	return d.Tagged(e.Tag)
}

func unname(d *draft.Draft, e *ast.Element, site ast.Site) {
	for _, place := range places(d, e) {
		place.Parameters = slices.DeleteFunc(place.Parameters, func(p ast.Parameter) bool { return p.Site == site })
	}
}

func askName(p *draft.Place) *menu.Menu {
	m := menu.Question(p, "Call the parameter what?", "one word, such as least or suspect")
	m.Read(func(q *menu.Query) {
		if q.Text == "" {
			return
		}
		constants, err := likeliestFirst(p), parameter.CheckName(q.Text)
		if len(constants) == 0 {
			err = errors.New("the pattern has no value or pinned entity to name")
		}
		if err != nil {
			q.Offer(menu.Unavailable("make a parameter", "", err.Error()), phrase.Exact)
			return
		}
		for _, c := range constants {
			q.Offer(naming(p, c, q.Text), 2*phrase.Exact)
		}
	})
	return m
}

// likeliestFirst lists the pattern's constants: those at the cursor, and then the newest. Among either, those with no
// name come first, so that the two ends of a range are named in turn.
func likeliestFirst(p *draft.Place) (all []check.Constant) {
	for _, e := range slices.Backward(p.Tree.Elements()) {
		all = append(all, p.Report.Constants(e.ID)...)
	}
	rank := func(c check.Constant) (n int) {
		if c.Element.ID != p.Cursor.ID {
			n += 2
		}
		if p.Report.ParameterAt(c.Element.ID, c.Site) != "" {
			n++
		}
		return n
	}
	slices.SortStableFunc(all, func(a, b check.Constant) int { return rank(a) - rank(b) })
	return all
}

func naming(p *draft.Place, c check.Constant, name string) *menu.Candidate {
	e := c.Element
	move := &menu.Candidate{
		Words: "make " + shown(c) + " the parameter " + name, Weight: menu.WeightEdit,
		Detail: phrase.Brief(p.Describe(p.Tree.At(e.ID))), Help: "Its present value stays, as the default.",
	}
	if e.ValueTag != 0 { // two boxes may say the same
		move.Detail = fmt.Sprintf("{%d} %s", e.ValueTag, move.Detail)
	}
	if c.Of > 1 {
		move.Detail += fmt.Sprintf(" (%d of %d)", c.Index+1, c.Of)
	}
	existing := p.Report.Parameter(name)
	switch {
	case existing == nil:
	case !existing.Constants[0].Fits(c):
		return menu.Unavailable(move.Words, "", existing.Name+" is a parameter of another type already")
	default:
		name = existing.Name
		move.Words = "use the parameter " + name + ", which is " + shown(existing.Constants[0]) + ", for " + shown(c)
		move.Help = "One value will then set both."
	}
	move.Change = draft.Adding(func(d *draft.Draft) {
		unname(d, e, c.Site)
		for _, place := range places(d, e) {
			place.Parameters = append(place.Parameters, ast.Parameter{Name: name, Type: c.TypeName(), Site: c.Site})
		}
		if existing != nil {
			d.SetParameter(name, parameter.Of(existing.Constants[0]))
		}
	}).WithoutCount()
	return move
}

func shown(c check.Constant) string { return phrase.Brief(parameter.Of(c).Show(c)) }

// kindOf is a constant's type as people know it.
func kindOf(b *draft.Base, c check.Constant) string {
	if c.Type != nil {
		return c.TypeName()
	}
	return cmp.Or(c.Element.Type.EntityIn(b.Schema), &schema.EntityType{}).Label()
}
