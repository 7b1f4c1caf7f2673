// Package token cuts a typed line into words, and names the parts that a word can play.
package token

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Token is a word, a number, a symbol or a quoted text.
type Token struct {
	Word     string // in lower case; empty for a quoted text
	Text     string // as typed, without quotes
	From, To int    // its bytes in the line
	Quoted   bool
}

// Role is what a word was read as.
type Role uint8

// The roles. A filler is grammar: it says how the other words belong together.
const (
	Filler Role = iota
	Type
	Link
	Property
	Value
	Number
	Negation
	Unused
)

// Mark gives some bytes of the line a role.
type Mark struct {
	From, To int
	Role     Role
}

var (
	symbols = []string{
		">=", "<=", "!=", "<>", "..", ">", "<", "=", "≥", "≤", "≠", "%", "$", "€", "£", ",", ";", "(", ")",
	}
	quotes = map[rune]string{'"': `"`, '\'': "'", '“': "”", '‘': "’"}
	// clitics are endings that are words of their own.
	clitics = [][2]string{{"n't", "not"}, {"n’t", "not"}, {"'s", "'s"}, {"’s", "'s"}, {"'", "'s"}, {"’", "'s"}}
	// shortened is what a clitic leaves of an irregular word.
	shortened = map[string]string{"ca": "can", "wo": "will"}
)

// Split cuts a line into tokens. A question mark or a full stop at its end is left out.
func Split(line string) []Token {
	line = strings.TrimRight(line, "?.! \t")
	var tokens []Token
	for at := 0; at < len(line); {
		r, size := utf8.DecodeRuneInString(line[at:])
		if unicode.IsSpace(r) {
			at += size
			continue
		}
		tokens = append(tokens, next(line, at)...)
		at = tokens[len(tokens)-1].To
	}
	return tokens
}

func next(line string, at int) []Token {
	r, size := utf8.DecodeRuneInString(line[at:])
	if closing, opens := quotes[r]; opens {
		if text, _, closed := strings.Cut(line[at+size:], closing); closed {
			return []Token{{Text: text, From: at, To: at + size + len(text) + len(closing), Quoted: true}}
		}
	}
	if symbol := symbolAt(line, at); symbol != "" {
		return []Token{plain(line, at, at+len(symbol))}
	}
	end := at + size
	for end < len(line) {
		r, size := utf8.DecodeRuneInString(line[end:])
		if unicode.IsSpace(r) || symbolAt(line, end) != "" {
			break
		}
		end += size
	}
	return withClitic(line, at, end)
}

func symbolAt(line string, at int) string {
	if separatesThousands(line, at) {
		return ""
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(line[at:], symbol) {
			return symbol
		}
	}
	return ""
}

func separatesThousands(line string, at int) bool {
	if line[at] != ',' || at == 0 || !isDigit(line[at-1]) {
		return false
	}
	rest := line[at+1:]
	return len(rest)-len(strings.TrimLeft(rest, "0123456789")) == 3
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func plain(line string, from, to int) Token {
	return Token{Word: strings.ToLower(line[from:to]), Text: line[from:to], From: from, To: to}
}

func withClitic(line string, from, to int) []Token {
	for _, clitic := range clitics {
		cut := to - len(clitic[0])
		if cut <= from || !strings.EqualFold(line[cut:to], clitic[0]) {
			continue
		}
		host, ending := plain(line, from, cut), plain(line, cut, to)
		ending.Word = clitic[1]
		if whole, ok := shortened[host.Word]; ok && ending.Word == "not" {
			host.Word = whole
		}
		return []Token{host, ending}
	}
	return []Token{plain(line, from, to)}
}
