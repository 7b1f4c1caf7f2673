package names_test

import (
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/resolve/names"
	"striate/internal/testkit"
)

const threshold = 0.8

func compare(a, b string, kind names.Kind) names.Match {
	return names.Compare(names.Parse(a, names.WordOf), names.Parse(b, names.WordOf), kind)
}

func TestPairs(t *testing.T) {
	text, err := os.ReadFile("testdata/pairs.txt")
	if err != nil {
		t.Fatal(err)
	}
	kind := names.Unknown
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if heading, ok := strings.CutPrefix(line, "# "); ok {
			kind = map[string]names.Kind{"people": names.Person, "things": names.Thing}[heading]
			continue
		}
		a, b, same := strings.Cut(line, " = ")
		if !same {
			a, b, _ = strings.Cut(line, " ≠ ")
		}
		for _, kind := range []names.Kind{kind, names.Unknown} {
			for _, m := range []names.Match{compare(a, b, kind), compare(b, a, kind)} {
				if (m.Score >= threshold) != same {
					t.Errorf("%s, as kind %d: %.2f, %s", line, kind, m.Score, m.Why())
					break
				}
			}
		}
	}
}

func TestWhy(t *testing.T) {
	for _, c := range [][3]string{
		{"Ann Lee", "ANN LEE", "the same name"},
		{"Lee, Ann", "Ann Lee", "the same words in another order"},
		{"Dr J. Okafor", "Jude Emeka Okafor",
			"both have Okafor; J may stand for Jude; only the list has Dr; only the graph has Emeka"},
		{"Tarn Mills GmbH", "Tarn Mils AG",
			"both have Tarn; Mills is like Mils; only the list has GmbH; only the graph has AG; the " +
				"legal forms differ"},
	} {
		if m := compare(c[0], c[1], names.Unknown); m.Why() != c[2] {
			t.Errorf("%s and %s: %s", c[0], c[1], m.Why())
		}
	}
}

func TestARareWordCountsForMore(t *testing.T) {
	read := func(token string) names.Word {
		w := names.WordOf(token)
		if w.Text == "smith" {
			w.Rarity = 0.3
		}
		return w
	}
	score := func(a, b string) float64 {
		return names.Compare(names.Parse(a, read), names.Parse(b, read), names.Person).Score
	}
	if common, rare := score("J. Smith", "Joan Smith"), score("J. Smuts", "Joan Smuts"); common >= rare {
		t.Errorf("an initial and a common name score %.2f, and with a rare one %.2f", common, rare)
	}
}

func TestAnyTextScoresFromZeroToOne(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[abcst01 .'&ьъء加ッャー्]{0,120}`))
	testkit.Property(t, func(t *rapid.T) {
		m := compare(text.Draw(t, "a"), text.Draw(t, "b"), names.Kind(rapid.IntRange(0, 2).Draw(t, "kind")))
		if !(m.Score >= 0 && m.Score <= 1) || m.Why() == "" {
			t.Fatal(m.Score, m.Why())
		}
	})
}
