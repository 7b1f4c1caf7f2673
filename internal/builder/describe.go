package builder

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"striate/internal/builder/internal/phrase"
	"striate/internal/expr"
	"striate/internal/pattern"
	"striate/internal/render/words"
)

// describe names an element in a few words.
func (b *base) describe(e *pattern.Element) string {
	switch {
	case e.Kind.IsEntity():
		return e.Tag + " " + b.typeWords(e)
	case e.Kind.IsLink():
		text := b.linkWords(e)
		if right := b.tree.Right(e.ID); right != nil {
			text += " " + b.describe(right)
		}
		return text
	case e.Kind == pattern.Quant || e.Kind == pattern.HQuant:
		return quantifierWords(e.Quantifier)
	case e.Kind.IsRank():
		return rankWords(e.K, e.Op)
	case e.Kind == pattern.EExpr || e.Kind == pattern.RExpr || e.Kind.IsAggregator():
		return strings.TrimSpace(b.valueWords(e) + " " + b.constraintWords(e))
	}
	return cmp.Or(map[pattern.Kind]string{
		pattern.Start: "the start", pattern.Comb: "the combiner", pattern.HComb: "the combiner", pattern.PathSeg: "the path pattern",
	}[e.Kind], fmt.Sprint("element ", e.ID))
}

func (b *base) typeWords(e *pattern.Element) string {
	switch {
	case e.Kind == pattern.Concrete:
		return cmp.Or(e.EntityName, e.EntityID)
	case e.Type == nil:
		return anything
	}
	return b.entityTypeWords(*e.Type)
}

const anything = "anything"

func (b *Builder) entityTypeWords(ref pattern.TypeRef) string {
	if t := b.schema.Entity(ref.Number); t != nil && ref.Name == "" {
		return t.Label()
	}
	return cmp.Or(ref.Name, "type "+strconv.Itoa(ref.Number))
}

func (b *Builder) relTypeWords(ref pattern.TypeRef) string {
	if t := b.schema.Relationship(ref.Number); t != nil && ref.Name == "" {
		return t.Label()
	}
	return cmp.Or(ref.Name, "type "+strconv.Itoa(ref.Number))
}

// plural is what several of an entity are called.
func (b *base) plural(e *pattern.Element) string {
	if types := b.typesOf(e); e.Type != nil && len(types) == 1 {
		return words.Plural(words.EntityNoun(b.schema.Entity(types[0])))
	}
	return "entities"
}

var arrows = map[pattern.Direction]string{pattern.Out: "→", pattern.In: "←", pattern.Either: "—"}

// linkName is what a link is called, without its direction or wrapper.
func (b *Builder) linkName(link *pattern.Element) string {
	switch {
	case link.Kind == pattern.Path:
		return "path"
	case link.Type == nil:
		return "link"
	}
	return b.relTypeWords(*link.Type)
}

// linkWords says a link as it is read from its left: "owns →", "is not owned by ←", "optionally owns →".
func (b *Builder) linkWords(link *pattern.Element) string {
	negated := link.Wrapper.Negates() != link.Wrapper.Absent()
	text := words.Be("linked to").Say(words.Voice{Negated: negated}, "")
	switch {
	case link.Kind == pattern.Path:
		text = pathWords(link, negated)
	case link.Type != nil:
		text = b.verb(*link.Type, link.Dir, negated)
	}
	if link.Kind == pattern.Rel {
		text += " " + arrows[link.Dir]
	}
	switch {
	case link.Wrapper == pattern.XN:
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
func (b *Builder) verb(ref pattern.TypeRef, dir pattern.Direction, negated bool) string {
	t := b.schema.Relationship(ref.Number)
	if t == nil || ref.Name != "" {
		return b.relTypeWords(ref)
	}
	name := words.LinkName(t)
	if !negated && (dir != pattern.In || !t.Directional) {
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

func pathWords(path *pattern.Element, negated bool) string {
	text := "connected"
	switch {
	case path.Shortest:
		return "shortest path to"
	case path.Con != nil && path.Con.Op == "≤":
		text += " within " + path.Con.Expr + " steps"
	case path.Con != nil:
		text += " in " + path.Con.Op + " " + path.Con.Expr + " steps"
	}
	if negated {
		text = "not " + text
	}
	return text + " to"
}

// valueWords names what an element with a {n} computes.
func (b *base) valueWords(e *pattern.Element) string {
	text := expr.Readable(e.Expr, nil, b.report.Scope(e.ID))
	switch e.Kind {
	case pattern.A1, pattern.A2:
		return fmt.Sprintf("count {%d}", e.ValueTag)
	case pattern.A3:
		return summaryWords(e.Op) + " " + text
	default:
		return text
	}
}

func (b *base) constraintWords(e *pattern.Element) string {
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

var countWords = map[string]string{
	"=": "exactly", "≥": "at least", ">": "more than", "≤": "at most", "<": "fewer than", "≠": "other than", "∈": "", "∉": "not",
}

func quantifierWords(q pattern.Quantifier) string {
	text := words.Quantifier(q)
	switch q.Kind {
	case pattern.Some:
		text = "any"
	case pattern.AtMost:
		text = fmt.Sprint(countWords["≤"], " ", q.N)
	case pattern.Fewer:
		text = fmt.Sprint(countWords["<"], " ", q.N)
	default:
	}
	return text + " of these"
}

func rankWords(k int, op string) string {
	text := "top "
	if op == "min" {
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
