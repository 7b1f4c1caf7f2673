package notation

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
)

// Format writes a pattern whose structure is sound. Parsing it gives the same pattern, renumbered,
// unless a horizontal combiner joins only some of the branches.
func Format(p *ast.Pattern) string {
	w := writer{p, map[ast.ID]int{}}
	var pairs []string
	for _, pair := range p.Nonidentical {
		pairs = append(pairs, pair.A+"≠"+pair.B)
	}
	for _, pair := range p.Order {
		sign := "<"
		if pair.OrEqual {
			sign = "≤"
		}
		pairs = append(pairs, pair.A+sign+pair.B)
	}
	start := p.Element(0)
	return words(prefixed("start", w.under(start)), w.sequence(start.Next),
		prefixed("where ", strings.Join(pairs, ", ")))
}

type writer struct {
	p         *ast.Pattern
	combiners map[ast.ID]int
}

func (w writer) sequence(next []ast.ID) string {
	if len(next) == 0 {
		return ""
	}
	e := w.p.Element(next[0])
	var text string
	switch e.Kind {
	case ast.Quant:
		branches := joinEach(e.Next, " | ", func(id ast.ID) string { return w.sequence([]ast.ID{id}) })
		return words(string(e.Wrapper), quantifierText(e.Quantifier)+w.under(e)+"("+branches+")")
	case ast.Comb:
		if name, written := w.combiners[e.ID]; written {
			return "@" + strconv.Itoa(name)
		}
		w.combiners[e.ID] = len(w.combiners) + 1
		text = "@" + strconv.Itoa(len(w.combiners))
	case ast.EExpr:
		text = expressionText(e)
	case ast.Rel:
		text = relationshipText(e)
	case ast.Path:
		text = w.path(e)
	default:
		text = entityText(e)
	}
	return words(string(e.Wrapper), text+w.under(e), w.sequence(e.Next))
}

func (w writer) under(e *ast.Element) string {
	if len(e.Chained) == 0 {
		return ""
	}
	text, _ := w.chain(e.Chained[0], 1)
	return "[" + text + "]"
}

// chain writes stages down to the first combiner that joins more ends than this chain has, and returns it.
func (w writer) chain(id ast.ID, ends int) (string, join) {
	e := w.p.Element(id)
	if e.Kind == ast.HComb && w.parents(id) > ends {
		return "", join{id, ends}
	}
	text, below := "", join{ends: 1}
	switch {
	case e.Kind == ast.HQuant:
		below.ends = 0
		text = quantifierText(e.Quantifier) + "(" + joinEach(e.Chained, " | ", func(id ast.ID) string {
			branch, end := w.chain(id, 1)
			below = join{max(below.at, end.at), below.ends + end.ends}
			return branch
		}) + ")"
	case e.Kind == ast.RExpr:
		text = expressionText(e)
	case e.Kind.IsAggregator():
		text = aggregatorText(e)
	}
	if e.Kind != ast.HQuant && len(e.Chained) > 0 {
		below.at = e.Chained[0]
	}
	if below.at == 0 {
		return text, below
	}
	rest, end := w.chain(below.at, below.ends)
	return joined("; ", text, rest), end
}

// join is where some ends of a chain meet.
type join struct {
	at   ast.ID
	ends int
}

func (w writer) parents(id ast.ID) (n int) {
	for _, e := range w.p.Elements {
		if len(e.Chained) == 1 && e.Chained[0] == id {
			n++
		}
	}
	return n
}

func (w writer) path(e *ast.Element) string {
	rows := joinEach(e.Segments, "; ", func(row ast.Segment) string {
		return words("row", constraintText(row.Con)) + ": " + joinEach(row.Patterns, " or ", func(id ast.ID) string {
			segment := w.p.Element(id)
			return segment.Left + ".." + segment.Right + " " + w.sequence(segment.Next)
		})
	})
	return "path(" + joined("; ", constraintText(e.Con), when(e.Shortest, "shortest"),
		prefixed("rels ", joinEach(e.PathRels, ", ", pathItemText)),
		prefixed("entities ", joinEach(e.PathEntities, ", ", pathItemText)), when(e.Other, "other"), rows) + ")"
}

func pathItemText(item ast.PathItem) string {
	arrow := when(item.Dir == ast.Out, ">") + when(item.Dir == ast.In, "<")
	return words(typeText(item.Type)+arrow, constraintText(item.Con))
}

func entityText(e *ast.Element) string {
	text := words(e.Tag, typeConstraintsText(e, "⟨%d⟩"))
	if e.Type != nil {
		text = e.Tag + ":" + typeText(*e.Type)
	}
	if e.Kind == ast.Concrete {
		text += words("#"+quoted(e.EntityID), when(e.EntityName != "", `"`+e.EntityName+`"`))
	}
	return "(" + when(e.Latent, "~") + text + ")"
}

func relationshipText(e *ast.Element) string {
	label := typeConstraintsText(e, "⟪%d⟫")
	label = when(label != "", "("+label+")")
	if e.Type != nil {
		label = typeText(*e.Type)
	}
	return when(e.Dir == ast.In, "<") + "-" + label + "-" + when(e.Dir == ast.Out, ">")
}

func typeConstraintsText(e *ast.Element, tagFormat string) string {
	word := "in "
	if e.Exclude {
		word = "not "
	}
	list := joined(",", joinEach(e.Types, ",", typeText), numbersText(e.TypeTags, tagFormat))
	return words(prefixed(word, list), when(e.TypeTag != 0, "as "+strconv.Itoa(e.TypeTag)))
}

func expressionText(e *ast.Element) string {
	return fmt.Sprintf("{%d: %s}", e.ValueTag, words(e.Expr, constraintText(e.Con)))
}

func quantifierText(q ast.Quantifier) string {
	return string(q.Kind) + when(q.Kind.Numbers() > 0, strconv.Itoa(q.N)) +
		when(q.Kind.Numbers() > 1, ".."+strconv.Itoa(q.M))
}

func aggregatorText(e *ast.Element) string {
	per := prefixed("per ", keyText(e.Per))
	counted := joinEach(e.Counted, " + ", func(tags []string) string { return joinEach(tags, "*", tagText) })
	if e.Kind.IsRank() {
		return words(string(e.Kind), per, rankWords[string(e.Op)], strconv.Itoa(e.K), keyText(e.Els),
			prefixed("by ", counted+e.Expr))
	}
	return words(fmt.Sprintf("%s{%d}", e.Kind, e.ValueTag), per, prefixed("of ", counted), string(e.Op), e.Expr,
		constraintText(e.Con))
}

func keyText(k ast.Key) string {
	return joined(",", joinEach(k.Tags, ",", tagText), strings.Join(k.Exprs, ","),
		numbersText(k.EntityTypes, "⟨%d⟩"), numbersText(k.RelTypes, "⟪%d⟫"))
}

func tagText(tag string) string {
	for word, arrow := range arrows {
		if tag == arrow {
			return word
		}
	}
	return tag
}

func constraintText(con *ast.Constraint) string {
	if con == nil {
		return ""
	}
	return words(when(con.Red, "?")+string(con.Op), con.Expr)
}

func numbersText(numbers []int, format string) string {
	return joinEach(numbers, ",", func(n int) string { return fmt.Sprintf(format, n) })
}

func typeText(t ast.TypeRef) string { return quoted(t.String()) }

var plainName = regexp.MustCompile(`^\w+$`)

func quoted(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return "`" + name + "`"
}

func when(present bool, text string) string {
	if present {
		return text
	}
	return ""
}

func prefixed(prefix, text string) string { return when(text != "", prefix+text) }

func words(parts ...string) string { return joined(" ", parts...) }

func joined(separator string, parts ...string) string {
	return joinEach(parts, separator, func(part string) string { return part })
}

// joinEach leaves out the items whose text is empty.
func joinEach[T any](items []T, separator string, text func(T) string) string {
	var parts []string
	for _, item := range items {
		if part := text(item); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, separator)
}
