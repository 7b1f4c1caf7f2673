package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// typeNumber resolves an entity type or, for a relationship, a relationship type.
func typeNumber(s *schema.Schema, ref ast.TypeRef, ofRel bool) (int, bool) {
	if ofRel {
		if t := ref.RelationshipIn(s); t != nil {
			return t.Number, true
		}
	} else if t := ref.EntityIn(s); t != nil {
		return t.Number, true
	}
	return 0, false
}

func (c *checker) resolveType(at ast.ID, ref ast.TypeRef, ofRel bool) (int, bool) {
	number, found := typeNumber(c.Schema, ref, ofRel)
	if found {
		return number, true
	}
	what, names := "entity", slice.Map(c.Schema.EntityTypes, func(t *schema.EntityType) string { return t.Name })
	if ofRel {
		what = "relationship"
		names = slice.Map(c.Schema.RelationshipTypes, func(t *schema.RelationshipType) string { return t.Name })
	}
	if ref.Name == "" {
		c.fail(at, "the schema has no %s type %d", what, ref.Number)
	} else {
		c.fail(at, "the schema has no %s type %q%s", what, ref.Name, nearmatch.Hint(ref.Name, names))
	}
	return 0, false
}

// relationship is Schema.Relationship, and quick where types are numbered from 1 in order, as they usually are.
func (r *Report) relationship(number int) *schema.RelationshipType {
	if all := r.Schema.RelationshipTypes; 0 < number && number <= len(all) && all[number-1].Number == number {
		return all[number-1]
	}
	return r.Schema.Relationship(number)
}

func (r *Report) typeLabel(number int, ofRel bool) string {
	if ofRel {
		return r.relationship(number).Label()
	}
	return r.Schema.Entity(number).Label()
}

func (r *Report) typeLabels(entityTypes []int) string {
	return alternatives(slice.Map(entityTypes, func(number int) string { return r.typeLabel(number, false) }))
}

func (c *checker) allEntityTypes() []int {
	numbers := slice.Map(c.Schema.EntityTypes, func(t *schema.EntityType) int { return t.Number })
	return append(numbers, schema.NullEntity)
}

func (c *checker) allRelTypes() []int {
	return slice.Map(c.Schema.RelationshipTypes, func(t *schema.RelationshipType) int { return t.Number })
}

// declaredTypes returns those of all types that an element's own fields allow. It fails if one is unknown.
func (c *checker) declaredTypes(n *node, all []int) (types []int, ok bool) {
	e, ofRel := n.Element, n.kind() == ast.Rel
	if e.Type != nil {
		number, found := c.resolveType(e.ID, *e.Type, ofRel)
		return []int{number}, found
	}
	ok = ofRel || e.Kind == ast.Untyped
	for _, ref := range e.Types {
		number, found := c.resolveType(e.ID, ref, ofRel)
		ok = ok && found
		if found {
			n.Listed = appendNew(n.Listed, number)
		}
	}
	if len(n.Listed) == 0 || !e.Exclude && len(e.TypeTags) > 0 {
		return all, ok
	}
	return slice.Where(all, func(t int) bool { return slices.Contains(n.Listed, t) != e.Exclude }), ok
}

// typeSet holds the numbers of some types.
type typeSet map[int]bool

func common(a, b []int) []int {
	const short = 16
	if len(a) <= short || len(b) <= short {
		return slice.Where(a, func(t int) bool { return slices.Contains(b, t) })
	}
	inB := setOf(b)
	return slice.Where(a, func(t int) bool { return inB[t] })
}

func setOf(types []int) typeSet {
	set := make(typeSet, len(types))
	for _, t := range types {
		set[t] = true
	}
	return set
}

// declareVariable gives an entity tag the types that all its places declare.
func (c *checker) declareVariable(v *variable, all []int) {
	v.types = all
	var concrete *ast.Element
	for _, p := range v.places {
		e := p.Element
		declared, ok := c.declaredTypes(p.node, all)
		switch both := common(v.types, declared); {
		case !ok:
			v.unknown = true
		case len(declared) == 0:
			c.fail(e.ID, "no type is left for %s: it excludes them all", v.tag)
		case len(both) == 0:
			c.fail(e.ID, "%s is one entity, which cannot be both %s and %s",
				v.tag, c.typeLabels(v.types), c.typeLabels(declared))
			v.unknown = true
		default:
			v.types = both
		}
		if e.Kind != ast.Concrete {
			continue
		}
		if concrete != nil && concrete.EntityID != e.EntityID {
			c.fail(e.ID, "%s is one entity, which cannot have both the ids %q and %q",
				v.tag, concrete.EntityID, e.EntityID)
		}
		concrete = e
	}
}

func (v *variable) isUntyped() bool {
	return !slices.ContainsFunc(v.places, func(p *place) bool { return p.kind() != ast.Untyped })
}

// warnOfUnusedTypes points out a listed type that the links around it rule out.
func (c *checker) warnOfUnusedTypes(n *node) {
	ofRel := n.kind() == ast.Rel
	for _, t := range n.Listed {
		if !n.Element.Exclude && len(n.Types) > 0 && !slices.Contains(n.Types, t) {
			c.warn(n.id(), "%s is listed, but can never match here", c.typeLabel(t, ofRel))
		}
	}
}
