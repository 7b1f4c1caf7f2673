package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/overlay"
	"striate/internal/cases/sources"
	"striate/internal/cli/command"
	"striate/internal/cluster/client"
	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
	"striate/pattern"
)

// graphFlags say which graph a command works on, and how to read it.
type graphFlags struct {
	sources []string
	options load.Options
	opened  overlay.Graph // by open
}

// bind comes after a command's own flags, so that its help starts with those.
func (f *graphFlags) bind(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.sources, "graph", nil,
		"a case, a graph folder, a snapshot, any `PATH` to import, or "+
			"a trino:// address; may be repeated (default: the demo)")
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

// caseFolder returns the case that --graph names, if it names one.
func (f *graphFlags) caseFolder() (casefile.Folder, bool) {
	if i := slices.IndexFunc(f.sources, casefile.Is); i >= 0 {
		return casefile.Folder{Dir: f.sources[i]}, true
	}
	return casefile.Folder{}, false
}

// inferCase takes a question that lies in a case to be about that case, unless the flags name a graph.
func (f *graphFlags) inferCase(patternPath string) {
	if dir, found := casefile.OfQuestion(patternPath); found && len(f.sources) == 0 && f.options.MappingFile == "" {
		f.sources = []string{dir}
	}
}

// forApp takes the app's argument, which is a case or a pattern, and returns the pattern's path if there is one.
func (f *graphFlags) forApp(argument string) (patternPath string, _ error) {
	info, err := os.Stat(argument)
	switch {
	case casefile.Is(argument):
		f.sources = append(f.sources, argument)
	case err == nil && info.IsDir():
		return "", fmt.Errorf("%s is a folder, but not a case; to open the data in it: striate --graph %[1]s", argument)
	case argument != "":
		if err == nil && info.Mode().IsRegular() {
			if _, err := pattern.ReadFile(argument); err != nil {
				return "", fmt.Errorf("%w\nif it is data and not a pattern: striate --graph %s", err, argument)
			}
		}
		f.inferCase(argument)
		patternPath = argument
	}
	_, err = f.named()
	return patternPath, err
}

// named returns what the flags name or, for a case, what that does.
func (f *graphFlags) named() (sources.Sources, error) {
	folder, isCase := f.caseFolder()
	if !isCase {
		return sources.Sources{Paths: f.sources, Options: f.options}, nil
	}
	o := f.options
	if len(f.sources) > 1 || o.SeparateIDs ||
		o.MappingFile+string(o.DateOrder)+string(o.DecimalMark)+o.Encoding+o.RejectsFile != "" {
		const alone = "%s is a case, which names its own sources and how they are read"
		return sources.Sources{}, command.Usagef(alone, folder.Dir)
	}
	return sources.Of(folder)
}

// open returns the graph, with its merges, measures and sets if it is a case's.
func (f *graphFlags) open(cmd *cobra.Command) (engine.Source, error) {
	g, err := f.openCase(cmd)
	f.opened = g
	return g.Source, err
}

// openCase is open for a command that also reads the case's files. Without a case there are none.
func (f *graphFlags) openCase(cmd *cobra.Command) (overlay.Graph, error) {
	base, err := f.openBase(cmd)
	if err != nil {
		return overlay.Graph{}, err
	}
	folder, isCase := f.caseFolder()
	if !isCase {
		return overlay.Of(base), nil
	}
	g, err := overlay.Of(base).Read(cmd.Context(), folder)
	if err != nil {
		return overlay.Graph{}, err
	}
	command.Warn(cmd.ErrOrStderr(), g.Warnings()...)
	return g, nil
}

// openBase returns the graph as its sources have it.
func (f *graphFlags) openBase(cmd *cobra.Command) (base engine.Source, err error) {
	stderr := cmd.ErrOrStderr()
	defer func() { cmd.SetContext(showQueries(cmd.Context(), stderr, command.TerminalWidth(stderr))) }()
	err = f.reading(cmd, func(s sources.Sources) (report *load.Report, err error) {
		base, report, err = s.Open(cmd.Context())
		return report, err
	})
	return base, err
}

// load is openBase for a command that needs the store itself.
func (f *graphFlags) load(cmd *cobra.Command) (g *graph.Graph, err error) {
	if folder, isCase := f.caseFolder(); isCase {
		return nil, command.Usagef("%s is a case, whose merges would be left out: name its sources", folder.Dir)
	}
	err = f.reading(cmd, func(s sources.Sources) (report *load.Report, err error) {
		if s.Demo() {
			g = demo.Graph()
			return nil, nil
		}
		if slices.ContainsFunc(s.Paths, client.IsAddress) {
			return nil, errors.New("a graph on a cluster is not copied whole: striate extract takes a piece of it")
		}
		g, report, err = load.Open(cmd.Context(), s.Paths, s.Options)
		return report, err
	})
	return g, err
}

// reading shows the progress of a load, and then its report.
func (f *graphFlags) reading(cmd *cobra.Command, read func(sources.Sources) (*load.Report, error)) error {
	s, err := f.named()
	if err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	bar := newProgressBar(stderr)
	if bar.width > 0 {
		s.Options.Progress = bar.show
	}
	report, err := read(s)
	bar.clear()
	if err == nil && report != nil {
		command.Say(stderr, report.String())
		if report.Review != nil {
			command.Say(stderr, report.Review.String())
		}
	}
	return err
}

// progressBar is one line of a terminal, which a quick load never draws.
type progressBar struct {
	to    io.Writer
	width int
	next  time.Time
	drawn bool
}

func newProgressBar(to io.Writer) *progressBar {
	return &progressBar{to: to, width: command.TerminalWidth(to), next: time.Now().Add(300 * time.Millisecond)}
}

func (b *progressBar) show(p load.Progress) {
	const full, empty = "====================", "                    "
	if b.width == 0 || time.Now().Before(b.next) {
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
