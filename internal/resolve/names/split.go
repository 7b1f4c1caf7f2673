package names

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"striate/internal/resolve/romanise"
)

// Token is one word of a name as it is written.
type Token struct {
	Text  string
	Short bool // a full stop follows it, or it has an apostrophe: it may stand for a longer word
}

type letterKind uint8

const (
	gap letterKind = iota
	letter
	digit
	alone  // a word by itself
	silent // part of a word, but not of its sound
)

func kindOf(r rune) letterKind {
	switch {
	case 'a' <= r|0x20 && r|0x20 <= 'z':
		return letter
	case r == ' ':
		return gap
	case strings.ContainsRune("&%+", r), romanise.IsSyllable(r):
		return alone
	case strings.ContainsRune("'`’‘ʼʻʿʾ׳", r), unicode.Is(unicode.Cf, r):
		return silent
	case unicode.IsDigit(r):
		return digit
	case unicode.IsLetter(r), unicode.IsMark(r):
		return letter
	}
	return gap
}

// Tokens yields a name's words. Digits are a word apart from the letters beside them.
func Tokens(name string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		text := name
		if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
			text = norm.NFKC.String(strings.ReplaceAll(text, "´", "'"))
		}
		start, current, short := 0, gap, false
		for i, r := range text {
			kind := kindOf(r)
			if kind == silent {
				short = true
				continue
			}
			if kind == current && kind != alone || current == letter && isLetterO(text, i) {
				continue
			}
			if current == digit && isOrdinal(text[i:]) {
				kind = gap
			} else if current == gap && start == i-1 && i > 1 && isOrdinal(text[i-1:]) &&
				kindOf(rune(text[i-2])) == digit {
				continue
			}
			if current != gap && !yield(Token{text[start:i], short || r == '.'}) {
				return
			}
			start, current, short = i, kind, false
		}
		if current != gap {
			yield(Token{text[start:], short})
		}
	}
}

// isLetterO reports whether a zero is typed for the letter, inside a word.
func isLetterO(text string, i int) bool {
	return text[i] == '0' && i+1 < len(text) && text[i+1] < utf8.RuneSelf && kindOf(rune(text[i+1])) == letter
}

// isOrdinal reports whether a text starts with the ending of 1st, 2nd, 3rd or 4th.
func isOrdinal(text string) bool {
	if len(text) < 2 || len(text) > 2 && kindOf(rune(text[2])) == letter {
		return false
	}
	ending := strings.ToLower(text[:2])
	return ending == "st" || ending == "nd" || ending == "rd" || ending == "th"
}

var symbols = map[string]string{"&": "and", "+": "and", "%": "percent"}

// spell writes a token in the letters a to z, or as a number without leading zeros.
func spell(token string) (string, romanise.Script) {
	if word, ok := symbols[token]; ok {
		return word, romanise.Latin
	}
	first, _ := utf8.DecodeRuneInString(token)
	isNumber := unicode.IsDigit(first)
	token = strings.Map(func(r rune) rune {
		switch {
		case kindOf(r) == silent:
			return -1
		case isNumber:
			return '0' + digitValue(r)
		case r == '0':
			return 'o'
		}
		return unicode.ToLower(r)
	}, token)
	switch {
	case isNumber:
		return strings.TrimLeft(token[:len(token)-1], "0") + token[len(token)-1:], romanise.Latin
	case !strings.ContainsFunc(token, func(r rune) bool { return r >= utf8.RuneSelf }):
		return token, romanise.Latin
	}
	return romanise.Word(token)
}

// digitValue relies on every script's digits standing in a run from zero.
func digitValue(r rune) rune {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return (r - zero) % 10
}

var alsoKnownAs = regexp.MustCompile(
	`(?i)[;|]|[\s(,](?:[af][./]?k[./]?a|d[./]?b[./]?a|t/a|alias|formerly(?: known as)?|also known ` +
		`as|trading as)[.:]?\s`)

// Aliases divides a text that holds several names, such as "Ann Lee; Anne Leigh" or "Ann Lee a.k.a. Annie".
func Aliases(text string) []string {
	// Most names are plain, and the expression is slow.
	if !strings.ContainsAny(text, ";|/(") && strings.Count(text, " ") < 2 || !mayHoldAliases(text) {
		return []string{text}
	}
	var all []string
	for _, name := range alsoKnownAs.Split(text, -1) {
		if name = strings.Trim(name, " (),"); name != "" {
			all = append(all, name)
		}
	}
	return all
}

func mayHoldAliases(text string) bool {
	text = strings.ToLower(text)
	for _, sign := range []string{";", "|", "/a", "ka ", "ka:", ".a", "dba", "alias", "formerly", " as"} {
		if strings.Contains(text, sign) {
			return true
		}
	}
	return false
}

// Plain writes a text as its words in the letters a to z, with one space between them.
func Plain(text string) string {
	plain := make([]byte, 0, len(text))
	for token := range Tokens(text) {
		if word, _ := spell(token.Text); word != "" {
			plain = append(append(plain, word...), ' ')
		}
	}
	return string(plain[:max(len(plain)-1, 0)])
}
