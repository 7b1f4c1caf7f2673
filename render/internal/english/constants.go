package english

import (
	"fmt"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/schema"
)

const empty = "empty"

// mostItems is how many items of a list are read out before the rest are counted.
const mostItems = 50

func (w wording) constant(t *schema.Type, v schema.Value) string {
	switch kind := v.Kind(); {
	case v.IsNull():
		return "unknown"
	case kind == schema.String:
		return expr.Quote(v.Text())
	case kind == schema.Duration:
		return duration(v)
	case kind.IsNumber() && w.amounts:
		return words.Grouped(valuetext.Spell(t, v))
	case kind.IsNumber():
		return valuetext.Spell(t, v)
	case kind.IsCollection() && len(v.Items()) == 0:
		return empty
	case kind.IsCollection():
		return "the " + kind.String() + " of " + words.List(w.items(t.Elem, v.Items()), "and")
	case kind == schema.Interval:
		return words.Join("the range between", words.List(w.items(t.Elem, v.Items()), "and"), exclusions[v.Openness()])
	}
	return valuetext.Show(t, v)
}

func (w wording) items(t *schema.Type, values []schema.Value) []string {
	var items []string
	for _, v := range values[:min(len(values), mostItems)] {
		items = append(items, w.constant(t, v))
	}
	if rest := len(values) - len(items); rest > 0 {
		items = append(items, words.Figure(rest)+" more")
	}
	return items
}

var timeUnits = []struct {
	noun   string
	length int64
}{
	{"year", calendar.Year}, {"month", calendar.Month}, {"day", calendar.Day},
	{"hour", calendar.Hour}, {"minute", calendar.Minute}, {"second", calendar.Second},
}

// duration says a length of time in the largest unit that measures it exactly.
func duration(v schema.Value) string {
	for _, unit := range timeUnits {
		if n := datatype.Micros(v) / unit.length; n != 0 && datatype.Micros(v)%unit.length == 0 {
			return fmt.Sprint(n, " ", counting(unit.noun, n == 1))
		}
	}
	if datatype.Micros(v) == 0 {
		return "zero"
	}
	return valuetext.Show(schema.DurationType, v)
}
