package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"striate/engine"
	"striate/internal/cases/measures"
	"striate/internal/files/atomicfile"
	"striate/internal/load/builtin"
	"striate/internal/measure"
)

// Debian's python3-igraph is for this interpreter, whichever comes first in the path.
const python = "/usr/bin/python3"

// eachMeasureFor is how long the runs of one measure go on. Each is run at least once.
const eachMeasureFor = 2 * time.Second

// A measured is a measure's time, and a figure to compare: the greatest value, or the modularity of communities.
type measured struct {
	Measure     measure.Kind
	Ms, Summary float64
}

// measuring times each network measure beside igraph's, on graphs as large as igraph takes seconds for.
func (b *bench) measuring() error {
	quick := []measure.Kind{measure.Degree, measure.Component, measure.PageRank}
	rows := [][]string{{
		"measure", "links", "Striate ms", "igraph ms", "Striate's lead", "Striate's result", "igraph's", "naming ms",
	}}
	for _, size := range []struct {
		links int
		kinds []measure.Kind
	}{{leastSize, measure.Kinds}, {max(b.links/10, leastSize), []measure.Kind{measure.Community}}, {b.links, quick}} {
		err := using(b.bank(size.links))(func(s *suite) error {
			more, err := b.measureRows(s, size.kinds)
			rows = append(rows, more...)
			return err
		})
		if err != nil {
			return err
		}
	}
	printTable(b.out, "Network measures", rows,
		"The result is the greatest value or, for communities, the modularity. Betweenness is exact.",
		"Each time runs from a loaded graph to a value for each vertex. Striate then names each by type and id.")
	return nil
}

func (b *bench) measureRows(s *suite, kinds []measure.Kind) (rows [][]string, _ error) {
	theirs := map[measure.Kind]measured{}
	if !b.onlyUs {
		all, err := b.askIgraph(s, kinds)
		if err != nil {
			return nil, err
		}
		for _, m := range all {
			theirs[m.Measure] = m
		}
	}
	source := builtin.FromGraph(s.graph)
	for _, kind := range kinds {
		ours, naming, err := timeMeasure(source, kind)
		if err != nil {
			return nil, err
		}
		result := func(m measured) string { return strconv.FormatFloat(m.Summary, 'g', 6, 64) }
		row := []string{string(kind), strconv.Itoa(s.graph.RelCount()), figure(ours.Ms), "–", "",
			result(ours), "–", figure(naming)}
		if peer, asked := theirs[kind]; asked {
			row[3], row[4], row[6] = figure(peer.Ms), times(peer.Ms/ours.Ms), result(peer)
			if kind != measure.Community && math.Abs(ours.Summary-peer.Summary) > 1e-6*peer.Summary {
				b.failures = append(b.failures, fmt.Errorf("%s: %g differs from igraph's %g",
					kind, ours.Summary, peer.Summary))
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// timed returns the median of a few runs, in milliseconds.
func timed(work func() error) (float64, error) {
	var elapsed []time.Duration
	for began := time.Now(); len(elapsed) < 7 && time.Since(began) < eachMeasureFor; {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		elapsed = append(elapsed, time.Since(start))
	}
	return float64(median(elapsed)) / float64(time.Millisecond), nil
}

// timeMeasure times what igraph does, which is to give a value for each vertex. It also times the further work of
// giving each value its entity's type and id, which every measure ends with.
func timeMeasure(source engine.Source, kind measure.Kind) (ours measured, naming float64, err error) {
	ctx, c := context.Background(), source.Catalog()
	lend := func(use func(measure.Network, []engine.Ref) error) error {
		return source.(measures.Lender).LendNetwork(ctx, []int{c.Links[0].From}, c.Links, "", use)
	}
	var r measure.Result
	err = lend(func(n measure.Network, _ []engine.Ref) (err error) {
		ours.Ms, err = timed(func() (err error) {
			r, err = measure.Of(ctx, kind, n, measure.Options{Direction: kind.Directions()[0], Samples: measure.Exact})
			return err
		})
		return err
	})
	if err != nil {
		return ours, 0, err
	}
	if ours.Summary = slices.Max(r.Values); kind == measure.Community {
		ours.Summary = r.Modularity
	}
	naming, err = timed(func() error { // degree does next to nothing else
		_, err := measures.Take(ctx, source, measures.Spec{Kind: measure.Degree}, engine.Options{}, nil)
		return err
	})
	return ours, naming, err
}

func (b *bench) askIgraph(s *suite, kinds []measure.Kind) (all []measured, _ error) {
	edges := filepath.Join(s.Dir, "edges.txt")
	if _, absent := os.Stat(edges); absent != nil {
		err := atomicfile.Write(edges, 0o666, func(w io.Writer) error {
			out, table := bufio.NewWriter(w), s.graph.Tables[0]
			for i, from := range table.Sources {
				fmt.Fprintln(out, from, table.Out.Neighbours[i])
			}
			return out.Flush()
		})
		if err != nil {
			return nil, err
		}
	}
	script := exec.Command(python, filepath.Join(b.root, "peers", "measures.py"), edges,
		strconv.Itoa(s.graph.EntityCount()), fmt.Sprint(eachMeasureFor.Seconds()))
	for _, kind := range kinds {
		script.Args = append(script.Args, string(kind))
	}
	script.Stderr = b.log
	output, err := script.Output()
	if err != nil {
		return nil, fmt.Errorf("igraph (install python3-igraph, or pass -only-us): %w", err)
	}
	for line := range bytes.Lines(output) {
		all = append(all, measured{})
		if err := json.Unmarshal(line, &all[len(all)-1]); err != nil {
			return nil, err
		}
	}
	return all, nil
}
