package aggregates

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Summaries offers totals, averages and the like.
func Summaries(m *menu.Menu, _ *ast.Element) {
	m.Add(&menu.Candidate{
		Words: "total, average, lowest, highest…", Symbol: "A3", Weight: menu.WeightEdit,
		Synonyms: "sum avg min max distinct aggregate summarise group", Help: aggregatorHelp[ast.A3],
		Ask: func() *menu.Menu { return askSummary(m.Place) },
	})
}

func askSummary(p *draft.Place) *menu.Menu {
	m := menu.Question(p, "Sum up what?", "such as: total weight > 1000, or average height per gender")
	for _, at := range positions(p) {
		for _, summary := range at.summaries(summaryOperators...) {
			c := at.subject(summary, keyOf(at.left)).Asking(p)
			if summary.Type.Kind.IsNumber() && summary.op != operator.Distinct {
				c.Weight++
			}
			m.Add(c)
		}
	}
	Typed(m, p.Cursor)
	return m
}

const longestAggregate = 2 * phrase.MaxSearch

// Typed reads ">=5", "5 times", "count per color", "total weight > 1000" and what is spelled out in full.
func Typed(m *menu.Menu, _ *ast.Element) {
	near := positions(m.Place)
	m.Read(func(whole *menu.Query) {
		if len(whole.Text) > longestAggregate {
			return
		}
		text, perText, grouped := cutPer(near[0].withPerPair(whole.Text))
		q := whole.With(text)
		for i, at := range near {
			at.readKey(q, perText, func(per ast.Key) {
				if grouped {
					at.readCounts(q, &per)
				} else {
					at.readCounts(q, nil)
					per = keyOf(at.left)
				}
				at.readSummaries(q, per)
				if i == 0 {
					at.readSpelled(q, per)
				}
			})
		}
	})
}

func (at position) readSummaries(q *menu.Query, per ast.Key) {
	first, rest, _ := strings.Cut(strings.ToLower(q.Text), " ")
	if _, isNumber := phrase.Whole(rest); isNumber && (first == "min" || first == "max") {
		return // a bound
	}
	named := slices.DeleteFunc(slices.Clone(summaryOperators), func(op operator.Aggregate) bool {
		fit := phrase.Fit(first, draft.Summaries[op]+" "+string(op), "")
		return len(first) < 3 || fit < phrase.Prefix || fit < phrase.Exact && at.hasQuantity(first)
	})
	for _, summary := range at.summaries(named...) {
		s := at.subject(summary, per)
		if summary.Type.Kind == schema.String {
			s.Weight -= 2
		}
		values.Constrain(q, s)
		offerUnconstrained(q, s)
	}
}

// hasQuantity reports whether a word names a value here, so that "dist" is a distance and not "distinct".
func (at position) hasQuantity(word string) bool {
	return slices.ContainsFunc(at.quantities(), func(m measure) bool {
		return phrase.Fit(word, m.words, "") >= phrase.Prefix
	})
}

func (at position) readSpelled(q *menu.Query, per ast.Key) {
	head, _ := values.SplitFormula(q)
	m, ok := spelledMeasure(at.Base, head)
	if !ok || m.kind == "" || m.kind == ast.A1 && !strings.HasPrefix(head, "count ") {
		return
	}
	values.ReadFormula(q, phrase.Exact+menu.WeightEdit, func(string) values.Subject { return at.subject(m, per) })
}
