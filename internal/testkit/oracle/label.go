package oracle

import "striate/internal/lang/ast"

// Tag returns the tag of an owner that is an entity.
func (o Owner) Tag() string { return o.name.tag }

// Element returns the link of an owner that is a relationship.
func (o Owner) Element() ast.ID { return ast.ID(o.name.number) }
