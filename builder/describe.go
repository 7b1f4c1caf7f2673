package builder

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
)

// describe names an element in a few words.
func (b *base) describe(e *ast.Element) string {
	switch {
	case e.Kind.IsEntity():
		return e.Tag + " " + b.typeWords(e)
	case e.Kind.IsLink():
		text := b.linkWords(e)
		if right := b.tree.Right(e.ID); right != nil {
			text += " " + b.describe(right)
		}
		return text
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		return quantifierWords(e.Quantifier)
	case e.Kind.IsRank():
		return rankWords(e.K, e.Op)
	case e.Kind == ast.EExpr || e.Kind == ast.RExpr || e.Kind.IsAggregator():
		return strings.TrimSpace(b.valueWords(e) + " " + b.constraintWords(e))
	}
	return cmp.Or(map[ast.Kind]string{
		ast.Start: "the start", ast.Comb: "the combiner", ast.HComb: "the combiner", ast.PathSeg: "the path pattern",
	}[e.Kind], fmt.Sprint("element ", e.ID))
}

func (b *base) typeWords(e *ast.Element) string {
	switch {
	case e.Kind == ast.Concrete:
		return cmp.Or(e.EntityName, e.EntityID)
	case e.Type == nil:
		return anything
	}
	return b.entityTypeWords(*e.Type)
}

const anything = "anything"

func (b *Builder) entityTypeWords(ref ast.TypeRef) string {
	if t := b.schema.Entity(ref.Number); t != nil && ref.Name == "" {
		return t.Label()
	}
	return cmp.Or(ref.Name, "type "+strconv.Itoa(ref.Number))
}

func (b *Builder) relTypeWords(ref ast.TypeRef) string {
	if t := b.schema.Relationship(ref.Number); t != nil && ref.Name == "" {
		return t.Label()
	}
	return cmp.Or(ref.Name, "type "+strconv.Itoa(ref.Number))
}

// plural is what several of an entity are called.
func (b *base) plural(e *ast.Element) string {
	if types := b.typesOf(e); e.Type != nil && len(types) == 1 {
		return words.Plural(words.EntityNoun(b.schema.Entity(types[0])))
	}
	return "entities"
}

var arrows = map[ast.Direction]string{ast.Out: "→", ast.In: "←", ast.Either: "—"}

// linkName is what a link is called, without its direction or wrapper.
func (b *Builder) linkName(link *ast.Element) string {
	switch {
	case link.Kind == ast.Path:
		return "path"
	case link.Type == nil:
		return "link"
	}
	return b.relTypeWords(*link.Type)
}

// linkWords says a link as it is read from its left: "owns →", "is not owned by ←", "optionally owns →".
func (b *Builder) linkWords(link *ast.Element) string {
	negated := link.Wrapper.Negates() != link.Wrapper.Absent()
	text := words.Be("linked to").Say(words.Voice{Negated: negated}, "")
	switch {
	case link.Kind == ast.Path:
		text = pathWords(link, negated)
	case link.Type != nil:
		text = b.verb(*link.Type, link.Dir, negated)
	}
	if link.Kind == ast.Rel {
		text += " " + arrows[link.Dir]
	}
	switch {
	case link.Wrapper == ast.XN:
		text += " every"
	case link.Wrapper.Absent():
		text += " some"
	}
	if link.Wrapper.Optional() {
		text = "optionally " + text
	}
	return text
}

// verb stays close to the schema's own name, which is what people see in the diagram and search for.
func (b *Builder) verb(ref ast.TypeRef, dir ast.Direction, negated bool) string {
	t := b.schema.Relationship(ref.Number)
	if t == nil || ref.Name != "" {
		return b.relTypeWords(ref)
	}
	name := words.LinkName(t)
	if !negated && (dir != ast.In || !t.Directional) {
		return name
	}
	if said := words.Link(b.schema, t, dir); said.EndsWithObject() {
		return said.Say(words.Voice{Negated: negated}, "")
	}
	if negated {
		return "not " + name
	}
	return name
}

func pathWords(path *ast.Element, negated bool) string {
	text := "connected"
	switch {
	case path.Shortest:
		return "shortest path to"
	case path.Con != nil && path.Con.Op == operator.AtMost:
		text += " within " + path.Con.Expr + " steps"
	case path.Con != nil:
		text += " in " + string(path.Con.Op) + " " + path.Con.Expr + " steps"
	}
	if negated {
		text = "not " + text
	}
	return text + " to"
}

// valueWords names what an element with a {n} computes.
func (b *base) valueWords(e *ast.Element) string {
	text := expr.Readable(e.Expr, nil, b.report.Scope(e.ID))
	switch e.Kind {
	case ast.A1, ast.A2:
		return fmt.Sprintf("count {%d}", e.ValueTag)
	case ast.A3:
		return summaryWords(e.Op) + " " + text
	default:
		return text
	}
}

func (b *base) constraintWords(e *ast.Element) string {
	if e.Con == nil {
		return ""
	}
	t, _ := valueType(b.report, e)
	return strings.TrimSpace(phrase.Operator(e.Con.Op) + " " + brief(expr.Readable(e.Con.Expr, t, b.report.Scope(e.ID))))
}

// brief cuts a text, such as a pasted list, down to what fits in an offer.
func brief(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return text[:i] + "…"
		}
	}
	return text
}

var countWords = map[operator.Comparison]string{
	operator.Equal: "exactly", operator.AtLeast: "at least", operator.More: "more than", operator.AtMost: "at most", operator.Less: "fewer than", operator.NotEqual: "other than", operator.In: "", operator.NotIn: "not",
}

func quantifierWords(q ast.Quantifier) string {
	text := words.Quantifier(q)
	switch q.Kind {
	case ast.Some:
		text = "any"
	case ast.AtMost:
		text = fmt.Sprint(countWords[operator.AtMost], " ", q.N)
	case ast.Fewer:
		text = fmt.Sprint(countWords[operator.Less], " ", q.N)
	default:
	}
	return text + " of these"
}

func rankWords(k int, op operator.Aggregate) string {
	text := "top "
	if op == operator.Min {
		text = "bottom "
	}
	if k < 0 {
		return "all but the " + text + strconv.Itoa(-k)
	}
	return text + strconv.Itoa(k)
}

func sentence(words string) string {
	_, first := utf8.DecodeRuneInString(words)
	return strings.ToUpper(words[:first]) + words[first:]
}
