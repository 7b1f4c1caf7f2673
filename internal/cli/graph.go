package cli

import (
	"fmt"
	"io"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"striate/internal/cli/command"
	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
)

// graphFlags say which graph a command works on, and how to read it.
type graphFlags struct {
	sources []string
	options load.Options
}

// bind comes after a command's own flags, so that its help starts with those.
func (f *graphFlags) bind(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.sources, "graph", nil,
		"a graph folder, a snapshot, or any `PATH` that can be imported;\nmay be repeated (default: the demo)")
	f.bindImport(cmd)
}

func (f *graphFlags) bindImport(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.options.MappingFile, "mapping", "",
		"import: a `FILE` that says which columns are entities and links")
	flags.Var(&f.options.DateOrder, "date-order", "import: how to read 01/02/2024 in a column that does not show it")
	flags.Var(&f.options.DecimalMark, "decimal", "import: how to read 1,234 in a column that does not show it")
	command.Suggest(cmd, "date-order", string(load.DayFirst), string(load.MonthFirst))
	command.Suggest(cmd, "decimal", string(load.DecimalPoint), string(load.DecimalComma))
	flags.StringVar(&f.options.Encoding, "encoding", "",
		"import: the `NAME` of the code page of files that are not Unicode")
	flags.BoolVar(&f.options.SeparateIDs, "separate-ids", false, "import: each source has ids of its own")
	flags.StringVar(&f.options.RejectsFile, "rejects", "", "import: skip faulty rows and write them to this `FILE`")
}

func (f *graphFlags) load(cmd *cobra.Command) (*graph.Graph, error) {
	if len(f.sources) == 0 && f.options.MappingFile == "" {
		return demo.Graph(), nil
	}
	options, stderr := f.options, cmd.ErrOrStderr()
	bar := progressBar{to: stderr, width: terminalWidth(stderr), next: time.Now().Add(300 * time.Millisecond)}
	if bar.width > 0 {
		options.Progress = bar.show
	}
	g, report, err := load.Open(cmd.Context(), f.sources, options)
	bar.clear()
	if err == nil && report != nil {
		command.Say(stderr, report.String())
		if report.Review != nil {
			command.Say(stderr, report.Review.String())
		}
	}
	return g, err
}

// progressBar is one line of a terminal, which a quick load never draws.
type progressBar struct {
	to    io.Writer
	width int
	next  time.Time
	drawn bool
}

func (b *progressBar) show(p load.Progress) {
	const full, empty = "====================", "                    "
	if time.Now().Before(b.next) {
		return
	}
	b.next, b.drawn = time.Now().Add(100*time.Millisecond), true
	percent := min(100, 100*p.Done/max(1, p.Total))
	cells := int(percent) * len(full) / 100
	line := fmt.Sprintf("[%s%s] %3d%% %s", full[:cells], empty[cells:], percent, safetext.Visible(p.Step))
	fmt.Fprint(b.to, "\r", safetext.Truncate(line, b.width-1, "..."), ansi.EraseLineRight)
}

func (b *progressBar) clear() {
	if b.drawn {
		fmt.Fprint(b.to, "\r", ansi.EraseLineRight)
	}
}
