package paths

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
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
func (t passedType) list(path *ast.Element, con *ast.Constraint) {
	item, list := t.item, &path.PathEntities
	if t.isLink {
		list = &path.PathRels
	}
	item.Con = con
	earlier := func(old ast.PathItem) bool { return old.Type == item.Type && old.Dir == item.Dir }
	*list = append(slices.DeleteFunc(*list, earlier), item)
}

// OnlyThrough offers to allow a path only some types of link or entity.
func OnlyThrough(m *menu.Menu, path *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "only through…", Symbol: "{ }", Weight: menu.WeightProperty,
		Help: "Allow the path only the types of link or entity that you list.",
		Ask:  func() *menu.Menu { return askType(m.Place, path, "only through ", nil) },
	}, "only", "through", "via")
}

// NeverThrough offers to keep a path from a type of link or entity.
func NeverThrough(m *menu.Menu, path *ast.Element) {
	never := &ast.Constraint{Op: operator.Equal, Expr: "0"}
	m.AddQuestion(&menu.Candidate{
		Words: "never through…", Symbol: "= 0", Weight: menu.WeightProperty,
		Help: "Keep the path away from a type of link or entity.",
		Ask:  func() *menu.Menu { return askType(m.Place, path, "never through ", never) },
	}, "never", "avoid")
}

func askType(p *draft.Place, path *ast.Element, prefix string, con *ast.Constraint) *menu.Menu {
	m := menu.New(p, phrase.Capital(prefix)+"what?", "a type of link or entity")
	for _, t := range passedTypes(p.Graph) {
		m.Add(&menu.Candidate{
			Words: prefix + t.words, Symbol: "{ }", Weight: menu.WeightLink,
			Help:   "Choose again to list a further type.",
			Change: draft.Adding(func(d *draft.Draft) { t.list(d.At(path.ID), con) }),
		})
	}
	return m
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
			Apply: func(d *draft.Draft, con *ast.Constraint) { t.list(d.At(path.ID), con) },
		})
	}
	values.Offer(m, subjects...)
	return m
}
