package english

import (
	"fmt"
	"strings"

	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
	"striate/schema"
)

// constant returns a constraint's right side, if it is a whole number.
func constant(con *notation.Constraint) (int, bool) {
	if con == nil || con.Node == nil || con.Node.Kind != expr.Constant || con.Node.Value.Kind() != schema.Int {
		return 0, false
	}
	return int(con.Node.Value.Whole()), true
}

// closedRange returns the ends of a constraint's right side, if it is an interval of whole numbers.
func closedRange(con *notation.Constraint) (low, high int, found bool) {
	if con.Op != operator.In || con.Node == nil || con.Node.Kind != expr.Constant || con.Node.Value.Kind() != schema.Interval {
		return 0, 0, false
	}
	ends := con.Node.Value.Items()
	opening, closing := valuetext.Brackets(con.Node.Value.Openness())
	if ends[0].Kind() != schema.Int || opening+closing != "[]" {
		return 0, 0, false
	}
	return int(ends[0].Whole()), int(ends[1].Whole()), true
}

// amount says how many a constraint allows, and whether that can stand before a noun.
// An aggregator's count is positive: zero passes nothing but "= 0".
func (r *reader) amount(con *notation.Constraint, positive bool) (text string, beforeNoun bool) {
	if low, high, found := closedRange(con); found {
		if positive {
			low = max(low, 1)
		}
		return words.Between(low, high), low <= high
	}
	n, whole := constant(con)
	if con.Op == operator.Less && whole && positive {
		return words.Between(1, n-1), n > 1
	}
	if con.Op == operator.AtMost && whole && positive {
		return words.Between(1, n), n > 0
	}
	opening, comparison := map[operator.Comparison]string{operator.Equal: "exactly", operator.NotEqual: "other than", operator.Less: "fewer than", operator.AtMost: "at most", operator.More: "more than", operator.AtLeast: "at least"}[con.Op]
	text = opening + " " + r.reference(con.Right)
	if !comparison {
		text = strings.TrimPrefix(r.test(notation.Value{Con: con}, false), "is ")
	}
	if positive && (con.Op == operator.NotEqual || con.Op == operator.Less || con.Op == operator.AtMost || con.Op == operator.NotIn) {
		return text + " (but not 0)", false
	}
	return text, comparison && whole && con.Op != operator.NotEqual && (n > 0 || con.Op == operator.More || !positive)
}

// number says how many of a thing a constraint allows: "at most 4 steps", "no dragons".
func (r *reader) number(con *notation.Constraint, noun string) string {
	switch amount, beforeNoun := r.amount(con, false); {
	case amount == "exactly 0":
		return "no " + words.Plural(noun)
	case beforeNoun:
		return amount + " " + counting(noun, isOne(amount))
	default:
		return fmt.Sprint("a number of ", words.Plural(noun), " that is ", amount)
	}
}

func isOne(amount string) bool {
	return strings.HasSuffix(amount, " 1") && !strings.Contains(amount, " or ")
}

func counting(noun string, one bool) string {
	if one {
		return noun
	}
	return words.Plural(noun)
}
