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
// back as a *recognise.NeedsMappingError, an *AmbiguousError or a *FaultsError. The report is nil when
// nothing had to be imported: for one snapshot or one graph folder.
func Open(ctx context.Context, sources []string, options Options) (g *graph.Graph, report *Report, err error) {
	if len(sources) == 0 {
		return nil, nil, errors.New("there is nothing to load: name a file or a folder")
	}
	if len(sources) == 1 && isGraph(sources[0]) && options.MappingFile == "" && options.Mapping == nil {
		g, err = openGraph(ctx, sources[0])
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
			g, err = l.run(ctx, sources)
			if err != nil {
				return err
			}
			return l.ledger.Flush()
		})
	}
	if err != nil {
		return nil, nil, err
	}
	return g, new(l.report), nil
}

// loader is one call of Open.
type loader struct {
	options Options
	mapping mapping.Mapping // all the user's choices, wherever they were made
	binding mapping.Mapping // those of the files that were named, which must fit the data
	data    []string        // the sources that are not mappings
	homes   []string        // the mappings that were named, and those beside the files that have joins
	report  Report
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
	layouts, tables, err := recognise.Job{
		Tables: l.tables, Given: l.layouts, Dialects: dialectOf,
		Mapping: &l.mapping, MappingFile: l.options.MappingFile, Ask: l.options.Ask, Ledger: l.ledger,
	}.LayOut(ctx)
	if err != nil {
		return nil, err
	}
	l.tables, l.layouts = nil, nil
	if len(layouts) == 0 && l.ledger.Read == 0 {
		return nil, l.nothingFound(sources)
	}
	layouts = l.implied.addTo(layouts)
	l.nameSources(layouts)
	files := filesByTable(layouts)
	if err := l.stage.Read(ctx, layouts); err != nil {
		return nil, err
	}
	l.noteEncodings()
	if faults := l.ledger.Faults(); faults != nil {
		return nil, &FaultsError{faults, tables, l.mappingFile()}
	}
	l.progress("building the graph", nil)
	joined := l.stage.Join(l.options.Review)
	joins, err := l.describeJoins(joined.Outcomes)
	if err != nil {
		return nil, err
	}
	g, err := l.stage.Build(ctx, graphName(sources[0]), &l.binding)
	if err != nil {
		return nil, l.withFiles(err, files)
	}
	if l.options.Review {
		l.report.Review = l.review(g, joined, tables)
	}
	l.ledger.Warnings = append(l.ledger.Warnings, joins...)
	l.report.Summary = l.ledger.Summary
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
	p.Done = p.Total
	if reading != nil {
		p.Done = l.ledger.Advance(reading)
	}
	l.options.Progress(p)
}
