package words

import (
	"fmt"
	"strings"

	"striate/internal/pattern"
	"striate/internal/schema"
)

var (
	comparisons = map[string]Predicate{
		"=": Be(""), "≠": Be("not"), "<": Be("less than"), "≤": Be("at most"), ">": Be("more than"), "≥": Be("at least"),
		"∈": Be("in"), "∉": Be("not in"), "is null": Be("unknown"), "not null": Be("known"),
		"∋": {verb: "include"}, "⊇": {verb: "contain"}, "⊃": {verb: "contain", after: "and more"},
		"⊆": Be("within"), "⊂": Be("strictly within"), "⊈": Be("not within"), "⊄": Be("not strictly within"),
		"⊳": {verb: "start", before: "with"}, "⊲": {verb: "end", before: "with"}, "≍": {verb: "match"},
	}
	negations = map[string]string{"∌": "∋", "⊉": "⊇", "⊅": "⊃", "⋫": "⊳", "⋪": "⊲", "≭": "≍"}
	orders    = map[schema.Kind]map[string]string{
		schema.Date:     {"<": "before", "≤": "on or before", ">": "after", "≥": "on or after"},
		schema.DateTime: {"<": "before", "≤": "at or before", ">": "after", "≥": "at or after"},
		schema.String:   {"<": "alphabetically before", "≤": "alphabetically up to", ">": "alphabetically after", "≥": "alphabetically from"},
	}
)

// Compare says a constraint on a value of type left, which may be nil: "is on or after 1011-01-01".
// op is the paper's symbol. With an empty right side it names the operator alone.
func Compare(op string, left *schema.Type, plural bool, right string) string {
	voice := Voice{Plural: plural}
	if left != nil && orders[left.Kind][op] != "" {
		return Be(orders[left.Kind][op]).Say(voice, right)
	}
	if positive, found := negations[op]; found {
		op, voice.Negated = positive, true
	}
	if predicate, found := comparisons[op]; found {
		return predicate.Say(voice, right)
	}
	return Be(op).Say(voice, right)
}

// Quantifier says how many branches must match, to stand before "of these": "at least 2".
func Quantifier(q pattern.Quantifier) string {
	switch q.Kind {
	case pattern.Some:
		return "at least one"
	case pattern.NotAll:
		return "some but not all"
	case pattern.Exactly:
		return fmt.Sprint("exactly ", q.N)
	case pattern.More:
		return fmt.Sprint("more than ", q.N)
	case pattern.AtLeast:
		return fmt.Sprint("at least ", q.N)
	case pattern.Fewer:
		return Between(1, q.N-1)
	case pattern.AtMost:
		return Between(1, q.N)
	case pattern.NotEqual:
		return fmt.Sprint("some but not exactly ", q.N)
	case pattern.Range:
		return Between(q.N, q.M)
	case pattern.NotRange:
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
func QuantifierSymbol(q pattern.Quantifier) string {
	symbol, found := map[pattern.QuantifierKind]string{
		pattern.All: "&", pattern.Some: "|", pattern.NotAll: "¬&", pattern.None: "0",
		pattern.Exactly: "=n", pattern.More: ">n", pattern.AtLeast: "≥n", pattern.Fewer: "<n", pattern.AtMost: "≤n",
		pattern.NotEqual: "≠n", pattern.Range: "n..m", pattern.NotRange: "∉n..m",
	}[q.Kind]
	if !found {
		return "?"
	}
	return strings.NewReplacer("n", fmt.Sprint(q.N), "m", fmt.Sprint(q.M)).Replace(symbol)
}

// Extreme names the end of a scale that "min" or "max" picks for values of a type, which may be nil.
func Extreme(op string, t *schema.Type) string {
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
	if op == "min" {
		return ends[0]
	}
	return ends[1]
}
