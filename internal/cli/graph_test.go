package cli

import (
	"strings"
	"testing"
	"time"

	"striate/internal/load"
)

func TestOnlyALongLoadDrawsABarAndItIsClearedAfterwards(t *testing.T) {
	for wait, want := range map[time.Duration]string{
		time.Hour: "",
		0:         "\r[=====               ]  25% reading \\x1b[2J.csv\x1b[K\r\x1b[K",
	} {
		var screen strings.Builder
		bar := progressBar{to: &screen, width: 80, next: time.Now().Add(wait)}
		bar.show(load.Progress{Step: "reading \x1b[2J.csv", Done: 1, Total: 4})
		bar.clear()
		if screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	}
}

func TestDataInThePlaceOfAPatternIsPointedToTheGraphFlag(t *testing.T) {
	for _, data := range []string{"testdata/town", "testdata/town/calls.csv", "testdata/town/schema.json"} {
		if _, err := new(graphFlags).forApp(data); err == nil || !strings.HasSuffix(err.Error(), "--graph "+data) {
			t.Errorf("%s: %v", data, err)
		}
	}
}
