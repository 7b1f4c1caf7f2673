package phrase

import (
	"strings"
	"unicode/utf8"

	"striate/internal/text/lazy"
	"striate/internal/text/nearmatch"
)

// MaxSearch is the longest text that is taken for search words.
const MaxSearch = 200

// Fit scores typed words against an offer's words and synonyms. No words fit anything moderately.
func Fit(typed, words, synonyms string) int {
	if typed == "" {
		return Prefix
	}
	if len(typed) > MaxSearch {
		return 0
	}
	return Split(typed).Score(Split(words), Split(synonyms))
}

// IsPasted reports whether a text has line breaks or tabs, which cannot be typed.
func IsPasted(text string) bool { return strings.ContainsAny(text, "\n\r\t") }

// LooksLikeFormula tells an expression from search words.
func LooksLikeFormula(text string) bool {
	return strings.ContainsAny(text, ".({+*/%‖∪∩⟨⟪") || strings.Contains(text, " - ")
}

// IsSlipFor reports whether a name from a file, which the schema lacks, is probably a slip for one that it has.
func IsSlipFor(name, known string) bool {
	_, near := nearmatch.Closest(name, []string{known})
	return name != "" && near
}

// Brief cuts a text, such as a pasted list, down to what fits in an offer.
func Brief(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count == most {
			return text[:i] + "…"
		}
		count++
	}
	return text
}

// Capital starts words with a capital letter.
func Capital(words string) string {
	_, first := utf8.DecodeRuneInString(words)
	return strings.ToUpper(words[:first]) + words[first:]
}

var quotedText = lazy.Regexp(`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|` + "`[^`]*`")

// IsBalanced reports whether an expression closes no parenthesis that it has not opened.
func IsBalanced(text string) bool {
	depth := 0
	for _, c := range quotedText().ReplaceAllString(text, "") {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth < 0 {
			return false
		}
	}
	return true
}
