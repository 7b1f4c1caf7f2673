// Package spelling says how likely two words are to be one word, spelt in two ways or typed with a slip.
package spelling

import (
	"strings"

	"striate/internal/resolve/romanise"
)

// Word is a word in the letters a to z, with its sound.
type Word struct {
	Text   string
	Script romanise.Script
	// Sound has one letter for what languages spell in several ways: S is sh, C is ch, J is zh and c is ts.
	Sound string

	letters uint32 // a bit for each that the text has
	firm    uint8  // a bit for each class of consonant that the sound surely has
	loose   uint8  // and for each that it may be taken to have
}

var sounds = strings.NewReplacer(
	"schtsch", "S", "shch", "S", "szcz", "S", "tsch", "C", "dsch", "J", "sch", "S", "tch", "C", "dzh", "J",
	"sh", "S", "sz", "S", "chr", "kr", "ch", "C", "cz", "C", "zh", "J", "dj", "J", "ts", "c", "tz", "c",
	"kh", "h", "ph", "f", "th", "t", "dh", "d", "gh", "g", "bh", "b", "ck", "k", "ce", "se", "ci", "si", "cy", "si",
	"c", "k", "q", "k", "x", "ks", "w", "v", "ou", "u", "oo", "u", "ee", "i", "y", "i",
)

// Of works out a word's sound.
func Of(text string, script romanise.Script) Word {
	spelt := text
	if rest, ok := strings.CutPrefix(text, "x"); ok && rest != "" {
		spelt = "sh" + rest
	}
	w := Word{Text: text, Script: script, Sound: withoutDoubles(sounds.Replace(spelt))}
	for i := range len(text) {
		w.letters |= 1 << (text[i] & 31)
	}
	for i := range len(w.Sound) {
		class := classes[w.Sound[i]]
		if w.loose |= class; strings.IndexByte("hjv", w.Sound[i]) < 0 {
			w.firm |= class
		}
	}
	return w
}

// classes holds a bit for each group of consonants within which, and only within which, a change is cheap.
var classes = func() (classes [256]uint8) {
	for bit, group := range strings.Fields("l m n r dt bfpv cghjkszCJS") {
		for _, b := range group {
			classes[b] = 1 << bit
		}
	}
	return classes
}()

func withoutDoubles(s string) string {
	for i := 1; i < len(s); i++ {
		if s[i] == s[i-1] && isLetter(s[i]) {
			return s[:i] + withoutDoubles(s[i:])[1:]
		}
	}
	return s
}

func isLetter(b byte) bool { return 'A' <= b && b <= 'z' }

// IsVowel reports whether a letter is a, e, i, o or u.
func IsVowel(b byte) bool { return b == 'a' || b == 'e' || b == 'i' || b == 'o' || b == 'u' }

// AppendOutline appends the word's consonants, each as the first of those that transliteration confuses it with.
// With firm set, it also leaves out those that some languages write as vowels or as h.
func (w Word) AppendOutline(out []byte, firm bool) []byte {
	for i := range len(w.Sound) {
		b := w.Sound[i]
		switch b {
		case 'a', 'e', 'i', 'o', 'u', 'h':
			continue
		case 'j', 'v', 'C', 'g':
			if firm {
				continue
			}
		}
		switch b {
		case 'b', 'f', 'v':
			b = 'p'
		case 'g':
			b = 'k'
		case 'd':
			b = 't'
		case 'z', 'c', 'j', 'S', 'C', 'J':
			b = 's'
		}
		if len(out) == 0 || out[len(out)-1] != b {
			out = append(out, b)
		}
	}
	return out
}
