package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"striate/bench/dataset"
	"striate/engine"
)

// cliffs runs a folder of patterns on a large dragons graph, and lists those that are slow.
func (b *bench) cliffs() error {
	files := b.cliffPatterns()
	if len(files) == 0 {
		fmt.Fprintf(b.log, "skipped the cliffs: no chosen pattern is in %s\n", b.patterns)
		return nil
	}
	return using(b.openSuite(dataset.Dragons(b.cache, b.links/10), nil))(func(s *suite) error {
		var entries []*entry
		for _, file := range files {
			e := &entry{name: patternName(file), run: b.cliffRun(s, file)}
			e.runOnce(0, b.cliffLimit)
			if e.err != nil {
				e.spent = b.cliffLimit
				fmt.Fprintf(b.log, "%s: %v\n", e.name, e.err)
			}
			if e.err != nil && !errors.Is(e.err, errTooSlow) {
				b.failures = append(b.failures, fmt.Errorf("%s: %w", e.name, e.err))
			}
			entries = append(entries, e)
		}
		b.printCliffs(s, entries)
		return nil
	})
}

func patternName(file string) string { return strings.TrimSuffix(filepath.Base(file), ".json") }

// cliffPatterns lists the conformance suite's patterns: those with answers, some of which are among the V1 author's.
func (b *bench) cliffPatterns() (files []string) {
	answers, _ := filepath.Glob(filepath.Join(b.patterns, "answers", "*.json"))
	for _, answer := range answers {
		file := filepath.Join(b.patterns, "patterns", filepath.Base(answer))
		if _, err := os.Stat(file); err != nil {
			file = filepath.Join(b.patterns, "..", "v1", "patterns", filepath.Base(answer))
		}
		if b.questions.MatchString(patternName(file)) {
			files = append(files, file)
		}
	}
	return files
}

// cliffRun does what the app does after a move: the union and the first page.
func (b *bench) cliffRun(s *suite, file string) run {
	return func(limit time.Duration) (outcome, error) {
		p, err := readPattern(file)
		if err != nil {
			return outcome{}, err
		}
		ctx, cancel := context.WithTimeout(context.Background(), limit)
		defer cancel()
		start := time.Now()
		result, err := match(ctx, s.graph, p)
		if err == nil {
			_, err = result.Rows(ctx, engine.View{Listing: engine.Entities})
		}
		if err == nil {
			_, err = firstRows(ctx, result, engine.View{}, pageSize)
		}
		elapsed := time.Since(start)
		if b.explain && result != nil {
			fmt.Fprintf(b.log, "%s\n%s\n", patternName(file), result.Explain())
		}
		if err != nil {
			return outcome{}, orTooSlow(ctx, err)
		}
		return outcome{elapsed: elapsed}, nil
	}
}

func (b *bench) printCliffs(s *suite, entries []*entry) {
	slices.SortStableFunc(entries, func(x, y *entry) int { return cmp.Compare(y.spent, x.spent) })
	rows := [][]string{{"slowest that finished", "ms"}}
	var unfinished []string
	for _, e := range entries {
		if e.err != nil {
			unfinished = append(unfinished, e.name)
		} else if len(rows) <= 15 {
			rows = append(rows, []string{e.name, e.cell()})
		}
	}
	notes := []string{fmt.Sprintf("%d of %d patterns finish within %s. The median is %s ms.",
		len(entries)-len(unfinished), len(entries), b.cliffLimit, inMs(entries[len(entries)/2].spent))}
	if unfinished != nil {
		notes = append(notes, "Unfinished: "+strings.Join(unfinished, ", ")+".")
	}
	title := fmt.Sprintf("Cliffs: the union and the first page on %d links", s.graph.RelCount())
	printTable(b.out, title, rows, notes...)
}
