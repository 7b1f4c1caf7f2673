package main

import (
	"errors"
	"fmt"
	"runtime"
	"time"
)

// A cost is one step's time and memory on one graph.
type cost struct {
	name    string
	elapsed time.Duration
	bytes   int64
	answer  string
}

// scaling counts the bank's questions, and imports it, at a tenth of the size and at the whole.
func (b *bench) scaling() error {
	var costs [2][]cost
	for i, links := range []int{b.links / 10, b.links} {
		err := using(b.bank(links))(func(s *suite) (err error) {
			costs[i], err = b.costs(s)
			return err
		})
		if err != nil {
			return err
		}
	}
	rows := [][]string{{"step", "small ms", "large ms", "time grew", "small MiB", "large MiB", "small answer",
		"large answer"}}
	for i, small := range costs[0] {
		large := costs[1][i]
		rows = append(rows, []string{
			small.name, inMs(small.elapsed), inMs(large.elapsed),
			times(float64(large.elapsed) / float64(small.elapsed)),
			inMiB(small.bytes), inMiB(large.bytes), small.answer, large.answer,
		})
	}
	printTable(b.out, fmt.Sprintf("Scaling from %d to %d transfers", b.links/10, b.links), rows,
		"Memory is all that a run allocates; for the import, it is the peak.")
	return nil
}

func (b *bench) costs(s *suite) (costs []cost, err error) {
	for _, q := range s.questions {
		var before, after runtime.MemStats
		runs, once := int64(0), ourRun(s, &q, countMode, nil)
		e := &entry{run: func(limit time.Duration) (outcome, error) { runs++; return once(limit) }}
		runtime.ReadMemStats(&before)
		b.raceOn(&q, []*entry{e}, b.runs, 0)
		runtime.ReadMemStats(&after)
		if e.err != nil && !errors.Is(e.err, errTooSlow) {
			b.failures = append(b.failures, fmt.Errorf("scaling, %s: %w", q.name, e.err))
		}
		c := cost{q.name, e.limit, int64(after.TotalAlloc-before.TotalAlloc) / runs, e.cell()}
		if e.answered() {
			c.elapsed, c.answer = median(e.times), e.answer
		}
		costs = append(costs, c)
	}
	used, err := b.ourImport(s, s.Imported)
	return append(costs, cost{"import", used.elapsed, used.peak, ""}), err
}
