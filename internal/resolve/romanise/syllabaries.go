package romanise

import (
	"bytes"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/runenames"
)

const vowels = "aeiou"

var (
	abugidas = []*unicode.RangeTable{
		unicode.Devanagari, unicode.Bengali, unicode.Gurmukhi, unicode.Gujarati, unicode.Oriya, unicode.Tamil,
		unicode.Telugu, unicode.Kannada, unicode.Malayalam, unicode.Thai, unicode.Lao, unicode.Tibetan,
		unicode.Myanmar, unicode.Khmer, unicode.Ethiopic,
	}
	// Unicode's names follow other systems than those that passports do.
	hepburn = strings.NewReplacer("si", "shi", "ti", "chi", "tu", "tsu", "hu", "fu", "zi", "ji", "di", "ji", "du", "zu")
	spoken  = strings.NewReplacer("ny", "n", "ss", "sh", "ch", "ch", "c", "ch")
)

// appendByName reads a character's sound from its name in Unicode, such as DEVANAGARI LETTER KA or THAI CHARACTER
// SARA AA, which spares a table for each of these scripts.
func appendByName(out []byte, r rune) (_ []byte, _ Script, known bool) {
	isKana := unicode.In(r, unicode.Hiragana, unicode.Katakana)
	if !isKana && !unicode.In(r, abugidas...) {
		return out, Latin, false
	}
	name := strings.ToLower(runenames.Name(r))
	words := strings.Fields(name)
	last := words[len(words)-1]
	switch {
	case isKana:
		return appendKana(out, name, last), Foreign, true
	case strings.Contains(name, "anusvara"), strings.Contains(name, "bindi"), strings.Contains(name, "tippi"):
		last = "n"
	case strings.Contains(name, "vocalic"):
		last = last[:1] + "i"
	case strings.Contains(name, "vowel"), strings.Contains(name, " sara "), strings.Contains(name, "syllable"):
		if strings.Contains(last, "mai") {
			last = "ai"
		}
	case !unicode.IsLetter(r) && !strings.Contains(name, "consonant sign"):
		last = "" // a tone, or a mark that there is no vowel
	default:
		if unicode.In(r, unicode.Thai, unicode.Lao) {
			last = words[2] // the sound, and then a word that has it
		}
		if consonant := strings.TrimRight(last, vowels); consonant != "" {
			last = spoken.Replace(consonant)
		}
	}
	return append(out, last...), Vowelless, true
}

func appendKana(out []byte, name, sound string) []byte {
	switch {
	case !strings.Contains(name, "letter"), strings.HasSuffix(name, "small tu"):
		return out
	case !strings.Contains(name, "small"):
		return append(out, hepburn.Replace(sound)...)
	}
	out = bytes.TrimRight(out, vowels) // a small kana replaces the vowel before it
	if bytes.HasSuffix(out, []byte("h")) || bytes.HasSuffix(out, []byte("j")) {
		sound = strings.TrimPrefix(sound, "y")
	}
	return append(out, sound...)
}
