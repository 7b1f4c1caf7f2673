package notes

import (
	"testing"
)

func TestMerge(t *testing.T) {
	if got := merge("kept\nhal", "kept\nhal\ntheirs\n", "kept\nhalf done"); got != "kept\ntheirs\nhalf done" {
		t.Errorf("got %q", got)
	}
}
