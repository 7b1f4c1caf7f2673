package english

import (
	"strings"

	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
	"striate/schema"
)

// test says a value's constraint: "is at least 170 cm".
func (r *reader) test(value notation.Value, plural bool) string {
	con := value.Con
	op, right, note := con.Op, r.reference(con.Right), ""
	if ends, excluded, found := interval(con); found {
		op, right, note = map[operator.Comparison]operator.Comparison{operator.In: operator.Equal, operator.NotIn: operator.NotEqual}[op], "between "+ends, excluded
	}
	switch items := members(con); {
	case len(items) == 2 && op == operator.NotIn:
		op, right = operator.Equal, "neither "+words.List(items, "nor")
	case len(items) > 0:
		op, right = map[operator.Comparison]operator.Comparison{operator.In: operator.Equal, operator.NotIn: operator.NotEqual}[op], words.List(items, "or")
	}
	fixed := con.Node != nil && con.Node.Kind == expr.Constant
	if fixed && right != "[]" && right != "{}" {
		right = join(right, value.Units)
	}
	switch {
	case con.Red && fixed:
		note = join(note, "(or is unknown)")
	case con.Red:
		note = join(note, "(or either is unknown)")
	}
	return join(words.Compare(op, value.Type, plural, right), note)
}

// literal takes the brackets off the right side of ∈ or ∉, if it is of that kind.
func literal(con *notation.Constraint, kind schema.Kind) (brackets, inside string) {
	if (con.Op != operator.In && con.Op != operator.NotIn) || len(con.Right) < 2 || con.Node == nil || con.Node.Type.Kind != kind {
		return "", ""
	}
	last := len(con.Right) - 1
	return con.Right[:1] + con.Right[last:], con.Right[1:last]
}

// interval says the ends of an interval that is written out, and which of them it leaves out.
func interval(con *notation.Constraint) (ends, excluded string, found bool) {
	brackets, inside := literal(con, schema.Interval)
	excluded, found = map[string]string{"[]": "", "()": "(ends excluded)", "(]": "(start excluded)", "[)": "(end excluded)"}[brackets]
	parts := strings.Split(inside, "..")
	if !found || len(parts) != 2 {
		return "", "", false
	}
	return strings.TrimSpace(parts[0]) + " and " + strings.TrimSpace(parts[1]), excluded, true
}

// members lists the items of a set of constants that is written out.
func members(con *notation.Constraint) []string {
	brackets, inside := literal(con, schema.Set)
	items := strings.Split(strings.TrimSuffix(inside, ","), ", ")
	if brackets != "{}" || con.Node.Kind != expr.Constant || len(items) != len(con.Node.Value.Items()) {
		return nil
	}
	return items
}
