package cli

import (
	"github.com/spf13/cobra"

	"striate/builder"
	"striate/internal/cli/command"
	"striate/render"
)

func buildCommand() *cobra.Command {
	var source graphFlags
	cmd := &cobra.Command{
		Use: "build [flags] LINE...", Short: "Build a pattern from typed words",
		Long: `Build a pattern from typed words.

Each LINE is typed as in the app, starting from an empty pattern, and its first
offer is taken. The pattern goes to stdout as V1 JSON, and its reading in
English to stderr. A line that has a word too many, or two likely meanings,
is refused.`,
		Example: `  striate build 'people who own more than 5 white horses' | striate run -
  striate build pers horse white '>5'`,
		Args: command.Args("LINE..."),
		RunE: func(cmd *cobra.Command, lines []string) error {
			g, err := source.open(cmd)
			if err != nil {
				return err
			}
			built, err := builder.New(g).Type(cmd.Context(), lines...)
			if err != nil {
				return err
			}
			if err := built.Checked.Err(); err != nil {
				return err
			}
			command.Say(cmd.ErrOrStderr(), render.English(built.Checked))
			_, err = cmd.OutOrStdout().Write(built.Checked.Pattern().JSON())
			return err
		},
	}
	source.bind(cmd)
	return cmd
}
