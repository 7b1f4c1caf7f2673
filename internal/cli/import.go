package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"striate/internal/cli/command"
	"striate/internal/cluster/client"
	"striate/internal/cluster/upload"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
)

type importing struct {
	source graphFlags
	out    string
	upload upload.Options
}

func importCommand() *cobra.Command {
	var i importing
	cmd := &cobra.Command{
		Use: "import --out FILE [flags] SOURCE...", Short: "Write a snapshot, which opens at once",
		Long: "Write a snapshot, which opens at once, or put a graph on a Trino cluster.",
		Args: command.Args("SOURCE..."), RunE: i.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&i.out, "out", "", "the snapshot `FILE` to write, or trino://USER@HOST:PORT/CATALOG/SCHEMA")
	_ = cmd.MarkFlagRequired("out")
	flags.StringVar(&i.upload.Folder, "parquet", "", "cluster: write Parquet to this `FOLDER`, which it shares")
	flags.StringVar(&i.upload.Location, "parquet-as", "", "cluster: its own `URI` for that folder")
	i.source.bindImport(cmd)
	return cmd
}

func (i *importing) run(cmd *cobra.Command, args []string) error {
	i.source.sources, i.source.options.Review = args, true
	if client.IsAddress(i.out) {
		return i.toCluster(cmd)
	}
	if i.upload.Folder+i.upload.Location != "" {
		return command.Usagef("--parquet is for an --out that is a cluster's address")
	}
	if err := checkDestination(i.out); err != nil {
		return err
	}
	g, err := i.source.load(cmd)
	if err != nil {
		return err
	}
	if err := g.Save(i.out); err != nil {
		return err
	}
	i.sayDone(cmd, g)
	return nil
}

func (i *importing) sayDone(cmd *cobra.Command, g *graph.Graph) {
	command.Say(cmd.ErrOrStderr(), fmt.Sprintf("wrote %s (%s)", i.out, summary(builtin.FromGraph(g).Catalog())))
}

func (i *importing) toCluster(cmd *cobra.Command) error {
	address, err := client.Parse(i.out)
	if err != nil {
		return command.Usagef("--out: %v", err)
	}
	if info, err := os.Stat(i.upload.Folder); i.upload.Folder+i.upload.Location != "" && (err != nil || !info.IsDir()) {
		return command.Usagef("--parquet %q is not a folder", i.upload.Folder)
	}
	c, err := client.New(address)
	if err != nil {
		return err
	}
	defer c.Close()
	if _, err := c.Tables(cmd.Context()); err != nil { // before a long import
		return err
	}
	g, err := i.source.load(cmd)
	if err != nil {
		return err
	}
	bar := newProgressBar(cmd.ErrOrStderr())
	i.upload.Progress = func(step string, done, total int64) {
		bar.show(load.Progress{Step: step, Done: done, Total: total})
	}
	warnings, err := upload.Graph(cmd.Context(), c, g, i.upload)
	bar.clear()
	command.Warn(cmd.ErrOrStderr(), warnings...)
	if err == nil {
		i.sayDone(cmd, g)
	}
	return err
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
