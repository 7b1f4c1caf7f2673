package main

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"
)

// scripted answers after each of the given times in turn, and after the last from then on.
func scripted(name, answer string, ms ...int) *entry {
	return &entry{name: name, run: func(limit time.Duration) (outcome, error) {
		elapsed := time.Duration(ms[0]) * time.Millisecond
		if len(ms) > 1 {
			ms = ms[1:]
		}
		if elapsed > limit {
			return outcome{}, errTooSlow
		}
		return outcome{elapsed, answer}, nil
	}}
}

func TestARaceIsScoredAgainstTheFastestRightAnswer(t *testing.T) {
	fail := func(time.Duration) (outcome, error) { return outcome{}, errors.New("out of memory") }
	broken := &entry{name: "B", run: fail}
	for name, c := range map[string]struct {
		entries []*entry
		want    []string
		fails   bool
	}{
		"the first run only warms up": {
			[]*entry{scripted("us", "7", 900, 1, 3, 2), scripted("A", "7", 40), scripted("B", "7", 30)},
			[]string{"2.00", "40.0", "30.0", "15.0×"}, false,
		},
		"a slow peer runs once, and a much slower one is stopped": {
			[]*entry{scripted("us", "7", 10), scripted("A", "7", 2000, 1), scripted("B", "7", 5000)},
			[]string{"10.0", "2000", "> 3000", "200×"}, false,
		},
		"a wrong peer does not count": {
			[]*entry{scripted("us", "7", 10), scripted("A", "7", 50), scripted("B", "8", 1)},
			[]string{"10.0", "50.0", "differs", "5.00×"}, false,
		},
		"the limit is a bound": {
			[]*entry{scripted("us", "7", 10), scripted("A", "7", 99_000), broken},
			[]string{"10.0", "> 9000", "failed", "> 900×"}, false,
		},
		"an answer that no peer shares fails the benchmark": {
			[]*entry{scripted("us", "6", 10), scripted("A", "7", 50)}, []string{"10.0", "differs", "–"}, true,
		},
	} {
		b, board := &bench{log: io.Discard}, &scoreboard{}
		race(c.entries, 3, 9*time.Second, 9*time.Second)
		b.record(board, "q", c.entries)
		if got := board.rows[1][1:]; !slices.Equal(got, c.want) || (b.failures != nil) != c.fails {
			t.Errorf("%s: %q with failures %v, want %q", name, got, b.failures, c.want)
		}
	}
}

func TestTheMeanIsGeometricAndMissesAreNamed(t *testing.T) {
	b, board := &bench{log: io.Discard}, &scoreboard{}
	for name, ms := range map[string]int{"quick": 1, "slow": 64, "stuck": 9999} {
		entries := []*entry{scripted("us", "7", ms), scripted("A", "7", 32)}
		race(entries, 1, time.Second, time.Second)
		b.record(board, name, entries)
	}
	var out strings.Builder
	board.print(&out)
	for _, want := range []string{"over 2 questions: **4.00×**", "Slower than a peer: slow.",
		"left out of the mean: stuck."} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in%s", want, out.String())
		}
	}
}
