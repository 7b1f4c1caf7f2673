package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/engine"
)

func (b *bench) warm() error {
	boards := map[mode]*scoreboard{}
	for _, m := range b.modes {
		boards[m] = &scoreboard{title: "Warm: " + string(m), showAnswers: m == countMode}
	}
	err := b.eachSuite(func(s *suite) error {
		peers, err := b.openPeers(s.Dataset, duckDB, ladybugDB)
		if err != nil {
			return err
		}
		for _, p := range peers {
			defer p.stop()
		}
		for _, q := range s.questions {
			for _, m := range b.modes {
				b.record(boards[m], q.name, b.raceWarm(s, &q, m, peers))
			}
		}
		return nil
	})
	for _, m := range b.modes {
		boards[m].print(b.out)
	}
	return err
}

func (b *bench) raceWarm(s *suite, q *question, m mode, peers []*peer) []*entry {
	var plan *string
	if b.explain {
		plan = new(string)
		defer func() { fmt.Fprintln(b.log, *plan) }()
	}
	entries := []*entry{{name: "Striate", run: ourRun(s, q, m, plan)}}
	for _, p := range peers {
		entries = append(entries, &entry{name: p.name, run: p.run(q, m, false)})
	}
	peerLimit := b.limit
	if m == pageMode {
		peerLimit /= 10
	}
	runtime.GC()
	b.raceOn(q, entries, b.runs, peerLimit)
	return entries
}

// raceOn gives Striate a tenth of the limit on a question that has once used it all, to keep the benchmark short.
func (b *bench) raceOn(q *question, entries []*entry, rounds int, peerLimit time.Duration) {
	limit := b.limit
	if b.stuck[q.name] {
		limit /= 10
	}
	race(entries, rounds, limit, peerLimit)
	b.stuck[q.name] = b.stuck[q.name] || errors.Is(entries[0].err, errTooSlow)
}

func (b *bench) cold() error {
	if _, err := b.binary(); err != nil {
		return err
	}
	board := &scoreboard{title: "Cold: a fresh process opens its file and counts"}
	defer board.print(b.out)
	return b.eachSuite(func(s *suite) error {
		peers, err := b.openPeers(s.Dataset, duckDB)
		if err != nil {
			return err
		}
		for _, q := range s.questions {
			entries := []*entry{{name: "Striate", run: b.coldRun(s, &q)}}
			for _, p := range peers {
				entries = append(entries, &entry{name: p.name, run: p.run(&q, countMode, true)})
			}
			b.raceOn(&q, entries, min(b.runs, 3), b.limit)
			b.record(board, q.name, entries)
		}
		return nil
	})
}

func (b *bench) coldRun(s *suite, q *question) run {
	args := []string{"--count"}
	if q.path {
		args = []string{"--limit", "1", "--format", "json"}
	}
	form := map[engine.Listing]string{engine.Matches: "entities", engine.Assignments: "all"}[q.answer]
	args = slices.Concat([]string{"run", "--graph", s.Snapshot(), "--answer", form}, args, []string{s.patternFile(q)})
	return func(limit time.Duration) (outcome, error) {
		output, used, err := b.command(limit, s.Dir, args...)
		answer := strings.TrimSpace(string(output))
		if q.path && err == nil {
			answer, err = pathLength(output)
		}
		return outcome{used.elapsed, answer}, err
	}
}

func pathLength(output []byte) (string, error) {
	var result struct {
		Assignments []struct{ Relationships []json.RawMessage }
	}
	if err := json.Unmarshal(output, &result); err != nil || len(result.Assignments) == 0 {
		return "0", err
	}
	return strconv.Itoa(len(result.Assignments[0].Relationships)), nil
}

// record adds a race to a scoreboard, and notes it as a failure if Striate failed or the peers contradict it.
func (b *bench) record(board *scoreboard, name string, entries []*entry) {
	confirmed, disputed := judge(entries)
	if err := entries[0].err; err != nil && !errors.Is(err, errTooSlow) {
		b.failures = append(b.failures, fmt.Errorf("%s, %s: %w", board.title, name, err))
	} else if disputed {
		alone := fmt.Errorf("%s, %s: no peer agrees with the answer %s", board.title, name, entries[0].answer)
		b.failures = append(b.failures, alone)
	}
	fmt.Fprintf(b.log, "%s, %s: %s\n", board.title, name, strings.Join(board.add(name, entries, confirmed)[1:], "  "))
}
