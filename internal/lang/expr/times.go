package expr

import (
	"math"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// parsing makes the form that reads a type from its spelling. Text that is not one gives null.
func parsing(t *schema.Type) formList {
	return unary("string → "+t.String(), func(text value) value {
		v, _ := valuetext.Parse(t, text.Text())
		return v
	})
}

func length(micros int64) value { return schema.NewWhole(schema.Duration, micros) }

// later is null outside the calendar. A sum that wraps around is far outside it too.
func later(moment, by value) value {
	return calendar.NewMoment(moment.Kind(), datatype.Micros(moment)+datatype.Micros(by))
}

func earlier(moment, by value) value { return later(moment, length(-datatype.Micros(by))) }

func elapsed(till, since value) value { return length(datatype.Micros(till) - datatype.Micros(since)) }

func calendarPart[Part ~int](part func(time.Time) Part) formList {
	return unary("date|datetime → int", func(v value) value { return count(int(part(v.Time()))) })
}

func inUnits(unit int64) func(value) value {
	return func(v value) value { return schema.NewFloat(float64(datatype.Micros(v)) / float64(unit)) }
}

func sinceEpoch(units string, unit int64) *entry {
	return define(units+"SinceEpoch", "The "+units+" since 1970-01-01.", nil,
		unary("date|datetime → float", inUnits(unit)).sqlBy(inUnitsSQL(unit)))
}

func durationUnit(name, units, note string, unit int64) *entry {
	return define(name, "A duration of that many "+name+", or a duration in "+name+"."+note, fixedUnits(units),
		unary("float → duration", func(v value) value { return multiply(length(unit), v) }).
			sqlBy(ofFirst(func(v string) string { return scaleSQL(intSQL(unit), v) })),
		unary("duration → float", inUnits(unit)).sqlBy(inUnitsSQL(unit)))
}

func hasNullEnd(frame value) bool { return frame.Items()[0].IsNull() || frame.Items()[1].IsNull() }

func frameDuration(frame value) value {
	if hasNullEnd(frame) {
		return null
	}
	return elapsed(frame.Items()[1], frame.Items()[0])
}

func overlap(frames []value) value {
	if len(frames) == 0 {
		return null
	}
	since, till := int64(math.MinInt64), int64(math.MaxInt64)
	for _, frame := range frames {
		if hasNullEnd(frame) {
			return null
		}
		since, till = max(since, datatype.Micros(frame.Items()[0])), min(till, datatype.Micros(frame.Items()[1]))
	}
	return length(max(till-since, 0))
}
