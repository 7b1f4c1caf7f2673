package unitext_test

import (
	"testing"

	"striate/internal/text/unitext"
)

func TestFoldDropsCaseAndAccentsAndNothingElse(t *testing.T) {
	for text, want := range map[string]string{
		"POWELL":         "powell",
		"Müßig":          "mussig",
		"Mu\u0308ller":   "muller",
		"ŁÓDŹ Ørsted":    "lodz orsted",
		"İstanbul ırmak": "istanbul irmak",
		"ΟΔΟΣ οδός":      "οδοσ οδοσ",
		"ＡＣＭＥ ﬁrm":       "acme firm",
		"مُحَمَّد":       "محمد",
		"ガス":             "ガス",
		"किताब":          "किताब",
		"서울":             "서울",
	} {
		if got := unitext.Fold(text); got != want {
			t.Errorf("Fold(%q) = %q, want %q", text, got, want)
		}
		if got := string(unitext.AppendFolded([]byte("É"), text)); got != "É"+want {
			t.Errorf("AppendFolded(%q) = %q", text, got)
		}
	}
}

func TestLowerEndsAGreekWordWithAFinalSigma(t *testing.T) {
	if got := unitext.Lower("ΣΟΦΟΣ ΟΔΟΣ"); got != "σοφος οδος" {
		t.Errorf("got %q", got)
	}
}
