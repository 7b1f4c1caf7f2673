package builder

import (
	"cmp"
	"slices"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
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

// How much less likely a comparison is for each thing that it leaves unsaid, or that speaks against it.
const (
	lossNoOperator = 12
	lossBlindText  = 45 // a text that the data may not hold, with no operator to say that it is a value
	lossNotInData  = 14
	lossExpression = 30
	// An operator in words may be the start of a value, as in "under investigation". If the data has that value, it wins.
	lossWordOperator       = 14
	lossWordOperatorOfList = 10
)

var (
	orderOperators = []operator.Comparison{operator.Less, operator.AtMost, operator.More, operator.AtLeast}
	valueOperators = append([]operator.Comparison{"", operator.Equal, operator.NotEqual, operator.In, operator.NotIn, operator.IsNull, operator.NotNull}, orderOperators...)
	textOperators  = []operator.Comparison{operator.Contains, operator.StartsWith, operator.EndsWith, operator.Matches}
)

// compare offers the readings of one comparison. Where the subject is certain, the value may be any text or expression.
func (q *query) compare(s subject, c phrase.Comparison, fit int, certain bool) {
	if c.Op == "" && slices.Contains(orderOperators, s.op) {
		q.compare(s, phrase.Comparison{Op: s.op, Value: c.Value, Symbolic: true}, fit, certain)
	}
	if c.Value == "" && certain && c.Op != operator.IsNull && c.Op != operator.NotNull {
		q.note = "now the value: " + valueHint(s.Type)
	}
	if s.Type.Kind == schema.Categorical && !slices.Contains(valueOperators, c.Op) {
		s.Type, s.columns = schema.StringType, nil // a test on the value's name
		fit--
	}
	kind := s.Element().Type.Kind
	fit -= operatorLoss(c, kind)
	computed := isComputed(c.Value, q.place.base) && !isPasted(c.Value)
	readings := s.Read(c)
	if c.Value != "" && (certain || c.Op != "") && (computed && kind == schema.String || len(readings) == 0 && (computed || certain && c.Op != "")) {
		op := cmp.Or(c.Op, operator.Equal)
		r := phrase.Reading{Constraint: ast.Constraint{Op: op, Expr: c.Value, Red: c.Red}, Shown: phrase.Operator(op) + " " + brief(c.Value)}
		q.offer(s.meeting(r), fit-lossExpression)
	}
	for _, r := range readings {
		loss, likely := q.implausibility(s, r, certain), true
		if kind == schema.String && r.Values != nil && !phrase.IsQuoted(c.Value) {
			loss, likely = textLoss(c, r, loss, certain, computed)
		}
		if likely {
			q.offer(s.meeting(r), fit-loss)
		}
	}
	if kind == schema.String || kind == schema.Categorical || c.Value == "" && certain {
		q.suggest(s, c, fit-phrase.Exact)
	}
}

func operatorLoss(c phrase.Comparison, kind schema.Kind) int {
	switch {
	case c.Op == "":
		return lossNoOperator
	case c.Temporal && kind != schema.Date && kind != schema.DateTime:
		return lossExpression
	case c.Symbolic || kind != schema.String && kind != schema.Categorical:
		return 0
	case isPasted(c.Value):
		return lossWordOperatorOfList
	}
	return lossWordOperator
}

// textLoss judges a reading as text. Anything can be read so, which makes it likely only where something says that it is meant.
func textLoss(c phrase.Comparison, r phrase.Reading, fromData int, certain, computed bool) (loss int, likely bool) {
	switch {
	case isPasted(c.Value):
		return fromData, true
	case computed && c.Op != "":
		return lossExpression + 1, certain
	case len(r.Values) > 1:
		return fromData, certain || fromData < lossBlindText
	case c.Op == "":
		return lossBlindText, certain
	case !certain:
		return lossNotInData, slices.Contains(textOperators, c.Op)
	}
	return 0, true
}
