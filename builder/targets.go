package builder

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// target is an entity that a move would add, without its tag unless it is one of the pattern's own.
type target struct {
	words, detail string
	entity        ast.Element
	condition     *ast.Element // a box that comes with it
	one           graph.Entity // of a concrete entity that was found by name
}

func (b *Builder) typed(eType int) target {
	words := b.schema.Entity(eType).Label()
	if eType == schema.NullEntity {
		words = "unknown party (Null)"
	}
	return target{words: words, entity: ast.Element{Kind: ast.Typed, Type: &ast.TypeRef{Number: eType}}}
}

var untyped = target{words: anything, entity: ast.Element{Kind: ast.Untyped}}

func (b *Builder) concrete(e graph.Entity) target {
	t := b.typed(b.graph.EntityType(e))
	t.entity.Kind, t.entity.EntityID, t.entity.EntityName = ast.Concrete, b.graph.EntityID(e), b.graph.EntityName(e)
	t.one = e
	t.words, t.detail = t.entity.EntityName, t.words+" "+t.entity.EntityID
	return t
}

// again is an entity that the pattern already has.
func (b *base) again(e *ast.Element) target {
	entity := ast.Element{Tag: e.Tag}
	assume(&entity, *e)
	return target{words: "the same " + b.describe(e), entity: entity}
}

// assume gives an entity the kind and type of another.
func assume(e *ast.Element, other ast.Element) {
	other = other.Clone()
	e.Kind, e.Type, e.EntityID, e.EntityName = other.Kind, other.Type, other.EntityID, other.EntityName
	if e.Kind != ast.Untyped {
		e.TypeTag, e.Types, e.TypeTags, e.Exclude = 0, nil, nil, false
	}
}

// put adds a target, which nothing points at yet, and takes the cursor to it.
func (d *draft) put(t target) *ast.Element {
	e := d.Add(t.entity.Clone())
	if e.Tag == "" {
		e.Tag = d.NewTag()
	}
	if t.condition != nil {
		box := d.Add(t.condition.Clone())
		box.ValueTag, e.Next = d.NewValueTag(), []ast.ID{box.ID}
	}
	d.cursor = e.ID
	return e
}

// putLink adds a link and the entity that it leads to. A link to one of the pattern's own gets a combiner if it can.
func (d *draft) putLink(s site, link ast.Element, t target) *ast.Element {
	same := d.Tagged(t.entity.Tag)
	added := d.Add(link.Clone())
	entity := d.put(t)
	added.Next = []ast.ID{entity.ID}
	s.attach(d, added.ID)
	if len(same) > 0 {
		d.fuse(entity, same[0].ID)
	}
	return added
}

func (d *draft) fuse(entity *ast.Element, into ast.ID) {
	if !d.apart && d.Fuse(entity.ID, into) {
		d.combined, d.cursor = true, into
		d.meant = append(d.meant, entity.ID)
	}
}

func (b *Builder) entityTypes() []int {
	types := make([]int, len(b.schema.EntityTypes))
	for i, t := range b.schema.EntityTypes {
		types[i] = t.Number
	}
	return types
}

func (b *Builder) population(eType int) string { return strconv.Itoa(b.graph.Entities(eType).Len()) }

const mostNames = 8

// eachName calls yield with the entities of those types that a text names, and how well.
func (q *query) eachName(text string, types []int, yield func(t target, eType, fit int)) {
	if len(types) == 0 || len(text) > maxSearch || !q.reads() {
		return
	}
	g := q.place.graph
	matches := g.SearchNames(text, types, 8*mostNames)
	// Names that match equally well keep the order of the data. That one of them is shorter says nothing.
	slices.SortFunc(matches, func(a, b graph.NameMatch) int {
		return cmp.Or(b.Score/graph.ScoreScattered-a.Score/graph.ScoreScattered, cmp.Compare(a.Entity, b.Entity))
	})
	for _, found := range matches[:min(len(matches), mostNames)] {
		t := q.place.concrete(found.Entity)
		fit := phrase.Resembles(text, found.Name)
		if found.Score >= graph.ScoreExact {
			fit = max(fit, phrase.Resembles(text, t.entity.EntityID)-weightName, phrase.Prefix)
			if _, number := phrase.Whole(text); number {
				fit = phrase.Inside // a short number is more often meant as one
			}
		} else if found.Score >= graph.ScoreWords {
			fit = max(fit, phrase.Inside)
		}
		yield(t, g.EntityType(found.Entity), fit)
	}
}

// eachDescribed calls yield with the entities of those types that a value describes: "drugs", or "white horse".
// It reads every text of those types, so it is for when nothing else fits.
func (q *query) eachDescribed(types []int, yield func(t target, eType, fit int)) {
	if q.words.IsEmpty() || !q.reads() {
		return
	}
	cut := strings.LastIndex(q.text, " ") + 1
	for _, eType := range types {
		value, bonus := q.text, 0
		if cut > 0 && fit(q.text[cut:], q.place.typed(eType).words, "") >= phrase.Prefix {
			value, bonus = strings.TrimSpace(q.text[:cut]), weightRare
		}
		for _, prop := range q.place.propertiesOf(eType, false) {
			if kind := prop.Element().Type.Kind; kind != schema.String && kind != schema.Categorical || !q.reads() {
				continue
			}
			for _, found := range frequent(prop.columns, value, 2) {
				t, r := q.place.typed(eType), prop.Of(operator.Equal, found.Value)
				t.words, t.detail = t.words+" with "+prop.words+" "+r.Shown, occurrences(found)
				t.condition = &ast.Element{Kind: ast.EExpr, Expr: prop.expr, Con: &r.Constraint}
				if fit := phrase.Resembles(value, prop.Element().Show(found.Value)); fit > phrase.Inside {
					yield(t, eType, fit+bonus)
				}
			}
		}
	}
}

// offerTargets fills a menu with one move for each entity that could stand somewhere: typed, untyped, named or already there.
func (p *place) offerTargets(m *Menu, move func(target) *candidate) {
	add := func(t target, weight int) {
		c := move(t)
		c.weight = weight
		m.add(c)
	}
	for _, eType := range p.entityTypes() {
		add(p.typed(eType), weightLink)
	}
	add(untyped, weightEdit)
	for _, e := range p.tree.Entities() {
		add(p.again(e), weightEdit)
	}
	m.read(func(q *query) {
		if q.words.IsEmpty() {
			return
		}
		offer := func(t target, _, fit int) {
			c := move(t)
			c.weight, c.detail = weightName, t.detail
			q.offer(c, fit)
		}
		q.eachName(q.text, p.entityTypes(), offer)
		if !q.hasFit(fairFit, weightLast) {
			q.eachDescribed(p.entityTypes(), func(t target, eType, fit int) { offer(t, eType, fit-weightRare) })
		}
	})
}
