package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/internal/load/extract"
	"striate/pattern"
)

type extracting struct {
	out          string
	steps, limit uint32
	timeout      command.Duration
}

func extractCommand() *cobra.Command {
	var e extracting
	bind := func(cmd *cobra.Command) {
		flags := cmd.Flags()
		flags.StringVar(&e.out, "out", "", "the snapshot `FILE` to write")
		_ = cmd.MarkFlagRequired("out")
		flags.Uint32Var(&e.steps, "steps", 0, "also take all within `N` links of the answer")
		flags.Uint32Var(&e.limit, "limit", extract.DefaultLimit,
			"refuse a piece of more than `N` entities and links; 0 for no limit")
		flags.Var(&e.timeout, "timeout", "stop after this long; 0 for no limit")
	}
	return patternCommand("extract", "Save an answer and what is near it as a snapshot", bind, e.run)
}

func (e *extracting) run(cmd *cobra.Command, source engine.Source, file pattern.File) error {
	if err := checkDestination(e.out); err != nil {
		return err
	}
	ctx, cancel := e.timeout.Bound(cmd.Context())
	defer cancel()
	checked, err := command.Check(ctx, source, file.Pattern, cmd.ErrOrStderr())
	if err != nil {
		return err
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
