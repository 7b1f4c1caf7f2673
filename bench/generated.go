package main

import (
	"fmt"

	"striate/bench/dataset"
	"striate/bench/generate"
	"striate/engine"
)

// generated counts questions that are drawn from seeds, so that the figure cannot be tuned to.
func (b *bench) generated() error {
	return using(b.generatedSuite())(func(s *suite) error {
		peers, err := b.openPeers(s.Dataset, duckDB)
		if err != nil {
			return err
		}
		for _, p := range peers {
			defer p.stop()
		}
		title := fmt.Sprintf("Generated from seeds %d to %d", b.seed, b.seed+b.seeds-1)
		board := &scoreboard{title: title, showAnswers: true}
		for _, q := range s.questions {
			if b.explain {
				fmt.Fprintf(b.log, "%s\n%s\n", q.v1, q.sql)
			}
			b.record(board, q.name, b.raceWarm(s, &q, countMode, peers))
		}
		board.print(b.out)
		return nil
	})
}

func (b *bench) generatedSuite() (*suite, error) {
	var questions []question
	for seed := b.seed; seed < b.seed+b.seeds; seed++ {
		q := generate.From(seed)
		drawn := question{name: q.Name, v1: q.V1, sql: q.SQL, answer: engine.Matches, tags: q.Tags}
		questions = append(questions, drawn)
	}
	s, err := b.openSuite(dataset.Bank(b.cache, b.links), questions)
	if err != nil {
		return nil, err
	}
	return s, s.writePatterns()
}
