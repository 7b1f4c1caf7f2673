package expr

import (
	"fmt"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/schema"
)

func presentSQL(items string) string { return sqlform.Fill("filter($1, #x -> #x IS NOT NULL)", items) }

// CollectionSQL is schema.NewCollection of an array.
func CollectionSQL(t *schema.Type, items string) string {
	switch t.Kind {
	case schema.Set:
		return sortSQL(t.Elem, "array_distinct("+presentSQL(items)+")")
	case schema.Bag:
		return sortSQL(t.Elem, presentSQL(items))
	}
	return items
}

// sortSQL puts an array without nulls in the order of schema.Compare.
func sortSQL(elem *schema.Type, items string) string {
	if elem.Kind < schema.Composite && elem.Kind != schema.Float {
		return sqlform.Call("array_sort", items)
	}
	return sqlform.Call("array_sort", items, "(a0, b0) -> "+compareSQL(elem, "a0", "b0"))
}

// compareSQL is schema.Compare. Trino's own order puts NaN last, and fails on a row that holds a null.
func compareSQL(t *schema.Type, a, b string) string {
	order := "IF($1 < $2, -1, 1)"
	switch fields := sqltext.Fields(t); {
	case t.Kind == schema.Float:
		order = "IF($1 < $2 OR is_nan($1), -1, 1)"
	case t.Kind.IsCollection():
		order = "coalesce(element_at(filter(zip_with($1, $2, (a0, b0) -> " + compareSQL(t.Elem, "a0", "b0") +
			"), #c -> #c <> 0), 1), IF(cardinality($1) < cardinality($2), -1, 1))"
	case fields != nil:
		var each []string
		for i, field := range fields {
			each = append(each, "nullif("+compareSQL(field.Type, sqlform.Field("$1", i), sqlform.Field("$2", i))+", 0)")
		}
		order = sqlform.Call("coalesce", append(each, "0")...)
	}
	return sqlform.Fill("CASE WHEN $1 IS NOT DISTINCT FROM $2 THEN 0 WHEN $1 IS NULL THEN -1 WHEN $2 IS NULL THEN 1 "+
		"ELSE "+order+" END", a, b)
}

func timesSQL(items, wanted string) string {
	return sqlform.Fill("cardinality(filter($1, #x -> #x IS NOT DISTINCT FROM $2))", items, wanted)
}

// mergeSQL is merge. keep is a template of a tally.
func mergeSQL(t *schema.Type, a, b, keep string) string {
	all := sortSQL(t.Elem, sqlform.Fill("array_distinct(concat($1, $2))", a, b))
	kept := func(item string) string { return sqlform.Fill(keep, timesSQL(a, item), timesSQL(b, item)) }
	if t.Kind == schema.Set {
		isKept := func(item string) string { return kept(item) + " > 0" }
		return sqlform.Call("filter", all, sqlform.Lambda(isKept, a, b))
	}
	repeated := func(item string) string {
		return sqlform.Fill("repeat($1, CAST(greatest($2, 0) AS integer))", item, kept(item))
	}
	return "flatten(" + sqlform.Call("transform", all, sqlform.Lambda(repeated, a, b)) + ")"
}

func mergingSQL(keep string) lowering {
	return func(c *sqlCall) string {
		return c.both(func(a, b string) string { return mergeSQL(c.result, a, b, keep) })
	}
}

func unionSQL(c *sqlCall) string { return CollectionSQL(c.result, c.fill("flatten($1)")) }

func intersectionSQL(c *sqlCall) string {
	return sqlform.Let(c.args[0].SQL, func(members string) string {
		return sqlform.Call("reduce", members, sqlform.Fill("coalesce(element_at($1, 1), ARRAY[])", members),
			"(s0, m0) -> "+mergeSQL(c.result, "s0", "m0", "least($1, $2)"), "s0 -> s0")
	})
}

func multiplicitySQL(c *sqlCall) string { return c.known(timesSQL) }

func distinctSQL(c *sqlCall) string {
	return "cardinality(array_distinct(" + presentSQL(c.args[0].SQL) + "))"
}

func collectSQL(c *sqlCall) string { return CollectionSQL(c.result, c.args[0].SQL) }

// sortedSQL is order.sorted.
func (o order) sortedSQL(elem *schema.Type, items string) string {
	if o(count(0), count(1)) > 0 {
		return sqlform.Call("reverse", sortSQL(elem, presentSQL(items)))
	}
	return sortSQL(elem, presentSQL(items))
}

func (o order) bestSQL(c *sqlCall) string {
	return "element_at(" + o.sortedSQL(c.result, c.args[0].SQL) + ", 1)"
}

func (o order) bestFewSQL(c *sqlCall) string {
	few := sqlform.Fill("slice($1, 1, greatest($2, 0))", o.sortedSQL(c.elem(), c.args[0].SQL), c.args[1].SQL)
	return CollectionSQL(c.result, few)
}

func (o order) bestArgumentSQL(c *sqlCall) string {
	return sqlform.Let(sqlform.Array(c.texts()...), func(all string) string {
		return sqlform.Fill("IF(none_match($1, #x -> #x IS NULL), element_at($2, 1))", all, o.sortedSQL(c.result, all))
	})
}

func (o order) sortListSQL(c *sqlCall) string {
	return sqlform.Let(c.args[0].SQL, func(list string) string {
		return sqlform.Fill("concat($2, filter($1, #x -> #x IS NULL))", list, o.sortedSQL(c.elem(), list))
	})
}

// stepsSQL is steps.all, as an array.
func stepsSQL(c *sqlCall) string {
	t := c.elem()
	return sqlform.Let(c.args[0].SQL, func(interval string) string {
		if t.Kind == schema.Categorical {
			inside := func(v string) string { return insideSQL(v, Operand{SQL: interval}) }
			return sqlform.If(sqlform.Known(interval),
				sqlform.Call("filter", categoriesSQL(t), sqlform.Lambda(inside, interval)))
		}
		stride := stepsOf(t, null).stride
		first := fmt.Sprintf("(%s + %s[3] %% 2 * %d)", placeSQL(t, sqlform.Field(interval, 0)), interval, stride)
		last := fmt.Sprintf("(%s - %s[3] / 2)", placeSQL(t, sqlform.Field(interval, 1)), interval)
		// One call of sequence gives 10,000 numbers at most.
		places := sqlform.Fill(fmt.Sprintf("IF($1 > $2, ARRAY[], flatten(transform(sequence($1, $2, %d), "+
			"#s -> sequence(#s, #s + least($2 - #s, %d), %d))))", 10_000*stride, 9_999*stride, stride), first, last)
		atPlace := func(n string) string { return atPlaceSQL(t, n) }
		return sqlform.Call("transform", places, sqlform.Lambda(atPlace, places))
	})
}

// partsSQL is parts. Each element is added to every part so far, or not.
const partsSQL = "IF(cardinality($1) > 0, reduce($1, ARRAY[slice($1, 1, 0)], " +
	"(#s, #x) -> array_distinct(concat(#s, transform(#s, #p -> concat(#p, ARRAY[#x])))), #s -> #s))"
