package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/results"
	"striate/pattern"
)

const defaultTimeout = 10 * time.Minute

// Run is the choices about one run of a pattern.
type Run struct {
	Memory Bytes // Bind makes no flag for it, since on a server it is not the guest's to choose

	answer         engine.Form
	format         results.Format
	count, explain bool
	limit          Count
	timeout        Duration
	now            moment
}

// Bind adds a run's flags to a command.
func (r *Run) Bind(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	r.timeout = Duration(defaultTimeout)
	Choice(cmd, &r.answer, "answer", "an item for each choice of entities, one for everything matched,\nor one for each choice of entities and links",
		engine.AnswerEntities, engine.AnswerUnion, engine.AnswerAll)
	Choice(cmd, &r.format, "format", "the form of the output", results.Formats...)
	flags.BoolVar(&r.count, "count", false, "print only the number of items in the whole answer")
	flags.Var(&r.limit, "limit", "print at most this many items, and say if there are more")
	flags.Var(&r.timeout, "timeout", "stop a match that takes longer than this; 0 for no limit")
	flags.Var(&r.now, "now", "the time that now stands for in expressions (default: the present)")
	flags.BoolVar(&r.explain, "explain", false, "print the plan to stderr, with the rows and time of each step")
}

// Answer matches a pattern and writes its answer to stdout, and all else to stderr.
func (r *Run) Answer(ctx context.Context, source engine.Source, p pattern.Pattern, stdout, stderr io.Writer) error {
	checked := engine.Check(ctx, source, p)
	if err := checked.Err(); err != nil {
		return err
	}
	for _, warning := range checked.Warnings() {
		Say(stderr, warning)
	}
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(r.timeout))
		defer cancel()
	}
	result, err := source.Match(ctx, checked, engine.Options{Now: r.now.Time, Memory: int64(r.Memory)})
	if err == nil {
		err = r.write(ctx, engine.Dense(result), stdout, stderr)
		if r.explain {
			Say(stderr, result.Explain())
		}
	}
	if _, named := errors.AsType[*engine.LimitError](err); !named && errors.Is(err, context.DeadlineExceeded) {
		return &ExitError{exitLimit, "the run stopped at its time limit"}
	}
	return err
}

func (r *Run) write(ctx context.Context, result *engine.Result, stdout, stderr io.Writer) error {
	if r.count {
		count, err := result.Count(ctx, r.answer)
		if err == nil {
			_, err = fmt.Fprintln(stdout, count)
		}
		return err
	}
	summary, err := results.Export(ctx, stdout, result, results.Options{Format: r.format, Answer: r.answer, Limit: int64(r.limit), Time: time.Now()})
	if err == nil && summary.Truncated {
		Say(stderr, fmt.Sprintf("truncated by --limit %d: the answer has more", r.limit))
	}
	return err
}
