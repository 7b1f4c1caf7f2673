package main

import (
	"io"
	"testing"
	"time"
)

// DuckDB and LadybugDB both give these counts with -links 200000.
var peersCounts = map[string]string{
	"two-hops": "1751", "amount-and-date": "3794", "many-payees": "167", "no-large-payment": "17510", "top-ten": "10",
	"shortest-path": "3", "triangles": "9946", "timed-cycle": "352", "window": "5", "aggregator-chain": "50",
	"lsqb-1": "226048", "lsqb-2": "4330", "lsqb-3": "12", "lsqb-4": "899259", "lsqb-5": "47671",
	"lsqb-6": "11271117", "lsqb-7": "922231", "lsqb-8": "47604", "lsqb-9": "7367307",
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
