// Package links holds the moves that add a link or change one.
package links

import (
	"cmp"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/schema"
)

// wrapping is how a wrapper is offered.
type wrapping struct {
	wrapper        ast.Wrapper
	weight         int // along an arrow
	synonyms, help string
}

var (
	unwrapped = wrapping{"", menu.WeightLink, "", "Follow this link, and keep only what has one."}
	negated   = wrapping{
		ast.X, menu.WeightWrapped, "no not never nothing without negate",
		"Keep only what has no such link. What stands beyond it is not shown.",
	}
	wrappings = []wrapping{
		unwrapped,
		negated,
		{
			ast.O, menu.WeightEdit, "optional maybe",
			"Show this link where there is one, and keep the match where there is none.",
		},
		{ast.N, menu.WeightRare, "missing absent", "Find an entity to which this link is missing, and show it."},
		{ast.XN, menu.WeightRare, "all each", "Keep only what has this link to every such entity."},
		{
			ast.ON, menu.WeightLast, "optional missing absent",
			"Show each entity to which this link is missing, if there is any.",
		},
	}
)

// penalty is how much less likely the wrapper is than none.
func (w wrapping) penalty() int { return menu.WeightLink - w.weight }

// rankOf gives a step's weight, and the words that find it beside its own.
func rankOf(g *draft.Graph, st draft.Step) (weight int, synonyms string) {
	if st.Rel == nil {
		const untyped = "any untyped relationship"
		switch st.Link.Dir {
		case ast.Out:
			return menu.WeightRare, untyped + " out outgoing outbound"
		case ast.In:
			return menu.WeightRare, untyped + " back reverse incoming inbound"
		default:
			return menu.WeightEdit, untyped + " either"
		}
	}
	names := st.Rel.Label() + " " + st.Rel.Name
	switch {
	case !st.Rel.Directional:
		return menu.WeightLink, names
	case !g.IsOneWay(st.Rel) && st.Link.Dir == ast.Either:
		return menu.WeightLink, names + " either way both directions"
	case !g.IsOneWay(st.Rel) && st.Link.Dir == ast.Out:
		return menu.WeightValue, names + " out outgoing outbound"
	case !g.IsOneWay(st.Rel):
		return menu.WeightValue, names + " by back reverse incoming inbound"
	case st.Link.Dir == ast.Out:
		return menu.WeightLink, names + " to out outgoing outbound"
	case st.Link.Dir == ast.In:
		return menu.WeightBackLink, names + " from by back reverse incoming inbound"
	}
	return menu.WeightValue, names + " either way both directions"
}

// wording is a link with its wrapper, as it is offered, whatever it leads to. A schema has many, so they are kept.
type wording struct {
	draft.Step
	alone   *menu.Candidate // its words and synonyms, without a target or a change
	targets []linkTarget    // those of the schema
	plain   *wording        // the link without the wrapper
}

var wrapperWords = phrase.Split(
	"does not no never nothing without negate optionally maybe missing absent some every all each")

// limit holds back the fit of a wrapped link, given that of the plain one. "fire" must not find "does not fire" first,
// and words that ask for no wrapper must not find it alone.
func (w *wording) limit(typed phrase.Text, fit, plainFit int) int {
	switch {
	case plainFit > phrase.Inside:
		return min(fit, plainFit)
	case w != w.plain && plainFit == 0 && !typed.IsEmpty() && typed.Overlap(wrapperWords) < phrase.Prefix:
		return 0
	}
	return fit
}

// typeBonus puts "anything" first where words name only the link, though it leads to several types.
// To pick one of them would leave out the others unasked.
func (w *wording) typeBonus(typed phrase.Text, target linkTarget) int {
	const penaltyOneType = 3
	types := len(w.To)
	if slices.Contains(w.To, schema.NullEntity) {
		types--
	}
	switch {
	case w.Rel == nil || types < 2 || w.alone.Fit(typed) <= phrase.Inside:
		return 0
	case target.Entity.Kind == ast.Untyped:
		return menu.WeightName
	}
	return -penaltyOneType
}

type linkTarget struct {
	draft.Target
	model *menu.Candidate // without a change
}

// leastListed is the weight of the least likely link that is listed before anything is typed.
const leastListed = menu.WeightEdit - (menu.WeightLink - menu.WeightBackLink)

// wordingsOf lists each step with each wrapper.
func wordingsOf(g *draft.Graph, steps []draft.Step) []*wording {
	var all []*wording
	for _, st := range steps {
		var plain *wording
		for _, wrap := range wrappings {
			w := newWording(g, st, wrap)
			plain = cmp.Or(plain, w)
			w.plain = plain
			for _, t := range targetsOf(g, st) {
				model := w.leadingTo(t)
				onlyTargetTyped := st.Rel == nil && t.Entity.Type != nil
				model.SearchOnly = model.Weight-model.BlankPenalty < leastListed || onlyTargetTyped
				w.targets = append(w.targets, linkTarget{t, model})
			}
			all = append(all, w)
		}
	}
	return all
}

func targetsOf(g *draft.Graph, st draft.Step) []draft.Target {
	var targets []draft.Target
	for _, eType := range st.To {
		targets = append(targets, g.Typed(eType))
	}
	return append(targets, draft.Untyped)
}

func newWording(g *draft.Graph, st draft.Step, wrap wrapping) *wording {
	st.Link.Wrapper = wrap.wrapper
	weight, synonyms := rankOf(g, st)
	if wrap.wrapper == "" && st.Rel != nil && st.Link.Dir != ast.In {
		inFull := words.Link(g.Schema, st.Rel, ast.Out) // "has a route to", where the offer says "route"
		synonyms += " " + inFull.Say(words.Voice{}, "") + " " + inFull.Say(words.Voice{Plural: true}, "")
	}
	alone := &menu.Candidate{
		Words: g.LinkWords(&st.Link), Symbol: cmp.Or(string(wrap.wrapper), draft.Arrows[st.Link.Dir]),
		Help: wrap.help, Synonyms: synonyms + " " + wrap.synonyms, Weight: weight - wrap.penalty(),
	}
	switch isUsual := st.Rel == nil || g.IsOneWay(st.Rel) != (st.Link.Dir == ast.Either); {
	case isUsual:
	case st.Link.Dir == ast.Either:
		alone.Detail = "either way"
	default:
		alone.Detail = "this way only"
	}
	return &wording{Step: st, alone: alone}
}

func (w *wording) leadingTo(t draft.Target) *menu.Candidate {
	c := &menu.Candidate{
		Words: w.alone.Words + " " + t.Words, Symbol: w.alone.Symbol, Help: w.alone.Help, Detail: t.Detail,
		Synonyms: w.alone.Synonyms, Weight: w.alone.Weight,
	}
	if t.Words == draft.Anything && w.Link.Wrapper.Absent() { // after "every" or "some"
		c.Words, c.Synonyms = w.alone.Words+" entity", c.Synonyms+" "+draft.Anything
	}
	if w.alone.Detail != "" {
		c.Words += ", " + w.alone.Detail
	}
	if t.Entity.Kind == ast.Untyped || t.Type() == schema.NullEntity {
		c.Weight, c.BlankPenalty = c.Weight-menu.WeightName, 4
	}
	return c
}

// in is the move that puts the link and a target in a slot.
func (w *wording) in(slot draft.Slot, t draft.Target) *menu.Candidate {
	c := w.leadingTo(t)
	c.Change = draft.Adding(func(d *draft.Draft) { d.PutLink(slot, w.Link, t) })
	return c
}
