package values

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Constrain offers each comparison in the text that can be for a subject.
func Constrain(q *menu.Query, s Subject) {
	for _, c := range q.Comparisons {
		switch named := phrase.Fit(c.Subject, s.Words, s.Synonyms); {
		case c.Subject != "" && named > phrase.Inside:
			Compare(q, s, c, named, true)
		case c.Subject == "" && !s.MustBeNamed:
			Compare(q, s, c, phrase.Exact, s.Chosen)
		}
	}
}

// How much less likely a comparison is for each thing that it leaves unsaid, or that speaks against it.
const (
	penaltyUnseenText = 45 // a text that the data may not hold, with no operator to say that it is a value
	penaltyNotInData  = 14
	PenaltyExpression = 30
	// An operator in words may be the start of a value, as in "under investigation". If the data has that, it wins.
	penaltyWordOperator       = 14
	penaltyWordOperatorOfList = 10
)

var (
	orderOperators = []operator.Comparison{operator.Less, operator.AtMost, operator.More, operator.AtLeast}
	valueOperators = append([]operator.Comparison{
		"", operator.Equal, operator.NotEqual, operator.In, operator.NotIn, operator.IsNull, operator.NotNull,
	}, orderOperators...)
	textOperators = []operator.Comparison{operator.Contains, operator.StartsWith, operator.EndsWith, operator.Matches}
)

// Compare offers the readings of one comparison. Where the subject is certain, the value may be any text or expression.
func Compare(q *menu.Query, s Subject, c phrase.Comparison, fit int, certain bool) {
	if c.Op == "" && s.current != nil && slices.Contains(orderOperators, s.current.Op) {
		Compare(q, s, phrase.Comparison{Op: s.current.Op, Value: c.Value, Symbolic: true}, fit, certain)
	}
	if c.Value == "" && certain && c.Op != operator.IsNull && c.Op != operator.NotNull {
		q.Note = "now the value: " + valueHint(s.Type)
	}
	if s.Type.Kind == schema.Categorical && !slices.Contains(valueOperators, c.Op) {
		if !certain && !namesACategory(s.Type, c) {
			fit -= penaltyNotInData
		}
		s.Type, s.Columns = schema.StringType, nil // a test on the value's name
		fit--
	}
	kind := s.Element().Type.Kind
	fit -= operatorPenalty(c, kind)
	computed := isComputed(c.Value, q.Place.Base) && !phrase.IsPasted(c.Value)
	readings := s.Read(c)
	onlyAnExpression := len(readings) == 0 && (computed || certain && c.Op != "")
	if c.Value != "" && (certain || c.Op != "") && (computed && kind == schema.String || onlyAnExpression) {
		q.Offer(s.Constrained(asExpression(c)), fit-PenaltyExpression)
	}
	for _, r := range readings {
		penalty, likely := dataPenalty(q, s, r, certain), true
		if kind == schema.String && r.Values != nil && !phrase.IsQuoted(c.Value) {
			penalty, likely = textPenalty(c, r, penalty, certain, computed)
			if likely && !certain && isPartOfNoValue(q, s, r) {
				penalty += penaltyNotInData
			}
		}
		if !certain && kind.IsNumber() && mayBeYear(q, s, c) {
			penalty += penaltyNotInData/2 + 1 // after a date, if the data reaches into that year
		}
		isPart := isStartOfCategory(s, c, r)
		if isPart && !certain {
			penalty += penaltyNotInData
		}
		var move *menu.Candidate
		switch {
		case !likely:
			continue
		case isRegexp(r) && !phrase.IsQuoted(c.Value):
			move = s.Constrained(regexpInAnyCase(s, r))
		case s.MayIgnoreCase && s.Type.Kind == schema.String && isLoose(q, s, c, r):
			move = s.ignoringCase(r)
		default:
			move = s.Constrained(r)
		}
		move.Doubt = listDoubt(q, s, c, r, certain)
		if kind == schema.Date || kind == schema.DateTime {
			move.Doubt = phrase.DayOrderDoubt(c.Value)
		}
		if isPart {
			move.Doubt = partDoubt(s, c.Value, phrase.Inside, categoryValues(s.Type))
		}
		q.Offer(move, fit-penalty)
	}
	if c.Value != "" && (kind == schema.String || kind == schema.Categorical) || c.Value == "" && certain {
		suggest(q, s, c, fit-phrase.Exact)
	}
}

// isStartOfCategory reports whether a categorical value was read from only the start of its name.
func isStartOfCategory(s Subject, c phrase.Comparison, r phrase.Reading) bool {
	if s.Type.Kind != schema.Categorical || len(r.Values) != 1 {
		return false
	}
	_, whole := s.Type.CategoryNamed(phrase.Unquote(c.Value))
	return !whole
}

func categoryValues(t *schema.Type) []engine.Frequency {
	var all []engine.Frequency
	for _, category := range t.Categories {
		all = append(all, engine.Frequency{Value: schema.NewWhole(schema.Categorical, int64(category.Val))})
	}
	return all
}

func namesACategory(t *schema.Type, c phrase.Comparison) bool {
	has := partTests[c.Op]
	return has == nil || slices.ContainsFunc(datatype.CategoryNames(t), func(name string) bool {
		return has(unitext.Fold(name), unitext.Fold(c.Value))
	})
}

func asExpression(c phrase.Comparison) phrase.Reading {
	op := cmp.Or(c.Op, operator.Equal)
	low, high, isRange := strings.Cut(c.Value, "..")
	if isRange && !strings.ContainsAny(c.Value[:1], `[({'"`) && (op == operator.Equal || op == operator.In) {
		op, c.Value = operator.In, "["+low+" .. "+high+"]"
	}
	return phrase.Reading{
		Constraint: ast.Constraint{Op: op, Expr: c.Value, Red: c.Red},
		Shown:      phrase.Operator(op) + " " + phrase.Brief(c.Value),
	}
}

var computedForm = lazy.Regexp(`^[{\[(]|\{\d+\}|^(?:(\w+)\.\S|\w+\(.*\))`)

// isComputed reports whether a typed value is an expression and not a text:
// it starts with a bracket or a call, or reads a tag.
func isComputed(value string, b *draft.Base) bool {
	parts := computedForm().FindStringSubmatch(value[:min(len(value), phrase.MaxSearch)])
	return parts != nil && !phrase.IsQuoted(value) && (parts[1] == "" || b.Tagged(parts[1]) != nil)
}

func operatorPenalty(c phrase.Comparison, kind schema.Kind) int {
	switch {
	case c.Op == "":
		return menu.PenaltyNoOperator
	case c.Temporal && kind != schema.Date && kind != schema.DateTime:
		return PenaltyExpression
	case c.Symbolic || kind != schema.String && kind != schema.Categorical:
		return 0
	case phrase.IsPasted(c.Value):
		return penaltyWordOperatorOfList
	}
	return penaltyWordOperator
}

// textPenalty judges a reading as text. Anything can be read so, which makes it likely only where something says so.
func textPenalty(c phrase.Comparison, r phrase.Reading, fromData int, certain, computed bool) (int, bool) {
	switch {
	case phrase.IsPasted(c.Value):
		return fromData, true
	case computed && c.Op != "":
		return PenaltyExpression + 1, certain
	case len(r.Values) > 1:
		return fromData, certain || fromData < penaltyUnseenText
	case c.Op == "":
		return penaltyUnseenText, certain
	case !certain:
		return penaltyNotInData, slices.Contains(textOperators, c.Op)
	}
	return 0, true
}
