// Package load opens whatever holds a graph, inferring the schema where none is given.
package load

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"striate/internal/files/atomicfile"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/load/stage"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// Open loads one graph from graph folders, snapshots, mapping files, and files or folders that can be imported.
// It loads everything or nothing, unless Options.RejectsFile is set. What a user can answer or mend comes
// back as a *recognise.NeedsMappingError, an *AmbiguousError or a *ledger.FaultsError. The report is nil when
// nothing had to be imported: for one snapshot or one graph folder.
func Open(ctx context.Context, sources []string, options Options) (g *graph.Graph, report *Report, err error) {
	if len(sources) == 0 {
		return nil, nil, errors.New("there is nothing to load: name a file or a folder")
	}
	if len(sources) == 1 && isGraph(sources[0]) && options.MappingFile == "" && options.Mapping == nil {
		g, err = openGraph(sources[0])
		return g, nil, err
	}
	l := &loader{options: options, ledger: &ledger.Ledger{}}
	l.stage = stage.New(&l.mapping, l.ledger, sink{l}.Progress)
	defer l.listing.Close()
	if options.RejectsFile == "" {
		g, err = l.run(ctx, sources)
	} else {
		err = atomicfile.Write(options.RejectsFile, 0o600, func(w io.Writer) error {
			l.ledger.WriteRejects(w, options.RejectsFile)
			if g, err = l.run(ctx, sources); err != nil {
				return err
			}
			return l.ledger.Flush()
		})
	}
	if err != nil {
		return nil, nil, err
	}
	return g, &Report{Summary: l.ledger.Summary}, nil
}

// Report says what a load did.
type Report struct {
	ledger.Summary
}

// loader is one call of Open.
type loader struct {
	options Options
	mapping mapping.Mapping // all the user's choices, wherever they were made
	listing table.Listing
	tables  []*table.Table // whose columns have no roles yet
	texts   []*table.Text
	layouts []*layout.Layout
	implied implied
	stage   *stage.Stage
	ledger  *ledger.Ledger
}

func (l *loader) run(ctx context.Context, sources []string) (*graph.Graph, error) {
	if err := l.gather(ctx, sources); err != nil {
		return nil, err
	}
	layouts, err := recognise.Job{
		Tables: l.tables, Given: l.layouts, Dialects: dialectOf,
		Mapping: &l.mapping, Named: l.options.MappingFile != "", Ledger: l.ledger,
	}.LayOut()
	if err != nil {
		return nil, err
	}
	l.tables, l.layouts = nil, nil
	if len(layouts) == 0 && l.ledger.Read == 0 {
		return nil, l.nothingFound(sources)
	}
	if err := l.stage.Read(ctx, l.implied.addTo(layouts)); err != nil {
		return nil, err
	}
	l.noteEncodings()
	if err := l.ledger.Err(); err != nil {
		return nil, err
	}
	l.progress("building the graph", nil)
	g, err := l.stage.Build(ctx, graphName(sources[0]))
	if err != nil {
		return nil, err
	}
	g.Notes = slices.Concat([]string{l.ledger.Counts()}, l.ledger.Warnings, l.ledger.Notes)
	return g, nil
}

func graphName(source string) string {
	if absolute, err := filepath.Abs(source); err == nil {
		source = absolute
	}
	return layout.WithoutExtensions(filepath.Base(source))
}

// progress reports on a step that is reading a file, or on one that comes after all the reading.
func (l *loader) progress(step string, reading *table.File) {
	if l.options.Progress == nil {
		return
	}
	p := Progress{Step: step}
	for _, f := range l.listing.Files {
		p.Total += f.Size
	}
	if p.Done = p.Total; reading != nil {
		p.Done = l.ledger.Advance(reading)
	}
	l.options.Progress(p)
}
