package search

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// prefixRanges is rangesOf for the texts that start with one.
func prefixRanges(prefix string) (_ []graph.Range, ok bool) {
	next := []byte(prefix)
	if len(next) == 0 || next[len(next)-1] == 0xff {
		return nil, false
	}
	next[len(next)-1]++
	r := graph.Range{Low: schema.NewString(prefix), High: schema.NewString(string(next)), Open: schema.OpenHigh}
	return []graph.Range{r}, true
}

// scanTexts applies the tests that need some piece of a text, as it is or without case, to whole dictionaries.
// Only texts that hold the piece, or that a change of case may do more to, are put to the test itself.
func (p *problem) scanTexts(v plan.Var) {
	const fewCandidates = 1.0 / 16
	for _, test := range p.testsOf(v) {
		c, ok := test.cond().(*plan.Compare)
		if !ok || c.Red || c.To == nil || c.To.Kind != plan.Constant ||
			p.domains[v].share() < fewCandidates || !p.may(ColumnScan) {
			continue
		}
		property, lowered := c.Left, c.Left.Function.Name == "fold" || c.Left.Function.Name == "toLower"
		if lowered {
			property = c.Left.Args[0]
		}
		piece := neededPiece(c.Op, c.To.Value.Text())
		if piece == "" || property.Kind != plan.Property || property.Property.Type.Kind != schema.String {
			continue
		}
		p.poll(test.factor.Origin())
		set, newTest := p.newSet(v), func() func(string) bool { return textTest(c) }
		endsSo := func(text string) bool { return strings.HasSuffix(text, piece) }
		for _, column := range p.columns(property) {
			if c.Op == operator.EndsWith && !lowered { // a short ending stands in many texts
				column.SelectTexts(endsSo, set, column.rows.Lo)
			} else {
				column.SelectHolding(piece, lowered, newTest, set, column.rows.Lo)
			}
		}
		p.narrow(v, set, test)
	}
}

// neededPiece returns something that a text must hold to meet a constraint, or nothing.
func neededPiece(op operator.Comparison, right string) (piece string) {
	switch op {
	case operator.Contains, operator.StartsWith, operator.EndsWith, operator.Equal:
		return right
	case operator.Matches:
		whole, err := syntax.Parse(right, syntax.Perl)
		for i := 0; err == nil && whole.Op == syntax.OpConcat && i < len(whole.Sub); i++ {
			// The replacement character matches any byte that is no UTF-8.
			if part := whole.Sub[i]; part.Op == syntax.OpLiteral && part.Flags&syntax.FoldCase == 0 &&
				len(part.Rune) > len(piece) && !slices.Contains(part.Rune, utf8.RuneError) {
				piece = string(part.Rune)
			}
		}
	}
	return piece
}

// textTest compiles a comparison for one goroutine.
func textTest(c *plan.Compare) func(string) bool {
	read, holds := ofProperty(c.Left), c.Test()
	return func(text string) bool {
		value, err := read(schema.NewString(text)) // a change of case cannot fail
		return err == nil && holds(value, c.To.Value)
	}
}
