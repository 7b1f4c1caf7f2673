package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/measures"
	"striate/internal/cli/command"
	"striate/internal/load"
	"striate/internal/measure"
	"striate/pattern"
)

// measureFlags are the choices of striate measure.
type measureFlags struct {
	source         graphFlags
	spec           measures.Spec
	over           string
	samples, limit command.Count
	exact, keep    bool
	format         command.TableFormat
}

func measureCommand() *cobra.Command {
	var f measureFlags
	cmd := &cobra.Command{
		Use: "measure [flags] MEASURE", Short: "Print a network measure of each entity",
		Long: `Print a network measure of each entity of the types that some links join.

MEASURE is one of:
  degree       how many links it has
  betweenness  how many shortest paths between others pass through it: brokers
  pagerank     how much of the flow along the links reaches it: influence
  component    the number of its connected part, 1 for the largest
  community    the number of its cluster, 1 for the largest

Direction, weight and any sampling are stated on stderr.`,
		Example: "  striate measure --graph transfers.csv --weight amount --limit 10 pagerank",
		Args:    command.Args("MEASURE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, measure.Kind(args[0])) },
	}
	for _, kind := range measure.Kinds {
		cmd.ValidArgs = append(cmd.ValidArgs, string(kind))
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.spec.Links, "links", nil,
		"a `TYPE` of link to measure over; may be repeated (default: all)")
	flags.StringVar(&f.over, "over", "", "measure only the answer to the `PATTERN` in this file")
	flags.StringVar(&f.spec.Weight, "weight", "", "a `PROPERTY` that weighs each link; for betweenness, its length")
	flags.StringVar((*string)(&f.spec.Direction), "direction", "",
		"the `WAY` to cross a link: out (along its arrow), in or both "+
			"(default: out for betweenness and pagerank, and else both)")
	command.Suggest(cmd, "direction", string(measure.Out), string(measure.In), string(measure.Both))
	flags.Var(&f.samples, "samples", "estimate betweenness from this many starting points")
	flags.BoolVar(&f.exact, "exact", false, "work betweenness out in full, however long that takes")
	cmd.MarkFlagsMutuallyExclusive("samples", "exact")
	f.format.Bind(cmd)
	flags.Var(&f.limit, "limit", "print only the first so many entities")
	flags.BoolVar(&f.keep, "keep", false, "keep it in the case that --graph names, as a property for patterns")
	f.source.bind(cmd)
	return cmd
}

func (f *measureFlags) run(cmd *cobra.Command, kind measure.Kind) (err error) {
	ctx, spec := cmd.Context(), f.spec
	spec.Kind, spec.Samples = kind, int(f.samples)
	if f.exact {
		spec.Samples = measure.Exact
	}
	if err := spec.Check(); err != nil {
		return command.Usagef("%v", err)
	}
	folder, isCase := f.source.caseFolder()
	if f.keep && !isCase {
		return command.Usagef("--keep needs --graph to name a case")
	}
	var over pattern.File
	if f.over != "" {
		if over, err = readPattern(cmd, f.over); err != nil {
			return err
		}
	}
	g, err := f.source.openCase(cmd)
	if err != nil {
		return err
	}
	if f.over != "" {
		checked, err := command.Check(ctx, g.Source, over.Pattern, cmd.ErrOrStderr())
		if err == nil {
			spec.Question, err = measures.QuestionOf(ctx, g.Source, checked)
		}
		if err != nil {
			return err
		}
	}
	m, err := takeWithProgress(cmd, g.Source, spec)
	if err != nil {
		return err
	}
	command.Say(cmd.ErrOrStderr(), string(kind)+": "+m.Attachment.About)
	if f.keep {
		put, err := m.Put(ctx, g.Source)
		if err == nil {
			_, err = g.Update(ctx, folder, put)
		}
		if err != nil {
			return err
		}
		command.Say(cmd.ErrOrStderr(), "kept as the property `"+m.Attachment.Name+"`")
	}
	return f.print(cmd, g.Source, m)
}

func takeWithProgress(cmd *cobra.Command, source engine.Source, spec measures.Spec) (measures.Measure, error) {
	bar := newProgressBar(cmd.ErrOrStderr())
	defer bar.clear()
	return measures.Take(cmd.Context(), source, spec, engine.Options{}, func(percent int) {
		bar.show(load.Progress{Step: string(spec.Kind), Done: int64(percent), Total: 100})
	})
}

func (f *measureFlags) print(cmd *cobra.Command, source engine.Source, m measures.Measure) error {
	s, a := source.Catalog().Schema, m.Attachment
	places := m.Ranked(s)
	if limit := int(f.limit); limit > 0 && limit < len(places) {
		command.Say(cmd.ErrOrStderr(), "truncated by --limit "+f.limit.String()+", of "+strconv.Itoa(len(places)))
		places = places[:limit]
	}
	refs := make([]engine.Ref, len(places))
	for i, at := range places {
		refs[i] = a.Refs[at]
	}
	entities, err := attach.Named(cmd.Context(), source, refs)
	if err != nil {
		return err
	}
	rows := make([][]string, len(places))
	for i, e := range entities {
		value := strconv.FormatFloat(a.Values[places[i]].Float(), 'f', -1, 64)
		rows[i] = []string{s.Entity(e.Type).Name, e.ID, e.Name, value}
	}
	return f.format.Write(cmd.OutOrStdout(), []string{"type", "id", "name", "value"}, rows, "value")
}
