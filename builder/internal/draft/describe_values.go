package draft

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/edit"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
)

// AnyCase follows a test that ignores case and accents.
const AnyCase = ", in any case"

// ValueWords names what an element with a {n} computes.
func (b *Base) ValueWords(e *ast.Element) string { return b.valueWords(e, nil) }

// valueWords is told which elements are being named already, since a faulty pattern's tags may go round in a circle.
func (b *Base) valueWords(e *ast.Element, naming []*ast.Element) string {
	switch e.Kind {
	case ast.A1, ast.A2:
		return "number of " + b.countedWords(e) + b.PerWords(e)
	case ast.A3:
		return SummaryWords(e.Op) + " " + b.expressionWords(e, naming) + b.PerWords(e)
	default:
		return b.expressionWords(e, naming)
	}
}

// PropertyOf returns the property that a box or an aggregator reads, if it reads nothing else.
func (b *Base) PropertyOf(e *ast.Element) (Property, bool) {
	owner := b.BoxOwner(e)
	if e.Kind.IsAggregator() {
		owner = b.Tree.Host(e.ID)
	}
	if owner == nil {
		return Property{}, false
	}
	text, _ := Unfolded(e.Expr)
	for _, prop := range b.Properties(owner) {
		if prop.Expr == text || prop.labels == text {
			return prop, true
		}
	}
	return Property{}, false
}

func (b *Base) expressionWords(e *ast.Element, naming []*ast.Element) string {
	if prop, ok := b.PropertyOf(e); ok {
		return prop.Words
	}
	if text, _ := Unfolded(e.Expr); text == ast.IDProperty {
		return "id"
	}
	return b.withoutTags(expr.Readable(e.Expr, nil, b.Report.Scope(e.ID)), append(naming, e))
}

var valueTagForm = lazy.Regexp(edit.Quoted + `|\{\d+\}`)

// withoutTags says each {n} of an expression as what it stands for.
func (b *Base) withoutTags(text string, naming []*ast.Element) string {
	const deepest = 3
	return valueTagForm().ReplaceAllStringFunc(text, func(found string) string {
		n, err := strconv.Atoi(strings.Trim(found, "{}"))
		i := slices.IndexFunc(b.Tree.Elements(), func(e *ast.Element) bool {
			return e.ValueTag == n && !slices.Contains(naming, e)
		})
		if err != nil || n == 0 || i < 0 || len(naming) > deepest {
			return found
		}
		return b.ownedValueWords(b.Tree.Elements()[i], naming)
	})
}

// OwnedValueWords is ValueWords with whose value it is: "color of B".
func (b *Base) OwnedValueWords(e *ast.Element) string { return b.ownedValueWords(e, nil) }

func (b *Base) ownedValueWords(e *ast.Element, naming []*ast.Element) string {
	text := b.valueWords(e, naming)
	if owner := b.BoxOwner(e); owner != nil {
		return text + " of " + b.OwnerWords(owner)
	}
	return text
}

// OwnerWords names an entity or a link as briefly as can be: "B", "the link A → B".
func (b *Base) OwnerWords(owner *ast.Element) string {
	left, right := b.Tree.Left(owner.ID), b.Tree.Right(owner.ID)
	switch {
	case owner.Kind.IsEntity():
		return owner.Tag
	case left == nil || right == nil:
		return "the link"
	}
	return "the link " + left.Tag + " " + Arrows[owner.Dir] + " " + right.Tag
}

// LinksWords is what several of a link are called.
func (g *Graph) LinksWords(host *ast.Element) string {
	switch host.Kind {
	case ast.Path:
		return "paths"
	case ast.Rel:
		return strings.TrimPrefix(g.LinkName(host)+" links", "link ")
	default:
		return "links on these branches"
	}
}

func (b *Base) countedWords(e *ast.Element) string {
	if e.Kind == ast.A2 {
		return b.LinksWords(b.Tree.Host(e.ID))
	}
	var products []string
	if facts := b.Report.Elements[e.ID]; facts != nil {
		for _, product := range facts.Counted {
			products = append(products, b.productWords(product))
		}
	}
	if len(products) == 0 {
		return "entities"
	}
	return strings.Join(products, " and ")
}

func (b *Base) productWords(tags []string) string {
	if len(tags) == 1 && b.Tagged(tags[0]) != nil {
		return b.Plural(b.Tagged(tags[0])) + " " + tags[0]
	}
	return strings.Join(tags, "×")
}

// PerWords says what an aggregator is taken for each of, as in " per A, color".
func (b *Base) PerWords(e *ast.Element) string {
	facts := b.Report.Elements[e.ID]
	if facts == nil || e.Per.IsEmpty() {
		return ""
	}
	items := slices.Clone(facts.Per.Tags)
	for _, text := range e.Per.Exprs {
		readable := expr.Readable(text, nil, b.Report.Scope(e.ID))
		items = append(items, valueTagForm().ReplaceAllStringFunc(readable, b.boxWords))
	}
	if len(e.Per.EntityTypes)+len(e.Per.RelTypes) > 0 {
		items = append(items, "type")
	}
	return " per " + strings.Join(items, ", ")
}

// boxWords says a {n} that a box has as what the box computes, and leaves any other as it is.
func (b *Base) boxWords(tag string) string {
	for _, e := range b.Tree.Elements() {
		if e.Kind.IsExpression() && "$"+tag == ValueTag(e.ValueTag) {
			if prop, ok := b.PropertyOf(e); ok {
				return prop.Words
			}
			return expr.Readable(e.Expr, nil, b.Report.Scope(e.ID))
		}
	}
	return tag
}

func (b *Base) constraintWords(e *ast.Element) string {
	if e.Con == nil {
		return ""
	}
	t, _ := ValueType(b.Report, e)
	value, suffix := e.Con.Expr, ""
	_, isProperty := b.PropertyOf(e)
	if text, folded := Unfolded(e.Expr); folded && (isProperty || text == ast.IDProperty) {
		value, _ = Unfolded(value)
		suffix = AnyCase
	}
	value = words.Bounds(e.Con.Op, phrase.Brief(expr.Readable(value, t, b.Report.Scope(e.ID))))
	if facts := b.Report.Elements[e.ID]; facts == nil || facts.Con == nil || readsTag(facts.Con.Right) {
		value = b.withoutTags(value, []*ast.Element{e})
	}
	return strings.TrimSpace(phrase.Operator(e.Con.Op)+" "+value) + suffix
}

func readsTag(n *expr.Node) bool {
	return n != nil && (n.Kind == expr.Tag || slices.ContainsFunc(n.Args, readsTag))
}
