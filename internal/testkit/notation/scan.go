package notation

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// syntaxError unwinds the parser; Parse recovers it.
type syntaxError struct{ error }

func fail(format string, args ...any) { panic(syntaxError{fmt.Errorf(format, args...)}) }

// outside yields the offsets that are in no bracket or quotes. Any bracket closes any other, as in [1 .. 2).
func outside(text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		depth, quote := 0, byte(0)
		for i := range len(text) {
			c := text[i]
			if depth == 0 && quote == 0 && !yield(i) {
				return
			}
			switch {
			case quote != 0 && c == quote:
				quote = 0
			case quote != 0:
			case c == '\'' || c == '"' || c == '`':
				quote = c
			case c == '(' || c == '[' || c == '{':
				depth++
			case c == ')' || c == ']' || c == '}':
				depth--
			}
		}
		if depth != 0 || quote != 0 {
			fail("unbalanced brackets or quotes in %q", text)
		}
		yield(len(text))
	}
}

// cut is strings.Cut outside brackets and quotes, with both parts trimmed.
func cut(text, separator string) (before, after string, found bool) {
	for i := range outside(text) {
		if strings.HasPrefix(text[i:], separator) {
			return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+len(separator):]), true
		}
	}
	return strings.TrimSpace(text), "", false
}

// cutWord cuts at a word that has a space or an end on each side.
func cutWord(text, word string) (before, after string, found bool) {
	return cut(" "+text+" ", " "+word+" ")
}

func split(text, separator string) []string {
	var parts []string
	for more := strings.TrimSpace(text) != ""; more; {
		var part string
		part, text, more = cut(text, separator)
		parts = append(parts, part)
	}
	return parts
}

// bracketed takes the bracket that starts the text.
func bracketed(text string) (inside, rest string) {
	for i := range outside(text) {
		if i > 1 {
			return strings.TrimSpace(text[1 : i-1]), text[i:]
		}
	}
	fail("expected a bracket at %q", text)
	return "", ""
}

var operators = strings.Split("is null,not null,not in,not contains,not starts with,not ends with,not matches,"+
	"starts with,ends with,contains,matches,in,=,==,≠,!=,<,>,≤,≥,<=,>=,∈,∉,∋,∌,⊃,⊇,⊅,⊉,⊂,⊆,⊄,⊈,⊳,⋫,⊲,⋪,≍,≭", ",")

// cutConstraint splits text at its first constraint operator.
func cutConstraint(text string) (string, *ast.Constraint) {
	text = " " + text + " "
	for i := range outside(text) {
		rest, spaced := strings.CutPrefix(text[i:], " ")
		if !spaced {
			continue
		}
		rest, red := strings.CutPrefix(rest, "?")
		for _, op := range operators {
			if right, found := strings.CutPrefix(rest, op); found && strings.HasPrefix(right, " ") {
				return strings.TrimSpace(text[:i]),
					&ast.Constraint{Op: operator.Comparison(op), Expr: strings.TrimSpace(right), Red: red}
			}
		}
	}
	return strings.TrimSpace(text), nil
}

func number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		fail("expected a number, not %q", text)
	}
	return n
}

func typeRef(text string) ast.TypeRef {
	if n, err := strconv.Atoi(text); err == nil {
		return ast.TypeRef{Number: n}
	}
	return ast.TypeRef{Name: strings.Trim(text, "`")}
}

// between returns the number in ⟨1⟩ or the like.
func between(text, open, end string) (int, bool) {
	n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(text, open), end))
	return n, err == nil && strings.HasPrefix(text, open)
}
