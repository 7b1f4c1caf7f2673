package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/internal/load/extract"
	"striate/pattern"
)

type extracting struct {
	out          string
	steps, limit command.Count
	timeout      command.Duration
}

func extractCommand() *cobra.Command {
	e := extracting{limit: extract.DefaultLimit}
	bind := func(cmd *cobra.Command) {
		flags := cmd.Flags()
		flags.StringVar(&e.out, "out", "", "the snapshot `FILE` to write")
		_ = cmd.MarkFlagRequired("out")
		flags.Var(&e.steps, "steps", "also take all within this many links of the answer")
		flags.Var(&e.limit, "limit", "refuse a piece of more entities and links; 0 for no limit")
		flags.Var(&e.timeout, "timeout", "stop after this long; 0 for no limit")
	}
	return patternCommand("extract", "Save an answer and what is near it as a snapshot", bind, e.run)
}

func (e *extracting) run(cmd *cobra.Command, source engine.Source, file pattern.File) error {
	if err := checkDestination(e.out); err != nil {
		return err
	}
	ctx := cmd.Context()
	if e.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(e.timeout))
		defer cancel()
	}
	checked := engine.Check(ctx, source, file.Pattern)
	if err := checked.Err(); err != nil {
		return err
	}
	for _, warning := range checked.Warnings() {
		command.Say(cmd.ErrOrStderr(), warning)
	}
	answer, err := source.Match(ctx, checked, engine.Options{})
	if err != nil {
		return err
	}
	piece, err := extract.Take(ctx, answer, extract.Options{Steps: int(e.steps), Limit: int64(e.limit)})
	if errors.Is(err, extract.ErrTooLarge) {
		return command.AtLimit(err.Error() + ", or raise --limit")
	}
	if err == nil {
		err = piece.Save(ctx, e.out)
	}
	if err == nil {
		command.Say(cmd.ErrOrStderr(), fmt.Sprintf("wrote %s (%s)", e.out, piece))
	}
	return err
}
