package main

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// The peers give these counts with -links 200000.
var peersCounts = map[string]string{
	"two-hops": "1751", "amount-and-date": "3794", "many-payees": "167", "no-large-payment": "17510", "top-ten": "10",
	"shortest-path": "3", "triangles": "9946", "timed-cycle": "352", "window": "5", "aggregator-chain": "50",
	"lsqb-1": "226048", "lsqb-2": "4330", "lsqb-3": "12", "lsqb-4": "899259", "lsqb-5": "47671",
	"lsqb-6": "11271117", "lsqb-7": "922231", "lsqb-8": "47604", "lsqb-9": "7367307",
	"country-pair": "1738", "pass-through": "0", "shared-payees": "0", "balanced": "2566",
	"reach": "0", "never-at-home": "15337", "heavy-month": "205",
}

func TestStriateCountsWhatThePeersDoOnSmallGraphs(t *testing.T) {
	b, err := newBench([]string{"-links", "200000", "-cache", t.TempDir()}, io.Discard, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	asked := 0
	err = b.eachSuite(func(s *suite) error {
		for _, q := range s.questions {
			got, err := ourRun(s, &q, countMode, nil)(5 * time.Minute)
			if err != nil || got.answer != peersCounts[q.name] {
				t.Errorf("%s: %s (%v), want %s", q.name, got.answer, err, peersCounts[q.name])
			}
			asked++
		}
		return nil
	})
	if err != nil || asked != len(peersCounts) {
		t.Errorf("asked %d of %d questions: %v", asked, len(peersCounts), err)
	}
}

// DuckDB gives these for the generated questions, from seed 1 on.
var generatedCounts = strings.Fields(`5 8 0 0 1603 14391 12747 7 112359 293 1 760 71 70 2 0 14233 3901 24 9
	47 729 25 3288 1904 614 8 39 129 621 18072 2285 0 351 1 3 0 65 1 9553`)

func TestStriateCountsWhatDuckDBDoesForGeneratedQuestions(t *testing.T) {
	args := []string{"-links", "200000", "-cache", t.TempDir(), "-seeds", strconv.Itoa(len(generatedCounts))}
	b, err := newBench(args, io.Discard, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	err = using(b.generatedSuite())(func(s *suite) error {
		for _, q := range s.questions {
			counted, err := ourRun(s, &q, countMode, nil)(5 * time.Minute)
			if err != nil {
				return err
			}
			got = append(got, counted.answer)
		}
		return nil
	})
	if err != nil || !slices.Equal(got, generatedCounts) {
		t.Errorf("got %v (%v), want %v", got, err, generatedCounts)
	}
}
