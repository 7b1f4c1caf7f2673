package draft

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
)

// CountWords holds how each operator is said before a number of things.
var CountWords = map[operator.Comparison]string{
	operator.Equal: "exactly", operator.NotEqual: "other than",
	operator.AtLeast: "at least", operator.More: "more than",
	operator.AtMost: "at most", operator.Less: "fewer than",
	operator.In: "", operator.NotIn: "not",
}

// QuantifierWords says "at least 2 of these".
func QuantifierWords(q ast.Quantifier) string {
	text := words.Quantifier(q)
	switch q.Kind {
	case ast.Some:
		text = "any"
	case ast.AtMost:
		text = fmt.Sprint(CountWords[operator.AtMost], " ", q.N)
	case ast.Fewer:
		text = fmt.Sprint(CountWords[operator.Less], " ", q.N)
	default:
	}
	return text + " of these"
}

// RankWords says "top 3" or, for a negative k, "all but the top 3".
func RankWords(k int, op operator.Aggregate) string {
	text := "top "
	if op == operator.Min {
		text = "bottom "
	}
	if k < 0 {
		return "all but the " + text + strconv.Itoa(-k)
	}
	return text + strconv.Itoa(k)
}

// Summaries holds the words for each operator of an A3, with commas between, the one that is shown first.
var Summaries = map[operator.Aggregate]string{
	operator.Sum: "total,sum", operator.Avg: "average,avg,mean",
	operator.Min: "lowest,min,earliest", operator.Max: "highest,max,latest",
	operator.Distinct: "distinct", operator.Set: "set of,collect", operator.Bag: "bag of",
	operator.Union: "union of", operator.Intersection: "intersection of",
}

// SummaryWords names the operator of an A3.
func SummaryWords(op operator.Aggregate) string {
	shown, _, _ := strings.Cut(Summaries[op], ",")
	return cmp.Or(shown, string(op))
}
