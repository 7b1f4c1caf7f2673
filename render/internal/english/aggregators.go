package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

func (r *reader) per(e *ast.Element) string {
	per := r.Facts(e).Per
	parts := per.Tags
	if len(parts) > 1 {
		parts = []string{tuple(parts, false)}
	}
	for i := 0; i < len(per.Exprs); i++ {
		text := r.keyValue(e, per.Exprs[i], false)
		if moment, isYear := strings.CutPrefix(text, "year of "); isYear && i+1 < len(per.Exprs) &&
			r.keyValue(e, per.Exprs[i+1], false) == "month number of "+moment {
			text, i = "calendar month of "+moment, i+1
		}
		parts = append(slices.Clip(parts), "known "+text) // a match whose value is unknown is in no group
	}
	if len(parts) == 0 {
		return ""
	}
	return "for each " + strings.Join(parts, " and each ")
}

func tuple(parts []string, plural bool) string {
	noun := "combination"
	if len(parts) == 2 {
		noun = "pair"
	}
	return counting(noun, !plural) + " of " + words.List(parts, "and")
}

// operand says a value of an aggregator without its article, if it has one: "weight of B".
func (r *reader) operand(e *ast.Element, n *expr.Node) (text string, isNoun bool) {
	say := r.wording(e, subject{})
	say.ofForm = true
	text = say.phrase(n)
	noun, found := strings.CutPrefix(text, "the ")
	if !found || say.isCompound(n) {
		return text, false
	}
	if link := r.soleLink(); link != nil { // whose it is goes without saying
		noun = strings.TrimPrefix(noun, r.linkName(link, false)+"'s ")
	}
	return noun, true
}

// keyValue is a value that rows are grouped by: "color of B", "type of B", "value of {1}".
func (r *reader) keyValue(e *ast.Element, n *expr.Node, plural bool) string {
	if n.Kind == expr.RelTypeTag && r.soleLink() != nil {
		return counting("link type", !plural)
	}
	text, isNoun := r.operand(e, n)
	head, _, _ := strings.Cut(text, " of ")
	switch {
	case !isNoun:
		return counting("value", !plural) + " of " + text
	case words.IsPlural(head):
		return counting("value", !plural) + " of the " + text
	}
	return counting(text, !plural)
}

// summary says "total weight of B", or "total of {1}".
func (r *reader) summary(adjective string, e *ast.Element) string {
	text, isNoun := r.operand(e, r.Facts(e).Expr)
	switch {
	case isNoun:
		return adjective + " " + text
	case adjective == "total" || adjective == "average":
		return adjective + " of " + text
	}
	return adjective + " value of " + text
}

func (r *reader) aggregation(e *ast.Element) string {
	if e.Kind.IsRank() {
		return r.ranking(e)
	}
	measure, tag := r.measure(e), notation.ValueTag(e.ValueTag)
	if e.Con == nil {
		return "let " + tag + " be " + measure
	}
	if len(r.readers[e.ValueTag]) > 0 {
		measure += ", called " + tag + ","
	}
	if e.Kind == ast.A3 && e.Op != operator.Distinct {
		return measure + " " + words.Must(r.test(e, subject{}, false))
	}
	amount, _ := r.amount(e, r.Facts(e).Con)
	return measure + " must be " + strings.Replace(amount, "fewer than", "less than", 1)
}

// measure is what an A1, A2 or A3 works out.
func (r *reader) measure(e *ast.Element) string {
	facts := r.Facts(e)
	if e.Kind == ast.A2 && len(facts.Links) > 1 {
		return "the combined number of " + r.countedBy(e)
	}
	if e.Kind != ast.A3 {
		return "the number of " + r.countedBy(e)
	}
	switch e.Op {
	case operator.Min, operator.Max:
		return "the " + r.summary(words.Extreme(e.Op, facts.Expr.Type), e)
	case operator.Sum:
		return "the " + r.summary("total", e)
	case operator.Avg:
		return "the " + r.summary("average", e)
	case operator.Distinct:
		return "the number of different " + r.keyValue(e, facts.Expr, true)
	case operator.Bag:
		return "the collection of all " + r.keyValue(e, facts.Expr, true) + ", with repeats"
	default:
		return words.Join("the", string(e.Op), "of all", r.keyValue(e, facts.Expr, true))
	}
}

// countedBy is what an A1, A2, M1 or M2 counts.
func (r *reader) countedBy(e *ast.Element) string {
	if e.Kind == ast.A2 || e.Kind == ast.M2 {
		return r.linksOf(r.Facts(e).Links, true)
	}
	var products []string
	for _, product := range r.Counted(e) {
		if len(product) == 1 {
			products = append(products, r.tagged(product[0], true))
		} else {
			products = append(products, tuple(product, true))
		}
	}
	if len(products) > 1 {
		return "different " + words.List(products, "or")
	}
	return words.List(products, "or")
}

func (r *reader) ranking(e *ast.Element) string {
	k := max(e.K, -e.K)
	kept := "keep the"
	if e.K < 0 {
		kept = "keep all but the"
	}
	if k > 1 {
		kept = fmt.Sprint(kept, " ", k)
	}
	facts := r.Facts(e)
	var score string
	switch {
	case e.Kind == ast.R1 || e.Kind == ast.M3:
		score = r.summary(words.Extreme(e.Op, facts.Expr.Type), e)
		score = strings.TrimSuffix(score, " of "+r.rankedOwner(facts))
	case e.Op == operator.Min:
		score = "fewest " + r.countedBy(e)
	default:
		score = "most " + r.countedBy(e)
	}
	return words.Join(kept, r.ranked(e, k > 1), "with the", score) + ", ties included"
}

// rankedOwner is the words for what is ranked, as a score would end with them.
func (r *reader) rankedOwner(facts *check.Facts) string {
	if facts.Element.Kind == ast.R1 {
		return "the " + r.linksOf(facts.Links, true)
	}
	return strings.Join(facts.Els.Tags, " ")
}

// ranked is what an aggregator keeps the best of.
func (r *reader) ranked(e *ast.Element, plural bool) string {
	els := r.Facts(e).Els
	parts := slices.Clone(els.Tags)
	for _, value := range els.Exprs {
		parts = append(parts, r.keyValue(e, value, plural && len(els.Tags)+len(els.Exprs) == 1))
	}
	switch {
	case e.Kind == ast.R1:
		return r.linksOf(r.Facts(e).Links, plural)
	case len(parts) > 1:
		return tuple(parts, plural)
	case len(els.Tags) == 1:
		return r.tagged(parts[0], plural)
	}
	return words.Join(parts...)
}
