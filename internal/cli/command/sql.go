package command

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/load/builtin"
	"striate/pattern"
)

// SQL is the choices about the query that is printed for a pattern.
type SQL struct {
	answer string
	count  bool
	now    moment
}

// Bind adds the flags to a command.
func (q *SQL) Bind(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	Choice(cmd, &q.answer, "answer", answerHelp, byEntities, union, byLinks)
	flags.BoolVar(&q.count, "count", false, "print the query that only counts the rows")
	flags.Var(&q.now, "now", nowUsage)
}

// Print writes the query to stdout, and warnings to stderr. A union has one for its entities and one for its links.
func (q *SQL) Print(ctx context.Context, source engine.Source, p pattern.Pattern, stdout, stderr io.Writer) error {
	checked, err := Check(ctx, source, p, stderr)
	if err != nil {
		return err
	}
	listings := map[string][]engine.Listing{
		byEntities: {engine.Matches}, byLinks: {engine.Assignments}, union: {engine.Entities, engine.Relationships},
	}
	var queries string
	for _, listing := range listings[q.answer] {
		query, err := builtin.SQL(ctx, source, checked, listing, q.count, engine.Options{Now: q.now.Time})
		if err != nil {
			return err
		}
		queries += "\n" + query + ";\n"
	}
	_, err = fmt.Fprint(stdout, queries[1:])
	return err
}
