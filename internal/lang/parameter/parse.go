// Package parameter reads a value for a named constant, and puts it in the constant's place.
package parameter

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
	"striate/schema"
)

const longestName = 32

// CheckName refuses a name that could not be typed in NAME=VALUE without quotes.
func CheckName(name string) error {
	first, _ := utf8.DecodeRuneInString(name)
	foreign := func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.Nd) && r != '_' && r != '-' }
	if !unicode.IsLetter(first) || strings.ContainsFunc(name, foreign) || utf8.RuneCountInString(name) > longestName {
		return fmt.Errorf("%s cannot name a parameter: use a letter, and then up to %d letters, digits, _ and -",
			safetext.Quote(name), longestName-1)
	}
	return nil
}

// Find returns the parameter with a name, or says which there are.
func Find(r *check.Report, name string) (*check.Parameter, error) {
	if p := r.Parameter(name); p != nil {
		return p, nil
	}
	var names []string
	for _, p := range r.Parameters {
		names = append(names, p.Name)
	}
	if names == nil {
		return nil, fmt.Errorf("there is no parameter %s: the pattern has none", safetext.Quote(name))
	}
	return nil, fmt.Errorf("there is no parameter %s among %s%s",
		safetext.Quote(name), strings.Join(names, ", "), nearmatch.Hint(name, names))
}

// Parse reads a value of a parameter's type, which is not an entity, as a graph folder spells it. The text is never
// read as an expression. A collection may also be its items, between commas as in CSV or on lines of their own.
func Parse(p *check.Parameter, text string) (schema.Value, error) {
	t := p.Constants[0].Type
	if !t.Kind.IsCollection() || strings.HasPrefix(text, "[") {
		return parseOne(p, t, text)
	}
	items, err := itemsOf(text)
	if err != nil {
		return schema.Value{}, err
	}
	values := make([]schema.Value, len(items))
	for i, item := range items {
		if values[i], err = parseOne(p, t.Elem, strings.TrimSpace(item)); err != nil {
			return schema.Value{}, fmt.Errorf("item %d: %w", i+1, err)
		}
	}
	return schema.NewCollection(t.Kind, values), nil
}

var errEmpty = errors.New("the value is empty")

func itemsOf(text string) ([]string, error) {
	switch text = strings.TrimSpace(text); {
	case text == "":
		return nil, errEmpty
	case strings.ContainsAny(text, "\r\n"):
		return strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' }), nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.TrimLeadingSpace = true
	items, err := reader.Read()
	if err != nil {
		return nil, errors.New(`write a list as a, b, "c, d" or as a JSON array`)
	}
	return items, nil
}

func parseOne(p *check.Parameter, t *schema.Type, text string) (schema.Value, error) {
	v, err := valuetext.Parse(t, text)
	switch {
	case err != nil:
		return v, err
	case !utf8.ValidString(text):
		return v, errors.New("the value is not UTF-8")
	case v.IsNull() || t.Kind.IsCollection() && len(v.Items()) == 0:
		return v, errEmpty
	case isNoValue(v) || slices.ContainsFunc(v.Items(), isNoValue):
		return v, fmt.Errorf("%s is not a value to compare with", safetext.Quote(text))
	case t.Kind == schema.DateTime && !strings.Contains(text, ":"):
		return momentOfDay(p, v)
	}
	return v, nil
}

func isNoValue(v schema.Value) bool {
	return v.IsNull() || v.Kind() == schema.Float && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0))
}

// momentOfDay takes a day with no time as the whole day: "≤" keeps all of it, and ">" none.
func momentOfDay(p *check.Parameter, midnight schema.Value) (schema.Value, error) {
	only := func(ops ...operator.Comparison) bool {
		return !slices.ContainsFunc(p.Constants, func(c check.Constant) bool { return !slices.Contains(ops, c.Op) })
	}
	switch {
	case only(operator.AtLeast, operator.Less):
		return midnight, nil
	case only(operator.AtMost, operator.More):
		return schema.NewWhole(schema.DateTime, midnight.Whole()+calendar.Day-1), nil
	}
	return midnight, fmt.Errorf("a day is not one moment: give a time too, as in %s",
		valuetext.Show(schema.DateTimeType, midnight))
}
