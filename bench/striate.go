package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
)

// match checks, plans and matches a pattern afresh, as every timed run does.
func match(ctx context.Context, g *graph.Graph, p *ast.Pattern) (*engine.Result, error) {
	report := check.Check(p, g.Schema)
	if err := report.Err(); err != nil {
		return nil, err
	}
	return engine.Match(ctx, g, report, engine.Options{Memory: memoryCap, Now: time.Date(1012, 1, 1, 0, 0, 0, 0, time.UTC)})
}

func readPattern(path string) (*ast.Pattern, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return notation.ReadJSON(data)
}

// ourRun returns a run of a question in this process. If explain is set, it gets the plan of each run.
func ourRun(s *suite, q *question, m mode, explain *string) run {
	p, unread := readPattern(s.patternFile(q))
	return func(limit time.Duration) (outcome, error) {
		if unread != nil {
			return outcome{}, unread
		}
		ctx, cancel := context.WithTimeout(context.Background(), limit)
		defer cancel()
		start := time.Now()
		result, err := match(ctx, s.graph, p)
		var spell func() string
		if err == nil {
			spell, err = ask(ctx, result, q, m)
		}
		elapsed := time.Since(start)
		if err != nil {
			return outcome{}, orTooSlow(ctx, err)
		}
		if explain != nil {
			*explain = result.Explain()
		}
		return outcome{elapsed, spell()}, nil
	}
}

func orTooSlow(ctx context.Context, err error) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return errTooSlow
	}
	return err
}

// ask gets the answer. Spelling it for comparison is left until the clock has stopped.
func ask(ctx context.Context, result *engine.Result, q *question, m mode) (spell func() string, err error) {
	var n int64
	switch {
	case m == unionMode:
		union, err := result.Union(ctx)
		return func() string { return idSums(result, union, q.tags) }, err
	case m == pageMode:
		var page []*engine.Item
		page, err = firstItems(ctx, result, q.answer, pageSize)
		n = int64(len(page))
	case q.path:
		var first []*engine.Item
		if first, err = firstItems(ctx, result, q.answer, 1); len(first) > 0 {
			n = int64(len(first[0].Links[0][0]))
		}
	default:
		n, err = result.Count(ctx, q.answer)
	}
	return func() string { return strconv.FormatInt(n, 10) }, err
}

func firstItems(ctx context.Context, result *engine.Result, answer engine.Form, limit int) (items []*engine.Item, err error) {
	cursor := result.Cursor(answer)
	defer cursor.Close()
	for len(items) < limit {
		item, err := cursor.Next(ctx)
		if item == nil {
			return items, err
		}
		items = append(items, item)
	}
	return items, nil
}

func idSums(result *engine.Result, union *engine.Union, tags string) string {
	var sums []string
	for _, tag := range tags {
		var sum uint64
		for e := range union.Entities[slices.Index(result.Tags, string(tag))].All() {
			sum += uint64(e)
		}
		sums = append(sums, fmt.Sprint(sum))
	}
	return strings.Join(sums, " ")
}
