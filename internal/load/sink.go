package load

import (
	"context"
	"path"
	"slices"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/recognise"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// sink is the loader as a format sees it.
type sink struct{ *loader }

func (s sink) AddLayout(l *layout.Layout) { s.layouts = append(s.layouts, l) }
func (s sink) AddGraph(g *graph.Graph, f *table.File) {
	s.layouts = append(s.layouts, s.stage.Adopt(g, f)...)
}
func (s sink) Warn(format string, args ...any) { s.ledger.Warn(format, args...) }
func (s sink) Note(format string, args ...any) { s.ledger.Note(format, args...) }
func (s sink) Progress(f *table.File)          { s.progress("reading "+path.Base(f.Path), f) }
func (sink) IsHeader(row []string) bool        { return recognise.Dialects(dialectOf).IsHeader(row) }

func (s sink) Reject(f *table.File, line int, record, problem string) {
	s.ledger.Reject([]string{record}, ledger.Fault{File: f.Name, Line: line, Value: record, Problem: problem})
}

func (s sink) AddTable(ctx context.Context, t *table.Table) error {
	if len(t.Header) == 0 {
		s.Warn("%s is empty", t.Name())
		return nil
	}
	if own := firstFormat(func(f format.Format) bool { return f.ClaimsTable != nil && f.ClaimsTable(t) }); own != nil {
		return own.ReadTable(ctx, t, s)
	}
	_, partitions := layout.Partitions(t.File)
	for _, p := range partitions {
		if !slices.Contains(t.Header, p.Column) {
			t = t.WithColumn(p.Column, func(func(int) string) string { return p.Value })
		}
	}
	s.tables = append(s.tables, t)
	return nil
}

func (s sink) Directed(typeName string) (directed, chosen bool) {
	directed, chosen = s.mapping.Directed[typeName]
	return directed, chosen
}
