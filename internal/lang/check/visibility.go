package check

import (
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/slice"
)

// sources returns the places that give a tag its value for a reader, or says why it cannot be read there.
func (l *layout) sources(reader *place, tag valueTag) ([]*place, error) {
	definers := l.definers[tag]
	if len(definers) == 0 {
		return nil, fmt.Errorf("%s is not defined", tag)
	}
	if link := definers[0].Element; link.Wrapper.Absent() {
		return nil, fmt.Errorf("%s has no value: its link (element %d) must be missing", tag, link.ID)
	}
	visible := nearest(reader, definers, func(s *scope) bool { return lets(s, tag, reader) })
	if len(visible) > 0 {
		return visible, nil
	}
	wall := definers[0].scope
	for lets(wall, tag, reader) {
		wall = wall.parent
	}
	const format = "%s is defined %s (element %d), and can be read only there"
	return nil, fmt.Errorf(format, tag, walls[wall.kind], definers[0].id())
}

var walls = map[scopeKind]string{
	optionalPart:     "in an optional part",
	negativePart:     "right of a negator or of none",
	countedBranch:    "in a branch of a quantifier other than all",
	horizontalBranch: "in a branch of a horizontal quantifier",
	absentLink:       "among the expressions of a link that must be missing",
	pathPattern:      "in a path pattern",
}

// lets reports whether a tag defined in a scope may be read outside it.
func lets(s *scope, tag valueTag, reader *place) bool {
	e := reader.Element
	switch s.kind {
	case optionalPart:
		return tag.family == expressionTag || e.Kind == ast.A3 && e.Op == operator.Distinct
	case countedBranch:
		return e.Kind.IsAggregator() && s.opener.isBehind(reader.host)
	default:
		return false
	}
}

// encloses reports whether the other place is in one of this quantifier's counted branches.
func (p *place) encloses(other *place) bool {
	for s := other.scope; s != nil; s = s.parent {
		if s.opener == p {
			return true
		}
	}
	return false
}

// bindings returns the places that bind an entity tag in the rows that a reader sees.
func bindings(reader *place, v *variable) []*place {
	return nearest(reader, v.places, func(s *scope) bool {
		return s.kind == optionalPart || s.kind == countedBranch && !s.opener.encloses(reader)
	})
}

// nearest returns the candidates in the scopes around a reader or, failing those, the ones whose scopes let them out.
func nearest(reader *place, candidates []*place, letsOut func(*scope) bool) []*place {
	around := slice.Where(candidates, func(p *place) bool { return p.scope.encloses(reader.scope) })
	if len(around) > 0 {
		return around
	}
	return slice.Where(candidates, func(p *place) bool {
		for s := p.scope; !s.encloses(reader.scope); s = s.parent {
			if !letsOut(s) {
				return false
			}
		}
		return true
	})
}
