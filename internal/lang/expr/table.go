package expr

import (
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/text/unitext"
	"striate/schema"
)

// section is a part of the table, and of the reference that is generated from it.
type section struct {
	title   string
	entries []*entry
}

// table holds every operator and function of expressions. Those of constraints are in comparisons.
var table = []section{
	{"Operators", operators},
	{"Numbers", numberFunctions},
	{"Text", textFunctions},
	{"Dates and times", timeFunctions},
	{"Durations and frames", durationFunctions},
	{"Collections and intervals", collectionFunctions},
	{"Multivalued functions", multivaluedFunctions},
	{"Locations", locationFunctions},
}

var operators = []*entry{
	define("+", "Adds. A date plus a duration rounds down to a day.", sameUnits,
		unary("N → N", identity).sql("$1"),
		binary("N, N → N", add).sqlBy(arithmetic("$1 + $2")),
		binary("date, duration → date; datetime, duration → datetime", later).sqlBy(shiftSQL(1)),
		binary("duration, date → date; duration, datetime → datetime", swapped(later)).
			sqlBy(swappedSQL(shiftSQL(1)))),
	define("-", "Negates or subtracts. On sets and bags, the difference.", sameUnits,
		unary("N → N", negate).sqlBy(arithmetic("-$1")),
		binary("N, N → N", subtract).sqlBy(arithmetic("$1 - $2")),
		binary("date, duration → date; datetime, duration → datetime", earlier).sqlBy(shiftSQL(-1)),
		binary("datetime, datetime → duration", elapsed).sqlBy(elapsedSQL),
		merging(func(a, b int) int { return a - b }).sqlBy(mergingSQL("($1 - $2)"))),
	define("*", "Multiplies.", productUnits(1),
		binary("int, int → int; float, float → float; duration, float → duration", multiply).sqlBy(multiplySQL),
		binary("float, duration → duration", swapped(multiply)).sqlBy(swappedSQL(multiplySQL))),
	define("/", "Divides. An int by an int drops the fraction; division by zero is null.", productUnits(-1),
		binary("int, int → int; float, float → float; duration, float → duration; duration, duration → float", divide).
			sqlBy(divideSQL)),
	define("%", "The remainder, with the sign of the left side.", firstUnits,
		binary("int, int → int", remainder).sql("($1 % nullif($2, 0))")),
	define("∪", "Union. Bags add their counts.", sameUnits, merging(unite).sqlBy(mergingSQL("($1 + $2)"))),
	define("∩", "Intersection.", sameUnits, merging(intersect).sqlBy(mergingSQL("least($1, $2)"))),
	define("△", "What is on one side and not on the other.", sameUnits, merging(func(a, b int) int {
		return max(a-b, b-a)
	}).sqlBy(mergingSQL("abs($1 - $2)"))),
	define("‖", "Joins text or lists. A null element joins a list as any other does.", sameUnits,
		fallible("string, string → string", joinText).sql("normalize(concat($1, $2))"),
		fallible("list(T), list(T) → list(T)", func(args []value) (value, error) {
			return joinLists(args[0].Items(), args[1].Items())
		}).sql("concat($1, $2)"),
		seesNull("T, list(T) → list(T)", prependItem).sql("concat(ARRAY[$1], $2)"),
		seesNull("list(T), T → list(T)", appendItem).sql("concat($1, ARRAY[$2])")),
}

var numberFunctions = []*entry{
	define("trunc", "Drops the fraction.", firstUnits, unary("int → int", identity).sql("$1"),
		unary("float → int", rounding(math.Trunc)).sqlBy(roundingSQL("truncate"))),
	define("round", "The nearest int; halves go away from zero.", firstUnits, unary("int → int", identity).sql("$1"),
		unary("float → int", rounding(math.Round)).sqlBy(roundingSQL("round"))),
	define("mRound", "The nearest multiple of the second argument.", firstUnits,
		binary("float, int → int", roundToMultiple).sqlBy(roundToMultipleSQL)),
	define("abs", "The size without the sign.", firstUnits, unary("N → N", absolute).sqlBy(arithmetic("abs($1)"))),
}

var textFunctions = []*entry{
	define("length", "The number of code points.", nil,
		unary("string → int", func(v value) value { return count(utf8.RuneCountInString(v.Text())) }).
			sql("length($1)")),
	define("toLower", "The text in lower case.", nil,
		unary("string → string", func(v value) value { return schema.NewString(unitext.Lower(v.Text())) }).
			sqlBy(ofFirst(unitext.LowerSQL))),
	define("fold", "The text without case or accents, to compare names by. Other V1 tools lack it.", nil,
		unary("string → string", func(v value) value { return schema.NewString(unitext.Fold(v.Text())) }).
			sqlBy(ofFirst(unitext.FoldSQL))),
	define("id", "The entity's id, to pick out several by. Other V1 tools lack it.", nil,
		forms("→ string", form{isID: true})),
}

var timeFunctions = []*entry{
	define("now", "The time when the run began.", nil, forms("→ datetime", form{isNow: true})),
	define("date", "A date from YYYY-MM-DD, from a datetime, or from a year, month and day.", nil,
		parsing(schema.DateType).sqlBy(parseMomentSQL),
		unary("datetime → date", func(v value) value { return calendar.NewMoment(schema.Date, datatype.Micros(v)) }).
			sql("CAST($1 AS date)"),
		fallible("int, int, int → date", func(args []value) (value, error) {
			return calendar.NewDate(args[0].Whole(), args[1].Whole(), args[2].Whole()), nil
		}).sql(newDateSQL)),
	define("datetime", "A datetime from YYYY-MM-DDTHH:MM[:SS[.sss]].", nil,
		parsing(schema.DateTimeType).sqlBy(parseMomentSQL)),
	define("year", "The year.", nil, calendarPart(time.Time.Year).sql("year($1)")),
	define("month", "The month, 1 to 12.", nil, calendarPart(time.Time.Month).sql("month($1)")),
	define("day", "The day of the month, 1 to 31.", nil, calendarPart(time.Time.Day).sql("day($1)")),
	define("hour", "The hour, 0 to 23.", nil, calendarPart(time.Time.Hour).sql("hour(CAST($1 AS timestamp(6)))")),
	define("minute", "The minute, 0 to 59.", nil,
		calendarPart(time.Time.Minute).sql("minute(CAST($1 AS timestamp(6)))")),
	define("sec", "The second, 0 to 59.", nil, calendarPart(time.Time.Second).sql("second(CAST($1 AS timestamp(6)))")),
	sinceEpoch("years", calendar.Year),
	sinceEpoch("months", calendar.Month),
	sinceEpoch("weeks", calendar.Week),
	sinceEpoch("days", calendar.Day),
	sinceEpoch("hours", calendar.Hour),
	sinceEpoch("mins", calendar.Minute),
	define("span", "The time between two moments, never negative.", nil,
		binary("datetime, datetime → duration", func(a, b value) value { return absolute(elapsed(a, b)) }).
			sqlBy(spanSQL)),
}

var durationFunctions = []*entry{
	define("duration", "A duration from P1Y2M3W4DT5H6M7S, or a frame's till less its since.", nil,
		parsing(schema.DurationType).sqlBy(refused("read a duration from text that is not a constant")),
		unary("dateframe|datetimeframe → duration", frameDuration).sqlBy(frameDurationSQL)),
	durationUnit("years", "years", " A year is 365.24 days.", calendar.Year),
	durationUnit("months", "months", " A month is 30.4367 days.", calendar.Month),
	durationUnit("weeks", "weeks", "", calendar.Week),
	durationUnit("days", "days", "", calendar.Day),
	durationUnit("hours", "h", "", calendar.Hour),
	durationUnit("minutes", "min", "", calendar.Minute),
	durationUnit("seconds", "s", "", calendar.Second),
	define("overlap", "The time that all the frames share, never negative; null if there is no frame.", nil,
		fallible("dateframe|datetimeframe, C → duration", func(args []value) (value, error) {
			return overlap(args), nil
		}).sqlBy(overlapSQL),
		folding("set|bag(dateframe) → duration; set|bag(datetimeframe) → duration", overlap).sqlBy(overlapSQL)),
}

var collectionFunctions = []*entry{
	define("count", "The number of elements.", nil, folding("set|bag|list(T) → int", func(items []value) value {
		return count(len(items))
	}).sql("cardinality($1)")),
	define("distinct", "The number of distinct elements that are not null.", nil,
		folding("set|bag|list(T) → int", func(items []value) value { return distinct(present(items)) }).
			sqlBy(distinctSQL)),
	define("multiplicity", "How many times a value occurs.", nil,
		binary("bag|list(T), T → int", multiplicity).sqlBy(multiplicitySQL)),
	define("at", "The element at a place, counting from 1; null if there is none.", firstUnits,
		binary("list(T), int → T", elementAt).sql("element_at($1, IF($2 >= 1, $2))")),
	collecting(schema.Set),
	collecting(schema.Bag),
	collecting(schema.List),
	extreme("min", "smallest", ascending),
	extreme("max", "largest", descending),
	define("avg", "The mean, without nulls; null if nothing is left. A mean date or categorical value rounds down.",
		firstUnits,
		typed("set|bag|list(int) → float; set|bag|list(M) → M", func(b binding) evaluator {
			return func(args []value) (value, error) { return mean(b.result, present(args[0].Items())), nil }
		}).sqlBy(meanSQL)),
	define("sum", "The total, without nulls; zero if nothing is left, and for a null list.", firstUnits,
		typed("set|bag(N) → N", summing).sqlBy(sumSQL), forms("list(N) → N", form{build: summing}).sqlBy(sumSQL)),
	define("union", "The union of the sets or bags in a collection.", firstUnits,
		combining(unite).sqlBy(unionSQL)),
	define("intersection", "The intersection of the sets or bags in a collection.", firstUnits,
		combining(intersect).sqlBy(intersectionSQL)),
	define("sort", "The list from smallest to largest, with nulls last.", firstUnits, sorting(ascending)),
	define("invsort", "The list from largest to smallest, with nulls last.", firstUnits, sorting(descending)),
	define("low", "The lower end.", firstUnits, folding("interval(O) → O", func(ends []value) value {
		return ends[0]
	}).sql("$1[1]")),
	define("high", "The upper end.", firstUnits, folding("interval(O) → O", func(ends []value) value {
		return ends[1]
	}).sql("$1[2]")),
}

var multivaluedFunctions = []*entry{
	define("el", "Each distinct element in turn; none if the collection is empty or null.", firstUnits,
		fans("set|bag(T) → T", elements).sql("array_distinct($1)"),
		forms("interval(D) → D", form{fan: stepping}).sqlBy(stepsSQL)),
	define("subset", "Each subset in turn, the empty one and the whole included; none if the set is empty or null.",
		firstUnits,
		fans("set(T) → set(T)", parts).sql(partsSQL)),
	define("subbag", "Each distinct subbag in turn, the empty one and the whole included; "+
		"none if the bag is empty or null.", firstUnits,
		fans("bag(T) → bag(T)", parts).sql(partsSQL)),
}

var locationFunctions = []*entry{
	define("dist", "The great-circle distance in km between the nearest points of two locations.", fixedUnits("Km"),
		binary("location, location → float", distance).sqlBy(distanceSQL)),
	define("location", "A location from POINT(lon lat), CIRCLE(lon lat, km), ELLIPSE(lon lat, km, km, bearing), "+
		"POLYGON or MULTIPOLYGON text.", nil,
		parsing(schema.LocationType).sqlBy(refused("read a location from text that is not a constant"))),
	define("point", "The point at a longitude and latitude; null if they are out of range.", nil,
		binary("float, float → location", point).sqlBy(pointSQL)),
}

// lookup finds an operator by its symbol, or a function by its name in any case.
func lookup(name string) *entry { return entries[strings.ToLower(name)] }

var entries = func() map[string]*entry {
	byName := map[string]*entry{}
	for _, section := range table {
		for _, e := range section.entries {
			byName[strings.ToLower(e.name)] = e
		}
	}
	return byName
}()
