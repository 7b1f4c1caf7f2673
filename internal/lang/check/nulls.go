package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/schema"
)

// applyNullRules applies section 20 of the paper: a Null entity is the loose end of exactly one link.
func (c *checker) applyNullRules(v *variable) {
	if v.unknown {
		return
	}
	named := slices.IndexFunc(v.places, func(p *place) bool {
		return slices.Contains(p.Listed, schema.NullEntity) ||
			p.kind() != ast.Untyped && v.types[0] == schema.NullEntity
	})
	objection := c.objectionToNull(v)
	switch {
	case named >= 0 && objection != "":
		c.fail(v.places[named].id(), "%s cannot be a Null entity, or name that type: %s", v.tag, objection)
		v.unknown = true
	case named < 0 && (objection != "" || hasExpression(v.places[0])):
		if len(v.types) > 1 {
			v.types = slice.Where(v.types, func(t int) bool { return t != schema.NullEntity })
		} else if v.types[0] == schema.NullEntity {
			c.fail(v.places[0].id(), "no type is left for %s", v.tag)
			v.unknown = true
		}
	}
}

// hasExpression tells an untyped entity that needs properties, which a Null entity lacks.
func hasExpression(p *place) bool { return len(p.right) > 0 && p.right[0].kind() == ast.EExpr }

func (c *checker) objectionToNull(v *variable) string {
	p := v.places[0]
	var links []*place
	if p.parent.kind().IsLink() {
		links = append(links, p.parent)
	}
	if len(p.right) > 0 && p.right[0].kind().IsLink() {
		links = append(links, p.right[0])
	}
	switch {
	case p.kind() == ast.Concrete:
		return "it is concrete"
	case p.parent.kind() == ast.Comb:
		return "it stands right of a combiner"
	case len(p.right) > 0 && p.right[0].kind() == ast.Quant:
		return "it stands left of a quantifier"
	case len(links) != 1:
		return "a Null entity has exactly one link"
	case v.paired || slices.ContainsFunc(v.places, func(other *place) bool { return other.node != p.node }):
		return "its tag is used again"
	case v.aggregated:
		return "it is aggregated"
	case (len(p.Listed) > 0 || links[0].Element.Wrapper.Optional()) && !c.mayEndAtNull(links[0], links[0] == p.parent):
		return "its link cannot end at one"
	default:
		return ""
	}
}

func (c *checker) mayEndAtNull(link *place, onRight bool) bool {
	var s support
	if link.kind() == ast.Path {
		s = c.pathSupport(link.node)
	} else if types, ok := c.declaredTypes(link.node, c.allRelTypes()); ok {
		for _, number := range types {
			eachWay(c.relationship(number), link.Element.Dir, func(l, r int) {
				s.left, s.right = append(s.left, l), append(s.right, r)
			})
		}
	}
	if onRight {
		return slices.Contains(s.right, schema.NullEntity)
	}
	return slices.Contains(s.left, schema.NullEntity)
}
