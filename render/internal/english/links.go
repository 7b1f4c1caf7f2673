package english

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

// link says a relationship or a path, and the entity that it leads to.
func (r *reader) link(who subject, e *ast.Element, negated bool) clause {
	target, folded := r.target(e), r.foldable(e)
	fresh := !r.known[target.Tag] && !r.fixed(target.Tag) && target.Kind != ast.Concrete
	if folded != nil && (e.Wrapper.Absent() || !fresh && r.countsTarget(folded)) {
		folded = nil
	}
	r.queue(e, folded)
	r.spoken = append(r.spoken, e)
	n := r.tally(folded)
	if negated {
		n.determiner = "any"
	}
	m := manner{named: r.known[target.Tag], negated: negated, counted: folded != nil}
	if e.Wrapper.Absent() && fresh {
		return r.absence(who, e, m)
	}
	m.negated = negated != e.Wrapper.Absent()
	object := r.mention(target, n.determiner, n.plural)
	var text string
	if transfer, ok := r.transfer(e); ok {
		text, m.link = r.sending(e, transfer, n, m.negated)
		text += " " + object
	} else {
		var predicate words.Predicate
		var trailing string
		predicate, trailing, m.link = r.predicate(e, n)
		text = words.Join(predicate.Say(words.Voice{Negated: m.negated}, object), trailing)
		m.detached = trailing != "" || !predicate.EndsWithObject()
		if !m.detached && r.hasDescription(target) {
			text = predicate.Say(words.Voice{Negated: m.negated}, "") + " " + object
		}
	}
	if m.negated && !negated { // the N covers the link alone, and what is asked of its known end still holds
		said := r.describe(text, &ast.Element{ID: e.ID, Tag: target.Tag}, m)
		return alongWith(who, clause{said.line, does, said.open}, r.more(target))
	}
	c := r.describe(text, target, m)
	c.form = does
	return c
}

func (r *reader) hasDescription(e *ast.Element) bool {
	return !r.described[e.ID] && len(r.peek(r.First(e.Next))) > 0
}

func alongWith(who subject, c clause, more []line) clause {
	if len(more) == 0 {
		return c
	}
	return clause{line: allOf(append([]line{c.about(who)}, more...)), open: true}
}

// absence says a link that must be missing, to an entity that must be there or, if negated, must not.
func (r *reader) absence(who subject, e *ast.Element, m manner) clause {
	target := r.target(e)
	predicate, trailing, conditions := r.predicate(e, tally{})
	if m.negated && trailing == "" && len(conditions) == 0 && predicate.EndsWithObject() {
		text := predicate.Say(words.Voice{}, "") + " " + r.mention(target, "every", false)
		c := r.describe(text, target, m)
		c.form = does
		return c
	}
	determiner := "a"
	if m.negated {
		determiner = "no"
	}
	text := "there is " + r.mention(target, determiner, false)
	missing := line{text: words.Join(who.name, predicate.Say(words.Voice{Negated: true}, target.Tag), trailing)}
	if len(conditions) > 0 {
		missing = allOf(conditions).after(missing.text + " such that")
	}
	m.link = []line{missing}
	return r.describe(text, target, m)
}

// predicate returns a link's verb, the words that follow its object, and what more is asked of the link itself.
func (r *reader) predicate(e *ast.Element, n tally) (_ words.Predicate, trailing string, conditions []line) {
	if e.Kind == ast.Path {
		return r.path(e, n)
	}
	ways := map[ast.Direction]string{ast.Out: "to", ast.In: "from", ast.Either: "to or from"}
	predicate := words.Have("a link " + ways[e.Dir])
	if e.Type != nil {
		predicate = words.Link(r.Schema, r.RelType(*e.Type), e.Dir)
	}
	link := subject{name: "the link"}
	return predicate, n.times(), stated(link, append(r.typeConditions(e), r.stages(r.First(e.Chained), link, nil)...))
}

func (r *reader) typeConditions(e *ast.Element) []clause {
	var types []string
	for _, ref := range e.Types {
		types = append(types, r.quoted(ref))
	}
	for _, n := range e.TypeTags {
		types = append(types, r.linkType(n))
	}
	if len(types) == 0 {
		return nil
	}
	verb := "type is "
	if e.Exclude {
		verb = "type is not "
	}
	return []clause{{line: line{text: verb + words.List(types, "or")}, form: whose}}
}

// linkType says what ⟪n⟫ stands for.
func (r *reader) linkType(n int) string {
	for _, e := range r.Pattern.Elements {
		if e.Kind == ast.Rel && e.TypeTag == n {
			return "the type of the " + r.linksOf([]ast.ID{e.ID}, false)
		}
	}
	return notation.RelTypeTag(n)
}

// stages says the expressions and horizontal quantifiers of a chain, down to one of the combiners in stop.
// It leaves out the elements in stop too.
func (r *reader) stages(e *ast.Element, link subject, stop []*ast.Element) []clause {
	var clauses []clause
	for e != nil && (e.Kind != ast.HComb || !slices.Contains(stop, e)) {
		next := r.First(e.Chained)
		switch {
		case e.Kind == ast.RExpr && e.Con != nil && !slices.Contains(stop, e):
			clauses = append(clauses, r.condition(e, link))
		case e.Kind == ast.HQuant:
			next = r.meeting(e)
			var branches []line
			for _, id := range e.Chained {
				inner := r.stages(r.Element(id), link, append(slices.Clip(stop), next))
				branches = append(branches, allOf(stated(link, inner)))
			}
			clauses = append(clauses, clause{line: enumerate(e.Quantifier, branches)})
		}
		e = next
	}
	return clauses
}

// meeting returns the first combiner that all the branches of a horizontal quantifier reach, or nil.
func (r *reader) meeting(quantifier *ast.Element) *ast.Element {
	for _, e := range r.below(quantifier) {
		if e.Kind == ast.HComb && !slices.ContainsFunc(quantifier.Chained, func(id ast.ID) bool {
			return id != e.ID && !slices.Contains(r.below(r.Element(id)), e)
		}) {
			return e
		}
	}
	return nil
}
