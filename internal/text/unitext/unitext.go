// Package unitext says when two Unicode texts are the same: exactly, or apart from case and accents.
package unitext

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// Normal returns the text in normal form C. Every text in a graph or a pattern passes through it,
// so that texts which look the same and mean the same have the same bytes.
func Normal(text string) string {
	if isASCII(text) {
		return text
	}
	return norm.NFC.String(text)
}

// Lower returns the text in lower case, with a final sigma where Greek has one.
func Lower(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return Normal(cases.Lower(language.Und).String(text))
}

// Fold returns the text without case or accents: "Müßig" gives "mussig".
func Fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return string(AppendFolded(nil, text))
}

// AppendFolded appends Fold of a text.
func AppendFolded(out []byte, text string) []byte {
	start := len(out)
	for i := range len(text) {
		b := text[i]
		if b >= utf8.RuneSelf {
			return appendUnaccented(out[:start], text)
		}
		if 'A' <= b && b <= 'Z' {
			b += 'a' - 'A'
		}
		out = append(out, b)
	}
	return out
}

// plainLetters spells the letters whose marks Unicode does not separate.
var plainLetters = map[rune]string{
	'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ħ': "h", 'ı': "i", 'ς': "σ",
}

// accents are the marks that writers often leave off: diacritics, and Hebrew and Arabic vowel points.
// Other marks, such as the vowels of Thai or the voicing of kana, make a different word.
var accents = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x0300, Hi: 0x036f, Stride: 1},
	{Lo: 0x0591, Hi: 0x05bd, Stride: 1},
	{Lo: 0x05c1, Hi: 0x05c2, Stride: 1},
	{Lo: 0x064b, Hi: 0x065f, Stride: 1},
	{Lo: 0x1ab0, Hi: 0x1aff, Stride: 1},
	{Lo: 0x1dc0, Hi: 0x1dff, Stride: 1},
}}

func appendUnaccented(out []byte, text string) []byte {
	var letters []byte
	for _, r := range norm.NFKD.String(text) {
		r = unicode.ToLower(r)
		if plain, ok := plainLetters[r]; ok {
			letters = append(letters, plain...)
		} else if !unicode.Is(accents, r) {
			letters = utf8.AppendRune(letters, r)
		}
	}
	return append(out, norm.NFC.Bytes(letters)...)
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
