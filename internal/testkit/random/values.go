package random

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/schema"
)

// formula is an expression, the constraints that fit it, and the blanks that its tag may fill.
type formula struct {
	text        string
	constraints []string
	fills       []string
}

var (
	numberConstraints = []string{
		"= 1", "≠ 1", "> 0", "> 1", "≥ 2", "≥ 1", "< 2", "≤ 2", "?> 1", "?= 2", "∈ [1 .. 2]", "∉ {0, 3}",
		"is null", "not null",
		"= " + anyNumber, "≠ " + anyNumber, "< " + anyNumber, "≥ " + anyNumber, "?≤ " + anyNumber,
		"∈ " + anySet, "> " + anySet + ".el",
	}
	countConstraints = []string{
		"= 0", "= 1", "= 2", "> 1", "≥ 1", "≥ 2", "< 2", "≤ 2", "≠ 1", "∈ [0 .. 2]",
		"≥ " + anyNumber, "= " + anyNumber, "?< " + anyNumber,
	}
	setConstraints = []string{"∋ 1", "∌ 2", "⊆ {0, 1, 2}", "≠ {}", "⊇ " + anySet}

	otherConstraints = map[schema.Kind][]string{
		schema.Float:       {"> 0.75", "≤ 1", "= " + anyNumber},
		schema.String:      {"= 'a'", "≠ 'b'", "⊳ 'a'", "?> 'a'", "∈ {'a', 'b'}"},
		schema.Date:        {"≥ date('2001-06-01')", "< date('2002-01-01')", "is null"},
		schema.Categorical: {"= white", "≠ black", "?= grey", "∈ {black, white}"},
	}
)

var formulasOfTags = []string{
	anyNumber + " + 1", anyNumber + " - " + anyNumber, "max({" + anyNumber + ", 1})", anySet + ".count", anySet + ".el",
}

func number(text string) formula {
	return formula{text, numberConstraints, []string{anyNumber, anyValue}}
}
func set(text string) formula { return formula{text, setConstraints, []string{anySet, anyValue}} }

func (w *draft) formula(properties []schema.Property) formula {
	if len(properties) == 0 || w.chance(12) {
		return number(pick(w.dice, formulasOfTags))
	}
	property := pick(w.dice, properties)
	isInt := func(p schema.Property) bool { return p.Type.Kind == schema.Int }
	if i := slices.IndexFunc(properties, isInt); i >= 0 && w.chance(40) {
		property = properties[i]
	}
	switch name, kind := property.Name, property.Type.Kind; {
	case kind == schema.Int:
		return number(w.oneOf(name, name, name, name, name+" % 2", name+" + "+anyNumber))
	case kind == schema.Set && w.chance(30):
		return set(w.oneOf(name, name+".subset"))
	case kind == schema.Set:
		return number(w.oneOf(name+".el", name+".el", name+".el % 2", name+".count", name+".subset.count"))
	default:
		return formula{name, otherConstraints[kind], []string{anyValue}}
	}
}

func (w *draft) expression(properties []schema.Property) string {
	if earlier := w.tags[anyNumber]; len(earlier) > 0 && w.chance(12) {
		tag := pick(w.dice, earlier)
		return "{" + strings.Trim(tag, "${}") + ": " + tag + " " + pick(w.dice, numberConstraints) + "}"
	}
	f := w.formula(properties)
	head := "{" + w.newNumber("${%d}", f.fills...) + ": " + f.text
	return head + w.maybe(60, " "+pick(w.dice, f.constraints)) + "}"
}

// stages is the expressions and horizontal quantifiers of a relationship's chain.
func (w *draft) stages(properties []schema.Property, depth int) []string {
	var stages []string
	for len(properties) > 0 && (w.chance(25) || depth > 0 && len(stages) == 0) {
		if depth > 1 || w.chance(80) {
			stages = append(stages, w.expression(properties))
			continue
		}
		branch := func() string { return w.horizontalBranch(properties, depth) }
		head, branches := w.quantified(pick(w.dice, ast.QuantifierKinds[1:]), branch)
		stages = append(stages, head+branches)
	}
	return stages
}

func (w *draft) horizontalBranch(properties []schema.Property, depth int) string {
	if w.chance(20) {
		return strings.Join(w.stages(properties, depth+1), "; ")
	}
	f := w.formula(properties)
	return "{" + w.newNumber("") + ": " + f.text + " " + pick(w.dice, f.constraints) + "}"
}

// host says whether an aggregator has an entity on its left.
type host bool

const (
	underStart host = false
	underLink  host = true
)

func (w *draft) aggregators(under host, properties []schema.Property) string {
	text := w.aggregator(under, properties)
	for w.chance(25) {
		text += "; " + w.aggregator(under, properties)
	}
	return text
}

// aggregator is given the properties of the relationship above it, if it may read them.
func (w *draft) aggregator(under host, properties []schema.Property) string {
	kinds := []string{"A1", "A1", "A3", "A3", "M1", "M3"}
	per, other := w.oneOf("", "", anyEntity, w.keyValue(nil)), "right"
	if under == underLink {
		kinds = append(kinds, "A2", "A2", "M2")
		per = w.oneOf("left", "left", "left", "left", "right", "both", "", anyEntity, anyEntity+","+anyEntity,
			w.keyValue(properties), "left,"+w.keyValue(properties))
	}
	if len(properties) > 0 {
		kinds = append(kinds, "R1")
	}
	if per == "right" {
		other = "left"
	}
	if per != "" {
		per = " per " + per
	}
	counted := w.oneOf(other, other, other, anyEntity, anyEntity, anyEntity+" + "+anyEntity, anyEntity+"*"+anyEntity)
	ranked := " " + w.oneOf("top", "bottom") + " " + w.oneOf("1", "1", "2", "-1") + " "
	els := w.oneOf(other, other, anyEntity, anyEntity+","+anyEntity, w.keyValue(properties))
	switch kind := pick(w.dice, kinds); kind {
	case "A1":
		return w.total(kind, per+" of "+counted, formula{"", countConstraints, []string{anyNumber, anyValue}})
	case "A2":
		return w.total(kind, per, formula{"", countConstraints, []string{anyNumber, anyValue}})
	case "A3":
		f := w.aggregation(properties)
		return w.total(kind, per+" "+f.text, f)
	case "M1":
		return kind + per + ranked + els + " by " + w.oneOf(anyEntity, counted)
	case "M2":
		return kind + per + ranked + els
	case "M3":
		return kind + per + ranked + els + " by " + w.operand(properties)
	default:
		return kind + per + ranked + "by " + w.oneOf("n", "n", "n % 2", "n + "+anyNumber)
	}
}

func (w *draft) total(kind, body string, f formula) string {
	return kind + "{" + w.newNumber("${%d}", f.fills...) + "}" + body + w.maybe(55, " "+pick(w.dice, f.constraints))
}

func (w *draft) keyValue(properties []schema.Property) string {
	choices := []string{anyValue, anyValue}
	if len(properties) > 0 {
		choices = append(choices, pick(w.dice, properties).Name)
	}
	for _, blank := range []string{anyEntityType, anyRelType} {
		if len(w.tags[blank]) > 0 {
			choices = append(choices, w.named(blank))
		}
	}
	return w.oneOf(choices...)
}

func (w *draft) operand(properties []schema.Property) string {
	if len(properties) > 0 && w.chance(45) {
		return w.formula(properties).text
	}
	return w.oneOf(anyNumber, anyNumber, anyNumber, anyNumber+" + "+anyNumber)
}

func (w *draft) aggregation(properties []schema.Property) formula {
	op := w.oneOf("min", "max", "sum", "sum", "avg", "distinct", "distinct", "set", "bag", "union", "intersection")
	switch op {
	case "distinct":
		return formula{op + " " + w.keyValue(properties), countConstraints, []string{anyNumber, anyValue}}
	case "avg":
		return formula{op + " " + w.operand(properties), numberConstraints, []string{anyValue}}
	case "set":
		return set(op + " " + w.operand(properties))
	case "bag":
		return formula{op + " " + w.operand(properties), []string{"∋ 1", "⊇ [1, 1]"}, []string{anyValue}}
	case "union", "intersection":
		return set(op + " " + anySet)
	default:
		return number(op + " " + w.operand(properties))
	}
}
