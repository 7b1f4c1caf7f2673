package notation

import (
	"strings"
	"unicode"
)

var spellings = map[rune]string{
	'≠': "!=", '≤': "<=", '≥': ">=", '∈': "in", '∉': "not in", '∋': "has", '∌': "has not",
	'⊇': "contains", '⊉': "not contains", '⊃': "strictly contains", '⊅': "not strictly contains",
	'⊆': "within", '⊈': "not within", '⊂': "strictly within", '⊄': "not strictly within",
	'⊳': "starts with", '⋫': "not starts with", '⊲': "ends with", '⋪': "not ends with", '≍': "matches", '≭': "not matches",
	'∪': "union", '∩': "intersect", '△': "xor", '‖': "||", '×': "x", '¬': "!", '…': "...",
	'⟨': "<", '⟩': ">", '⟪': "<<", '⟫': ">>", '←': "<-", '→': "->", '↔': "<->", '↑': "^",
	'◌': "(-)", '⊘': "(/)", '✓': "yes", '✗': "no", '▸': ">", '»': ">", '●': "o",
}

// ASCII respells the language's symbols, and leaves what is between quotes as it is.
func ASCII(text string) string {
	var out strings.Builder
	var quote, previous rune
	for _, r := range text {
		spelling, found := spellings[r]
		switch {
		case quote != 0:
			if r == quote && previous != '\\' {
				quote = 0
			}
			found = false
		// A quote straight after a word is an apostrophe.
		case strings.ContainsRune("'\"`", r) && !unicode.IsLetter(previous) && !unicode.IsDigit(previous):
			quote = r
		}
		if found {
			out.WriteString(spelling)
		} else {
			out.WriteRune(r)
		}
		previous = r
	}
	return out.String()
}
