package aggregates

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

// measure is what an aggregator computes for each group, or what a rank goes by.
type measure struct {
	phrase.Subject
	words, synonyms string
	kind            ast.Kind // A1, A2 or A3; empty for a value as it is
	op              operator.Aggregate
	expr            string
	products        [][]string
	readsLink       bool // and so stays under it
}

func (m measure) element(per ast.Key) ast.Element {
	return ast.Element{Kind: m.kind, Per: per, Counted: m.products, Op: m.op, Expr: m.expr}
}

func entityCount(words string, products ...[]string) measure {
	return measure{Subject: values.WholeNumber, words: words, kind: ast.A1, products: products}
}

func (at position) countOf(entity *ast.Element) measure {
	return entityCount(at.Plural(entity)+" "+entity.Tag, []string{entity.Tag})
}

// countRight counts what the host leads to.
func (at position) countRight() measure {
	if at.right != nil {
		return at.countOf(at.right)
	}
	return entityCount("entities on these branches", []string{ast.RightArrow})
}

func (at position) countLinks() measure {
	return measure{
		Subject: values.WholeNumber, words: at.LinksWords(at.host), synonyms: "times relationships",
		kind: ast.A2, readsLink: true,
	}
}

// quantities lists the values that can be aggregated: of the link, of the entity on its right, and every {n}.
func (at position) quantities() []measure {
	var all []measure
	if at.right != nil {
		for _, prop := range at.Properties(at.right) {
			all = append(all, measure{
				Subject: prop.Subject, words: prop.Words + " of " + at.right.Tag, synonyms: prop.Synonyms,
				expr: prop.On(at.right),
			})
		}
	}
	if at.host.Kind == ast.Rel {
		for _, prop := range at.Properties(at.host) {
			all = append(all, measure{
				Subject: prop.Subject, words: prop.Words, synonyms: at.LinkName(at.host) + " " + prop.Synonyms,
				expr: prop.Expr, readsLink: true,
			})
		}
	}
	for _, e := range at.Tree.Elements() {
		t, units := draft.ValueType(at.Report, e)
		if e.ValueTag == 0 || t == nil || e.Kind.IsRank() {
			continue
		}
		all = append(all, measure{
			Subject: phrase.Subject{Type: t, Units: units}, words: at.OwnedValueWords(e),
			synonyms: strconv.Itoa(e.ValueTag), expr: draft.ValueTag(e.ValueTag),
		})
	}
	return all
}

var summaryOperators = slices.Sorted(maps.Keys(draft.Summaries))

// summary is an A3 over a quantity.
func (m measure) summary(op operator.Aggregate) measure {
	if a, err := expr.CompileAggregation(op, &expr.Node{Type: m.Type, Units: m.Units}); err == nil {
		m.Subject = phrase.Subject{Type: a.Type, Units: a.Units}
	}
	m.kind, m.op = ast.A3, op
	m.words, m.synonyms = draft.SummaryWords(op)+" "+m.words, m.synonyms+" "+draft.Summaries[op]
	return m
}

// summaries lists the A3s with those operators over the position's quantities.
func (at position) summaries(wanted ...operator.Aggregate) []measure {
	if len(wanted) == 0 {
		return nil
	}
	var all []measure
	for _, quantity := range at.quantities() {
		for _, op := range expr.AggregationsFor(quantity.Type) {
			if slices.Contains(wanted, op) {
				all = append(all, quantity.summary(op))
			}
		}
	}
	return all
}

// cutSummary takes an A3 operator from the start of a text.
func cutSummary(text string) (op operator.Aggregate, rest string) {
	for op, spellings := range draft.Summaries {
		for spelling := range strings.SplitSeq(spellings+","+string(op), ",") {
			if rest, ok := strings.CutPrefix(text, spelling+" "); ok {
				return op, strings.TrimPrefix(strings.TrimSpace(rest), "of ")
			}
		}
	}
	return "", text
}

// spelledMeasure reads a measure that is written out: "B×C + D×E", "sum {1} * 2" or an expression.
func spelledMeasure(b *draft.Base, text string) (measure, bool) {
	counted := strings.TrimPrefix(strings.TrimPrefix(text, "count "), "number of ")
	if products := readProducts(b, counted); products != nil {
		var shown []string
		for _, product := range products {
			shown = append(shown, keyWords(ast.Key{Tags: product}, "×"))
		}
		return entityCount(strings.Join(shown, " ∪ "), products...), true
	}
	op, rest := cutSummary(text)
	if !phrase.LooksLikeFormula(rest) || len(rest) > phrase.MaxSearch {
		return measure{}, false
	}
	m := measure{words: rest, expr: rest, readsLink: true}
	if op != "" {
		m.kind, m.op, m.words = ast.A3, op, draft.SummaryWords(op)+" "+rest
	}
	return m, true
}

func readProducts(b *draft.Base, text string) [][]string {
	var products [][]string
	for _, product := range phrase.Fields(text, "+", "∪") {
		var tags []string
		for _, item := range phrase.Fields(product, "*", "×", ",") {
			if arrowTags[item] == "" && b.Tagged(item) == nil {
				return nil
			}
			tags = append(tags, cmp.Or(arrowTags[item], item))
		}
		products = append(products, tags)
	}
	return products
}
