package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/sets"
	"striate/internal/cli/command"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

const stdinNote = "\n\nPATTERN is a V1 JSON file, or - for stdin."

func readPattern(cmd *cobra.Command, path string) (pattern.File, error) {
	if path != "-" {
		return pattern.ReadFile(path)
	}
	data, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), ast.MaxBytes+1)) // enough to refuse what is too large
	if err != nil {
		return pattern.File{}, err
	}
	return pattern.Decode(data)
}

// patternAction is what a command does with a pattern and a graph.
type patternAction func(*cobra.Command, engine.Source, pattern.File) error

// patternCommand makes a command that works on one pattern and a graph.
// The pattern is read first, so that a wrong name is not found out after a long import.
func patternCommand(name, short string, bind func(*cobra.Command), do patternAction) *cobra.Command {
	return new(graphFlags).patternCommand(name, short, bind, do)
}

// patternCommand is for an action that needs more of the graph's flags than the graph.
func (f *graphFlags) patternCommand(name, short string, bind func(*cobra.Command), do patternAction) *cobra.Command {
	var params command.Params
	cmd := &cobra.Command{
		Use: name + " [flags] PATTERN", Short: short, Long: short + "." + stdinNote, Args: command.Args("PATTERN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := readPattern(cmd, args[0])
			if errors.Is(err, fs.ErrNotExist) && strings.Contains(args[0], " ") && filepath.Ext(args[0]) == "" {
				return fmt.Errorf("%w\nto ask in words: striate build 'WORDS' | striate %s -", err, name)
			}
			if err != nil {
				return err
			}
			f.inferCase(args[0])
			g, err := f.open(cmd)
			if err != nil {
				return err
			}
			if file.Pattern, err = params.Apply(cmd.Context(), g, file.Pattern, cmd.ErrOrStderr()); err != nil {
				return err
			}
			return do(cmd, g, file)
		},
	}
	bind(cmd)
	params.Bind(cmd)
	f.bind(cmd)
	return cmd
}

func runCommand() *cobra.Command {
	var (
		run   command.Run
		graph graphFlags
		since []string
	)
	bind := func(cmd *cobra.Command) {
		run.Bind(cmd)
		cmd.Flags().Var(&run.Memory, "memory", memoryUsage)
		cmd.Flags().StringArrayVar(&since, "since", nil,
			"print only the rows that are new or gone since the graph `OLD`; may be repeated, as --graph is")
	}
	answer := func(cmd *cobra.Command, source engine.Source, file pattern.File) (err error) {
		if since != nil {
			if err := run.CheckComparable(); err != nil {
				return err
			}
			run.Old, err = graph.openOld(cmd, since)
			if err != nil {
				return err
			}
		}
		run.Notes, run.Verdicts = file.Notes, graph.opened.Notes
		return run.Answer(cmd.Context(), source, file.Pattern, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	return graph.patternCommand("run", "Match a pattern and print its answer", bind, answer)
}

func fmtCommand() *cobra.Command {
	return patternCommand("fmt", "Print a pattern as canonical V1 JSON", func(*cobra.Command) {}, printCanonical)
}

// printCanonical gives the warnings too, since the pattern that it prints may no longer draw them.
func printCanonical(cmd *cobra.Command, source engine.Source, file pattern.File) error {
	checked, err := command.Check(cmd.Context(), source, file.Pattern, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	checked, err = sets.WriteOut(cmd.Context(), source, checked)
	if err != nil {
		return err
	}
	canonical := checked.Canonical().JSON()
	if ast.Of(file.Pattern).Unknown["striate"] != nil {
		canonical = checked.Encode(file.Notes, file.Graph)
	}
	_, err = cmd.OutOrStdout().Write(canonical)
	return err
}

func checkCommand() *cobra.Command {
	const short = "List every error and warning in patterns"
	var source graphFlags
	var params command.Params
	cmd := &cobra.Command{
		Use: "check [flags] PATTERN...", Short: short, Long: short + "." + stdinNote, Args: command.Args("PATTERN..."),
		RunE: func(cmd *cobra.Command, args []string) error {
			source.inferCase(args[0])
			g, err := source.open(cmd)
			if err != nil {
				return err
			}
			for _, path := range args {
				if !checkFile(cmd, g, path, params) {
					err = command.ErrReported
				}
			}
			return err
		},
	}
	params.Bind(cmd)
	source.bind(cmd)
	return cmd
}

func checkFile(cmd *cobra.Command, source engine.Source, path string, params command.Params) (valid bool) {
	file, err := readPattern(cmd, path)
	if err != nil {
		command.Say(cmd.OutOrStdout(), err.Error())
		return false
	}
	if file.Pattern, err = params.Apply(cmd.Context(), source, file.Pattern, cmd.ErrOrStderr()); err != nil {
		command.Say(cmd.OutOrStdout(), path+": "+err.Error())
		return false
	}
	report := check.Of(engine.Check(cmd.Context(), source, file.Pattern))
	if len(report.Problems) == 0 {
		command.Say(cmd.OutOrStdout(), path+": ok")
	}
	for _, problem := range report.Problems {
		command.Say(cmd.OutOrStdout(), path+": "+problem.String())
	}
	return report.Valid()
}
