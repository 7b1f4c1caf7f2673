package results

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"striate/engine"
	"striate/internal/text/safetext"
)

// Format is a kind of export.
type Format string

// The formats.
const (
	Text    Format = "table"
	CSV     Format = "csv"
	JSON    Format = "json"
	GraphML Format = "graphml"
	HTML    Format = "html"
)

// Formats lists every format.
var Formats = []Format{Text, CSV, JSON, GraphML, HTML}

// Extension is how the name of a file in the format ends.
func (f Format) Extension() string {
	if f == Text {
		return ".txt"
	}
	return "." + string(f)
}

// Options say what to export.
type Options struct {
	Format Format
	Answer engine.Form // empty means entities
	Limit  int64       // the most items, or rows of a table; 0 is all. To JSON and GraphML a union is one item.
	Time   time.Time   // of an HTML report; zero means the present

	// View and Query make a table, CSV or HTML report hold what the app shows. JSON and GraphML hold the whole answer.
	View  View
	Query Query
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
	result  *engine.Result
	out     *bufio.Writer // its errors stick, and are seen by alive and at the end
	summary Summary
}

// format writes an export. If that fails once output has begun, abort ends it so that it cannot pass for the whole.
type format struct {
	write func(*exporter, context.Context) error
	abort func(e *exporter, notice string)
}

var formats = map[Format]format{
	Text:    {(*exporter).text, func(e *exporter, notice string) { e.print("\n", notice, "\n") }},
	CSV:     {(*exporter).csv, func(e *exporter, notice string) { e.print(csvText(notice), "\n") }},
	JSON:    {(*exporter).json, (*exporter).abortJSON},
	GraphML: {(*exporter).graphML, (*exporter).abortGraphML},
	HTML:    {(*exporter).html, (*exporter).abortHTML},
}

// Export streams an answer. If it fails, it has written nothing, or else its output ends by saying that it is incomplete.
func Export(ctx context.Context, w io.Writer, result *engine.Result, options Options) (Summary, error) {
	f, known := formats[options.Format]
	if !known {
		return Summary{}, fmt.Errorf("unknown format %q", options.Format)
	}
	if options.Answer == "" {
		options.Answer = engine.AnswerEntities
	}
	target := &watchedWriter{Writer: w}
	e := &exporter{Options: options, result: result, out: bufio.NewWriterSize(target, holdBack)}
	if err := f.write(e, ctx); err != nil {
		if target.written {
			f.abort(e, "INCOMPLETE: the export stopped here: "+safetext.Visible(err.Error()))
			_ = e.out.Flush() // the first error is the one to report
		}
		return e.summary, err
	}
	return e.summary, e.out.Flush()
}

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

// exceedsLimit looks ahead, for the formats that state truncation before their rows.
func (e *exporter) exceedsLimit(ctx context.Context, s source) (bool, error) {
	if e.Limit <= 0 || e.Limit == math.MaxInt64 {
		return false, nil
	}
	c := s.open()
	defer c.close()
	n, err := c.skip(ctx, e.Limit+1)
	return n > e.Limit, err
}

var errEnough = errors.New("the limit is reached")

// rows visits rows up to the limit, and reports whether that left any out.
func (e *exporter) rows(ctx context.Context, s source, visit func(*Row)) (truncated bool, err error) {
	var n int64
	err = each(ctx, s, func(row *Row) error {
		if n++; e.Limit > 0 && n > e.Limit {
			return errEnough
		}
		visit(row)
		e.summary.Items++
		return e.alive(ctx)
	})
	if errors.Is(err, errEnough) {
		e.summary.Truncated = true
		return true, nil
	}
	return false, err
}

// notices says what a table leaves out.
func (e *exporter) notices(p *Pager, truncated bool) (notices []string) {
	if p.Filter != "" {
		notices = append(notices, "FILTERED: only the rows that pass "+safetext.Visible(p.Filter))
	}
	if truncated {
		notices = append(notices, fmt.Sprintf("TRUNCATED at a limit of %d: there are more rows", e.Limit))
	}
	return notices
}

// tables returns what a table, CSV or HTML export lists. A union is its entities, then its relationships.
func (e *exporter) tables(ctx context.Context) ([]*Pager, error) {
	opens := []func() (*Sheet, error){func() (*Sheet, error) { return Open(ctx, e.result, e.View) }}
	if e.View == Assignments {
		opens[0] = func() (*Sheet, error) { return assignmentsSheet(ctx, e.result, e.Answer) }
	}
	if e.Answer == engine.AnswerUnion && len(e.result.Tags) > 0 {
		opens[0] = func() (*Sheet, error) { return entitiesSheet(ctx, e.result) }
		if len(e.result.Links) > 0 {
			opens = append(opens, func() (*Sheet, error) { return linksSheet(ctx, e.result, false) })
		}
	}
	var pagers []*Pager
	for _, open := range opens {
		sheet, err := open()
		if err != nil {
			return nil, err
		}
		pager, err := sheet.Pager(e.Query)
		if err != nil {
			return nil, err
		}
		pagers = append(pagers, pager)
	}
	return pagers, nil
}
