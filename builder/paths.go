package builder

import (
	"slices"
	"strconv"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

const (
	pathHelp   = "A chain of links of any type and direction, which visits nothing twice."
	usualSteps = 3
)

var withinForm = phrase.Form(`(?i)^(not |no )?(?:connected |path )?(?:within|path|connected) ?(\d{1,4})(?: ?(?:steps?|hops?))?(?: to| of)?(?: (.*))?$`)

func within(steps int) ast.Element {
	return ast.Element{Kind: ast.Path, Con: &ast.Constraint{Op: operator.AtMost, Expr: strconv.Itoa(steps)}}
}

// offerPaths offers paths from an entity.
func (p *place) offerPaths(m *Menu, s site) {
	m.add(&candidate{
		words: "connected within … steps", symbol: "path", keys: "path hops reach", help: pathHelp, weight: weightEdit,
		change: adding(func(d *draft) { d.putLink(s, within(usualSteps), untyped) }),
		ask:    func() *Menu { return p.askSteps(s) },
	})
	m.branch(p.pathTo(s, ast.Element{Kind: ast.Path, Shortest: true}), "shortest")
	m.read(func(q *query) {
		parts := withinForm().FindStringSubmatch(q.text)
		if parts == nil {
			return
		}
		steps, _ := phrase.Whole(parts[2])
		path := within(steps)
		if parts[1] != "" {
			path.Wrapper = ast.X
		}
		if c := p.pathTo(s, path); parts[3] == "" {
			q.offer(c, phrase.Exact+weightLink)
		} else {
			q.include(c.ask(), parts[3], "")
		}
	})
}

func (p *place) askSteps(s site) *Menu {
	m := p.question("Within how many steps?", "a number")
	for _, steps := range []int{usualSteps, 2, 4, 5, 6} {
		m.add(p.pathTo(s, within(steps)))
	}
	m.read(func(q *query) {
		if steps, ok := phrase.Whole(q.text); ok {
			q.offer(p.pathTo(s, within(steps)), 2*phrase.Exact)
		}
	})
	return m
}

func (p *place) pathTo(s site, path ast.Element) *candidate {
	words, help := p.linkWords(&path), pathHelp
	if path.Shortest {
		help = "The shortest chains of links between the two, however long."
	}
	return &candidate{
		words: words + "…", symbol: "path", help: help, weight: weightEdit,
		ask: func() *Menu {
			m := p.menu(sentence(words)+" what?", "a type, a name or a tag")
			p.offerTargets(m, func(t target) *candidate {
				return &candidate{words: words + " " + t.words, symbol: "path", help: help, change: adding(func(d *draft) { d.putLink(s, path, t) })}
			})
			return m
		},
	}
}

// along is a type of link or entity that a path may pass.
type along struct {
	words string
	item  ast.PathItem
	list  func(path *ast.Element) *[]ast.PathItem
}

func pathRels(path *ast.Element) *[]ast.PathItem     { return &path.PathRels }
func pathEntities(path *ast.Element) *[]ast.PathItem { return &path.PathEntities }

func (p *place) alongAPath() []along {
	var all []along
	for _, rel := range p.schema.RelationshipTypes {
		ref := ast.TypeRef{Number: rel.Number}
		all = append(all, along{rel.Label(), ast.PathItem{Type: ref}, pathRels})
		if rel.Directional {
			all = append(all,
				along{rel.Label() + " → forwards", ast.PathItem{Type: ref, Dir: ast.Out}, pathRels},
				along{rel.Label() + " ← backwards", ast.PathItem{Type: ref, Dir: ast.In}, pathRels})
		}
	}
	for _, t := range p.schema.EntityTypes {
		all = append(all, along{t.Label(), ast.PathItem{Type: ast.TypeRef{Number: t.Number}}, pathEntities})
	}
	return all
}

// set lists the type on a path, in place of any earlier mention of it.
func (a along) set(d *draft, path ast.ID, con *ast.Constraint) {
	item, list := a.item, a.list(d.At(path))
	item.Con = con
	*list = append(slices.DeleteFunc(*list, func(old ast.PathItem) bool { return old.Type == item.Type && old.Dir == item.Dir }), item)
}

// offerPathEdits offers what can be said of a path that is there.
func (p *place) offerPathEdits(m *Menu, path *ast.Element) {
	length := p.subjectAt(path)
	length.words, length.keys, length.weight = "path length", "steps hops", weightInPlace
	if length.named = p.cursor != path; length.named {
		length.weight = weightEdit
	}
	p.offerSubjects(m, []subject{length})
	m.branch(&candidate{
		words: "only through…", symbol: "{ }", help: "Allow the path only the types of link or entity that you list.", weight: weightProperty,
		ask: func() *Menu { return p.askAlong(path, "only through ", nil) },
	}, "only", "through", "via")
	m.branch(&candidate{
		words: "never through…", symbol: "= 0", help: "Keep the path away from a type of link or entity.", weight: weightProperty,
		ask: func() *Menu {
			return p.askAlong(path, "never through ", &ast.Constraint{Op: operator.Equal, Expr: "0"})
		},
	}, "never", "avoid")
	m.branch(&candidate{
		words: "count along the path…", symbol: "{ }", help: "Bound how many links or entities of a type the path passes.", weight: weightEdit,
		ask: func() *Menu { return p.askCountAlong(path) },
	}, "along")
	p.offerPathToggles(m, path)
	if p.cursor == path {
		p.offerPathRow(m, path)
	}
}

func (p *place) askAlong(path *ast.Element, lead string, con *ast.Constraint) *Menu {
	m := p.menu(sentence(lead)+"what?", "a type of link or entity")
	for _, a := range p.alongAPath() {
		m.add(&candidate{
			words: lead + a.words, symbol: "{ }", help: "Choose again to list a further type.", weight: weightLink,
			change: adding(func(d *draft) { a.set(d, path.ID, con) }),
		})
	}
	return m
}

func (p *place) askCountAlong(path *ast.Element) *Menu {
	m := p.menu("Count what along the path?", "such as: freezes <= 2")
	var subjects []subject
	for _, a := range p.alongAPath() {
		subjects = append(subjects, subject{
			Subject: phrase.Subject{Type: schema.IntType}, words: a.words + " along the path", symbol: "{ }", named: true, needsConstraint: true,
			help:  "Bound how many of these the path passes.",
			apply: func(d *draft, con *ast.Constraint) { a.set(d, path.ID, con) },
		})
	}
	p.offerSubjects(m, subjects)
	return m
}

func (p *place) offerPathToggles(m *Menu, path *ast.Element) {
	add := func(words, help string, do func(*ast.Element)) {
		m.add(&candidate{words: words, symbol: "path", help: help, weight: weightEdit + 1, change: editing(func(d *draft) { do(d.At(path.ID)) })})
	}
	if path.Shortest {
		add("not only the shortest paths", "Keep every path that fits. It needs a bound on its length.", func(e *ast.Element) { e.Shortest = false })
	} else {
		add("only the shortest paths", "For each pair of ends, keep the shortest of the paths that fit.", func(e *ast.Element) { e.Shortest = true })
	}
	if len(path.PathRels) > 0 {
		add("through any links again", "Clear the path's list of link types.", func(e *ast.Element) { e.PathRels = nil })
	}
	if len(path.PathEntities) > 0 {
		add("through any entities again", "Clear the path's list of entity types.", func(e *ast.Element) { e.PathEntities = nil })
	}
	if len(path.Segments) > 0 && path.Other {
		add("nothing but its path patterns", "The table's patterns must cover the whole path.", func(e *ast.Element) { e.Other = false })
	} else if len(path.Segments) > 0 {
		add("other steps too", "The path may hold steps that none of the table's patterns match.", func(e *ast.Element) { e.Other = true })
	}
}
