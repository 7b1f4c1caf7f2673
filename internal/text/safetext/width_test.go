package safetext

import (
	"fmt"
	"testing"

	"github.com/charmbracelet/x/ansi"
)

func TestTheShortCutOfWidthAgreesWithTheLibrary(t *testing.T) {
	for r := range rune(0x3100) {
		for _, form := range []string{"%c", "\x1b[1;38:5:3ma%c\x1b[m", "%c\ufe0f", "\x1b[%cm"} {
			if line := fmt.Sprintf(form, r); Width(line) != ansi.StringWidth(line) {
				t.Errorf("%q takes %d cells, want %d", line, Width(line), ansi.StringWidth(line))
			}
		}
	}
}
