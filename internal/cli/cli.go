// Package cli is the command line.
package cli

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"striate/internal/cases/sources"
	"striate/internal/cli/command"
	"striate/internal/load/eagergc"
	"striate/internal/sessionapi"
	"striate/internal/text/nearmatch"
	"striate/internal/tuiapi"
	"striate/sessions"
	_ "striate/tui" // for tuiapi.Run
)

// version is set by a release build.
var version string

// Main runs the process's command line and returns its exit code.
func Main() int {
	ctx := untilSignalled()
	err := command.Execute(eagergc.Allow(ctx), newRoot(), os.Args[1:])
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return command.Report(os.Stderr, err)
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // a double click on Windows opens the demo
	var (
		source graphFlags
		ascii  bool
		memory command.Bytes
	)
	root := &cobra.Command{
		Use:   "striate [--graph G] [PATTERN | CASE]",
		Short: "Question a graph from a terminal",
		Long: `Striate questions a graph in V1, a visual query language by Lior Kogan.

With no command it opens the app, where a pattern takes a few keys and its
matches appear at once. With no --graph it uses a built-in demo graph.

Exit codes: 0 success, 1 a fault in the pattern or the data, 2 wrong usage,
3 out of time or memory, 4 a refresh found something new or gone.`,
		Example: `  striate
  striate --graph calls.csv
  striate run --graph calls.csv --format csv question.json`,
		Version:               versionText(),
		Args:                  patternOrNothing,
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !command.IsTerminal(os.Stdout) {
				return command.Usagef("the app needs a terminal; in a script, use striate run PATTERN")
			}
			patternPath, err := source.forApp(strings.Join(args, ""))
			if err != nil {
				return err
			}
			// Threads that matches do not use: with none idle, the runtime looks for keys only every 10 ms.
			runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2)
			return tuiapi.Run(cmd.Context(), tuiapi.Local{
				Graph: sources.Sources{Paths: source.sources, Options: source.options}, PatternPath: patternPath,
				ASCII: ascii, StateDir: sessionapi.StateDir(), Limits: sessions.Limits{Memory: int64(memory)},
			})
		},
	}
	root.SetVersionTemplate("striate {{.Version}}\n")
	source.bind(root)
	root.Flags().BoolVar(&ascii, "ascii", false, command.ASCIIUsage)
	root.Flags().Var(&memory, "memory", memoryUsage)
	root.AddCommand(buildCommand(), runCommand(), checkCommand(), drawCommand(), fmtCommand(), sqlCommand())
	root.AddCommand(measureCommand(), setCommand(), screenCommand(), duplicatesCommand())
	root.AddCommand(infoCommand(), importCommand(), extractCommand(), serveCommand())
	root.AddCommand(caseCommand())
	return root
}

const memoryUsage = "stop a match that needs more memory than this, such as 512M or 4G"

// group finishes a command that only holds others.
func group(cmd *cobra.Command, commands ...*cobra.Command) *cobra.Command {
	cmd.Args, cmd.DisableFlagsInUseLine = cobra.ArbitraryArgs, true
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		return command.Usagef("%s has no command %q%s", cmd.Name(), args[0], nearestCommand(cmd, args[0]))
	}
	cmd.AddCommand(commands...)
	return cmd
}

func nearestCommand(cmd *cobra.Command, typed string) string {
	var names []string
	for _, sub := range cmd.Commands() {
		names = append(names, sub.Name())
	}
	return nearmatch.Hint(typed, names)
}

// patternOrNothing tells a pattern's file from a mistyped command.
func patternOrNothing(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if _, err := os.Stat(args[0]); err != nil && !strings.ContainsAny(args[0], `./\`) {
		return command.Usagef("%q is neither a command nor a file%s", args[0], nearestCommand(cmd, args[0]))
	}
	return command.Args("PATTERN")(cmd, args)
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
