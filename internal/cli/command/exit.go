// Package command holds what the command line and the server's commands have in common:
// running a pattern, checking arguments, and turning an error into a message and an exit code.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/text/safetext"
)

// The exit codes.
const (
	exitOK      = 0
	exitInvalid = 1 // an invalid pattern or bad data
	exitUsage   = 2
	exitLimit   = 3
)

// ExitError ends a command with a code of its own, and with a message if it has one.
type ExitError struct {
	Code    int
	Message string
}

func (e *ExitError) Error() string { return e.Message }

// ErrReported ends a command that has already listed its faults.
var ErrReported = &ExitError{Code: exitInvalid}

// Usagef returns the error for a wrong call.
func Usagef(format string, args ...any) error {
	return &ExitError{exitUsage, fmt.Sprintf(format, args...)}
}

// AtLimit returns the error for work that stopped at a limit.
func AtLimit(message string) error { return &ExitError{exitLimit, message} }

// Execute runs a tree of commands. Whatever goes wrong before one of them starts is a wrong call.
func Execute(ctx context.Context, root *cobra.Command, args []string) error {
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", ".FlagUsagesWrapped 80 "))
	root.SetArgs(append([]string{}, args...)) // for nil, cobra would read the process's own
	cmd, err := root.ExecuteContextC(ctx)
	if exit, ok := errors.AsType[*ExitError](err); err != nil && !started || ok && exit.Code == exitUsage {
		help := strings.Replace(cmd.CommandPath(), root.DisplayName(), root.DisplayName()+" help", 1)
		return Usagef("%v\nTry '%s'.", err, help)
	}
	return err
}

// Args accepts exactly the named arguments. A last name that ends in "..." stands for one or more.
func Args(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(names) == 0 && len(args) == 1 && cmd.Flags().Lookup("graph") != nil && !cmd.Flags().Changed("graph"):
			return fmt.Errorf("unexpected argument %q; a graph is named with --graph", args[0])
		case len(args) < len(names):
			return fmt.Errorf("%s is missing", strings.TrimSuffix(names[len(args)], "..."))
		case len(args) > len(names) && (len(names) == 0 || !strings.HasSuffix(names[len(names)-1], "...")):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// Report prints an error, if there is one, and returns the exit code for it.
func Report(stderr io.Writer, err error) int {
	if err == nil {
		return exitOK
	}
	if message := err.Error(); message != "" {
		Say(stderr, "striate: "+message)
	}
	if exit, ok := errors.AsType[*ExitError](err); ok {
		return exit.Code
	}
	if _, limit := errors.AsType[*engine.LimitError](err); limit || errors.Is(err, context.DeadlineExceeded) {
		return exitLimit
	}
	return exitInvalid
}

// Warn prints each warning on a line.
func Warn(w io.Writer, warnings ...string) {
	for _, warning := range warnings {
		Say(w, "warning: "+warning)
	}
}

// Say prints a message with its control characters, line breaks apart, made visible.
func Say(w io.Writer, message string) {
	fmt.Fprintln(w, safetext.VisibleLines(strings.TrimRight(message, "\n")))
}
