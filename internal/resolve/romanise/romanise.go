// Package romanise writes a word of any script in the letters a to z, near enough to how English spells its sound.
package romanise

import (
	"strings"
	"unicode"

	"github.com/mozillazg/go-pinyin"
	"golang.org/x/text/unicode/norm"

	"striate/internal/text/unitext"
)

// Script is how much a word's own script says of its sound.
type Script uint8

// The scripts, from the surest.
const (
	Latin     Script = iota
	Foreign          // it has been spelt anew, as others may have done in another way
	Vowelless        // its vowels are unwritten or unsure, as in Arabic, Hebrew and the scripts of South Asia
)

// IsSyllable reports whether a character is a word by itself, as those of Chinese and Korean are.
func IsSyllable(r rune) bool { return r >= 0x3005 && (unicode.Is(unicode.Han, r) || isHangul(r)) }

// Word spells one word, which is in lower case. A letter that it has no sound for is left as it is.
func Word(word string) (string, Script) {
	word = pairs.Replace(withoutLookalikes(word))
	var out []byte
	script := Latin
	for _, r := range word {
		var own Script
		out, own = appendLetter(out, r)
		script = max(script, own)
	}
	return string(out), script
}

func appendLetter(out []byte, r rune) ([]byte, Script) {
	if r < unicode.MaxASCII {
		return append(out, byte(r)), Latin
	}
	if l, ok := letters()[r]; ok {
		if l.consonant != "" && (len(out) == 0 || string(out) == "al") {
			return append(out, l.consonant...), l.script
		}
		return append(out, l.sound...), l.script
	}
	switch {
	case isHangul(r):
		return appendHangul(out, r), Foreign
	case pinyin.PinyinDict[int(r)] != "":
		commonest, _, _ := strings.Cut(pinyin.PinyinDict[int(r)], ",")
		return unitext.AppendFolded(out, commonest), Foreign
	}
	if spelt, script, ok := appendByName(out, r); ok {
		return spelt, script
	}
	if base := []rune(norm.NFD.String(string(r)))[0]; base != r {
		return appendLetter(out, base)
	}
	if unicode.In(r, unicode.Mark, unicode.Lm) {
		return out, Latin
	}
	return append(out, string(r)...), Latin
}

// withoutLookalikes mends a word that mixes Latin letters with Cyrillic ones of the same shape.
func withoutLookalikes(word string) string {
	latin, cyrillic := []rune("aeopcxyikmthb"), []rune("аеорсхуікмтнв")
	isLatin := func(r rune) bool { return unicode.Is(unicode.Latin, r) }
	isCyrillic := func(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }
	if !strings.ContainsFunc(word, isLatin) || !strings.ContainsFunc(word, isCyrillic) {
		return word
	}
	from, to := cyrillic, latin
	if strings.ContainsFunc(word, func(r rune) bool {
		return isCyrillic(r) &&
			!strings.ContainsRune(string(cyrillic), r)
	}) {
		from, to = latin, cyrillic
	}
	for i := range from {
		word = strings.ReplaceAll(word, string(from[i]), string(to[i]))
	}
	return word
}

func isHangul(r rune) bool { return '가' <= r && r <= '힣' }

var (
	hangulFirsts = strings.Split("k,k,n,d,t,r,m,b,p,s,s,,j,j,ch,k,t,p,h", ",")
	hangulVowels = strings.Split("a,ae,ya,yae,o,e,yo,ye,o,wa,wae,oi,yo,u,wo,we,wi,yu,u,ui,i", ",")
	hangulLasts  = strings.Split(",k,k,k,n,n,n,t,l,k,m,p,l,l,p,l,m,p,p,t,t,ng,t,t,k,t,p,t", ",")
)

// appendHangul takes a syllable apart by Unicode's arithmetic.
func appendHangul(out []byte, r rune) []byte {
	n, lasts, vowels := int(r-'가'), len(hangulLasts), len(hangulVowels)
	return append(out, hangulFirsts[n/lasts/vowels]+hangulVowels[n/lasts%vowels]+hangulLasts[n%lasts]...)
}
