package phrase

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/schema"
)

// Reading is a typed comparison as a V1 constraint.
type Reading struct {
	Constraint ast.Constraint
	Shown      string         // "> 450 Kg", "in 1011"
	Values     []schema.Value // those that it names
}

// extent is the values that one typed value stands for: a year is all its days.
type extent struct {
	low, high schema.Value
	openHigh  bool
	shown     string
}

func point(v schema.Value, shown string) extent { return extent{v, v, false, shown} }

func (e extent) isPoint() bool { return schema.Equal(e.low, e.high) }

// Subject is what a comparison's value is read for.
type Subject struct {
	Type  *schema.Type
	Units string
}

// Read lists what a comparison may mean for a subject, the likeliest first. It reads values, not expressions.
func (s Subject) Read(c Comparison) []Reading {
	var found []Reading
	switch {
	case c.Op == operator.IsNull:
		return []Reading{{Constraint: ast.Constraint{Op: c.Op}, Shown: "is unknown"}}
	case c.Op == operator.NotNull:
		return []Reading{{Constraint: ast.Constraint{Op: c.Op}, Shown: "is known"}}
	case c.Value == "":
		return nil
	case s.Type.Kind.IsCollection() || s.Type.Kind == schema.Interval:
		found = Subject{s.Type.Elem, s.Units}.members(c)
	case datatype.IsFrame(s.Type):
		found = Subject{s.Type.Fields[0].Type, ""}.members(c)
	default:
		found = slices.Concat(s.recent(c), s.between(c), s.single(c))
		if list := s.list(c); s.Type.Kind == schema.String {
			found = append(list, found...)
		} else {
			found = append(found, list...)
		}
	}
	for i := range found {
		found[i].Constraint.Red = c.Red
		if c.Red {
			found[i].Shown += ", or unknown"
		}
	}
	return found
}

// Of is the reading of one operator and one value from the data.
func (s Subject) Of(op operator.Comparison, v schema.Value) Reading {
	if s.Type.Kind.IsCollection() && !v.Kind().IsCollection() {
		s, op = s.Element(), cmp.Or(memberOperators[op], op)
	}
	return s.reading(cmp.Or(op, operator.Equal), v, s.Show(v))
}

// Element is the subject itself or, if it is a collection, one of its elements.
func (s Subject) Element() Subject {
	if s.Type.Kind.IsCollection() {
		s.Type = s.Type.Elem
	}
	return s
}

// Show writes a value with its units.
func (s Subject) Show(v schema.Value) string {
	if v.Kind() == schema.String && (v.Text() == "" || v.Text() != strings.TrimSpace(v.Text())) {
		return expr.Quote(v.Text())
	}
	return strings.TrimSuffix(valuetext.Show(s.typeOf(v), v)+" "+s.Units, " ")
}

func (s Subject) reading(op operator.Comparison, v schema.Value, shown string) Reading {
	values := v.Items()
	if v.Kind() < schema.Set {
		values = []schema.Value{v}
	}
	literal, _ := expr.Literal(s.typeOf(v), v) // where there is none, the checker refuses the constraint
	if s.Type.Kind.IsNumber() {
		shown = words.Bounds(op, shown)
	}
	return Reading{ast.Constraint{Op: op, Expr: literal}, Operator(op) + " " + shown, values}
}

// typeOf gives the type of a value read for the subject, which may be a float for an int or a set of them.
func (s Subject) typeOf(v schema.Value) *schema.Type {
	switch v.Kind() {
	case schema.Int:
		return schema.IntType
	case schema.Float:
		return schema.FloatType
	case schema.DateTime:
		return schema.DateTimeType
	case schema.Set, schema.Interval:
		if len(v.Items()) > 0 {
			return schema.Of(v.Kind(), s.typeOf(v.Items()[0]))
		}
	default:
	}
	return s.Type
}

var operatorWords = map[operator.Comparison]string{
	operator.In:            "in",
	operator.NotIn:         "not in",
	operator.Has:           "includes",
	operator.HasNot:        "lacks",
	operator.Contains:      "contains",
	operator.NotContains:   "does not contain",
	operator.Within:        "within",
	operator.StartsWith:    "starts with",
	operator.NotStartsWith: "does not start with",
	operator.EndsWith:      "ends with",
	operator.NotEndsWith:   "does not end with",
	operator.Matches:       "matches",
	operator.NotMatches:    "does not match",
}

// Operator is how an offer writes an operator: in words, unless everyone knows its symbol.
func Operator(op operator.Comparison) string { return cmp.Or(operatorWords[op], string(op)) }

// extents reads one value.
func (s Subject) extents(text string) []extent {
	var v schema.Value
	var ok bool
	switch s.Type.Kind {
	case schema.Int, schema.Float:
		v, ok = readNumber(text, s.Units)
	case schema.Duration:
		v, ok = readDuration(text)
	case schema.String:
		v, ok = schema.NewString(Unquote(text)), true
	case schema.Categorical:
		v, ok = s.category(Unquote(text))
	case schema.Date, schema.DateTime:
		var found []extent
		for _, p := range readPeriods(text) {
			found = append(found, p.extent(s.Type.Kind))
		}
		return found
	default:
		parsed, err := valuetext.Parse(s.Type, text)
		v, ok = parsed, err == nil && !parsed.IsNull()
	}
	if !ok {
		return nil
	}
	return []extent{point(v, s.Show(v))}
}

// category finds a categorical value by its name, or by the start of only one.
func (s Subject) category(text string) (schema.Value, bool) {
	if v, ok := s.Type.CategoryNamed(text); ok {
		return v, true
	}
	names := slices.DeleteFunc(datatype.CategoryNames(s.Type), func(name string) bool {
		return !strings.HasPrefix(strings.ToLower(name), strings.ToLower(text))
	})
	if len(names) != 1 {
		return schema.Value{}, false
	}
	return s.Type.CategoryNamed(names[0])
}

// IsQuoted reports whether a text is in quotes, which makes it one string whatever it holds.
func IsQuoted(text string) bool { return Unquote(text) != text }

// Unquote returns the string that a text in quotes stands for, and any other text as it is.
func Unquote(text string) string {
	if len(text) < 2 || text[0] != text[len(text)-1] || text[0] != '\'' && text[0] != '"' || len(outside(text)) > 0 {
		return text
	}
	if node, err := expr.Compile(text, expr.Scope{}); err == nil && node.Value.Kind() == schema.String {
		return node.Value.Text()
	}
	return text[1 : len(text)-1]
}

var singleOperators = map[operator.Comparison]operator.Comparison{
	"": operator.Equal, operator.In: operator.Equal, operator.NotIn: operator.NotEqual,
}

func (s Subject) single(c Comparison) []Reading {
	if strings.ContainsAny(c.Value, "\n\r\t") {
		return nil
	}
	var found []Reading
	op := cmp.Or(singleOperators[c.Op], c.Op)
	for _, e := range s.extents(c.Value) {
		if e.isPoint() {
			found = append(found, s.reading(op, e.low, e.shown))
		} else if r, ok := s.against(op, e); ok {
			found = append(found, r)
		}
	}
	return found
}

// against compares with a whole period: after 1011 means after its end.
func (s Subject) against(op operator.Comparison, e extent) (Reading, bool) {
	bound := e.low
	switch op {
	case operator.Equal:
		return s.interval(operator.In, e, e, e.shown), true
	case operator.NotEqual:
		return s.interval(operator.NotIn, e, e, e.shown), true
	case operator.Less, operator.AtLeast:
	case operator.More, operator.AtMost:
		bound = e.high
		if e.openHigh && op == operator.More {
			op = operator.AtLeast
		} else if e.openHigh {
			op = operator.Less
		}
	default:
		return Reading{}, false
	}
	return s.reading(op, bound, s.Show(bound)), true
}

func (s Subject) interval(op operator.Comparison, from, to extent, shown string) Reading {
	if schema.Compare(alike(to.low, from.low), alike(from.low, to.low)) < 0 {
		from, to = to, from
	}
	open := schema.Closed
	if to.openHigh {
		open = schema.OpenHigh
	}
	return s.reading(op, schema.NewInterval(alike(from.low, to.high), alike(to.high, from.low), open), shown)
}

// alike widens a value to the kind of another: an int to a float, a date to a datetime.
func alike(v, other schema.Value) schema.Value {
	switch {
	case v.Kind() == schema.Int && other.Kind() == schema.Float:
		return schema.NewFloat(v.Float())
	case v.Kind() == schema.Date && other.Kind() == schema.DateTime:
		return calendar.NewMoment(schema.DateTime, datatype.Micros(v))
	}
	return v
}

var memberOperators = map[operator.Comparison]operator.Comparison{
	"":                   operator.Has,
	operator.Equal:       operator.Has,
	operator.Has:         operator.Has,
	operator.Contains:    operator.Has,
	operator.NotEqual:    operator.HasNot,
	operator.HasNot:      operator.HasNot,
	operator.NotContains: operator.HasNot,
}

// members reads one value that a collection or a time frame holds or lacks. The subject is its element.
func (s Subject) members(c Comparison) []Reading {
	var found []Reading
	if memberOperators[c.Op] == "" || strings.ContainsAny(c.Value, "\n\r\t") {
		return nil
	}
	for _, e := range s.extents(c.Value) {
		if e.isPoint() {
			found = append(found, s.reading(memberOperators[c.Op], e.low, e.shown))
		}
	}
	return found
}

// recent reads "last 30 days".
func (s Subject) recent(c Comparison) []Reading {
	length, found := strings.CutPrefix(strings.TrimPrefix(c.Value, "the "), "last ")
	if !found || setOperators[c.Op] == "" || s.Type.Kind != schema.Date && s.Type.Kind != schema.DateTime {
		return nil
	}
	v, ok := readDuration(length)
	if !ok {
		v, ok = readDuration("1" + length)
		if !ok {
			return nil
		}
	}
	op := setOperators[c.Op]
	span := "[now() - " + Subject{Type: schema.DurationType}.Of(op, v).Constraint.Expr + " .. now()]"
	shown := Operator(op) + " the last " + valuetext.Show(schema.DurationType, v)
	return []Reading{{Constraint: ast.Constraint{Op: op, Expr: span}, Shown: shown}}
}

// Range is the reading of the values between two ends, of which a null one is unbounded.
func (s Subject) Range(low, high schema.Value, open schema.Openness) Reading {
	switch {
	case low.IsNull() && high.IsNull():
		return s.Read(Comparison{Op: operator.IsNull})[0]
	case schema.Equal(low, high):
		return s.Of(operator.Equal, low)
	case high.IsNull() && open&schema.OpenLow != 0:
		return s.Of(operator.More, low)
	case high.IsNull():
		return s.Of(operator.AtLeast, low)
	case low.IsNull() && open&schema.OpenHigh != 0:
		return s.Of(operator.Less, high)
	case low.IsNull():
		return s.Of(operator.AtMost, high)
	}
	return s.Of(operator.In, schema.NewInterval(low, high, open))
}
