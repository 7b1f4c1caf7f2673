package presence_test

import (
	"testing"
	"time"

	"striate/internal/sessionapi"
	"striate/tui/internal/presence"
)

func TestChangesThatComeTogetherAreAllTold(t *testing.T) {
	const me, bob = 1, 2
	var news presence.News
	var all []sessionapi.News
	add := func(viewer, second int, label string) {
		step := sessionapi.Step{Label: label, Time: time.Unix(int64(second), 0)}
		all = append(all, sessionapi.News{Step: step, Number: len(all) + 1, Viewer: viewer})
	}
	want := func(text string) {
		t.Helper()
		if got := news.Tell(all, sessionapi.Viewer{ID: me}); got != text {
			t.Errorf("got %q, want %q", got, text)
		}
	}
	add(bob, 0, "before I came")
	news.Skip(all)
	want("")
	add(bob, 1, "a")
	add(me, 1, "mine")
	add(bob, 30, "b")
	want("b; before that, a")
	want("")
	add(bob, 31, "c")
	want("c; before that, b")
	add(me, 31, "mine")
	want("")
	news.Read()
	add(bob, 32, "d")
	want("d")
	for _, label := range []string{"e", "f", "g"} {
		add(bob, 33, label)
	}
	want("g; before that, f; e; and more")
}
