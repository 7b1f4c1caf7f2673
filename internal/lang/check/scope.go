package check

import (
	"errors"
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// errUntyped says that a tag has no type because of a fault that is reported where the tag is defined.
var errUntyped = errors.New("its definition has a fault")

// Scope returns what an expression at that element may name. At an entity or a relationship,
// that is what an expression attached to it may name.
func (r *Report) Scope(at ast.ID) expr.Scope {
	n := r.layout.byID[at]
	if n == nil || len(n.places) == 0 {
		n = &node{}
	}
	scope := r.propertyScope(n)
	scope.Tag = func(number int) (*schema.Type, string, error) {
		tag := valueTag{expressionTag, number}
		for _, p := range n.places {
			if _, err := r.layout.sources(p, tag); err != nil {
				return nil, "", err
			}
		}
		if value := r.Values[number]; value != nil && value.Type != nil {
			return value.Type, value.Units, nil
		}
		return nil, "", fmt.Errorf("%s cannot be read: %w", tag, errUntyped)
	}
	return scope
}

// owner returns the entity or relationship whose properties an element may read, or nil.
func (n *node) owner() *place {
	if len(n.places) == 0 {
		return nil
	}
	switch p, kind := n.places[0], n.kind(); {
	case kind.IsEntity(), kind == ast.Rel:
		return p
	case kind == ast.EExpr, kind == ast.Quant:
		return p.left
	case p.host == nil || p.host.kind() != ast.Rel, kind.IsAggregator() && p.host.Element.Wrapper.Absent():
		return nil
	default:
		return p.host
	}
}

func (r *Report) propertyScope(n *node) expr.Scope {
	scope := expr.Scope{Schema: r.Schema}
	owner := n.owner()
	if owner == nil {
		return scope
	}
	ofRel := owner.kind() == ast.Rel
	scope.OfEntity = !ofRel
	types := owner.Types
	if n.ownerTypes != nil {
		types = n.ownerTypes
	}
	labels := slice.Map(types, func(t int) string { return r.typeLabel(t, ofRel) })
	scope.Owner = listed(labels, "and")
	if len(types) > 1 {
		scope.Owner = "what is common to " + scope.Owner
	}
	for i, number := range types {
		var properties []schema.Property
		if ofRel {
			properties = r.relationship(number).Properties
		} else {
			properties = r.Schema.Entity(number).Properties
		}
		if i > 0 {
			properties = commonProperties(scope.Properties, properties)
		}
		scope.Properties = properties
	}
	return scope
}

func commonProperties(a, b []schema.Property) []schema.Property {
	var shared []schema.Property
	for _, property := range a {
		i := slices.IndexFunc(b, func(other schema.Property) bool { return other.Name == property.Name })
		if i < 0 || !datatype.Same(b[i].Type, property.Type) {
			continue
		}
		if b[i].Number != property.Number {
			property.Number = 0
		}
		if b[i].Units != property.Units {
			property.Units = ""
		}
		shared = append(shared, property)
	}
	return shared
}
