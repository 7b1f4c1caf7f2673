package english

import (
	"fmt"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

// constant returns a constraint's right side, if it is a whole number.
func constant(con *expr.Constraint) (int, bool) {
	if con == nil || con.Right == nil || con.Right.Kind != expr.Constant || con.Right.Value.Kind() != schema.Int {
		return 0, false
	}
	return int(con.Right.Value.Whole()), true
}

// closedRange returns the ends of a constraint's right side, if it is an interval of whole numbers.
func closedRange(con *expr.Constraint) (low, high int, found bool) {
	if con.Op != operator.In || con.Right.Kind != expr.Constant || con.Right.Value.Kind() != schema.Interval {
		return 0, 0, false
	}
	ends := con.Right.Value.Items()
	if ends[0].Kind() != schema.Int || con.Right.Value.Openness() != schema.Closed {
		return 0, 0, false
	}
	return int(ends[0].Whole()), int(ends[1].Whole()), true
}

var countWords = map[operator.Comparison]string{
	operator.Equal: "exactly", operator.NotEqual: "other than", operator.Less: "fewer than",
	operator.AtMost: "at most", operator.More: "more than", operator.AtLeast: "at least",
}

// amount says how many an element's constraint allows, and whether that can stand before a noun.
// An aggregator's count is positive: zero passes nothing but "= 0".
func (r *reader) amount(e *ast.Element, con *expr.Constraint) (text string, beforeNoun bool) {
	positive := e.Kind.IsAggregator()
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
	say := r.wording(e, subject{})
	opening, comparison := countWords[con.Op]
	if comparison {
		text = opening + " " + say.phrase(con.Right)
	} else {
		text = strings.TrimPrefix(say.test(con, left{}), "is ")
	}
	switch con.Op {
	case operator.NotEqual, operator.Less, operator.AtMost, operator.NotIn:
		if positive {
			return text + " (but not 0)", false
		}
	default:
	}
	return text, comparison && whole && con.Op != operator.NotEqual && (n > 0 || con.Op == operator.More || !positive)
}

// number says how many of a thing a path's constraint allows: "at most 4 steps", "no dragons".
func (r *reader) number(path *ast.Element, con *expr.Constraint, noun string) string {
	switch amount, beforeNoun := r.amount(path, con); {
	case amount == "exactly 0":
		return "no " + noun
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
