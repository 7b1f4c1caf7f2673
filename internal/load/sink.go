package load

import (
	"path"

	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// sink is the loader as a format sees it.
type sink struct{ *loader }

func (s sink) AddTable(t *table.Table)                { s.tables = append(s.tables, t) }
func (s sink) AddLayout(l *layout.Layout)             { s.layouts = append(s.layouts, l) }
func (s sink) AddGraph(g *graph.Graph, f *table.File) { s.adopt(g, f) }
func (s sink) Warn(format string, args ...any)        { s.ledger.warn(format, args...) }
func (s sink) Note(format string, args ...any)        { s.note(format, args...) }
func (s sink) Progress(f *table.File)                 { s.progress("reading "+path.Base(f.Path), f) }
func (sink) IsHeader(row []string) bool               { return isHeader(row) }

func (s sink) Reject(f *table.File, line int, record, problem string) {
	s.ledger.reject([]string{record}, Fault{File: f.Name, Line: line, Value: record, Problem: problem})
}
