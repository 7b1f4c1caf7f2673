// Package export writes an answer as a file, whatever its source.
package export

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/draw/scene"
	"striate/internal/lang/check"
	"striate/internal/text/safetext"
)

// Options are render.ExportOptions, and the ways to show the pattern in a report.
type Options struct {
	Format  string
	Listing engine.Listing
	Union   bool
	Limit   int64
	Time    time.Time
	Origins bool
	Query   sheet.Query
	Notes   string
	Width   int
	ASCII   bool
	Theme   scene.Theme

	English func() string
	SVG     func() []byte
}

// Summary says what was exported.
type Summary struct {
	Items     int64 // or rows of a table
	Truncated bool  // the limit left some out
}

// holdBack is how much output waits before any is written, so that an export that fails early writes nothing.
const holdBack = 4 << 20

// exporter is one export under way.
type exporter struct {
	Options
	engine.Reported
	answer  engine.Answer
	report  *check.Report
	out     *bufio.Writer // its errors stick, and are seen by alive and at the end
	summary Summary
}

// format writes an export. If that fails once output has begun, abort ends it so that it cannot pass for the whole.
type format struct {
	name  string
	write func(*exporter, context.Context) error
	abort func(e *exporter, notice string)
}

var formats = []format{
	{"table", (*exporter).text, (*exporter).abortAsText},
	{"csv", (*exporter).csv, (*exporter).abortCSV},
	{"csv-bom", (*exporter).csvWithMark, (*exporter).abortCSV},
	{"xlsx", (*exporter).xlsx, (*exporter).abortAsText},
	{"json", (*exporter).json, (*exporter).abortAsText},
	{"graphml", (*exporter).graphML, (*exporter).abortGraphML},
	{"html", (*exporter).html, (*exporter).abortHTML},
	{"chart", (*exporter).chart, (*exporter).abortAsText},
	{"svg", (*exporter).svg, (*exporter).abortAsText},
}

// Formats lists the names of the formats. The first is the default.
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// Write streams an answer. If it fails, it has written nothing, or its output ends by saying that it is incomplete.
func Write(ctx context.Context, w io.Writer, answer engine.Answer, options Options) (Summary, error) {
	i := slices.Index(Formats(), cmp.Or(options.Format, formats[0].name))
	if i < 0 {
		return Summary{}, fmt.Errorf("unknown format %q", options.Format)
	}
	target := &watchedWriter{Writer: w}
	e := &exporter{
		Options: options, Reported: answer.Reported(), answer: answer, report: check.Of(answer.Pattern()),
		out: bufio.NewWriterSize(target, holdBack),
	}
	if err := formats[i].write(e, ctx); err != nil {
		if target.written {
			formats[i].abort(e, "INCOMPLETE: the export stopped here: "+safetext.Visible(err.Error()))
			_ = e.out.Flush() // the first error is the one to report
		}
		return e.summary, err
	}
	return e.summary, e.out.Flush()
}

// abortAsText leaves a document open, so that no reader can take it for an answer.
func (e *exporter) abortAsText(notice string) { e.print("\n", notice, "\n") }

type watchedWriter struct {
	io.Writer
	written bool
}

func (w *watchedWriter) Write(data []byte) (int, error) {
	w.written = true
	return w.Writer.Write(data)
}

func (e *exporter) print(texts ...string) {
	for _, text := range texts {
		_, _ = e.out.WriteString(text)
	}
}

// alive returns why the export should stop, if it should.
func (e *exporter) alive(ctx context.Context) error {
	if _, err := e.out.Write(nil); err != nil {
		return err
	}
	return ctx.Err()
}

// each visits the first rows of a view, or all if limit is 0, and reports whether there are more.
func (e *exporter) each(ctx context.Context, view engine.View, limit int64, visit func(*engine.Row)) (bool, error) {
	return sheet.Each(ctx, e.answer, view, limit, func(row *engine.Row) error {
		visit(row)
		return e.alive(ctx)
	})
}

// rows visits the rows that count as exported, and reports whether the limit left any out.
func (e *exporter) rows(ctx context.Context, view engine.View, visit func(*engine.Row)) (truncated bool, err error) {
	truncated, err = e.each(ctx, view, max(e.Limit, 0), func(row *engine.Row) {
		visit(row)
		e.summary.Items++
	})
	e.summary.Truncated = e.summary.Truncated || truncated
	return truncated, err
}

// matches is the view of the formats that hold whole matches.
func (e *exporter) matches() engine.View {
	if e.Listing == engine.Assignments {
		return engine.View{Listing: engine.Assignments, Whole: true}
	}
	return engine.View{Listing: engine.Matches, Whole: true}
}

// isLimited reports whether the limit applies to a format that counts matches, to which a union is one.
func (e *exporter) isLimited() bool { return e.Limit > 0 && !e.Union }

// countUnion counts the union as the one item that it is, unless it is empty.
func (e *exporter) countUnion(ctx context.Context) error {
	empty, err := e.answer.Empty(ctx)
	if err == nil && !empty {
		e.summary.Items = 1
	}
	return err
}
