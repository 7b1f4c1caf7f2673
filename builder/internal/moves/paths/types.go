package paths

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/internal/lang/ast"
)

// passedType is a type of link or entity that a path may pass.
type passedType struct {
	words  string
	item   ast.PathItem
	isLink bool
}

func passedTypes(g *draft.Graph) []passedType {
	var all []passedType
	for _, rel := range g.Schema.RelationshipTypes {
		ref := ast.TypeRef{Number: rel.Number}
		all = append(all, passedType{rel.Label(), ast.PathItem{Type: ref}, true})
		if rel.Directional {
			all = append(all,
				passedType{rel.Label() + " → forwards", ast.PathItem{Type: ref, Dir: ast.Out}, true},
				passedType{rel.Label() + " ← backwards", ast.PathItem{Type: ref, Dir: ast.In}, true})
		}
	}
	for _, t := range g.Schema.EntityTypes {
		all = append(all, passedType{t.Label(), ast.PathItem{Type: ast.TypeRef{Number: t.Number}}, false})
	}
	return all
}

// list lists the type on a path, in place of any earlier mention of it.
func (t passedType) list(d *draft.Draft, path ast.ID, con *ast.Constraint) {
	t.item.Con = con
	if t.isLink {
		d.ListLinkType(path, t.item)
	} else {
		d.ListEntityType(path, t.item)
	}
}

// addTypes offers each type of link or entity, with a bound on how many a path passes or with none.
func addTypes(m *menu.Menu, path *ast.Element, prefix string, con *ast.Constraint) {
	for _, t := range passedTypes(m.Place.Graph) {
		m.Add(&menu.Candidate{
			Words: prefix + t.words, Symbol: "{ }", Weight: menu.WeightLink,
			Help:   "Choose again to list a further type.",
			Change: draft.Adding(func(d *draft.Draft) { t.list(d, path.ID, con) }),
		})
	}
}

// CountAlong offers to bound how many links or entities of a type a path passes.
func CountAlong(m *menu.Menu, path *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "count along the path…", Symbol: "{ }", Weight: menu.WeightEdit,
		Help: "Bound how many links or entities of a type the path passes.",
		Ask:  func() *menu.Menu { return askCount(m.Place, path) },
	}, "along")
}

func askCount(p *draft.Place, path *ast.Element) *menu.Menu {
	m := menu.New(p, "Count what along the path?", "such as: freezes <= 2")
	var subjects []values.Subject
	for _, t := range passedTypes(p.Graph) {
		subjects = append(subjects, values.Subject{
			Subject: values.WholeNumber, Words: t.words + " along the path", Symbol: "{ }",
			Help: "Bound how many of these the path passes.", MustBeNamed: true, NeedsConstraint: true,
			Apply: func(d *draft.Draft, con *ast.Constraint) { t.list(d, path.ID, con) },
		})
	}
	values.Offer(m, subjects...)
	return m
}
