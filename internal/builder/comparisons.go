package builder

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/builder/internal/phrase"
	"striate/internal/expr"
	"striate/internal/pattern"
	"striate/internal/schema"
)

// constrain offers each comparison in the text that can be meant for a subject.
func (q *query) constrain(s subject) {
	for _, c := range q.comparisons {
		switch named := fit(c.Subject, s.words, s.keys); {
		case c.Subject != "" && named > phrase.Inside:
			q.compare(s, c, named, true)
		case c.Subject == "" && !s.named:
			q.compare(s, c, phrase.Exact, s.weight == weightInPlace)
		}
	}
}

// How much less likely a comparison is for each thing that it leaves unsaid.
const (
	lossNoOperator = 12
	lossBlindText  = 45 // a text that the data may not hold, with no operator to say that it is a value
	lossNotInData  = 14
	lossExpression = 30
)

var orderOperators = []string{"<", "≤", ">", "≥"}

// compare offers the readings of one comparison. Where the subject is certain, the value may be any text or expression.
func (q *query) compare(s subject, c phrase.Comparison, fit int, certain bool) {
	if c.Op == "" {
		if slices.Contains(orderOperators, s.op) {
			q.compare(s, phrase.Comparison{Op: s.op, Value: c.Value}, fit, certain)
		}
		fit -= lossNoOperator
	}
	if c.Temporal && s.Type.Kind != schema.Date && s.Type.Kind != schema.DateTime {
		fit -= lossExpression
	}
	if c.Value == "" && certain && c.Op != expr.IsNull && c.Op != expr.NotNull {
		q.note = "now the value: " + valueHint(s.Type)
	}
	textual := s.Element().Type.Kind == schema.String
	computed := isComputed(c.Value, q.place.base)
	readings := s.Read(c)
	for _, r := range readings {
		loss := q.implausibility(s, r, certain)
		switch {
		case textual && computed, loss == lossBlindText && !certain && !strings.ContainsAny(c.Value, "\n\r\t"):
			continue
		case !textual || len(r.Values) != 1 || phrase.IsQuoted(c.Value):
		case c.Op == "" && !certain, !certain && !slices.Contains([]string{"⊇", "⊳", "⊲", "≍"}, c.Op):
			continue
		case c.Op == "" || !certain:
			loss = lossBlindText
		}
		q.offer(s.meeting(r), fit-loss)
	}
	if (textual || s.Type.Kind == schema.Categorical) && !computed || c.Value == "" && certain {
		q.suggest(s, c, fit-phrase.Exact)
	}
	if c.Value != "" && (len(readings) == 0 || textual) && (computed || certain && !textual && c.Op != "") {
		op := cmp.Or(c.Op, "=")
		r := phrase.Reading{Constraint: pattern.Constraint{Op: op, Expr: c.Value, Red: c.Red}, Shown: phrase.Operator(op) + " " + brief(c.Value)}
		if certain || c.Op != "" {
			q.offer(s.meeting(r), fit-lossExpression)
		}
	}
}
