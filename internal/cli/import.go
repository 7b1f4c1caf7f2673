package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"striate/internal/cli/command"
	"striate/internal/store/graph"
)

func importCommand() *cobra.Command {
	var (
		source graphFlags
		out    string
	)
	cmd := &cobra.Command{
		Use: "import --out FILE [flags] SOURCE...", Short: "Write a snapshot, which opens at once",
		Args: command.Args("SOURCE..."),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkDestination(out); err != nil {
				return err
			}
			source.sources, source.options.Review = args, true
			g, err := source.load(cmd)
			if err != nil {
				return err
			}
			if err := g.Save(out); err != nil {
				return err
			}
			command.Say(cmd.ErrOrStderr(), fmt.Sprintf("wrote %s (%s)", out, summary(g)))
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the snapshot `FILE` to write")
	_ = cmd.MarkFlagRequired("out")
	source.bindImport(cmd)
	return cmd
}

// checkDestination runs before a long import. It also saves the first source of `--out *.csv`.
func checkDestination(path string) error {
	info, err := os.Stat(path)
	if path == "" || err == nil && (info.IsDir() || info.Size() > 0) && !graph.IsSnapshot(path) {
		return command.Usagef("--out %q is not a snapshot, and will not be replaced", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return nil
}
