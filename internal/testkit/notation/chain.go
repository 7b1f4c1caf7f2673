package notation

import (
	"regexp"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

var (
	aggregatorSyntax = regexp.MustCompile(`^(A[123]|M[123]|R1)(?:\{(\d+)\})?( .*)?$`)
	tagSyntax        = regexp.MustCompile(`^[A-Z][A-Z0-9]*$`)
	arrows           = map[string]string{"left": ast.LeftArrow, "right": ast.RightArrow, "both": ast.BothArrows}
	aggregations     = []string{"min", "max", "avg", "sum", "distinct", "set", "bag", "union", "intersection"}
	rankWords        = map[string]string{"max": "top", "min": "bottom"}
)

// chainUnder hangs the chain that starts the text, if one does, under the element.
func (r *parser) chainUnder(e *ast.Element, text string) (rest string) {
	if !strings.HasPrefix(text, "[") {
		return text
	}
	inside, rest := bracketed(text)
	e.Chained, _ = r.chain(inside)
	return rest
}

// chain returns the pointer to the first stage, and the elements that end the chain.
func (r *parser) chain(text string) (first []ast.ID, ends []*ast.Element) {
	branched := false
	for _, stage := range split(text, ";") {
		if branched {
			combiner := r.add(ast.HComb)
			hang(ends, combiner)
			ends = []*ast.Element{combiner}
		}
		e, below := r.stage(stage)
		hang(ends, e)
		if first == nil {
			first = []ast.ID{e.ID}
		}
		ends, branched = below, e.Kind == ast.HQuant
	}
	return first, ends
}

func hang(above []*ast.Element, e *ast.Element) {
	for _, a := range above {
		a.Chained = append(a.Chained, e.ID)
	}
}

func (r *parser) stage(text string) (e *ast.Element, ends []*ast.Element) {
	if m := aggregatorSyntax.FindStringSubmatch(text); m != nil {
		e = r.add(ast.Kind(m[1]))
		e.ValueTag = number("0" + m[2])
		aggregator(e, m[3])
		return e, []*ast.Element{e}
	}
	if strings.HasPrefix(text, "{") {
		e, rest := r.expression(ast.RExpr, text)
		nothingLeft(rest)
		return e, []*ast.Element{e}
	}
	e, rest := r.quantifier(ast.HQuant, text)
	inside, rest := bracketed(rest)
	nothingLeft(rest)
	for _, branch := range split(inside, "|") {
		first, below := r.chain(branch)
		e.Chained, ends = append(e.Chained, first...), append(ends, below...)
	}
	return e, ends
}

func nothingLeft(text string) {
	if text != "" {
		fail("expected ; before %q", text)
	}
}

func aggregator(e *ast.Element, text string) {
	text, e.Con = cutConstraint(text)
	var rest string
	switch {
	case e.Kind == ast.A1:
		text, rest, _ = cutWord(text, "of")
		e.Counted = products(rest)
	case e.Kind == ast.A3:
		for _, op := range aggregations {
			if before, after, found := cutWord(text, op); found {
				text, e.Op, e.Expr = before, operator.Aggregate(op), after
				break
			}
		}
	case e.Kind.IsRank():
		text = rank(e, text)
	}
	before, per, _ := cutWord(text, "per")
	if before != "" {
		fail("%s cannot read %q", e.Kind, before)
	}
	e.Per = key(per)
}

// rank reads from top or bottom on, and returns what stands before.
func rank(e *ast.Element, text string) string {
	text, score, _ := cutWord(text, "by")
	if e.Kind == ast.M1 {
		e.Counted = products(score)
	} else {
		e.Expr = score
	}
	for op, word := range rankWords {
		if before, after, found := cutWord(text, word); found {
			k, els, _ := cut(after, " ")
			e.Op, e.K, e.Els = operator.Aggregate(op), number(k), key(els)
			return before
		}
	}
	fail("%s needs top or bottom", e.Kind)
	return ""
}

func entityTag(text string) string {
	if arrow, found := arrows[text]; found {
		return arrow
	}
	return text
}

func products(text string) [][]string {
	var union [][]string
	for _, product := range split(text, "+") {
		tags := split(product, "*")
		for i := range tags {
			tags[i] = entityTag(tags[i])
		}
		union = append(union, tags)
	}
	return union
}

func key(text string) ast.Key {
	var k ast.Key
	for _, item := range split(text, ",") {
		if n, ok := between(item, "⟨", "⟩"); ok {
			k.EntityTypes = append(k.EntityTypes, n)
		} else if n, ok := between(item, "⟪", "⟫"); ok {
			k.RelTypes = append(k.RelTypes, n)
		} else if arrows[item] != "" || tagSyntax.MatchString(item) {
			k.Tags = append(k.Tags, entityTag(item))
		} else {
			k.Exprs = append(k.Exprs, item)
		}
	}
	return k
}
