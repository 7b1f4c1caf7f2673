package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"striate/internal/cases/casefile"
	"striate/internal/cases/hits"
	"striate/internal/cli/command"
	"striate/internal/files/textfile"
	"striate/internal/lang/words"
	"striate/internal/resolve/screening"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// screenFlags are the choices of striate screen.
type screenFlags struct {
	source       graphFlags
	format       command.TableFormat
	threshold    score
	types        []string
	column, keep string
}

func screenCommand() *cobra.Command {
	f := screenFlags{threshold: screening.Threshold}
	cmd := &cobra.Command{
		Use: "screen [flags] LIST", Short: "Find the entities that a list of names may stand for",
		Long: `Print the candidates for each name in a list, with a score and a reason.

LIST is a file with a name on each line, or a table with a column such as "name"
and perhaps others for aliases, a birth date and a country. It may also be - for
standard input, or the name of a list that the case has kept.`,
		Example: "  striate screen --graph customers.csv watchlist.csv",
		Args:    command.Args("LIST"),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	f.format.Bind(cmd)
	flags.Var(&f.threshold, "threshold", "the lowest score that is printed, from 0 to 1")
	flags.StringArrayVar(&f.types, "type", nil, "a `TYPE` of entity to look among; may be repeated (default: all)")
	flags.StringVar(&f.column, "column", "", "the `HEADING` of the list's names, if it is not an obvious one")
	flags.StringVar(&f.keep, "keep", "", "keep the hits in the case that --graph names, as a set of this `NAME`")
	f.source.bind(cmd)
	return cmd
}

func (f *screenFlags) run(cmd *cobra.Command, path string) error {
	ctx, stderr := cmd.Context(), cmd.ErrOrStderr()
	folder, isCase := f.source.caseFolder()
	if f.keep != "" && !isCase {
		return command.Usagef("--keep needs --graph to name a case")
	}
	list, err := f.readList(cmd, path)
	if err != nil {
		return err
	}
	g, err := f.source.openCase(cmd)
	if err != nil {
		return err
	}
	s, options := g.Source.Catalog().Schema, screening.Options{Least: float64(f.threshold)}
	if options.Types, err = entityTypes(s, f.types); err != nil {
		return err
	}
	for _, note := range list.Notes {
		command.Say(stderr, list.From+": "+note)
	}
	found, err := screening.Screen(ctx, g.Source, list.Queries, options)
	if err != nil {
		return err
	}
	var rows [][]string
	without := 0
	for i, q := range list.Queries {
		for _, c := range found[i] {
			rows = append(rows, []string{q.Name, s.Entity(c.Type).Name, c.ID, c.Name, score(c.Score).String(), c.Why})
		}
		if len(found[i]) == 0 {
			without++
		}
	}
	command.Say(stderr, fmt.Sprintf("names with no candidate at %s or more: %s of %s",
		f.threshold, words.Figure(without), words.Figure(len(found))))
	if f.keep != "" {
		put, err := hits.Put(ctx, g.Source, f.keep, list, found)
		if err == nil {
			_, err = g.Update(ctx, folder, put)
		}
		if err != nil {
			return err
		}
		property, _ := hits.Properties(f.keep)
		command.Say(stderr, fmt.Sprintf("kept as the set %q, with the property `%s`", f.keep, property))
	}
	return f.format.Write(cmd.OutOrStdout(), []string{"query", "type", "id", "name", "score", "why"}, rows, "score")
}

func (f *screenFlags) readList(cmd *cobra.Command, path string) (screening.List, error) {
	if path == "-" {
		data, err := io.ReadAll(cmd.InOrStdin())
		if err != nil {
			return screening.List{}, err
		}
		return screening.ParseList("standard input", string(textfile.Decode(data)), f.column)
	}
	list, err := screening.ReadList(path, f.column)
	if folder, isCase := f.source.caseFolder(); isCase && errors.Is(err, fs.ErrNotExist) {
		if files, _ := folder.Read(); files.Get(casefile.Lists, path) != nil {
			return hits.List(files, path)
		}
	}
	return list, err
}

// entityTypes returns nil for no names.
func entityTypes(s *schema.Schema, names []string) (types []*schema.EntityType, err error) {
	var known []string
	for _, t := range s.EntityTypes {
		known = append(known, t.Name)
	}
	for _, name := range names {
		t := s.EntityNamed(name)
		if t == nil || t.Number == schema.NullEntity {
			return nil, command.Usagef("the graph has no type of entity %q%s", name, nearmatch.Hint(name, known))
		}
		if !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	return types, nil
}

// score is a flag's value: a number above 0, up to 1.
type score float64

func (s score) String() string { return strconv.FormatFloat(float64(s), 'f', 2, 64) }
func (score) Type() string     { return "SCORE" }

func (s *score) Set(text string) error {
	n, err := strconv.ParseFloat(text, 64)
	if inRange := n > 0 && n <= 1; err != nil || !inRange {
		return errors.New("give a number above 0 and up to 1, such as 0.9")
	}
	*s = score(n)
	return nil
}
