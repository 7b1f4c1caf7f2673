package words

import (
	"cmp"
	"fmt"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// orders are the words for an order that is not one of size.
var orders = map[schema.Kind]map[operator.Comparison]string{
	schema.Date: {
		operator.Less: "before", operator.AtMost: "on or before", operator.More: "after",
		operator.AtLeast: "on or after",
	},
	schema.DateTime: {
		operator.Less: "before", operator.AtMost: "at or before", operator.More: "after",
		operator.AtLeast: "at or after",
	},
	schema.String: {
		operator.Less: "alphabetically before", operator.AtMost: "alphabetically at or before",
		operator.More: "alphabetically after", operator.AtLeast: "alphabetically at or after",
	},
}

// Compare says a constraint on a value of type left, which may be nil: "is on or after 1011-01-01".
// op is the paper's symbol. With an empty right side it names the operator alone.
func Compare(op operator.Comparison, left *schema.Type, plural bool, right string) string {
	said := string(op)
	if operators := expr.OperatorsSpelled(string(op)); len(operators) > 0 {
		said = strings.NewReplacer("has", "includes", "have", "include").Replace(operators[0].Words)
	}
	if left != nil && orders[left.Kind][op] != "" {
		said = "is " + orders[left.Kind][op]
	}
	if verb, rest, _ := strings.Cut(said, " "); plural {
		said = Join(cmp.Or(map[string]string{"is": "are", "does": "do"}[verb], dropS(verb)), rest)
	}
	return Join(said, right)
}

// Must turns what Compare says into a demand: "must be at least 3", "must not contain 'a'".
func Must(said string) string {
	verb, rest, _ := strings.Cut(said, " ")
	switch verb {
	case "is":
		if positive, negated := strings.CutPrefix(rest, "not "); negated {
			return "must not be " + positive
		}
		return "must be " + rest
	case "does":
		return "must " + rest
	}
	return Join("must", dropS(verb), rest)
}

// Quantifier says how many branches must match, to stand before "of these": "at least 2".
func Quantifier(q ast.Quantifier) string {
	switch q.Kind {
	case ast.Some:
		return "at least one"
	case ast.NotAll:
		return "some but not all"
	case ast.Exactly:
		return fmt.Sprint("exactly ", q.N)
	case ast.More:
		return fmt.Sprint("more than ", q.N)
	case ast.AtLeast:
		return fmt.Sprint("at least ", q.N)
	case ast.Fewer:
		return Between(1, q.N-1)
	case ast.AtMost:
		return Between(1, q.N)
	case ast.NotEqual:
		return fmt.Sprint("some but not exactly ", q.N)
	case ast.Range:
		return Between(q.N, q.M)
	case ast.NotRange:
		return "some but not " + Between(q.N, q.M)
	default:
		return string(q.Kind)
	}
}

// Between says a range of counts: "2 to 5", "1 or 2", "exactly 1".
func Between(low, high int) string {
	switch high {
	case low:
		return fmt.Sprint("exactly ", low)
	case low + 1:
		return fmt.Sprint(low, " or ", high)
	}
	return fmt.Sprint(low, " to ", high)
}

// QuantifierSymbol is what a quantifier's bar shows: "&", "|", "≥2".
func QuantifierSymbol(q ast.Quantifier) string {
	symbol, found := map[ast.QuantifierKind]string{
		ast.All: "&", ast.Some: "|", ast.NotAll: "¬&", ast.None: "0",
		ast.Exactly: "=n", ast.More: ">n", ast.AtLeast: "≥n", ast.Fewer: "<n", ast.AtMost: "≤n",
		ast.NotEqual: "≠n", ast.Range: "n..m", ast.NotRange: "∉n..m",
	}[q.Kind]
	if !found {
		return "?"
	}
	return strings.NewReplacer("n", fmt.Sprint(q.N), "m", fmt.Sprint(q.M)).Replace(symbol)
}

// Extreme names the end of a scale that "min" or "max" picks for values of a type, which may be nil.
func Extreme(op operator.Aggregate, t *schema.Type) string {
	ends := [2]string{"lowest", "highest"}
	if t != nil {
		switch t.Kind {
		case schema.Date, schema.DateTime:
			ends = [2]string{"earliest", "latest"}
		case schema.Duration:
			ends = [2]string{"shortest", "longest"}
		default:
		}
	}
	if op == operator.Min {
		return ends[0]
	}
	return ends[1]
}
