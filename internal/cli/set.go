package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/overlay"
	"striate/internal/cases/sets"
	"striate/internal/cli/command"
	"striate/internal/lang/datatype"
	"striate/internal/text/safetext"
	"striate/render"
)

func setCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "set COMMAND", Short: "Keep named sets of entities in a case",
		Long: "Keep named sets of entities in the case that --graph names.\n\n" +
			"Any pattern on the case can use one: striate build --graph CASE person 'in suspects'.",
	}
	commands := []*cobra.Command{listSetsCommand(), showSetCommand(), keepSetCommand()}
	for _, op := range sets.Operations {
		commands = append(commands, combineSetsCommand(op))
	}
	return group(cmd, append(commands, deleteSetCommand())...)
}

// onCase finishes a command that works on the case which --graph names.
func onCase(cmd *cobra.Command, run func(g overlay.Graph, folder casefile.Folder, args []string) error) *cobra.Command {
	var source graphFlags
	cmd.Args = command.Args(strings.Fields(cmd.Use)[2:]...)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		folder, isCase := source.caseFolder()
		if !isCase {
			return command.Usagef("sets are kept in a case: name one with --graph, or make one with striate case new")
		}
		g, err := source.openCase(cmd)
		if err != nil {
			return err
		}
		return run(g, folder, args)
	}
	cmd.Flags().StringArrayVar(&source.sources, "graph", nil, "the `FOLDER` of the case")
	return cmd
}

func listSetsCommand() *cobra.Command {
	var format command.TableFormat
	cmd := &cobra.Command{Use: "list [flags]", Short: "List the sets"}
	format.Bind(cmd)
	return onCase(cmd, func(g overlay.Graph, _ casefile.Folder, _ []string) error {
		var rows [][]string
		for _, a := range g.Source.Catalog().Attached {
			if name, isSet := datatype.SetOf(a.Property()); isSet {
				rows = append(rows, []string{name, strconv.Itoa(len(a.Refs)), strconv.Itoa(len(a.Missing)), a.About})
			}
		}
		return format.Write(cmd.OutOrStdout(), []string{"name", "members", "missing", "about"},
			rows, "members", "missing")
	})
}

func showSetCommand() *cobra.Command {
	var format command.TableFormat
	cmd := &cobra.Command{Use: "show [flags] NAME", Short: "Print a set's members, and say which the graph lacks"}
	format.Bind(cmd)
	return onCase(cmd, func(g overlay.Graph, _ casefile.Folder, args []string) error {
		set, err := sets.Read(g.Files, args[0])
		if err != nil {
			return err
		}
		states, err := set.States(cmd.Context(), g.Source)
		if err != nil {
			return err
		}
		rows := make([][]string, len(states))
		for i, m := range set.Members {
			rows[i] = []string{m.Type, m.ID, cmp.Or(m.Name, m.ID), states[i]}
		}
		return format.Write(cmd.OutOrStdout(), []string{"type", "id", "name", "now"}, rows)
	})
}

// making finishes a command that makes the set which its first argument names.
func making(cmd *cobra.Command, gather func(g overlay.Graph, rest []string) (sets.Set, error)) *cobra.Command {
	replace := cmd.Flags().Bool("replace", false, "replace any set of that name")
	return onCase(cmd, func(g overlay.Graph, folder casefile.Folder, args []string) error {
		if err := sets.CheckName(args[0]); err != nil {
			return command.Usagef("%v", err)
		}
		if g.Files.Get(casefile.Sets, args[0]) != nil && !*replace {
			return fmt.Errorf("there is already a set %q: choose another name, or add --replace", args[0])
		}
		set, err := gather(g, args[1:])
		if err != nil {
			return err
		}
		set.Name = args[0]
		change := set.Add
		if *replace {
			change = set.Put
		}
		if _, err := g.Update(cmd.Context(), folder, change); err != nil {
			return err
		}
		command.Say(cmd.ErrOrStderr(), fmt.Sprintf("kept %s as the set %q, from %s", set.Size(), set.Name, set.From))
		return nil
	})
}

func keepSetCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "keep [flags] NAME", Short: "Keep an answer's entities, or those on a list, as a set"}
	flags := cmd.Flags()
	question := flags.String("answer", "", "the entities that match the `PATTERN` in this file")
	tag := flags.String("tag", "", "only those of the answer's that have this `TAG`")
	list := flags.String("list", "", "the entities whose ids, names or values are in this text or CSV `FILE`")
	by := flags.String("by", "", "`HOW` to read a list that can be read in several ways")
	cmd.MarkFlagsOneRequired("answer", "list")
	cmd.MarkFlagsMutuallyExclusive("answer", "list")
	cmd.MarkFlagsMutuallyExclusive("answer", "by")
	cmd.MarkFlagsMutuallyExclusive("tag", "list")
	return making(cmd, func(g overlay.Graph, _ []string) (sets.Set, error) {
		if *list != "" {
			return setOfList(cmd, g.Source, *list, *by)
		}
		return setOfAnswer(cmd, g.Source, *question, *tag)
	})
}

func setOfAnswer(cmd *cobra.Command, source engine.Source, path, tag string) (sets.Set, error) {
	file, err := readPattern(cmd, path)
	if err != nil {
		return sets.Set{}, err
	}
	checked, err := command.Check(cmd.Context(), source, file.Pattern, cmd.ErrOrStderr())
	if err != nil {
		return sets.Set{}, err
	}
	answer, err := source.Match(cmd.Context(), checked, engine.Options{})
	if err != nil {
		return sets.Set{}, err
	}
	return sets.OfAnswer(cmd.Context(), answer, tag, render.English(checked))
}

func setOfList(cmd *cobra.Command, source engine.Source, path, by string) (sets.Set, error) {
	list, err := sets.ReadList(path, filepath.Base(path))
	if err != nil {
		return sets.Set{}, err
	}
	all, err := list.Readings(cmd.Context(), source, engine.Options{})
	if err != nil {
		return sets.Set{}, err
	}
	fitting := slices.DeleteFunc(slices.Clone(all), func(r sets.Reading) bool {
		return by != "" && !strings.EqualFold(by, r.By) && !strings.EqualFold(by, r.Words())
	})
	if len(fitting) == 0 || sets.InDoubt(fitting) {
		text := "choose how to read " + path + ":"
		for _, r := range all {
			text += fmt.Sprintf("\n  --by %q  (%s)", r.Words(), r.Tally())
		}
		return sets.Set{}, errors.New(text)
	}
	for _, item := range fitting[0].Unfound {
		command.Warn(cmd.ErrOrStderr(), "not found: "+safetext.Visible(item))
	}
	return fitting[0].Set, nil
}

var combinations = map[sets.Operation]string{
	sets.Unite:     "Make a set of those that are in any of the sets",
	sets.Intersect: "Make a set of those that are in all of the sets",
	sets.Subtract:  "Make a set of those that are in the first set and in none of the others",
}

func combineSetsCommand(op sets.Operation) *cobra.Command {
	cmd := &cobra.Command{Use: string(op) + " [flags] NAME SET OTHER...", Short: combinations[op]}
	return making(cmd, func(g overlay.Graph, names []string) (sets.Set, error) {
		return op.Of(cmd.Context(), g.Source, g.Files, names...)
	})
}

func deleteSetCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "delete [flags] NAME", Short: "Delete a set; patterns that use it then fail"}
	return onCase(cmd, func(g overlay.Graph, folder casefile.Folder, args []string) error {
		_, err := g.Update(cmd.Context(), folder, func(d *casefile.Draft) error {
			return d.Remove(casefile.Sets, args[0])
		})
		return err
	})
}
