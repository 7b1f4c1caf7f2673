package expr

import (
	"fmt"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/schema"
)

const epochDate = "DATE '1970-01-01'"

// The first and last microseconds of the calendar.
var (
	firstMicro = datatype.Micros(calendar.NewDate(1, 1, 1))
	lastMicro  = datatype.Micros(calendar.NewDate(9999, 12, 31)) + calendar.Day - 1
)

func daysSQL(date string) string { return sqlform.Call("date_diff", "'day'", epochDate, date) }

// microsSQL is Value.Micros. Trino's own arithmetic stops at milliseconds, so the digits past them are read as text.
func microsSQL(t *schema.Type, v string) string {
	switch t.Kind {
	case schema.Date:
		return fmt.Sprintf("(%s * %d)", daysSQL(v), calendar.Day)
	case schema.DateTime:
		return sqlform.Fill("(date_diff('millisecond', TIMESTAMP '1970-01-01 00:00:00', $1) * 1000 + "+
			"IF($1 = date_trunc('millisecond', $1), 0, CAST(substr(CAST($1 AS varchar), -3) AS bigint)))", v)
	}
	return v
}

// momentSQL is calendar.NewMoment. Days are added apart, since date_add takes no more than 32 bits.
func momentSQL(t *schema.Type, micros string) string {
	since := "($1 - " + intSQL(firstMicro) + ")"
	start := "DATE '0001-01-01'"
	if t.Kind == schema.DateTime {
		start = fmt.Sprintf("date_add('millisecond', %s %% %d / 1000, "+
			"CAST('0001-01-01 00:00:00.000' || lpad(CAST(%[1]s %% 1000 AS varchar), 3, '0') AS timestamp(6)))",
			since, calendar.Day)
	}
	return sqlform.Fill(fmt.Sprintf("IF($1 BETWEEN %d AND %d, date_add('day', %s / %d, %s))",
		firstMicro, lastMicro, since, calendar.Day, start), micros)
}

// shiftSQL makes the lowering of later, or with a sign of -1 of earlier.
func shiftSQL(sign int64) lowering {
	return func(c *sqlCall) string {
		t, moment, by := c.args[0].Type, c.args[0].SQL, c.args[1]
		n, span := sign*by.Value.Whole(), lastMicro-firstMicro
		if by.Value.IsNull() || n%1000 != 0 || n <= -span || n >= span {
			symbol := map[int64]string{1: " + ", -1: " - "}[sign]
			return momentSQL(t, "try("+microsSQL(t, moment)+symbol+by.SQL+")")
		}
		return fixedShiftSQL(t, moment, n)
	}
}

func fixedShiftSQL(t *schema.Type, moment string, micros int64) string {
	rest := (micros%calendar.Day + calendar.Day) % calendar.Day
	days := micros - rest
	shifted := fmt.Sprintf("date_add('day', %d, $1)", days/calendar.Day)
	if t.Kind == schema.Date {
		micros = days
	} else if rest != 0 {
		shifted = fmt.Sprintf("date_add('millisecond', %d, %s)", rest/1000, shifted)
	}
	inCalendar := "$1 <= " + sqltext.Literal(t, calendar.NewMoment(t.Kind, lastMicro-micros))
	if micros < 0 {
		inCalendar = "$1 >= " + sqltext.Literal(t, calendar.NewMoment(t.Kind, firstMicro-micros))
	}
	return sqlform.Fill(sqlform.If(inCalendar, shifted), moment)
}

func betweenSQL(t *schema.Type, till, since string) string {
	return "(" + microsSQL(t, till) + " - " + microsSQL(t, since) + ")"
}

func elapsedSQL(c *sqlCall) string { return betweenSQL(c.args[0].Type, c.args[0].SQL, c.args[1].SQL) }

func spanSQL(c *sqlCall) string { return sqlform.Call("abs", elapsedSQL(c)) }

func inUnitsSQL(unit int64) lowering {
	return func(c *sqlCall) string {
		return fmt.Sprintf("(%s / %de0)", microsSQL(c.args[0].Type, c.args[0].SQL), unit)
	}
}

func frameDurationSQL(c *sqlCall) string {
	return sqlform.Let(c.args[0].SQL, func(frame string) string {
		return betweenSQL(c.args[0].Type.Fields[0].Type, sqlform.Field(frame, 1), sqlform.Field(frame, 0))
	})
}

// overlapSQL counts on array_min and array_max to give null for no element or a null one.
func overlapSQL(c *sqlCall) string {
	frame, frames := c.elem(), c.args[0].SQL
	if frame == nil {
		frame, frames = c.args[0].Type, sqlform.Array(c.texts()...)
	}
	if frame.Kind == schema.Null {
		return sqltext.Literal(c.result, null)
	}
	return sqlform.Let(frames, func(frames string) string {
		till := sqlform.Fill("array_min(transform($1, #r -> #r[2]))", frames)
		since := sqlform.Fill("array_max(transform($1, #r -> #r[1]))", frames)
		return "greatest(" + betweenSQL(frame.Fields[0].Type, till, since) + ", 0)"
	})
}

const newDateSQL = "IF($1 BETWEEN 1 AND 9999 AND $2 BETWEEN 1 AND 12 AND $3 BETWEEN 1 AND 31, " +
	"try_cast(format('%04d-%02d-%02d', $1, $2, $3) AS date))"

// parseMomentSQL reads what valuetext.Parse does. A cast reads more, so it is given only the parts that were found.
func parseMomentSQL(c *sqlCall) string {
	form, text := `(\d{1,4})-(\d\d?)-(\d\d?)`, "format('%04d-%02d-%02d', $2, $3, $4)"
	if c.result.Kind == schema.DateTime {
		form += `(?:[T ](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d+))?)?Z?)?`
		text = "format('%04d-%02d-%02d %02d:%02d:%02d.%s', $2, $3, $4, $5, $6, $7, rpad(coalesce($8, ''), 6, '0'))"
	}
	form = sqltext.Text(`\A\s*` + form + `\s*\z`)
	return sqlform.Let(c.args[0].SQL, func(source string) string {
		parts := []string{sqltext.Type(c.result)}
		for group := 1; group <= 6; group++ {
			digits := fmt.Sprintf("regexp_extract(%s, %s, %d)", source, form, group)
			parts = append(parts, "coalesce(CAST("+digits+" AS bigint), 0)")
		}
		parts = append(parts, sqlform.Call("regexp_extract", source, form, "7"))
		return sqlform.Fill("IF($2 > 0, try_cast("+text+" AS $1))", parts...)
	})
}
