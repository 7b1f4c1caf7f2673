package expr

import (
	"strings"
	"sync"
	"unicode"
)

var asciiSpellings = sync.OnceValue(func() map[rune]string {
	spellings := map[rune]string{
		'∪': "union", '∩': "intersect", '△': "xor", '‖': "||", '×': "x", '¬': "!", '…': "...",
		'⟨': "<", '⟩': ">", '⟪': "<<", '⟫': ">>", '←': "<-", '→': "->", '↔': "<->", '↑': "^",
		'⊖': "(-)", '⊘': "(/)", '✓': "yes", '✗': "no", '▸': ">", '»': ">", '●': "o",
	}
	for _, operator := range Operators() {
		if symbol := []rune(operator.Symbol)[0]; symbol > unicode.MaxASCII {
			spellings[symbol] = operator.Spellings[0]
		}
	}
	return spellings
})

// ASCII respells the language's symbols, and leaves what is between quotes as it is.
func ASCII(text string) string {
	const quotes = "'\"`"
	var out strings.Builder
	var quote, previous rune
	for _, r := range text {
		spelling, found := asciiSpellings()[r]
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
			found = false
		// A quote straight after a word is an apostrophe.
		case strings.ContainsRune(quotes, r) && !unicode.IsLetter(previous) && !unicode.IsDigit(previous):
			quote = r
		}
		if found {
			out.WriteString(spelling)
		} else {
			out.WriteRune(r)
		}
		if quote == 0 && !strings.ContainsRune(quotes, r) {
			previous = r
		}
	}
	return out.String()
}
