package infer

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// otherZeros start the digits of other scripts: full-width, Arabic, Persian, Devanagari, Bengali and Thai.
var otherZeros = []rune{'０', '٠', '۰', '०', '০', '๐'}

var otherMarks = map[rune]rune{
	'，': ',', '．': '.', '－': '-', '＋': '+', '／': '/', '：': ':', '％': '%', '＄': '$', '￥': '¥', '（': '(', '）': ')',
	'\u3000': ' ', '٫': '.', '٬': ',', '年': '-', '月': '-', '日': -1,
}

// asciiDigits respells the digits and marks of a number or a date.
func asciiDigits(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return strings.Map(asciiDigit, text)
		}
	}
	return text
}

func asciiDigit(r rune) rune {
	if r < '٠' {
		return r
	}
	for _, zero := range otherZeros {
		if r >= zero && r <= zero+9 {
			return '0' + r - zero
		}
	}
	return cmp.Or(otherMarks[r], r)
}
