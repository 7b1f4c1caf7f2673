package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/cluster/client"
	"striate/internal/cluster/stored"
	"striate/internal/cluster/tables"
)

const clusterLimit = 10 * time.Minute

// byHand is some of the bank's questions as one who knows Trino would count them, on the tables that import wrote.
var byHand = map[string]string{
	"two-hops": `SELECT count(DISTINCT to_key) FROM transfer WHERE from_key IN
		(SELECT to_key FROM transfer WHERE from_key IN (SELECT key FROM account WHERE id = '$FROM'))`,
	"amount-and-date": `SELECT count(*) FROM transfer
		WHERE amount > 1000 AND time >= TIMESTAMP '2023-01-01' AND time < TIMESTAMP '2023-07-01'`,
	"many-payees": `SELECT count(*) FROM (SELECT from_key FROM transfer GROUP BY 1
		HAVING count(DISTINCT to_key) >= 50)`,
	"no-large-payment": `SELECT count(*) FROM account WHERE key NOT IN
		(SELECT from_key FROM transfer WHERE amount > 5000)`,
	"top-ten": `SELECT count(*) FROM (SELECT count(*) FROM transfer GROUP BY from_key ORDER BY 1 DESC
		FETCH FIRST 10 ROWS WITH TIES)`,
	"balanced": `SELECT count(*) FROM (SELECT from_key, sum(amount) paid FROM transfer GROUP BY 1)
		JOIN (SELECT to_key, sum(amount) got FROM transfer GROUP BY 1) ON to_key = from_key
		WHERE paid BETWEEN got * 0.80003e0 AND got * 1.20003e0`,
	"never-at-home": `SELECT count(*) FROM account WHERE key NOT IN (SELECT from_key FROM transfer
		JOIN account x ON x.key = from_key JOIN account y ON y.key = to_key WHERE x.country = y.country)`,
}

// onCluster is the bank's graph there.
type onCluster struct {
	*bench
	*suite
	client *client.Client
	with   string // names the tables for byHand
}

// cluster races a fresh striate, which opens the graph and counts, against SQL that is sent as it is.
func (b *bench) cluster() error {
	catalog, home := os.Getenv("STRIATE_TEST_TRINO"), os.Getenv("TRINO_DIR")
	if catalog == "" || home == "" {
		return errors.New(`this needs a cluster: contrib/trino start; eval "$(contrib/trino env)"`)
	}
	c, err := client.Open(fmt.Sprintf("%s/bank_%d", catalog, b.links))
	if err != nil {
		return err
	}
	defer c.Close()
	return using(b.bank(b.links))(func(s *suite) error {
		o := &onCluster{bench: b, suite: s, client: c}
		imported, notes, err := o.put(filepath.Join(home, "lake"))
		if err != nil {
			return err
		}
		o.with = fmt.Sprintf("WITH account AS (SELECT * FROM %s), transfer AS (SELECT * FROM %s) ",
			imported.Entities[imported.Links[0].FromType].From, imported.Links[0].From)
		return o.raceAll(notes)
	})
}

// put imports the graph, unless it is there.
func (o *onCluster) put(folder string) (g *tables.Graph, notes []string, err error) {
	g, err = stored.Open(context.Background(), o.client)
	if err != nil || g != nil && g.Checksum == o.graph.Checksum() {
		return g, nil, err
	}
	_, used, err := o.command(clusterLimit, o.Dir,
		"import", "--out", o.client.Address.String(), "--parquet", folder, o.Snapshot())
	if err != nil {
		return nil, nil, err
	}
	g, err = stored.Open(context.Background(), o.client)
	return g, []string{fmt.Sprintf("Importing the snapshot as Parquet took %s s.", figure(used.elapsed.Seconds()))}, err
}

func (o *onCluster) raceAll(notes []string) error {
	rows := [][]string{{"question", "Striate ms", "SQL ms", "ratio", "workers' shares", "Striate MiB", "answer"}}
	var ratios []float64
	defer func() { printTable(o.out, "On a cluster: a fresh process against hand-written SQL", rows, notes...) }()
	for _, q := range o.suite.questions {
		if byHand[q.name] == "" {
			continue
		}
		row, ratio, err := o.race(&q)
		if err != nil {
			return fmt.Errorf("%s: %w", q.name, err)
		}
		fmt.Fprintln(o.log, strings.Join(row, "  "))
		rows, ratios = append(rows, row), append(ratios, ratio)
	}
	notes = append(notes, "Striate takes "+times(geometricMean(ratios))+" as long, as a geometric mean.")
	at := slices.IndexFunc(o.suite.questions, func(q question) bool { return q.name == "amount-and-date" })
	if at >= 0 {
		output, used, err := o.ask(&o.suite.questions[at], "--format", "csv", "--limit", "100000")
		if err != nil {
			return err
		}
		notes = append(notes, fmt.Sprintf("Writing %d rows of amount-and-date as CSV took %s s and %s MiB.",
			strings.Count(output, "\n")-1, figure(used.elapsed.Seconds()), inMiB(used.peak)))
	}
	return nil
}

// race takes turns, and drops the first round, in which the cluster compiles its code.
func (o *onCluster) race(q *question) (row []string, ratio float64, err error) {
	var ours, theirs []time.Duration
	var peak int64
	var answer, shares string
	for range min(o.runs, 3) + 1 {
		before, err := o.first("SELECT max(query_id) FROM system.runtime.queries")
		if err != nil {
			return nil, 0, err
		}
		var used usage
		if answer, used, err = o.ask(q, "--count"); err != nil {
			return nil, 0, err
		}
		if shares, err = o.shares(before); err != nil {
			return nil, 0, err
		}
		start := time.Now()
		want, err := o.first(o.with + strings.ReplaceAll(byHand[q.name], "$FROM", accountWith(o.graph, 20)))
		if err != nil {
			return nil, 0, err
		}
		ours, theirs, peak = append(ours, used.elapsed), append(theirs, time.Since(start)), max(peak, used.peak)
		if answer = strings.TrimSpace(answer); answer != want {
			return nil, 0, fmt.Errorf("the SQL counts %s, and Striate %s", want, answer)
		}
	}
	us, them := median(ours[1:]), median(theirs[1:])
	ratio = float64(us) / float64(them)
	return []string{q.name, inMs(us), inMs(them), times(ratio), shares, inMiB(peak), answer}, ratio, nil
}

func (o *onCluster) ask(q *question, flags ...string) (string, usage, error) {
	form := map[engine.Listing]string{engine.Matches: "entities", engine.Assignments: "all"}[q.answer]
	args := []string{"run", "--graph", o.client.Address.String(), "--answer", form, o.patternFile(q)}
	output, used, err := o.command(clusterLimit, o.Dir, append(args, flags...)...)
	return string(output), used, err
}

// first returns the first cell of a query.
func (o *onCluster) first(statement string) (cell string, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), clusterLimit)
	defer cancel()
	err = o.client.Query(ctx, statement, func(row client.Row) error {
		cell = row.Text(0)
		return nil
	})
	return cell, err
}

// shares gives each worker's part of the CPU time of the queries since one: "48% 52%".
func (o *onCluster) shares(since string) (string, error) {
	return o.first(fmt.Sprintf(`SELECT array_join(array_agg(format('%%.0f%%%%', share) ORDER BY node_id), ' ') FROM
		(SELECT node_id, 100e0 * sum(split_cpu_time_ms) / sum(sum(split_cpu_time_ms)) OVER () AS share
		FROM system.runtime.tasks JOIN system.runtime.nodes USING (node_id)
		WHERE query_id > '%s' AND NOT coordinator GROUP BY 1)`, since))
}
