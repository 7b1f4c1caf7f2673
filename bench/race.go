package main

import (
	"errors"
	"slices"
	"time"
)

// A run answers once, within a limit.
type run func(limit time.Duration) (outcome, error)

type outcome struct {
	elapsed time.Duration
	answer  string
}

var errTooSlow = errors.New("over the time limit")

// An entry is one contender's record in a race.
type entry struct {
	name   string
	run    run // nil if the contender sits this race out
	times  []time.Duration
	spent  time.Duration
	answer string
	err    error
	limit  time.Duration // the one that it went over
	wrong  bool
}

const (
	repeatBudget = time.Second // a contender is not run again once it has used this much
	leastLimit   = time.Second
)

// race runs the entries in turn, round after round. The first is Striate, and the rest are peers.
// The first round only warms up, except for an entry that is too slow to be run twice.
// Only the fastest peer counts, so one that takes half as long again as another is stopped.
func race(entries []*entry, rounds int, ourLimit, peerLimit time.Duration) {
	for round := range rounds + 1 {
		for i, e := range entries {
			if e.run == nil || e.err != nil || e.spent > repeatBudget {
				continue
			}
			if i == 0 {
				e.runOnce(round, ourLimit)
				continue
			}
			e.runOnce(round, peerLimit)
			if round == 0 && e.err == nil {
				peerLimit = min(peerLimit, max(e.spent*3/2, leastLimit))
			}
		}
	}
}

func (e *entry) runOnce(round int, limit time.Duration) {
	result, err := e.run(limit)
	switch {
	case errors.Is(err, errTooSlow) && len(e.times) > 0:
		e.times, e.spent = append(e.times, limit), e.spent+limit
		return
	case err != nil:
		e.err, e.limit = err, limit
		return
	case round > 0 && result.answer != e.answer:
		e.err = errors.New("answered " + e.answer + " and then " + result.answer)
		return
	case round == 1:
		e.times = nil
	}
	e.times, e.spent, e.answer = append(e.times, result.elapsed), e.spent+result.elapsed, result.answer
}

func (e *entry) answered() bool { return e.run != nil && e.err == nil }

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

// judge marks the peers that answered otherwise than Striate. Its answer is confirmed if any peer gave it too,
// and disputed if peers answered and none did.
func judge(entries []*entry) (confirmed, disputed bool) {
	for _, peer := range entries[1:] {
		if entries[0].answered() && peer.answered() {
			peer.wrong = peer.answer != entries[0].answer
			confirmed, disputed = confirmed || !peer.wrong, disputed || peer.wrong
		}
	}
	return confirmed, disputed && !confirmed
}

// fastestPeer returns the best time of a right answer. If every peer ran out of time, it returns the limit as a bound.
func fastestPeer(entries []*entry) (best time.Duration, bound bool) {
	for _, peer := range entries[1:] {
		t, isBound := peer.limit, errors.Is(peer.err, errTooSlow)
		if peer.answered() && !peer.wrong {
			t = median(peer.times)
		} else if !isBound {
			continue
		}
		if best == 0 || t < best {
			best, bound = t, isBound
		}
	}
	return best, bound
}
