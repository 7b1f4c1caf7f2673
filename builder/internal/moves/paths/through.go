package paths

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
	"striate/schema"
)

// passage is one thing that can be said of all that a path passes between its two ends.
type passage struct {
	prefix, help string
	times        *ast.Constraint // how many of a type it may pass; nil for an allow-list

	byValue func(d *draft.Draft, path ast.ID, t draft.Target)
	byName  func(d *draft.Draft, path ast.ID, named ...draft.Target)
	bySet   func(d *draft.Draft, path ast.ID, s draft.Set)
	// These may be nil.
	byLink   func(d *draft.Draft, path ast.ID, rType int, text string, con ast.Constraint) *ast.Element
	byDegree func(d *draft.Draft, path ast.ID, most int)
}

var (
	only = passage{
		prefix: "only through ", help: "It must hold all along the path. Its two ends are not tested.",
		byValue: (*draft.Draft).OnlyThrough, byName: (*draft.Draft).OnlyThroughNamed,
		byLink: (*draft.Draft).OnlyLinks, byDegree: (*draft.Draft).OnlyThroughHubs,
		bySet: withTest((*draft.Draft).Avoid, false),
	}
	never = passage{
		prefix: "never through ", help: "Keep the whole path, but for its two ends, away from it.",
		times:   &ast.Constraint{Op: operator.Equal, Expr: "0"},
		byValue: (*draft.Draft).Avoid, byName: each((*draft.Draft).Avoid),
		byLink: (*draft.Draft).AvoidLinks, byDegree: (*draft.Draft).AvoidHubs,
		bySet: withTest((*draft.Draft).Avoid, true),
	}
	via = passage{
		prefix: "by way of ", help: "The path must pass it at least once between its two ends.",
		times:   &ast.Constraint{Op: operator.AtLeast, Expr: "1"},
		byValue: (*draft.Draft).Via, byName: each((*draft.Draft).Via), bySet: withTest((*draft.Draft).Via, true),
	}
)

func each(do func(*draft.Draft, ast.ID, draft.Target)) func(*draft.Draft, ast.ID, ...draft.Target) {
	return func(d *draft.Draft, path ast.ID, named ...draft.Target) {
		for _, t := range named {
			do(d, path, t)
		}
	}
}

// withTest makes a change about any entity that is in a set, or any that is not.
func withTest(do func(*draft.Draft, ast.ID, draft.Target), in bool) func(*draft.Draft, ast.ID, draft.Set) {
	return func(d *draft.Draft, path ast.ID, s draft.Set) {
		t := draft.Untyped
		t.Condition = s.Test(in)
		do(d, path, t)
	}
}

// OnlyThrough offers to allow a path only some types, values, entities or hubs.
func OnlyThrough(m *menu.Menu, path *ast.Element) {
	only.offer(m, path, "only through…", "Say what every link or entity on the way must be.", "only")
}

// NeverThrough offers to keep a path from a type, a value, an entity or the hubs.
func NeverThrough(m *menu.Menu, path *ast.Element) {
	const help = "Keep the path away from a type, a value, a name or hubs."
	ask := never.offer(m, path, "never through…", help, "never", "avoid", "avoiding", "without")
	m.Read(func(q *menu.Query) {
		// At an end that is open, "not US" is said of that end.
		endIsOpen := m.Place.Cursor.Kind == ast.Typed || m.Place.Cursor.Kind == ast.Untyped
		if rest, ok := q.After("not"); ok && rest != "" && (!endIsOpen || filler().MatchString(rest)) {
			q.Include(ask(), rest, "")
		}
	})
}

// Via offers to make a path pass a type, a value or an entity.
func Via(m *menu.Menu, path *ast.Element) {
	via.offer(m, path, "by way of…", "Say what the path must pass at least once.", "via", "through")
}

var filler = lazy.Regexp(`(?i)^(?:through|via|by|over) `)

func (w passage) offer(m *menu.Menu, path *ast.Element, words, help string, keywords ...string) func() *menu.Menu {
	c := &menu.Candidate{Words: words, Symbol: "path", Help: help, Weight: menu.WeightProperty}
	c.Ask = func() *menu.Menu {
		question := w.ask(m.Place, path)
		question.Read(func(q *menu.Query) {
			if lead := filler().FindString(q.Text); lead != "" {
				q.Include(w.ask(m.Place, path), q.Text[len(lead):], "")
			}
		})
		return question
	}
	m.AddQuestion(c, keywords...)
	return c.Ask
}

func (w passage) ask(p *draft.Place, path *ast.Element) *menu.Menu {
	m := menu.Question(p, phrase.Capital(w.prefix)+"what?", "a type, a name, a value such as dist > 500, or hubs")
	addTypes(m, path, w.prefix, w.times)
	entityTypes, links := p.Passable(path)
	m.Read(func(q *menu.Query) {
		if w.byDegree != nil {
			w.readHubs(q, path, links)
		}
		if q.Text == "" {
			return
		}
		for _, s := range entities.SetsNamed(q, q.Text) {
			q.Offer(&menu.Candidate{
				Words: w.prefix + "anything " + words.InSet(s.Name, true), Symbol: "path", Help: w.help,
				Weight: menu.WeightProperty, Doubt: s.Doubt,
				Change: draft.Adding(func(d *draft.Draft) { w.bySet(d, path.ID, s.Set) }).WithoutCount(),
			}, s.Fit)
		}
		w.readNames(q, path, entityTypes)
		for _, s := range w.subjects(p, path, entityTypes, links) {
			for _, c := range q.FoundBy(func() { values.Constrain(q, s) }) {
				c.Guessed = strings.TrimSpace(strings.TrimPrefix(s.Say(phrase.Reading{}), w.prefix))
			}
		}
	})
	return m
}

// AllTheWay reads a condition that is typed at a path as one for every link or entity on the way.
// At the entity where the path ends, the same condition on that entity comes first.
func AllTheWay(m *menu.Menu, path *ast.Element) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		if q.Text == "" {
			return
		}
		entityTypes, links := p.Passable(path)
		if p.Cursor != path {
			isOther := func(t int) bool { return !slices.Contains(p.TypesOf(p.Cursor), t) }
			entityTypes = slices.DeleteFunc(entityTypes, isOther)
		}
		for _, s := range only.subjects(p, path, entityTypes, links) {
			s.Weight = menu.WeightValue
			s.MustBeNamed = s.MustBeNamed || p.Cursor == path && s.Type.Kind.IsNumber() // a number is a length
			values.Constrain(q, s)
		}
	})
}

// readNames reads one name, or a list in which each item names one entity.
func (w passage) readNames(q *menu.Query, path *ast.Element, types []int) {
	offer := func(fit int, named ...draft.Target) {
		var names []string
		for _, t := range named {
			names = append(names, t.Words)
		}
		c := &menu.Candidate{
			Words: w.prefix + words.List(names, "and"), Symbol: "path", Help: w.help, Weight: menu.WeightValue,
			Change: draft.Adding(func(d *draft.Draft) { w.byName(d, path.ID, named...) }).WithoutCount(),
		}
		if len(named) == 1 {
			c.Detail = named[0].Detail
		}
		q.Offer(c, fit)
	}
	for _, found := range entities.Named(q, q.Text, types) {
		if found.Fit >= phrase.Inside {
			offer(found.Fit, found.Target)
		}
	}
	const mostListed = 20
	items := phrase.Items(q.Text)
	if len(items) < 2 || len(items) > mostListed {
		return
	}
	var named []draft.Target
	for _, item := range items {
		found := slices.DeleteFunc(entities.Named(q, item, types), func(f entities.Found) bool { return !f.Exact })
		if len(found) != 1 {
			return
		}
		named = append(named, found[0].Target)
	}
	offer(phrase.Prefix, named...)
}

// subjects lists the properties of all that the path can pass.
func (w passage) subjects(
	p *draft.Place, path *ast.Element, entityTypes []int, links []*schema.RelationshipType,
) []values.Subject {
	var all []values.Subject
	add := func(owners string, prop draft.Property, apply func(*draft.Draft, ast.Constraint) *ast.Element) {
		all = append(all, values.Subject{
			Subject: prop.Subject, Words: prop.Words, Synonyms: prop.Synonyms + " " + owners, Columns: prop.Columns,
			Symbol: "path", Help: w.help, Weight: menu.WeightProperty,
			Uncounted: true, MayIgnoreCase: true, MustBeNamed: prop.Type.Kind == schema.Composite,
			Say:   func(r phrase.Reading) string { return w.prefix + owners + " with " + prop.Words + " " + r.Shown },
			Apply: func(d *draft.Draft, con *ast.Constraint) { d.LastValue = apply(d, *con).ID },
		})
	}
	for _, eType := range entityTypes {
		owners := words.Plural(words.EntityNoun(p.Schema.Entity(eType)))
		for _, prop := range p.PropertiesOf(eType, false) {
			add(owners, prop, func(d *draft.Draft, con ast.Constraint) *ast.Element {
				t := p.Typed(eType)
				t.Condition = &ast.Element{Kind: ast.EExpr, Expr: prop.Expr, Con: &con}
				w.byValue(d, path.ID, t)
				return d.At(d.LastValue)
			})
		}
	}
	if w.byLink == nil {
		return all
	}
	for _, rel := range links {
		for _, prop := range p.PropertiesOf(rel.Number, true) {
			add(strings.ToLower(rel.Label())+" links", prop, func(d *draft.Draft, con ast.Constraint) *ast.Element {
				return w.byLink(d, path.ID, rel.Number, prop.Expr, con)
			})
		}
	}
	return all
}
