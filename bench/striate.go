package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
	"striate/pattern"
)

// match checks, plans and matches a pattern afresh, as every timed run does.
func match(ctx context.Context, g *graph.Graph, p *ast.Pattern) (engine.Answer, error) {
	options := engine.Options{Memory: memoryCap, Now: time.Date(1012, 1, 1, 0, 0, 0, 0, time.UTC)}
	return builtin.FromGraph(g).Match(ctx, pattern.Check(pattern.Pattern(ast.Seal(p)), g.Schema), options)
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
func ask(ctx context.Context, answer engine.Answer, q *question, m mode) (spell func() string, err error) {
	var n int64
	var rows []engine.Row
	switch {
	case m == unionMode:
		_, err = answer.Rows(ctx, engine.View{Listing: engine.Entities})
		return func() string { return idSums(answer, q.tags) }, err
	case m == pageMode:
		rows, err = firstRows(ctx, answer, engine.View{Listing: q.answer}, pageSize)
		n = int64(len(rows))
	case q.path:
		rows, err = firstRows(ctx, answer, engine.View{Listing: q.answer, Whole: true}, 1)
		if len(rows) > 0 {
			n = int64(len(rows[0].Links[0][0]))
		}
	default:
		n, err = sheet.Count(ctx, answer, q.answer)
	}
	return func() string { return strconv.FormatInt(n, 10) }, err
}

func firstRows(ctx context.Context, answer engine.Answer, view engine.View, n int) ([]engine.Row, error) {
	table, err := answer.Rows(ctx, view)
	if err != nil {
		return nil, err
	}
	defer table.Release()
	return table.Page(ctx, 0, n)
}

// idSums gives an error's text in place of the sums, which then differ from every peer's.
func idSums(answer engine.Answer, tags string) string {
	sums := map[string]uint64{}
	union := engine.View{Listing: engine.Entities}
	_, err := sheet.Each(context.Background(), answer, union, 0, func(row *engine.Row) error {
		id, err := strconv.ParseUint(row.Entities[0].ID, 10, 64)
		for _, tag := range row.Tags[0] {
			sums[tag] += id
		}
		return err
	})
	if err != nil {
		return err.Error()
	}
	var texts []string
	for _, tag := range tags {
		texts = append(texts, fmt.Sprint(sums[string(tag)]))
	}
	return strings.Join(texts, " ")
}
