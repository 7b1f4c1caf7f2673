package cli

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/decisions"
	"striate/internal/cases/overlay"
	"striate/internal/cli/command"
	"striate/internal/lang/words"
	"striate/internal/resolve/duplicates"
	"striate/internal/resolve/merges"
	"striate/internal/sessionapi"
	"striate/schema"
)

// duplicatesFlags are the choices of striate duplicates.
type duplicatesFlags struct {
	source    graphFlags
	format    command.TableFormat
	threshold score
	types     []string

	accept, reject, takeBack, decided bool
}

func duplicatesCommand() *cobra.Command {
	f := duplicatesFlags{threshold: duplicates.Threshold}
	cmd := &cobra.Command{
		Use: "duplicates [flags] [ID1 ID2]", Short: "Find entities that are probably one thing",
		Long: `Print the pairs of entities that are probably one thing, with a score and the
reasons for and against. The score is an estimate of that chance.

In a case, pairs that have been decided are left out. --accept, --reject and
--take-back act on the pair of two ids. Without ids, --accept and --reject act
on every pair that is printed. Accepted pairs are merged whenever the case is
opened; the sources are never changed.`,
		Example: `  striate duplicates --graph customers.csv
  striate duplicates --graph fraud --type Person --threshold 0.99 --accept
  striate duplicates --graph fraud --type Person --reject p17 p342`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.takeBack, len(args) > 0 && (f.accept || f.reject):
				return command.Args("ID1", "ID2")(cmd, args)
			default:
				return command.Args()(cmd, args)
			}
		},
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.types, "type", nil, "a `TYPE` of entity to look among; may be repeated (default: all)")
	f.format.Bind(cmd)
	flags.Var(&f.threshold, "threshold", "the lowest score that is printed, from 0 to 1")
	flags.BoolVar(&f.accept, "accept", false, "decide that they are the same, and merge them")
	flags.BoolVar(&f.reject, "reject", false, "decide that they are not the same")
	flags.BoolVar(&f.takeBack, "take-back", false, "forget what was decided about a pair")
	flags.BoolVar(&f.decided, "decided", false, "print the case's decisions instead")
	cmd.MarkFlagsMutuallyExclusive("accept", "reject", "take-back", "decided")
	f.source.bind(cmd)
	return cmd
}

func (f *duplicatesFlags) run(cmd *cobra.Command, ids []string) error {
	folder, isCase := f.source.caseFolder()
	if !isCase && (f.accept || f.reject || f.takeBack || f.decided) {
		return command.Usagef("decisions are kept in a case, so --graph has to name one: see striate case new")
	}
	base, err := f.source.openBase(cmd)
	if err != nil {
		return err
	}
	types, err := entityTypes(base.Catalog().Schema, f.types)
	if err != nil {
		return err
	}
	if types == nil {
		types = base.Catalog().Schema.EntityTypes
	}
	var made merges.Decisions
	if isCase {
		if made, err = decisionsIn(folder); err != nil {
			return err
		}
	}
	switch {
	case f.decided:
		return f.printDecisions(cmd, made)
	case f.takeBack:
		return f.forget(cmd, base, folder, made, ids)
	case len(ids) > 0:
		pair, err := pairNamed(cmd, base, types, ids)
		if err != nil {
			return err
		}
		return f.decide(cmd, base, folder, []duplicates.Pair{pair})
	}
	pairs, err := f.find(cmd, base, types, made)
	if err == nil && (f.accept || f.reject) {
		err = f.decide(cmd, base, folder, pairs)
	}
	if err != nil {
		return err
	}
	rows := make([][]string, len(pairs))
	for i, p := range pairs {
		rows[i] = []string{p.Type, p.ID1, p.ID2, score(p.Score).String(), p.Why()}
	}
	return f.format.Write(cmd.OutOrStdout(), []string{"type", "id1", "id2", "score", "why"}, rows, "score")
}

func decisionsIn(folder casefile.Folder) (merges.Decisions, error) {
	files, err := folder.Read()
	if err != nil {
		return nil, err
	}
	return decisions.Read(files)
}

// find returns the likely pairs that are still open.
func (f *duplicatesFlags) find(
	cmd *cobra.Command, base engine.Source, types []*schema.EntityType, made merges.Decisions,
) (all []duplicates.Pair, _ error) {
	for _, t := range types {
		pairs, err := duplicates.Find(cmd.Context(), base, t, duplicates.Options{Least: float64(f.threshold)})
		if _, tooLittle := errors.AsType[*duplicates.TooLittleError](err); tooLittle {
			command.Say(cmd.ErrOrStderr(), "not searched: "+err.Error())
		} else if err != nil {
			return nil, err
		}
		all = append(all, pairs...)
	}
	standing, likely := made.Standing(), len(all)
	all = slices.DeleteFunc(all, func(p duplicates.Pair) bool { return standing(p.Pair) != merges.Open })
	said := fmt.Sprintf("pairs at %s or more: %s", f.threshold, words.Figure(len(all)))
	if likely > len(all) {
		said += ", besides " + words.Figure(likely-len(all)) + " that are decided"
	}
	command.Say(cmd.ErrOrStderr(), said)
	return all, nil
}

// pairNamed finds the one type that has both ids.
func pairNamed(cmd *cobra.Command, base engine.Source, types []*schema.EntityType, ids []string) (
	duplicates.Pair, error,
) {
	var found []duplicates.Pair
	for _, t := range types {
		both, err := base.Describe(cmd.Context(), []engine.Ref{{Type: t.Number, ID: ids[0]},
			{Type: t.Number, ID: ids[1]}})
		if err != nil {
			return duplicates.Pair{}, err
		}
		if a, b := both[0], both[1]; a.ID != "" && b.ID != "" && a.ID != b.ID {
			pair := merges.Pair{Type: t.Name, ID1: a.ID, ID2: b.ID}
			found = append(found, duplicates.Pair{Pair: pair, Name1: a.Name, Name2: b.Name})
		}
	}
	switch len(found) {
	case 0:
		return duplicates.Pair{}, fmt.Errorf("%q and %q are not the ids of two entities of one type", ids[0], ids[1])
	case 1:
		return found[0], nil
	}
	return duplicates.Pair{}, severalTypes(found[0].Type, found[1].Type)
}

func severalTypes(a, b string) error {
	return command.Usagef("both %s and %s have those ids: choose with --type", a, b)
}

func (f *duplicatesFlags) decide(
	cmd *cobra.Command, base engine.Source, folder casefile.Folder, pairs []duplicates.Pair,
) error {
	made, who, now := make([]merges.Decision, len(pairs)), sessionapi.LocalAuthor(), time.Now()
	for i := range pairs {
		made[i] = pairs[i].Decide(f.accept, who, now)
	}
	done := "rejected"
	if f.accept {
		done = "accepted"
	}
	return keepDecisions(cmd, base, folder, decisions.Change(nil, made), "pairs "+done+": "+words.Figure(len(made)))
}

// forget goes by the decisions, since the graph may no longer have the entities.
func (f *duplicatesFlags) forget(
	cmd *cobra.Command, base engine.Source, folder casefile.Folder, made merges.Decisions, ids []string,
) error {
	var pairs []merges.Pair
	for _, d := range made {
		isNamed := d.Key() == merges.Pair{Type: d.Type, ID1: ids[0], ID2: ids[1]}.Key()
		if isNamed && (f.types == nil || slices.Contains(f.types, d.Type)) {
			pairs = append(pairs, d.Pair)
		}
	}
	switch len(pairs) {
	case 0:
		return fmt.Errorf("nothing has been decided about %q and %q", ids[0], ids[1])
	case 1:
		return keepDecisions(cmd, base, folder, decisions.Change(pairs, nil), "the decision is taken back")
	}
	return severalTypes(pairs[0].Type, pairs[1].Type)
}

func keepDecisions(
	cmd *cobra.Command, base engine.Source, folder casefile.Folder, change casefile.Change, done string,
) error {
	g, err := overlay.Of(base).Update(cmd.Context(), folder, change)
	if err != nil {
		return err
	}
	command.Say(cmd.ErrOrStderr(), done)
	command.Warn(cmd.ErrOrStderr(), g.Warnings()...)
	return nil
}

func (f *duplicatesFlags) printDecisions(cmd *cobra.Command, made merges.Decisions) error {
	var rows [][]string
	standing := made.Standing()
	for _, d := range made {
		if f.types == nil || slices.Contains(f.types, d.Type) {
			rows = append(rows, []string{d.Type, d.ID1, d.ID2, standing(d.Pair).String(), d.By,
				d.At.Format(time.RFC3339)})
		}
	}
	return f.format.Write(cmd.OutOrStdout(), []string{"type", "id1", "id2", "decision", "by", "at"}, rows)
}
