package expr

import (
	"fmt"
	"strconv"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/operator"
	"striate/schema"
)

// intSQL writes a number that meets a bigint, to which SQL widens it.
func intSQL(n int64) string {
	if n < 0 {
		return "(" + strconv.FormatInt(n, 10) + ")"
	}
	return strconv.FormatInt(n, 10)
}

// arithmetic makes a lowering of an operation that gives null if it overflows a whole number.
func arithmetic(template string) lowering {
	return func(c *sqlCall) string {
		if c.kind() == schema.Float {
			return c.fill("(" + template + ")")
		}
		return c.fill("try(" + template + ")")
	}
}

// wholeSQL is wholeFromFloat.
func wholeSQL(f string) string {
	return sqlform.Fill("IF($1 >= -9223372036854775808e0 AND $1 < 9223372036854775808e0, CAST($1 AS bigint))", f)
}

func roundingSQL(function string) lowering {
	return ofFirst(func(f string) string { return wholeSQL(sqlform.Call(function, f)) })
}

// isExactSQL is exactInt's test of $2.
const isExactSQL = "$2 = truncate($2) AND abs($2) < 9007199254740992e0"

func multiplySQL(c *sqlCall) string {
	if c.kind() != schema.Duration {
		return arithmetic("$1 * $2")(c)
	}
	return c.both(scaleSQL)
}

func scaleSQL(duration, by string) string {
	return sqlform.Fill("IF("+isExactSQL+", try($1 * CAST($2 AS bigint)), $3)", duration, by,
		wholeSQL(sqlform.Fill("round($1 * $2)", duration, by)))
}

func divideSQL(c *sqlCall) string {
	switch {
	case c.result.Kind == schema.Float:
		return c.fill("(CAST($1 AS double) / nullif($2, 0))")
	case c.kind() == schema.Int:
		return c.fill("IF($2 = -1, try(-$1), $1 / nullif($2, 0))")
	}
	return c.both(func(a, b string) string {
		return sqlform.Fill("CASE WHEN $2 = -1 THEN try(-$1) WHEN "+isExactSQL+" AND try($1 % CAST($2 AS bigint)) = 0 "+
			"THEN try($1 / CAST($2 AS bigint)) ELSE $3 END", a, b, wholeSQL(sqlform.Fill("round($1 / $2)", a, b)))
	})
}

func roundToMultipleSQL(c *sqlCall) string {
	return c.both(func(v, step string) string {
		return "try(" + wholeSQL(sqlform.Fill("round($1 / $2)", v, step)) + " * " + step + ")"
	})
}

// wide holds any sum of bigints.
const wide = "decimal(38, 0)"

// totalSQL is total, of an array without nulls.
func totalSQL(t *schema.Type, items string) string {
	switch t.Kind {
	case schema.Null:
		return sqltext.Literal(t, null)
	case schema.Float:
		const taken = "(#s[1] + #x - #s[1])"
		return sqlform.Fill("reduce(array_sort($1), ROW(0e0, 0e0), "+
			"(#s, #x) -> ROW(#s[1] + #x, #s[2] + (#s[1] - (#s[1] + #x - "+taken+")) + (#x - "+taken+")), "+
			"#s -> IF(is_nan(#s[2]), #s[1], #s[1] + #s[2]))", items)
	}
	return "try_cast(" + wideSumSQL(items) + " AS bigint)"
}

func wideSumSQL(items string) string {
	return sqlform.Fill("reduce($1, CAST(0 AS "+wide+"), (#s, #x) -> #s + #x, #s -> #s)", items)
}

func sumSQL(c *sqlCall) string {
	items := c.args[0].SQL
	if c.kind() == schema.List {
		items = sqlform.Call("coalesce", presentSQL(items), "ARRAY[]")
	}
	return totalSQL(c.result, items)
}

func meanSQL(c *sqlCall) string {
	return sqlform.Let(presentSQL(c.args[0].SQL), func(items string) string {
		n := "nullif(cardinality(" + items + "), 0)"
		if c.result.Kind == schema.Float {
			return "(" + totalSQL(c.result, "CAST("+items+" AS array(double))") + " / " + n + ")"
		}
		each := func(item string) string { return placeSQL(c.result, item) }
		return wholeMeanSQL(c.result, wideSumSQL(sqlform.Call("transform", items, sqlform.Lambda(each, items))), n)
	})
}

// placeSQL gives the whole number that stands for a value in a mean, and atPlaceSQL the value of such a number.
func placeSQL(t *schema.Type, v string) string {
	switch t.Kind {
	case schema.Categorical:
		return sqlform.Call("array_position", categoriesSQL(t), v)
	case schema.Date:
		return daysSQL(v)
	case schema.DateTime:
		return microsSQL(t, v)
	}
	return v
}

func atPlaceSQL(t *schema.Type, place string) string {
	switch t.Kind {
	case schema.Categorical:
		return sqlform.Call("element_at", categoriesSQL(t), place)
	case schema.Date:
		return sqlform.Fill("date_add('day', $1, "+epochDate+")", place)
	case schema.DateTime:
		return momentSQL(t, place)
	}
	return place
}

func categoriesSQL(t *schema.Type) string {
	var values []string
	for _, n := range categoryOrder(t) {
		values = append(values, intSQL(n))
	}
	return "CAST(" + sqlform.Array(values...) + " AS array(bigint))"
}

func wholeMeanSQL(t *schema.Type, sum, n string) string {
	return atPlaceSQL(t, sqlform.Fill("CAST(($1 - ($1 % $2 + $2) % $2) / $2 AS bigint)", sum, n))
}

// AggregationSQL is an A3 operator in SQL, other than distinct. fold applies one of SQL's aggregate functions to an
// expression over the group's rows, and returns a column that holds the outcome. Null values are skipped.
func AggregationSQL(op operator.Aggregate, over Operand, fold func(function, of string) string) (Operand, error) {
	a, err := CompileAggregation(op, &Node{Type: over.Type})
	if err != nil {
		return Operand{}, err
	}
	v, out := over.SQL, Operand{Type: a.Type, Shapes: over.Shapes}
	isFloat := a.Type.Kind == schema.Float
	switch {
	case op == operator.Min && isFloat:
		out.SQL = fmt.Sprintf("IF(%s, nan(), %s)", fold("bool_or", "is_nan("+v+")"), fold("min", v))
	case op == operator.Min || op == operator.Max:
		out.SQL = fold(string(op), v)
	case op == operator.Sum && isFloat:
		out.SQL = floatSumSQL(v, fold)
	case op == operator.Sum:
		out.SQL = "try_cast(" + fold("sum", "CAST("+v+" AS "+wide+")") + " AS bigint)"
	case op == operator.Avg && isFloat:
		out.SQL = "(" + floatSumSQL("CAST("+v+" AS double)", fold) + " / " + fold("count", v) + ")"
	case op == operator.Avg:
		out.SQL = wholeMeanSQL(a.Type, fold("sum", "CAST("+placeSQL(a.Type, v)+" AS "+wide+")"), fold("count", v))
	default:
		over.Type = schema.Of(schema.Bag, over.Type)
		over.SQL = presentSQL(fold("array_agg", v))
		return Function{string(op), []*schema.Type{over.Type}, a.Type}.SQL([]Operand{over})
	}
	return out, nil
}

// floatSumSQL adds the whole parts, the next 16 bits and the rest apart. Those sums lose nothing, or next to nothing,
// so the total is rounded once, as floatSum's is, in whatever order the rows come.
func floatSumSQL(v string, fold func(function, of string) string) string {
	const coarse = "truncate($1 * 65536) / 65536"
	return sqlform.Fill("IF(is_finite($2), $1 + $2 + $3, $1)", fold("sum", "truncate("+v+")"),
		fold("sum", sqlform.Fill(coarse+" - truncate($1)", v)), fold("sum", sqlform.Fill("$1 - "+coarse, v)))
}
