package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/notes"
	"striate/internal/cases/questions"
	"striate/internal/cases/runs"
	"striate/internal/cases/sources"
	"striate/internal/cli/command"
	"striate/internal/demo/sample"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
)

func caseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "case COMMAND", Short: "Keep an inquiry's questions, notes and runs in a folder",
		Long: `A case is a folder that keeps an inquiry: its sources, questions, sets, notes,
decisions and past runs. Open it in the app with: striate CASE
Any other command takes it as --graph CASE.`,
		Example: `  striate case new inquiry --graph data
  striate build --graph inquiry 'people who own a company' |
    striate case add inquiry - --name owners
  striate case refresh inquiry
  striate case report inquiry --out inquiry.html`,
	}
	return group(cmd, newCaseCommand(), showCaseCommand(), addQuestionCommand(), removeQuestionCommand(),
		noteCommand(), notesCommand(), refreshCommand(), runsCommand(), reportCommand(), sampleCommand())
}

// caseAt returns the case that an argument names, with its sources.
func caseAt(dir string) (casefile.Folder, sources.Sources, error) {
	folder := casefile.Folder{Dir: dir}
	from, err := sources.Of(folder)
	return folder, from, err
}

// openCaseAt reads a case's sources as they are now.
func openCaseAt(cmd *cobra.Command, dir string) (sessionapi.Case, error) {
	folder, from, err := caseAt(dir)
	if err != nil {
		return sessionapi.Case{}, err
	}
	c := sessionapi.Case{Folder: folder, Stamp: from.Stamp()}
	c.Graph, err = (&graphFlags{sources: []string{dir}}).openCase(cmd)
	return c, err
}

func newCaseCommand() *cobra.Command {
	var source graphFlags
	cmd := &cobra.Command{
		Use: "new CASE --graph PATH...", Short: "Make a case of some sources", Args: command.Args("CASE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder := casefile.Folder{Dir: args[0]}
			from := sources.Sources{Paths: source.sources, Options: source.options}
			if err := from.CheckNewCase(folder); err != nil {
				return err
			}
			g, err := source.open(cmd) // so that no case is made of what cannot be loaded
			if err == nil {
				err = from.NewCase(cmd.Context(), folder, nil)
			}
			if err == nil {
				command.Say(cmd.ErrOrStderr(), fmt.Sprintf("made the case %s (%s)", args[0], summary(g.Catalog())))
			}
			return err
		},
	}
	source.bind(cmd)
	return cmd
}

func showCaseCommand() *cobra.Command {
	return &cobra.Command{
		Use: "show CASE", Short: "List what a case holds, without reading its sources", Args: command.Args("CASE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, from, err := caseAt(args[0])
			if err != nil {
				return err
			}
			files, err := folder.Read()
			if err != nil {
				return err
			}
			all, err := notes.Read(files)
			if err != nil {
				return err
			}
			var lines []string
			add := func(kind string, items ...string) {
				for _, item := range items {
					lines = append(lines, fmt.Sprintf("%-10s%s", kind, item))
				}
			}
			if from.Demo() {
				add("source", "the demo")
			}
			add("source", from.Paths...)
			if from.Options.MappingFile != "" {
				add("mapping", from.Options.MappingFile)
			}
			for _, name := range files.Names(casefile.Questions) {
				add("question", name+": "+runs.Status(folder, name))
			}
			add("set", files.Names(casefile.Sets)...)
			add("measure", files.Names(casefile.Measures)...)
			add("list", files.Names(casefile.Lists)...)
			add("decisions", files.Names(casefile.Decisions)...)
			if len(all) > 0 {
				add("notes", fmt.Sprint(len(all)))
			}
			command.Say(cmd.OutOrStdout(), strings.Join(lines, "\n"))
			return nil
		},
	}
}

type addingQuestion struct {
	name    string
	replace bool
	params  command.Params
	limits  command.Limits
}

func addQuestionCommand() *cobra.Command {
	const short = "Keep a pattern as a question of a case, and run it"
	var a addingQuestion
	cmd := &cobra.Command{
		Use: "add CASE PATTERN", Short: short, Long: short + "." + stdinNote,
		Args: command.Args("CASE", "PATTERN"), RunE: a.add,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&a.name, "name", "", "the question's `NAME` (default: the pattern's, or its file's)")
	cmd.Flags().BoolVar(&a.replace, "replace", false, "replace the question of that name")
	a.params.Bind(cmd)
	a.limits.Bind(cmd)
	return cmd
}

func (a *addingQuestion) add(cmd *cobra.Command, args []string) error {
	ctx, stderr := cmd.Context(), cmd.ErrOrStderr()
	file, err := readPattern(cmd, args[1])
	if err != nil {
		return err
	}
	name := cmp.Or(a.name, ast.Of(file.Pattern).Name, strings.TrimSuffix(filepath.Base(args[1]), ".json"))
	if name == "-" {
		return command.Usagef("the pattern has no name: give it one with --name")
	}
	if err := casefile.CheckName(name); err != nil {
		return command.Usagef("%v", err)
	}
	c, err := openCaseAt(cmd, args[0])
	if err != nil {
		return err
	}
	filled, err := a.params.Apply(ctx, c.Graph.Source, file.Pattern, stderr)
	if err != nil {
		return err
	}
	var seen []byte
	if a.replace {
		seen = c.Graph.Files.Get(casefile.Questions, name)
	}
	checked := engine.Check(ctx, c.Graph.Source, questions.Named(filled, name))
	put := questions.Put(checked, file.Notes, c.Graph.Source.Catalog().Name, seen)
	c.Graph, err = c.Graph.Update(ctx, c.Folder, put)
	if errors.Is(err, questions.ErrTaken) {
		return fmt.Errorf("%w; use --replace, or another --name", err)
	}
	if err != nil {
		return err
	}
	command.Say(stderr, fmt.Sprintf("kept the question %q", name))
	unlock, err := runs.Lock(ctx, c.Folder)
	if err != nil {
		return err
	}
	defer unlock()
	results, err := askerOf(c, &a.limits).AskAll(ctx, runs.Asking{First: name})
	for _, r := range results {
		for _, warning := range r.Warnings {
			command.Say(stderr, warning)
		}
		if r.Err == nil {
			command.Say(stderr, r.Run.String())
		}
	}
	return cmp.Or(err, command.NewsError(results))
}

func askerOf(c sessionapi.Case, limits *command.Limits) runs.Asker {
	return runs.Asker{Folder: c.Folder, Graph: c.Graph, By: sessionapi.LocalAuthor(), Work: limits.Work}
}

func removeQuestionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "remove CASE QUESTION", Short: "Take a question out of a case", Args: command.Args("CASE", "QUESTION"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, _, err := caseAt(args[0])
			if err == nil {
				_, err = folder.Update(cmd.Context(), questions.Remove(args[1]))
			}
			return err
		},
	}
}

func sampleCommand() *cobra.Command {
	return &cobra.Command{
		Use: "sample FOLDER", Short: "Write the made-up files of the tutorial's case", Args: command.Args("FOLDER"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := sample.Write(args[0]); err != nil {
				return err
			}
			command.Say(cmd.ErrOrStderr(), fmt.Sprintf("wrote three files to %s, and the same a week later to %s",
				filepath.Join(args[0], sample.First), filepath.Join(args[0], sample.Later)))
			return nil
		},
	}
}
