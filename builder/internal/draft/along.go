package draft

import (
	"slices"
	"strconv"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// These changes hold for every link of a path, or for every entity between its two ends.
// Each adds a row to the path's table, so any number of them can be combined.

// Avoid keeps a path from passing an entity: one by name, or any of a type that meets the target's condition.
func (d *Draft) Avoid(path ast.ID, t Target) {
	entity := d.putAside(t)
	d.addRow(path, operator.Equal, "0", entity, entity)
}

// Via makes a path pass such an entity at least once.
func (d *Draft) Via(path ast.ID, t Target) {
	entity := d.putAside(t)
	d.addRow(path, operator.AtLeast, "1", entity, entity)
}

// OnlyThrough lets a path pass no entity but those of a type that meet the target's condition.
func (d *Draft) OnlyThrough(path ast.ID, t Target) {
	entity := d.putAside(t)
	d.Group(entity.Next[0], ast.None) // which, unlike the opposite operator, also catches an unknown value
	d.addRow(path, operator.Equal, "0", entity, entity)
	d.allowEntityType(path, t.Type())
}

// OnlyThroughNamed lets a path pass no entity but some concrete ones.
func (d *Draft) OnlyThroughNamed(path ast.ID, named ...Target) {
	other := d.putAside(Untyped)
	all := d.Add(ast.Element{Kind: ast.Quant, Quantifier: ast.Quantifier{Kind: ast.All}, Next: []ast.ID{other.ID}})
	for _, t := range named {
		allowed := d.putAside(t)
		all.Next = append(all.Next, allowed.ID)
		d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: other.Tag, B: allowed.Tag})
	}
	d.addRow(path, operator.Equal, "0", other, other).Next = []ast.ID{all.ID}
}

// AvoidHubs keeps a path from passing an entity that is linked to more than so many others.
func (d *Draft) AvoidHubs(path ast.ID, most int) {
	d.avoidByDegree(path, ast.Constraint{Op: operator.More, Expr: strconv.Itoa(most)})
}

// OnlyThroughHubs lets a path pass only entities that are linked to more than so many others.
func (d *Draft) OnlyThroughHubs(path ast.ID, most int) {
	d.avoidByDegree(path, ast.Constraint{Op: operator.AtMost, Expr: strconv.Itoa(most)})
}

func (d *Draft) avoidByDegree(path ast.ID, con ast.Constraint) {
	entity, link, _ := d.putStep(ast.Element{Kind: ast.Rel, Dir: ast.Either})
	count := d.Add(ast.Element{
		Kind: ast.A1, ValueTag: d.NewValueTag(), Con: &con,
		Per: ast.Key{Tags: []string{ast.LeftArrow}}, Counted: [][]string{{ast.RightArrow}},
	})
	link.Chained = []ast.ID{count.ID}
	d.addRow(path, operator.Equal, "0", entity, entity)
}

// AvoidLinks keeps a path from passing a link of a type whose expression meets a constraint. It returns the new box.
func (d *Draft) AvoidLinks(path ast.ID, rType int, text string, con ast.Constraint) *ast.Element {
	from, link, to := d.putStep(ast.Element{Kind: ast.Rel, Type: &ast.TypeRef{Number: rType}, Dir: ast.Either})
	box := d.Add(ast.Element{Kind: ast.RExpr, Expr: text, ValueTag: d.NewValueTag(), Con: &con})
	link.Chained = []ast.ID{box.ID}
	d.addRow(path, operator.Equal, "0", from, to)
	return box
}

// OnlyLinks lets a path pass no link but those of a type whose expression meets a constraint. It returns the new box.
func (d *Draft) OnlyLinks(path ast.ID, rType int, text string, con ast.Constraint) *ast.Element {
	box := d.AvoidLinks(path, rType, text, con)
	d.GroupFilter(box.ID, ast.None)
	d.ListLinkType(path, ast.PathItem{Type: ast.TypeRef{Number: rType}})
	return box
}

// ListLinkType allows a path a type of link or, with a constraint, bounds how many it passes.
// A path that follows arrows goes on following them.
func (d *Draft) ListLinkType(id ast.ID, item ast.PathItem) {
	path, rel := d.At(id), item.Type.RelationshipIn(d.Base.Schema)
	followsArrows := FollowsArrows(path)
	listsOnlyForArrows := d.Base.Tree.Has(id) && d.Base.ListsOnlyForArrows(path)
	listedOut := slices.ContainsFunc(path.PathRels, func(old ast.PathItem) bool {
		return old.Type == item.Type && old.Dir == ast.Out && old.Con == nil
	})
	if item.Dir == "" && d.Base.IsOneWay(rel) && (listsOnlyForArrows || listedOut) {
		item.Dir = ast.Out
	}
	path.PathRels = slices.DeleteFunc(path.PathRels, func(old ast.PathItem) bool {
		if old.Con == nil && item.Con != nil && followsArrows {
			return false // the bound must not take the place of what sets the direction
		}
		return old.Type == item.Type && old.Dir == item.Dir || old.Con == nil && listsOnlyForArrows
	})
	path.PathRels = append(path.PathRels, item)
}

// ListEntityType allows a path a type of entity or, with a constraint, bounds how many it passes.
func (d *Draft) ListEntityType(id ast.ID, item ast.PathItem) {
	path := d.At(id)
	earlier := func(old ast.PathItem) bool { return old.Type == item.Type }
	path.PathEntities = append(slices.DeleteFunc(path.PathEntities, earlier), item)
}

func (d *Draft) allowEntityType(path ast.ID, eType int) {
	ref := ast.TypeRef{Number: eType}
	if !slices.ContainsFunc(d.At(path).PathEntities, func(old ast.PathItem) bool { return old.Type == ref }) {
		d.ListEntityType(path, ast.PathItem{Type: ref})
	}
}

// putAside adds an entity without taking the cursor to it.
func (d *Draft) putAside(t Target) *ast.Element {
	cursor := d.Cursor
	entity := d.Put(t)
	d.Cursor = cursor
	return entity
}

func (d *Draft) putStep(rel ast.Element) (from, link, to *ast.Element) {
	from, link, to = d.putAside(Untyped), d.Add(rel), d.putAside(Untyped)
	from.Next, link.Next = []ast.ID{link.ID}, []ast.ID{to.ID}
	return from, link, to
}

// addRow bounds how often a pattern that begins at its left terminal matches along a path, and returns its PathSeg.
func (d *Draft) addRow(id ast.ID, op operator.Comparison, times string, left, right *ast.Element) *ast.Element {
	seg := d.Add(ast.Element{Kind: ast.PathSeg, Next: []ast.ID{left.ID}, Left: left.Tag, Right: right.Tag})
	path := d.At(id)
	path.Other = path.Other || len(path.Segments) == 0
	row := ast.Segment{Con: &ast.Constraint{Op: op, Expr: times}, Patterns: []ast.ID{seg.ID}}
	path.Segments = append(path.Segments, row)
	return seg
}
