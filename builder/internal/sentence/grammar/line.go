package grammar

import (
	"cmp"
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

// Place is where a line is typed. One with no types is an empty pattern.
type Place struct {
	Types lexicon.Types            // of the entity at the cursor
	Link  *lexicon.Route           // the link at the cursor, or the one that leads to it
	Path  *meaning.Path            // or the path
	Tags  map[string]lexicon.Types // the pattern's entities
	// Hub says how many neighbours over some links make a hub.
	Hub func([]*schema.RelationshipType) int
}

// Reading is one meaning of a line. Where the line goes on from an entity, only the conditions count.
type Reading struct {
	Entity        meaning.Entity
	Cost          int
	Marks         []token.Mark // one for each word or name, in order
	Doubts, Notes []string
}

// Outcome is the readings of a line, the likeliest first, or where it stopped.
type Outcome struct {
	Readings []Reading
	// Where there is no reading: the marks of the longest start that has one, with the other words unused,
	// and the first word that no rule could take, if any.
	Marks   []token.Mark
	Blocker string
	Advice  string // what the graph has in the blocker's place
	TooHard bool
	// IsProse is set where the line has a type in the plural, or a word such as "who" between two others.
	IsProse bool
}

// mostTokens is the length of the longest line that is read.
const mostTokens = 80

// Read finds the readings of a line.
func Read(search *lexicon.Search, place Place, line string) Outcome {
	p := &parser{
		Search: search, line: line, tokens: token.Split(line), place: place,
		entities: map[memoKey]many[meaning.Entity]{},
		nouns:    map[memoKey]many[noun]{}, conditions: map[memoKey]conditions{}, routes: map[memoKey][]lexicon.Route{},
	}
	if len(p.tokens) > mostTokens {
		return Outcome{TooHard: true}
	}
	p.lookUpWords()
	p.terse = !slices.ContainsFunc(p.tokens, func(t token.Token) bool {
		return slices.Contains([]string{"who", "that", "which", "whose", "what"}, t.Word)
	})
	start := at{parser: p}
	var found many[meaning.Entity]
	if place.Types == nil {
		found = start.sentence()
	} else {
		found = start.continuation()
	}
	if p.steps > mostSteps {
		return Outcome{TooHard: true}
	}
	return p.outcome(found)
}

func (p *parser) outcome(found many[meaning.Entity]) Outcome {
	slices.SortStableFunc(found, func(a, b parsed[meaning.Entity]) int {
		return cmp.Or(b.at.pos-a.at.pos, a.at.cost-b.at.cost)
	})
	o := Outcome{IsProse: p.isProse()}
	for _, f := range found {
		if f.at.pos == len(p.tokens) {
			o.Readings = append(o.Readings, f.at.reading(f.value))
		}
	}
	if len(o.Readings) > 0 {
		return o
	}
	longest := at{parser: p}
	stop := at{parser: p, pos: p.furthest}
	switch {
	case len(found) == 0:
	case found[0].value.Named != nil && found[0].at.reading(found[0].value).Doubts != nil:
		stop = longest // part of a name is too slight a start to put the blame on the words after it
	default:
		longest = found[0].at
	}
	o.Marks = longest.reading(meaning.Entity{}).Marks
	if !stop.done() && !english.IsFunction(stop.word()) {
		o.Blocker, o.Advice = stop.text(1), stop.advice()
	}
	return o
}

func (p *parser) isProse() bool {
	for i, t := range p.tokens {
		_, form := english.Inflection(t.Word)
		isType := slices.ContainsFunc(p.words[i].types, func(s span[int]) bool { return s.Cost < lexicon.Misspelt })
		if isType && form == english.S || english.IsFunction(t.Word) && 0 < i && i < len(p.tokens)-1 {
			return true
		}
	}
	return false
}

func (a at) reading(e meaning.Entity) Reading {
	r := Reading{Entity: e, Cost: a.cost}
	a.trail.collect(&r)
	for i, t := range a.tokens {
		covers := func(m token.Mark) bool { return m.From <= t.From && t.To <= m.To }
		if i >= a.pos {
			r.Marks = append(r.Marks, token.Mark{From: t.From, To: t.To, Role: token.Unused})
		} else if !slices.ContainsFunc(r.Marks, covers) {
			r.Marks = append(r.Marks, token.Mark{From: t.From, To: t.To})
		}
	}
	slices.SortFunc(r.Marks, func(a, b token.Mark) int { return a.From - b.From })
	return r
}

func (t *trail) collect(r *Reading) {
	if t == nil {
		return
	}
	t.left.collect(r)
	t.right.collect(r)
	switch {
	case t.doubt != "":
		r.Doubts = append(r.Doubts, t.doubt)
	case t.note != "":
		r.Notes = append(r.Notes, t.note)
	case t.mark.To > 0:
		r.Marks = append(r.Marks, t.mark)
	}
}

const requests = "find|find me|show|show me|list|get|give me|count|look for|search for|" +
	"are there|is there|number of|the number of|total number of|the total number of"

// sentence reads a whole question. Its value is the entity that is asked for.
func (a at) sentence() (out many[meaning.Entity]) {
	a = a.maybe("please").maybe(requests)
	if after, ok := a.says("which|what|how many|which of the"); ok {
		a.question, a.terse = true, false
		for _, e := range after.asked() {
			there := e.at.maybe("are there|exist")
			out.add(there, e.value)
			for _, by := range there.tally(e.value) {
				if there.pos > e.at.pos {
					out.add(by.at, e.value.With(by.value))
				}
			}
			out.join(e.at.attachingNothing().mainVerb(e.value))
		}
		out.join(after.askedLinks())
	}
	a.question = a.question || a.sees("how much")
	if after, ok := a.says("who"); ok {
		a.question = true
		anyone := meaning.Entity{Types: a.PeopleAmong(a.All)}
		if anyone.Types == nil {
			anyone.Types = a.All
		}
		out.join(after.mainVerb(anyone))
		for _, t := range a.People {
			if !slices.Contains(anyone.Types, t) {
				out.join(after.pay(costGeneric).mainVerb(meaning.Entity{Types: lexicon.Types{t}}))
			}
		}
	}
	a = a.maybe("who is|who are|what is|what are|which is|which are")
	out.join(a.asked())
	out.join(a.askedLinks())
	out.join(a.askedPath())
	return out
}

// attachingNothing is for a phrase that can belong nowhere else.
func (a at) attachingNothing() at {
	a.open = 0
	return a
}

// mainVerb reads what a question says of its subject.
func (a at) mainVerb(e meaning.Entity) (out many[meaning.Entity]) {
	s := subjectOf(e)
	if a.ahead(-1) == "who" {
		s.number = anyNumber
	}
	for _, p := range slices.Concat(a.predicates(s), a.objectClause(s)) {
		out.add(p.at, e.With(p.value))
	}
	return out
}

// asked reads the noun phrase that a question is about, with how to rank or tally it.
func (a at) asked() (out many[meaning.Entity]) {
	a = a.maybe("all|all of|every|any|each|pairs of").maybe("the")
	for _, top := range a.top() {
		if !top.value.needsMeasure {
			if together := top.at.acquainted(top.value.count); len(together) > 0 {
				out.join(together)
				continue
			}
		}
		for _, n := range top.at.nounPhrase(a.All) {
			e := n.value.entity
			if !n.value.isPlain() || e.Refers.Kind != meaning.New {
				continue
			}
			e.Top = top.value.count
			if !top.value.needsMeasure {
				out.add(n.at, e)
			}
			for _, by := range n.at.attachingNothing().ranking(subjectOf(e), top.value) {
				out.join(by.at.rankedBy(e, by.value))
			}
			for _, by := range n.at.attachingNothing().tally(e) {
				out.add(by.at, e.With(by.value))
			}
			// "the top 5 airports with the most routes" has said by what.
			if top.value.needsMeasure && top.value.end == operator.Max {
				out.add(n.at, e)
			}
		}
	}
	return out
}

// cut is how many of the best a question asks for.
type cut struct {
	count        int
	end          operator.Aggregate
	needsMeasure bool
}

func (a at) top() (out many[cut]) {
	out.add(a, cut{})
	if after, n, ok := a.whole(); ok && n > 0 {
		out.add(after, cut{count: n})
	}
	if after, ok := a.saysAs(token.Number, "top|bottom"); ok {
		c := cut{1, operator.Max, true}
		if a.sees("bottom") {
			c.end = operator.Min
		}
		if counted, n, ok := after.whole(); ok && n > 0 {
			after, c.count = counted, n
		} else if after.form(0) == english.S {
			after = after.doubting(`"top" does not say how many`)
		}
		out.add(after, c)
	}
	return out
}

// ranking reads "by number of routes".
func (a at) ranking(s subject, c cut) (out conditions) {
	after, ok := a.says("by|ranked by")
	if !ok || c.end == "" {
		return nil
	}
	for _, q := range after.maybe("the|their|its").quantity(s) {
		out.add(q.at, q.value.meeting(meaning.Goal{End: c.end}))
	}
	return out
}

// rankedBy adds a rank to an entity. "Payers by total amount" goes by the payments that make them payers, and
// "payers of Ann by total amount" may.
func (a at) rankedBy(e meaning.Entity, rank meaning.Condition) (out many[meaning.Entity]) {
	conditions := meaning.Flattened(e.Conditions)
	by, isLink := rank.(meaning.Link)
	i := slices.IndexFunc(conditions, func(c meaning.Condition) bool {
		own, ok := c.(meaning.Link)
		return ok && isLink && own.Route.Relation == by.Route.Relation && own.Route.Side == by.Route.Side &&
			len(own.Route.Steps) == len(by.Route.Steps) && own.Measures == nil && own.Scope == meaning.Some
	})
	if i < 0 || !isBareLink(by) {
		out.add(a, e.With(rank))
		return out
	}
	own := conditions[i].(meaning.Link)
	if a = a.pay(-costLessSo); !isBareLink(own) {
		out.add(a, e.With(rank))
	}
	own.Measures = by.Measures
	conditions[i], e.Conditions = own, conditions
	out.add(a, e)
	return out
}

func isBareLink(l meaning.Link) bool {
	return l.Tests == nil && l.To.Conditions == nil && l.To.Named == nil && l.Groups.IsEmpty()
}

// tally reads "by month" and "per type".
func (a at) tally(e meaning.Entity) (out conditions) {
	after, ok := a.says("by|per|for each|of each|in each")
	if !ok || e.Top > 0 {
		return nil
	}
	owner := a.Owner(e.Types)
	for _, p := range after.period(owner) {
		out.add(p.at, meaning.Tally{By: p.value})
	}
	for _, p := range after.property(owner) {
		out.add(p.at.pay(costLessSo), meaning.Tally{By: []string{p.value.Expr}})
	}
	return out
}

// continuation reads a line that goes on from the cursor.
func (a at) continuation() (out many[meaning.Entity]) {
	a = a.maybe("and")
	e := meaning.Entity{Types: a.place.Types}
	var starts many[meaning.Entity]
	starts.add(a, e)
	if a.place.Link != nil {
		for _, c := range a.aboutLink(*a.place.Link) {
			starts.add(c.at, e.With(c.value))
			out.add(c.at, e.With(c.value))
		}
	}
	if a.place.Path != nil {
		for _, path := range a.pathTails(*a.place.Path) {
			if path.at.pos > a.pos && path.value.Length == nil {
				out.add(path.at, e.With(meaning.OnPath{Limits: path.value.Limits}))
			}
		}
	}
	s := subject{types: e.Types}
	for _, start := range starts {
		for _, first := range slices.Concat(start.at.predicates(s), start.at.possessions(s)) {
			for _, m := range first.at.modifiers(start.value.With(first.value)) {
				out.add(m.at.pay(costSlight), m.value)
			}
		}
		for _, m := range start.at.modifiers(start.value) {
			if m.at.pos > start.at.pos {
				out.add(m.at, m.value)
			}
		}
	}
	for _, c := range a.balance(s) {
		out.add(c.at, e.With(c.value))
	}
	for _, by := range a.tally(e) {
		out.add(by.at.pay(costGeneric), e.With(by.value))
	}
	return out
}
