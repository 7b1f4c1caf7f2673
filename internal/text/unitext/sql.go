package unitext

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// LowerSQL is Lower in Trino's SQL, whose own function takes one letter at a time.
func LowerSQL(text string) string {
	const finalSigma = `(\p{Cased}\p{CaseIgnorable}*)Σ(?!\p{CaseIgnorable}*\p{Cased})`
	return unlessASCII(text, "lower(replace(regexp_replace("+text+", '"+finalSigma+`', '$1ς'), 'İ', U&'i\0307'))`)
}

// FoldSQL is Fold in Trino's SQL.
func FoldSQL(text string) string {
	var marks strings.Builder
	for _, r := range accents.R16 {
		fmt.Fprintf(&marks, `\x{%x}-\x{%x}`, r.Lo, r.Hi)
	}
	plain := fmt.Sprintf("regexp_replace(lower(normalize(%s, NFKD)), '[%s]')", text, &marks)
	for _, letter := range slices.Sorted(maps.Keys(plainLetters)) {
		plain = fmt.Sprintf("replace(%s, '%c', '%s')", plain, letter, plainLetters[letter])
	}
	return unlessASCII(text, plain)
}

// unlessASCII spares most texts the slow way.
func unlessASCII(text, slow string) string {
	return fmt.Sprintf("IF(length(%s) = length(to_utf8(%[1]s)), lower(%[1]s), normalize(%s, NFC))", text, slow)
}
