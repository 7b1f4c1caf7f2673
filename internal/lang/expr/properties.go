package expr

import (
	"slices"
	"strings"

	"striate/internal/lang/expr/internal/syntax"
	"striate/schema"
)

// propertyUse is a piece of the source that reads a property or one of its fields.
type propertyUse struct {
	syntax.Span
	node *Node
}

// PropertyPath spells a Property node by its stored names, as in "name.first".
func (s Scope) PropertyPath(n *Node) string {
	i := slices.IndexFunc(s.Properties, func(p schema.Property) bool { return p.Name == n.Property })
	if i < 0 {
		return Name(n.Property)
	}
	names, t := []string{Name(n.Property)}, s.Properties[i].Type
	for _, field := range n.Fields {
		names, t = append(names, Name(t.Fields[field].Name)), t.Fields[field].Type
	}
	return strings.Join(names, ".")
}

// WrapProperty puts text before and after each use of the property with that path.
func WrapProperty(source string, expected *schema.Type, scope Scope, path, before, after string) string {
	c := newCompiler(source, expected, scope)
	c.run()
	// Outer uses are recorded last, so going backwards passes over the parentheses and composites inside them.
	done := len(source)
	slices.SortStableFunc(c.properties, func(a, b propertyUse) int { return a.End - b.End })
	for _, use := range slices.Backward(c.properties) {
		if use.End > done {
			continue
		}
		done = use.Start
		if scope.PropertyPath(use.node) == path {
			source = source[:use.Start] + before + source[use.Start:use.End] + after + source[use.End:]
		}
	}
	return source
}
