package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/notes"
	"striate/internal/cases/overlay"
	"striate/internal/cases/runs"
	"striate/internal/cli/command"
	"striate/internal/sessionapi"
	"striate/internal/text/safetext"
)

type noting struct {
	entity, from, to, question string
	tags, links                []string
	verdict                    string
	undo                       bool
	limits                     command.Limits
}

func noteCommand() *cobra.Command {
	var n noting
	cmd := &cobra.Command{
		Use: "note CASE [TEXT]", Short: "Put a note or a verdict on an entity, a link or a match",
		Long: `Put a note or a verdict on an entity, a link or a match.

An ENTITY is an id or a whole name, with TYPE: before it if several types have
it. If the flags fit more than one thing, those are listed and nothing is noted.`,
		Example: `  striate case note inquiry --entity 'Ada Lind' --verdict confirmed 'same address'
  striate case note inquiry --from P1 --to P2 --link 'calls#7' 'at night'
  striate case note inquiry --question owners --tag A=P1 --tag B=C4 --verdict dismissed`,
		Args: func(cmd *cobra.Command, args []string) error {
			return command.Args([]string{"CASE", "TEXT"}[:min(max(len(args), 1), 2)]...)(cmd, args)
		},
		RunE: n.note,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&n.entity, "entity", "", "note this `ENTITY`")
	flags.StringVar(&n.from, "from", "", "note a link from this `ENTITY`")
	flags.StringVar(&n.to, "to", "", "the `ENTITY` that the link leads to")
	flags.StringVar(&n.question, "question", "", "note a match of the question with this `NAME`")
	flags.StringArrayVar(&n.tags, "tag", nil, "`TAG=ENTITY` in the match; may be repeated")
	flags.StringArrayVar(&n.links, "link", nil, "the `ID` that the link, or one in the match, has now; may be repeated")
	flags.StringVar(&n.verdict, "verdict", "", "`open|confirmed|dismissed` (default: the last one stands)")
	command.Suggest(cmd, "verdict", string(notes.Open), string(notes.Confirmed), string(notes.Dismissed))
	flags.BoolVar(&n.undo, "undo", false, "take back the newest note on it")
	n.limits.Bind(cmd)
	cmd.MarkFlagsMutuallyExclusive("entity", "from", "question")
	cmd.MarkFlagsMutuallyExclusive("entity", "to", "question")
	cmd.MarkFlagsMutuallyExclusive("entity", "link")
	cmd.MarkFlagsMutuallyExclusive("entity", "from", "tag")
	cmd.MarkFlagsMutuallyExclusive("undo", "verdict")
	return cmd
}

func (n *noting) note(cmd *cobra.Command, args []string) error {
	text := strings.Join(args[1:], "")
	switch {
	case n.entity+n.from+n.to+n.question == "":
		return command.Usagef("say what the note is on, with --entity, --from and --to, or --question")
	case n.verdict != "" && !slices.Contains(notes.Verdicts, notes.Verdict(n.verdict)):
		return command.Usagef("--verdict is open, confirmed or dismissed")
	case n.undo == (n.verdict+text != ""):
		return command.Usagef("give TEXT or --verdict, or else --undo")
	}
	c, err := openCaseAt(cmd, args[0])
	if err != nil {
		return err
	}
	var about notes.About
	err = n.limits.Work(cmd.Context(), func(ctx context.Context, options engine.Options) (err error) {
		about, err = n.find(ctx, c.Graph, options)
		return err
	})
	if err != nil {
		return err
	}
	note := notes.New(about, sessionapi.LocalAuthor(), notes.Verdict(n.verdict), text)
	change, said := notes.Add(note), note.Label()
	if n.undo {
		thing := c.Graph.Notes.On(about)
		if thing == nil {
			return fmt.Errorf("there is no note on %s", about)
		}
		change, said = notes.Remove(thing.Newest()), "took back "+thing.Newest().String()
	}
	if _, err := c.Folder.Update(cmd.Context(), change); err != nil {
		return err
	}
	command.Say(cmd.ErrOrStderr(), said)
	return nil
}

func (n *noting) find(ctx context.Context, g overlay.Graph, options engine.Options) (notes.About, error) {
	switch {
	case n.entity != "":
		return notes.EntityNamed(ctx, g.Source, n.entity)
	case n.question == "":
		return notes.LinkNamed(ctx, g.Source, n.from, n.to, n.links)
	}
	entities := map[string]string{}
	for _, pair := range n.tags {
		tag, entity, found := strings.Cut(pair, "=")
		if !found || entities[tag] != "" {
			return notes.About{}, command.Usagef("--tag %q is not TAG=ENTITY for a tag of its own", pair)
		}
		entities[tag] = entity
	}
	answer, err := runs.Match(ctx, g, n.question, options)
	if err != nil {
		return notes.About{}, err
	}
	return notes.MatchNamed(ctx, answer, entities, n.links)
}

func notesCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use: "notes CASE", Short: "List a case's notes and verdicts", Args: command.Args("CASE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := openCaseAt(cmd, args[0])
			if err != nil {
				return err
			}
			things, err := c.Graph.Notes.Trace(cmd.Context(), c.Graph.Source)
			if err != nil {
				return err
			}
			if format == "json" {
				return writeNotesJSON(cmd, things)
			}
			var text strings.Builder
			for _, t := range things {
				line := fmt.Sprintf("%-9s  %-6s  %s", t.Verdict(), t.Kind(), t.About)
				if t.Warning != "" {
					line += " [" + t.Warning + "]"
				}
				text.WriteString(safetext.Visible(line) + "\n")
				for _, note := range t.Notes {
					text.WriteString("    " + safetext.Visible(note.String()) + "\n")
				}
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), text.String())
			return err
		},
	}
	command.Format(cmd, &format, "table", "json")
	return cmd
}

func writeNotesJSON(cmd *cobra.Command, things []notes.Traced) error {
	type thingJSON struct {
		Verdict notes.Verdict `json:"verdict"`
		Warning string        `json:"warning,omitempty"`
		notes.About
		Notes []notes.Note `json:"notes"`
	}
	all := []thingJSON{}
	for _, t := range things {
		said := slices.Clone(t.Notes)
		for i := range said {
			said[i].About = notes.About{}
		}
		all = append(all, thingJSON{t.Verdict(), t.Warning, t.About, said})
	}
	return command.WriteJSON(cmd.OutOrStdout(), all)
}
