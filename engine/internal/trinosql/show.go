package trinosql

import (
	"fmt"

	cells "striate/internal/answer/cell"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/schema"
)

// shown is the cell as people read it, for a filter to look for words in. With grouped, numbers come a second time,
// with their thousands apart.
func (c cell) shown(grouped bool) string {
	join := func(write func(string) string) string {
		values := c.array()
		return sqlform.Call("array_join", sqlform.Call("transform", values, sqlform.Lambda(write, values)),
			sqltext.Text(cells.Separator))
	}
	plain := join(func(v string) string {
		return sqlform.Fill(`CASE WHEN $1 IS NULL THEN $3 WHEN trim($2) = '' OR $2 IN ($3, $4) `+
			`THEN concat('"', $2, '"') ELSE $2 END`, v, show(c.Type, v),
			sqltext.Text(cells.Null), sqltext.Text(cells.Empty))
	})
	if !grouped || !c.Type.Kind.IsNumber() {
		return plain
	}
	return sqlform.Call("concat", plain, "chr(10)", join(func(v string) string {
		return sqlform.Fill(`IF(regexp_like($1, '\A-?\d{5}'), concat(regexp_replace(split_part($1, '.', 1), $2, $3), `+
			`coalesce(regexp_extract($1, '\..*'), '')), $1)`, show(c.Type, v), `'(\d)(?=(?:\d{3})+\z)'`, "'$1,'")
	}))
}

// show is valuetext.Show of a value that is not null.
func show(t *schema.Type, v string) string {
	switch t.Kind {
	case schema.String:
		return v
	case schema.Float:
		return spellFloat(sqlform.Fill("CASE WHEN NOT is_finite($1) OR CAST(format('%.14e', $1) AS double) = $1 "+
			"THEN $1 ELSE CAST(format(IF(abs($1) >= 1, '%.5f', '%.5e'), $1) AS double) END", v))
	case schema.DateTime:
		return `regexp_replace(CAST(` + v + ` AS varchar), ':00\.0+\z|\.?0+\z')`
	case schema.Duration:
		return showDuration(v)
	case schema.Categorical:
		return expr.CategoryNameSQL(t, v)
	case schema.Composite:
		return showComposite(t, v)
	case schema.Location:
		return sqlform.Fill("coalesce($1[3], concat('POINT(', $2, ' ', $3, ')'))", v,
			spellFloat(sqlform.Field(v, 0)), spellFloat(sqlform.Field(v, 1)))
	case schema.Interval:
		return sqlform.Fill("concat(IF($1[3] % 2 = 0, '[', '('), $2, ' .. ', $3, IF($1[3] < 2, ']', ')'))", v,
			showInner(t.Elem, sqlform.Field(v, 0)), showInner(t.Elem, sqlform.Field(v, 1)))
	case schema.Set, schema.Bag, schema.List:
		brackets := map[schema.Kind]string{schema.Set: "{}", schema.Bag: "[]", schema.List: "()"}[t.Kind]
		each := func(item string) string { return showInner(t.Elem, item) }
		items := sqlform.Call("transform", v, sqlform.Lambda(each, v))
		return fmt.Sprintf("concat('%c', array_join(%s, ', '), '%c')", brackets[0], items, brackets[1])
	}
	return "CAST(" + v + " AS varchar)"
}

func showInner(t *schema.Type, v string) string {
	shown := show(t, v)
	if t.Kind == schema.String {
		shown = sqlform.Fill(`IF($1 IN ('', 'null') OR strpos($1, ',') > 0, concat('"', $1, '"'), $1)`, v)
	}
	return sqlform.Call("IF", v+" IS NULL", "'null'", shown)
}

func spellFloat(f string) string {
	return sqlform.Fill(`CASE WHEN is_nan($1) THEN 'NaN' WHEN is_infinite($1) THEN IF($1 > 0, '+INF', '-INF') `+
		`WHEN $1 <> 0 AND (abs($1) < 1e-6 OR abs($1) >= 1e21) THEN regexp_replace(format('%.14e', $1), '\.?0+e', 'e') `+
		`WHEN abs($1) >= 1e16 THEN format('%.0f', $1) `+
		`ELSE regexp_replace(CAST(CAST($1 AS decimal(38, 22)) AS varchar), '\.?0+\z') END`, f)
}

func showDuration(v string) string {
	part := func(amount, unit string) string {
		return fmt.Sprintf("IF(%s > 0, CAST(%[1]s AS varchar) || '%s ', '')", amount, unit)
	}
	rest := func(of, in int64) string { return fmt.Sprintf("abs($1 %% %d) / %d", of, in) }
	seconds := fmt.Sprintf(`IF($1 %% %d <> 0 OR $1 = 0, regexp_replace(format('%%.6f', abs($1 %% %[1]d) / 1e6), `+
		`'\.?0+\z') || 's', '')`, calendar.Minute)
	parts := sqlform.Call("concat", "IF($1 < 0, '-', '')", part(fmt.Sprintf("abs($1 / %d)", calendar.Day), "d"),
		part(rest(calendar.Day, calendar.Hour), "h"), part(rest(calendar.Hour, calendar.Minute), "min"), seconds)
	whole := func(unit int64, name string) string {
		return fmt.Sprintf(" WHEN $1 <> 0 AND $1 %% %d = 0 THEN CAST($1 / %[1]d AS varchar) || '%s'", unit, name)
	}
	return sqlform.Fill("CASE"+whole(calendar.Year, "y")+whole(calendar.Month, "mo")+" ELSE rtrim("+parts+") END", v)
}

func showComposite(t *schema.Type, v string) string {
	if datatype.IsFrame(t) {
		end := func(i int) string { return showInner(t.Fields[i].Type, sqlform.Field(v, i)) }
		return sqlform.Call("concat", end(0), "' .. '", end(1))
	}
	var bare, labelled []string
	allText := true
	for i, field := range t.Fields {
		part := sqlform.Field(v, i)
		allText, bare = allText && field.Type.Kind == schema.String, append(bare, part)
		labelled = append(labelled, sqlform.If(sqlform.Known(part), "trim("+sqlform.Call("concat",
			sqltext.Text(field.Label()+": "), showInner(field.Type, part), sqltext.Text(" "+field.Units))+")"))
	}
	if allText {
		return sqlform.Call("array_join", sqlform.Array(bare...), "' '")
	}
	return "concat('(', array_join(" + sqlform.Array(labelled...) + ", ', '), ')')"
}
