// Package syntax turns the text of a V1 expression into tokens and a tree. It knows no types.
package syntax

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/text/lazy"
)

// Kind says what a token or a node of the tree is.
type Kind uint8

// The kinds of token. All but End, Invalid and Mark are leaves of the tree too.
const (
	End           Kind = iota
	Invalid            // Text is the complaint
	Mark               // punctuation or an operator; Text is its V1 spelling
	Int                // 12
	Float              // 3.
	String             // 'abc'; Text is without the quotes
	Date               // 2020-01-31
	DateTime           // 2020-01-31 10:00
	Duration           // 1d 2h
	Name               // color
	QuotedName         // `birth date`
	Property           // $(1)
	SubProperty        // $(.1)
	Tag                // ${1} or {1}
	EntityTypeTag      // ⟨1⟩
	RelTypeTag         // ⟪1⟫
	Category           // #color(2); Text is the type, and Value the value's number or name
)

// Span is a range of bytes in the source.
type Span struct{ Start, End int }

// Token is one word of an expression.
type Token struct {
	Span
	Kind   Kind
	Text   string
	Number int
	Value  string
}

// IsMark reports whether the token is one of these marks.
func (t Token) IsMark(marks ...string) bool { return t.Kind == Mark && slices.Contains(marks, t.Text) }

const quotedName = "`(?:[^`]|``)*`"

var (
	// Each form has one group, which is the token's text or number.
	forms = []struct {
		starts string
		kind   Kind
		form   func() *regexp.Regexp
	}{
		{"$", Property, lazy.Regexp(`^\$\(\s*(\d{1,9})\s*\)`)},
		{"$", SubProperty, lazy.Regexp(`^\$\(\s*\.(\d{1,9})\s*\)`)},
		{"${", Tag, lazy.Regexp(`^\$?\{\s*(\d{1,9})\s*\}`)},
		{"<⟪", RelTypeTag, lazy.Regexp(`^(?:⟪|<<)(\d{1,9})(?:⟫|>>)`)},
		{"<⟨", EntityTypeTag, lazy.Regexp(`^[⟨<](\d{1,9})[⟩>]`)},
		{digits, DateTime, lazy.Regexp(`^(\d{4}-\d\d-\d\d[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)`)},
		{digits, Date, lazy.Regexp(`^(\d{4}-\d\d-\d\d)\b`)},
		{digits, Duration, lazy.Regexp(`^(` + durationPart + `(?: ?` + durationPart + `)*)\b`)},
	}
	categoryForm = lazy.Regexp("^#(" + quotedName + "|[^()`\\s]+)\\(\\s*(" + quotedName + "|[^()`]*?)\\s*\\)")
	exponentForm = lazy.Regexp(`^[eE][-+]?\d+`)

	// marks lists longer spellings before their own prefixes.
	marks = [][2]string{
		{"..", ".."}, {"||", "‖"}, {"∥", "‖"}, {"|", "∪"}, {"&", "∩"}, {"^", "△"}, {"∆", "△"}, {"×", "*"}, {"÷", "/"},
		{"−", "-"},
	}
	closingQuotes = map[rune]string{'\'': "'", '"': `"`, '`': "`", '‘': "’", '“': "”"}
)

const (
	digits       = "0123456789"
	durationPart = `\d+(?:\.\d+)?(?:y|mo|w|d|h|min|s)`
	plainMarks   = "()[]{},.+-*/%‖∪∩△"
)

// Tokens yields the tokens of any text, going on past those that are invalid. It yields no End.
func Tokens(source string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for token := scan(source, 0); token.Kind != End && yield(token); {
			token = scan(source, token.End)
		}
	}
}

// scan reads the first token at or after a place.
func scan(source string, from int) Token {
	rest := strings.TrimLeftFunc(source[from:], unicode.IsSpace)
	start := len(source) - len(rest)
	token, size := scanStart(rest)
	token.Span = Span{start, start + size}
	return token
}

func scanStart(text string) (token Token, size int) {
	if text == "" {
		return Token{}, 0
	}
	first, width := utf8.DecodeRuneInString(text)
	if token, size := scanForm(text, first); size > 0 {
		return token, size
	}
	switch {
	case closingQuotes[first] != "":
		return scanQuoted(text, first)
	case strings.ContainsRune(digits, first):
		return scanNumber(text)
	case startsName(first):
		name := text[:len(text)-len(strings.TrimLeftFunc(text, continuesName))]
		return Token{Kind: Name, Text: name}, len(name)
	}
	for _, mark := range marks {
		if strings.HasPrefix(text, mark[0]) {
			return Token{Kind: Mark, Text: mark[1]}, len(mark[0])
		}
	}
	if strings.ContainsRune(plainMarks, first) {
		return Token{Kind: Mark, Text: text[:width]}, width
	}
	return Token{Kind: Invalid, Text: complaintAbout(first)}, width
}

func complaintAbout(r rune) string {
	switch {
	case r == '$':
		return "write a property as $(1), a sub-property as $(.1) and a tag as ${1}"
	case r == '#':
		return "write a categorical value as #color(2), or by its name"
	case strings.ContainsRune("=<>≤≥≠!∈∉", r):
		return fmt.Sprintf("%q cannot stand inside an expression; a comparison belongs in the constraint", r)
	}
	return fmt.Sprintf("unexpected character %q", r)
}

func scanForm(text string, first rune) (token Token, size int) {
	for _, f := range forms {
		if !strings.ContainsRune(f.starts, first) {
			continue
		}
		if found := f.form().FindStringSubmatch(text); found != nil {
			number, _ := strconv.Atoi(found[1]) // zero for the forms that hold no number
			return Token{Kind: f.kind, Text: found[1], Number: number}, len(found[0])
		}
	}
	if first == '#' {
		if found := categoryForm().FindStringSubmatch(text); found != nil {
			return Token{Kind: Category, Text: Unquote(found[1]), Value: found[2]}, len(found[0])
		}
	}
	return Token{}, 0
}

// Unquote takes the backquotes off a name, if it has them.
func Unquote(name string) string {
	if !strings.HasPrefix(name, "`") {
		return name
	}
	token, _ := scanQuoted(name, '`')
	return token.Text
}

// scanQuoted reads a string or a name in quotes. A doubled quote stands for one;
// a backslash is an ordinary character, as regular expressions need it to be.
func scanQuoted(text string, opening rune) (token Token, size int) {
	closing, start := closingQuotes[opening], utf8.RuneLen(opening)
	for size = start; ; size += len(closing) {
		next := strings.Index(text[size:], closing)
		if next < 0 {
			return Token{Kind: Invalid, Text: fmt.Sprintf("the quote %c is never closed", opening)}, len(text)
		}
		size += next + len(closing)
		if !strings.HasPrefix(text[size:], closing) {
			break
		}
	}
	token = Token{Kind: String, Text: strings.ReplaceAll(text[start:size-len(closing)], closing+closing, closing)}
	if opening == '`' {
		token.Kind = QuotedName
	}
	return token, size
}

// scanNumber leaves the dot alone in 3.days and 8..10.
func scanNumber(text string) (token Token, size int) {
	kind, rest := Int, strings.TrimLeft(text, digits)
	if after, ok := strings.CutPrefix(rest, "."); ok {
		next, _ := utf8.DecodeRuneInString(after)
		isRange := next == '.' && !strings.HasPrefix(after, "..")
		if !isRange && (!startsName(next) || exponentForm().MatchString(after)) {
			kind, rest = Float, strings.TrimLeft(after, digits)
		}
	}
	if exponent := exponentForm().FindString(rest); exponent != "" {
		kind, rest = Float, rest[len(exponent):]
	}
	size = len(text) - len(rest)
	return Token{Kind: kind, Text: text[:size]}, size
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool { return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) }
