package existing

import (
	"fmt"
	"regexp"
	"strings"

	"striate/internal/cluster/sqltext"
	"striate/internal/lang/datatype"
	"striate/internal/load/infer"
	"striate/schema"
)

// column is a column of a table, or any other expression over its rows.
type column struct {
	name  string
	sql   string       // gives the SQL type of of
	of    *schema.Type // nil if the graph has no type for it
	exact string       // gives it as text, where a cast of sql would lose digits or words
}

// wholeDecimal is one that a bigint holds.
var wholeDecimal = regexp.MustCompile(`^decimal\((\d|1[0-8]), ?0\)$`)

func newColumn(name, sqlType string) column {
	c := column{name: name}
	c.sql, c.of = convert(sqltext.Name(name), sqlType)
	if strings.HasPrefix(sqlType, "decimal") && c.of.Kind == schema.Float || sqlType == "boolean" {
		c.exact = "CAST(" + sqltext.Name(name) + " AS varchar)"
	}
	return c
}

// convert leaves a column bare wherever it can, so that the cluster can skip files and partitions by its values.
func convert(sql, sqlType string) (string, *schema.Type) {
	base, inner, _ := strings.Cut(sqlType, "(")
	var of *schema.Type
	switch base {
	case "boolean":
		return "CASE " + sql + " WHEN false THEN BIGINT '1' WHEN true THEN BIGINT '2' END", infer.Boolean
	case "array":
		each, element := convert("x", strings.TrimSuffix(inner, ")"))
		if element == nil || element.Elem != nil {
			return "", nil
		}
		return fmt.Sprintf("transform(%s, x -> %s)", sql, each), schema.Of(schema.List, element)
	case "char":
		return "rtrim(CAST(" + sql + " AS varchar))", schema.StringType
	case "tinyint", "smallint", "integer", "bigint":
		of = schema.IntType
	case "real": // by way of its digits, or 0.1 would become 0.10000000149
		sql, of = "CAST("+sql+" AS varchar)", schema.FloatType
	case "double", "decimal":
		of = schema.FloatType
		if wholeDecimal.MatchString(sqlType) {
			of = schema.IntType
		}
	case "varchar", "uuid", "ipaddress", "time":
		of = schema.StringType
	case "date":
		of = schema.DateType
	case "timestamp":
		if of = schema.DateTimeType; strings.HasSuffix(sqlType, "with time zone") {
			sql = "at_timezone(" + sql + ", 'UTC')"
		}
	default:
		return "", nil
	}
	if sqlType != sqltext.Type(of) {
		sql = "CAST(" + sql + " AS " + sqltext.Type(of) + ")"
	}
	return sql, of
}

func constant(text string) column {
	return column{sql: sqltext.Literal(schema.StringType, schema.NewString(text)), of: schema.StringType}
}

// text gives the column as an id, or as the import screen shows it.
func (c column) text() string {
	switch {
	case c.exact != "":
		return c.exact
	case c.of == nil:
		return "CAST(NULL AS varchar)"
	case c.of.Kind == schema.String:
		return c.sql
	case c.of.Elem != nil:
		return "json_format(CAST(CAST(" + c.sql + " AS array(varchar)) AS json))"
	}
	return "CAST(" + c.sql + " AS varchar)"
}

func (c column) isWhole() bool { return c.of == schema.IntType }

// as reads the column as another type, if no value can change on the way. Text that is no number or date then fails
// the query that reads it, and is never taken for null.
func (c column) as(t *schema.Type) (_ column, ok bool) {
	switch from := c.of; {
	case t == nil || datatype.Same(from, t), t.Kind == schema.List && t.Elem == nil && from.Kind == schema.List:
		return c, true
	case t.Kind == schema.String && from.Elem == nil:
		c.sql = c.text()
	case t.Kind == schema.Set && from.Kind == schema.List && (t.Elem == nil || datatype.Same(t.Elem, from.Elem)):
		c.sql, t = "array_sort(array_distinct(filter("+c.sql+", x -> x IS NOT NULL)))", schema.Of(schema.Set, from.Elem)
	case from.Kind == schema.String && (t.Kind.IsNumber() || t.Kind == schema.Date || t.Kind == schema.DateTime):
		c.sql = "CAST(nullif(trim(" + c.sql + "), '') AS " + sqltext.Type(t) + ")"
	case from.Kind == schema.Int && t.Kind == schema.Float, from.Kind == schema.Date && t.Kind == schema.DateTime:
		c.sql = "CAST(" + c.sql + " AS " + sqltext.Type(t) + ")"
	default:
		return c, false
	}
	c.of, c.exact = t, ""
	return c, true
}
