package tui

import (
	"path/filepath"
	"testing"

	"striate/tui/internal/request"
)

func TestASavedQuestionOpensAsAForm(t *testing.T) {
	d, path := driveDemo(t), filepath.Join(t.TempDir(), "heavy.json")
	d.keys("horse⏎weight > 450⏎parameter least⏎")
	d.sees("> $least: 450")
	d.app.serve(request.Save{Path: path})
	d.keys("‹ctrl+n›")
	d.app.serve(request.Open{Path: path})
	d.keys("⏎550⏎")
	d.sees("Parameters", "least: 550 Kg", "> $least: 550", "▸ done")
	d.keys("⏎‹ctrl+z›")
	d.sees("> $least: 450")
}
