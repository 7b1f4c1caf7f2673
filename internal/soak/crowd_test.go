package soak

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

const (
	rejoinEvery = 5   // edits, after which someone hangs up and comes back
	maxGrowth   = 1.1 // of resident memory, which the collector moves by some percent
)

// TestCrowd has clients take turns to write a note and make a move, while others walk about, leave and return.
func TestCrowd(t *testing.T) {
	if *clients < 2 {
		t.Skip("give -clients N to run it")
	}
	const room = "crowd"
	random, s := rand.New(rand.NewPCG(*seed, 0)), newServer(t, *clients)
	writePattern(t, s.roomFile(room))
	s.start()
	guests := make([]*client, *clients)
	for i := range guests {
		guests[i] = s.join(i, room)
	}
	var each, slowest []time.Duration
	var memory []float64
	step := 0
	for end := time.Now().Add(*duration); time.Now().Before(end); {
		step++
		if i := random.IntN(len(guests)); step%rejoinEvery == 0 {
			guests[i].hangUp()
			guests[i] = s.join(i, room)
		}
		guests[random.IntN(len(guests))].send([]string{"‹left›", "‹right›"}[random.IntN(2)])
		delays := edit(guests[random.IntN(len(guests))], guests, step)
		each, slowest = append(each, delays...), append(slowest, slices.Max(delays))
		memory = append(memory, s.residentMB())
		s.wantSteps(room, 1, step)
	}
	s.wantWholeLog()
	t.Logf("%d clients made %d moves and as many notes, and lost none", len(guests), step)
	t.Logf("from an edit to a screen:     p50 %v, p99 %v", percentile(each, 50), percentile(each, 99))
	t.Logf("from an edit to every screen: p50 %v, p99 %v", percentile(slowest, 50), percentile(slowest, 99))

	process := s.process
	s.kill()
	used := process.ProcessState.UserTime() + process.ProcessState.SystemTime()
	t.Logf("the server's CPU time for each move with its note, joining included: %v", used/time.Duration(step))

	quarter := max(1, len(memory)/4) // the first is for warming up
	early, late := percentile(memory[len(memory)/4:][:quarter], 50), percentile(memory[len(memory)-quarter:], 50)
	t.Logf("the server's resident memory: %.0f MB in the second quarter, %.0f MB in the last", early, late)
	if late > early*maxGrowth {
		t.Error("the server's memory grows")
	}
}

// edit returns the time from the key that makes a move until each other guest has it.
func edit(writer *client, guests []*client, step int) (delays []time.Duration) {
	writer.send(noteKeys(step) + nameKeys(step))
	writer.waitFor(step)
	time.Sleep(*interval)
	pressed := time.Now()
	writer.send("⏎")
	for _, guest := range guests {
		if guest != writer {
			delays = append(delays, guest.waitFor(step).Sub(pressed).Round(100*time.Microsecond))
		}
	}
	return delays
}

func percentile[T cmp.Ordered](values []T, percent int) T {
	return slices.Sorted(slices.Values(values))[len(values)*percent/100]
}
