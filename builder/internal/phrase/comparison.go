package phrase

import (
	"slices"
	"strings"
	"sync"

	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
)

// Comparison is one way to read a text as a subject, an operator and a value. Any of them may be empty.
type Comparison struct {
	Subject  string
	Op       operator.Comparison
	Value    string
	Red      bool // an unknown outcome passes
	Temporal bool // the operator was a word that is said of time, such as "after"
	Symbolic bool // the operator was typed as a symbol
}

// everydayOperators are the ways in which people say each operator, beside the language's own spellings.
var everydayOperators = map[operator.Comparison]string{
	operator.Equal:         "is,equals,exactly",
	operator.NotEqual:      "not,is not,other than,except",
	operator.Less:          "less than,fewer than,shorter than,under,below,before",
	operator.AtMost:        "at most,up to,until",
	operator.More:          "more than,longer than,over,above,after",
	operator.AtLeast:       "at least,since,from",
	operator.In:            "between,one of",
	operator.NotIn:         "not between,none of",
	operator.Has:           "includes",
	operator.HasNot:        "lacks,does not include",
	operator.Contains:      "~,contains",
	operator.NotContains:   "!~,does not contain",
	operator.Within:        "within",
	operator.NotWithin:     "not within",
	operator.StartsWith:    "^,starts",
	operator.NotStartsWith: "does not start with",
	operator.EndsWith:      "ends",
	operator.NotEndsWith:   "does not end with",
	operator.NotMatches:    "does not match",
	operator.IsNull:        "null,unknown,is unknown,missing",
	operator.NotNull:       "known,is known",
}

type spelling struct {
	text string
	op   operator.Comparison
}

// spellings holds the longest first and, of two that are alike, the everyday one.
var spellings = sync.OnceValue(func() []spelling {
	var everyday, formal []spelling
	for _, op := range expr.Operators() {
		for text := range strings.FieldsFuncSeq(everydayOperators[op.Symbol], func(r rune) bool { return r == ',' }) {
			everyday = append(everyday, spelling{text, op.Symbol})
		}
		for _, text := range append([]string{string(op.Symbol)}, op.Spellings...) {
			formal = append(formal, spelling{text, op.Symbol})
		}
	}
	all := slices.DeleteFunc(append(everyday, formal...), func(s spelling) bool { return s.text == "" })
	slices.SortStableFunc(all, func(a, b spelling) int { return len(b.text) - len(a.text) })
	return all
})

// Synonyms returns the everyday words for an operator.
func Synonyms(op operator.Comparison) string { return everydayOperators[op] }

var timeOperators = []string{"before", "after", "since", "until"}

var orUnknown = lazy.Regexp(`(?i),? or (unknown|null)$`)

// maxSubject bounds how far into a text an operator is looked for, since a pasted list may be long.
const maxSubject = 400

// Comparisons lists the readings of a text around an operator. Words such as "in" may be part of a name,
// so each gives a reading; a symbol gives the last.
func Comparisons(text string) []Comparison {
	text = strings.TrimSpace(text)
	tail := max(0, len(text)-len(", or unknown"))
	suffix := orUnknown().FindString(text[tail:])
	text = strings.TrimSuffix(text, suffix)
	var found []Comparison
	end := 0
	for _, i := range outside(text[:min(len(text), maxSubject)]) {
		if text[i] == '\n' && strings.TrimSpace(text[:i]) != "" {
			break
		}
		s, ok := operatorAt(text, i)
		if !ok || i < end {
			continue
		}
		end = i + len(s.text)
		subject, red := strings.CutSuffix(text[:i], "?")
		c := Comparison{
			Subject: strings.TrimSpace(subject), Op: s.op, Value: strings.TrimSpace(text[end:]),
			Red: red || suffix != "", Temporal: slices.Contains(timeOperators, s.text), Symbolic: !isLetter(s.text[0]),
		}
		if unary := s.op == operator.IsNull || s.op == operator.NotNull; !unary || c.Value == "" {
			found = append(found, c)
		}
		if c.Symbolic {
			break
		}
	}
	return found
}

func operatorAt(text string, i int) (spelling, bool) {
	for _, s := range spellings() {
		end := i + len(s.text)
		if end > len(text) || !strings.EqualFold(text[i:end], s.text) {
			continue
		}
		if !isLetter(s.text[0]) || (i == 0 || text[i-1] == ' ') && (end == len(text) || text[end] <= ' ') {
			return s, true
		}
	}
	return spelling{}, false
}

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// outside lists the bytes of a text that are in no quotes and no brackets. The apostrophe of O'Hale opens nothing.
func outside(text string) []int {
	var places []int
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case strings.IndexByte("'\"`", c) >= 0 && (i == 0 || !isLetter(text[i-1])):
			quote = c
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth = max(0, depth-1)
		case depth == 0:
			places = append(places, i)
		}
	}
	return places
}

// Fields splits a text at any of the separators, outside quotes and brackets, and drops what is blank.
func Fields(text string, separators ...string) []string {
	var fields []string
	start := 0
	for _, i := range outside(text) {
		for _, separator := range separators {
			if i >= start && strings.HasPrefix(text[i:], separator) {
				fields, start = append(fields, strings.TrimSpace(text[start:i])), i+len(separator)
			}
		}
	}
	fields = append(fields, strings.TrimSpace(text[start:]))
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

// Cut splits a text around the last use of a word, outside quotes and brackets.
func Cut(text, word string) (before, after string, found bool) {
	padded := " " + text + " "
	for _, i := range slices.Backward(outside(padded)) {
		if strings.HasPrefix(padded[i:], " "+word+" ") {
			return strings.TrimSpace(padded[:i]), strings.TrimSpace(padded[i+len(word)+1:]), true
		}
	}
	return text, "", false
}

var boundForm = lazy.Regexp(`(?i)^(?:(\D+) )?` +
	`(?:(min|max) (\d\S*)|(\d\S*?)(\+| or (?:more|over|above|later|less|fewer|under|below|earlier)))$`)

// bounds reads "5+", "5 or more" and "max 5".
func bounds(text string) []Comparison {
	if len(text) > MaxSearch {
		return nil
	}
	parts := boundForm().FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	op, word := operator.AtMost, strings.TrimPrefix(strings.ToLower(parts[2]+parts[5]), " or ")
	if slices.Contains([]string{"min", "+", "more", "over", "above", "later"}, word) {
		op = operator.AtLeast
	}
	temporal := word == "later" || word == "earlier"
	return []Comparison{{Subject: parts[1], Op: op, Value: parts[3] + parts[4], Temporal: temporal}}
}

// maxSubjectWords is the most words that name a subject where no operator ends it.
const maxSubjectWords = 3

// Juxtapositions lists the readings of a text with no operator: a value alone, or "color white".
func Juxtapositions(text string) []Comparison {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil
	}
	found := append(bounds(text), Comparison{Value: text})
	alone := len(found)
	for i := 1; i < len(text) && len(found)-alone < maxSubjectWords && text[i] != '\n'; i++ {
		if text[i] == ' ' && text[i-1] != ' ' {
			found = append(found, Comparison{Subject: text[:i], Value: strings.TrimSpace(text[i:])})
		}
	}
	// The first line of a list may be its heading, or what was typed before it was pasted.
	if first, rest, ok := strings.Cut(text, "\n"); ok && len(first) <= MaxSearch {
		found = append(found, Comparison{Subject: strings.TrimSpace(first), Value: strings.TrimSpace(rest)})
	}
	return found
}
