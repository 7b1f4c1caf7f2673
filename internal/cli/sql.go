package cli

import (
	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/pattern"
)

func sqlCommand() *cobra.Command {
	var query command.SQL
	show := func(cmd *cobra.Command, source engine.Source, file pattern.File) error {
		return query.Print(cmd.Context(), source, file.Pattern, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	return patternCommand("sql", "Print a pattern as a query in Trino's SQL", query.Bind, show)
}
