package check

import (
	"fmt"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// typeChange is a property that has another type than when the element that reads it was saved.
type typeChange struct {
	node     *node
	path     string
	was, now string
}

// conversion is the text around a property that gives it its earlier type.
type conversion struct{ before, after string }

// conversions holds the changes of type, from and to, after which the earlier meaning is certain.
var conversions = map[[2]string]conversion{
	{schema.DateType.String(), schema.DateTimeType.String()}: {"date(", ")"},
	{schema.FloatType.String(), schema.IntType.String()}:     {"(", " * 1.)"},
}

// withSavedMeaning converts each changed property back where that is certain, and names every change that matters.
// The report that it returns is of the converted pattern.
func (r *Report) withSavedMeaning() *Report {
	changes, final := r.typeChanges(), r
	var converted *ast.Pattern
	var warnings []Problem
	for _, change := range changes {
		e := change.node.Element
		text := fmt.Sprintf("%s was of type %s when this was saved, and is now %s", change.path, change.was, change.now)
		switch with, certain := conversions[[2]string{change.was, change.now}]; {
		case !e.AsSaved(): // it was edited by hand, for either type
			text += ": " + change.effect() + ". To accept that, save it again"
		case certain:
			if converted == nil {
				converted = r.Pattern.Clone()
			}
			r.convert(converted.Element(e.ID), change, with)
			text += ": it is read as " + with.before + change.path + with.after + " to keep the meaning"
		default:
			text += ": " + change.effect() + ". To accept that, edit the element"
		}
		warnings = append(warnings, Problem{Element: e.ID, Warning: true, Message: text})
	}
	if converted != nil {
		final = applyRules(converted, r.Schema)
	}
	for _, warning := range warnings {
		final.add(warning)
	}
	return final
}

func (c typeChange) effect() string {
	switch {
	case c.now == schema.StringType.String():
		return "it is compared and ranked as text, in which 9 comes after 10"
	case c.betweenNumbers():
		return "a division drops its fraction only if both sides are int"
	}
	return "the answer may differ"
}

func (c typeChange) betweenNumbers() bool {
	whole, decimal := schema.IntType.String(), schema.FloatType.String()
	return c.was == whole && c.now == decimal || c.was == decimal && c.now == whole
}

// typeChanges leaves out a change between int and float where nothing is divided, since it changes no answer.
func (r *Report) typeChanges() []typeChange {
	var changes []typeChange
	for _, n := range r.layout.nodes {
		if n.Element.Saved == nil {
			continue
		}
		saved := n.Element.Saved.Properties
		for _, path := range slices.Sorted(maps.Keys(saved)) {
			property, err := expr.Compile(path, r.propertyScope(n))
			if err != nil || property.Type.String() == saved[path] {
				continue
			}
			change := typeChange{n, path, saved[path], property.Type.String()}
			if !change.betweenNumbers() || r.mayDivide(n, property) {
				changes = append(changes, change)
			}
		}
	}
	return changes
}

// mayDivide reports whether an element divides with a property, or any element with a tag, which may hold it.
func (r *Report) mayDivide(reader *node, property *expr.Node) (found bool) {
	for _, n := range r.layout.nodes {
		n.eachDivision(func(division *expr.Node) {
			walk(division, func(part *expr.Node) {
				found = found || part.Kind == expr.Tag || n == reader && part.Equal(property)
			})
		})
	}
	return found
}

// eachPart visits every node of the element's expressions.
func (n *node) eachPart(visit func(*expr.Node)) {
	for _, tree := range slices.Concat([]*expr.Node{n.Expr}, n.Per.Exprs, n.Els.Exprs) {
		walk(tree, visit)
	}
	if n.Con != nil {
		walk(n.Con.Right, visit)
	}
}

func (n *node) eachDivision(visit func(*expr.Node)) {
	n.eachPart(func(part *expr.Node) {
		if part.Kind == expr.Call && part.Name == "/" && part.Args[0].Type.Kind.IsNumber() {
			visit(part)
		}
	})
}

// convert rewrites e, a copy of the element that has the change.
func (r *Report) convert(e *ast.Element, change typeChange, with conversion) {
	wrap := func(source string, expected *schema.Type) string {
		return expr.WrapProperty(source, expected, r.Scope(e.ID), change.path, with.before, with.after)
	}
	e.Expr = wrap(e.Expr, nil)
	if e.Con != nil {
		left, _ := change.node.valueType()
		e.Con.Expr = wrap(e.Con.Expr, left)
	}
	for _, sources := range [][]string{e.Per.Exprs, e.Els.Exprs} {
		for i, source := range sources {
			sources[i] = wrap(source, nil)
		}
	}
	types := maps.Clone(e.Saved.Properties)
	types[change.path] = change.now
	e.SetSaved(types)
}

// typesToSave returns the types of the properties that an element reads. Those that it was saved with stay until it
// is edited, so that saving again hides no change.
func (r *Report) typesToSave(n *node) map[string]string {
	if n.Element.AsSaved() {
		return n.Element.Saved.Properties
	}
	types := map[string]string{}
	n.eachPart(func(part *expr.Node) {
		if part.Kind == expr.Property && part.Property != ast.IDProperty {
			types[r.propertyScope(n).PropertyPath(part)] = part.Type.String()
		}
	})
	return types
}
