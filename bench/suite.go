package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/bench/dataset"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
)

// A suite is a graph, opened, with the chosen questions about it.
type suite struct {
	*dataset.Dataset
	graph     *graph.Graph
	questions []question
}

func (b *bench) bank(links int) (*suite, error) {
	s, err := b.openSuite(dataset.Bank(b.cache, links), bankQuestions)
	if err != nil {
		return nil, err
	}
	// The search starts at an account that makes 20 transfers, and ends at one that makes 5.
	ids := strings.NewReplacer("$FROM", accountWith(s.graph, 20), "$TO", accountWith(s.graph, 5))
	for i := range s.questions {
		q := &s.questions[i]
		q.v1, q.sql, q.cypher = ids.Replace(q.v1), ids.Replace(q.sql), ids.Replace(q.cypher)
	}
	return s, s.writePatterns()
}

func accountWith(g *graph.Graph, transfers uint32) string {
	degree := func(list *graph.Adjacency, e graph.Entity) uint32 {
		lo, hi := list.Run(e)
		return hi - lo
	}
	table, e := g.Tables[0], graph.Entity(0)
	for e+1 < table.Out.Entities.Hi && (degree(&table.Out, e) != transfers || degree(&table.In, e) == 0) {
		e++
	}
	return g.EntityID(e)
}

func (b *bench) social() (*suite, error) {
	s, err := b.openSuite(dataset.Social(b.cache, max(b.links/(fullSize/100), 1)), socialQuestions)
	if err != nil {
		return nil, err
	}
	return s, s.writePatterns()
}

func (b *bench) openSuite(d *dataset.Dataset, questions []question) (*suite, error) {
	g, err := d.Open(b.log)
	return &suite{d, g, b.chosen(questions)}, err
}

func (b *bench) chosen(questions []question) []question {
	return slices.DeleteFunc(slices.Clone(questions), func(q question) bool { return !b.questions.MatchString(q.name) })
}

// eachSuite visits the graphs that any chosen question is about.
func (b *bench) eachSuite(visit func(*suite) error) error {
	if len(b.chosen(bankQuestions)) > 0 {
		if err := using(b.bank(b.links))(visit); err != nil {
			return err
		}
	}
	if len(b.chosen(socialQuestions)) > 0 {
		return using(b.social())(visit)
	}
	return nil
}

// using lends out a suite that has just been opened, and closes it afterwards.
func using(s *suite, err error) func(func(*suite) error) error {
	return func(visit func(*suite) error) error {
		if err != nil {
			return err
		}
		defer s.graph.Close()
		return visit(s)
	}
}

func (s *suite) patternFile(q *question) string { return filepath.Join(s.Dir, q.name+".json") }

func (s *suite) writePatterns() error {
	for _, q := range s.questions {
		p, err := notation.Parse(q.v1)
		if err != nil {
			return err
		}
		p.Name, p.Schema = q.name, s.graph.Schema.Name
		if err := os.WriteFile(s.patternFile(&q), notation.WriteJSON(p), 0o666); err != nil {
			return err
		}
	}
	return nil
}
