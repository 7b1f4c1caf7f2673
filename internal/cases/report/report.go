// Package report writes a whole case as one HTML file that runs no script.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/notes"
	"striate/internal/draw/page"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
)

// DefaultRows is how many rows of each answer are listed unless another limit is given.
const DefaultRows = 200

const style = `<style>
h2 { border-bottom: 2px solid #1c2128; margin-top: 2.5rem }
a { color: #0b57b0 }
td { overflow-wrap: break-word }
td.source, td.sum { color: #4b545e; font-size: 85% }
td.source span, td.time { white-space: nowrap } td.source span.long { white-space: normal }
td.source a { text-decoration: none }
td.sum { font-family: monospace; overflow-wrap: anywhere }
td.said { min-width: 12rem }
.verdict { border: 1px solid; border-radius: 3px; padding: 0 .3rem; font-size: 85%; font-weight: 600;
  white-space: nowrap }
.confirmed { color: #a40e26 } .dismissed { color: #57606a } .open { color: #7d4e00 } .new { color: #0b57b0 }
@page { margin: 16mm 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif } }
@media print {
  body { font-size: 10pt; margin: 0; padding: 0; max-width: none }
  table { font-size: 8.5pt } th, td { padding: .15rem .4rem } td.said { min-width: 8rem }
  table.wide td, table.wide th { overflow-wrap: anywhere }
  h2.question { break-before: page; margin-top: 0 }
  figure { break-inside: avoid } svg { max-height: 330mm; zoom: .7 }
  figcaption { font-size: 8pt; white-space: normal }
  a { color: inherit; text-decoration: none }
}
</style>
`

// Options say how a report is made.
type Options struct {
	Name  string // of the case
	By    string
	Notes string    // of the whole case, as a room has them
	Rows  int64     // the most that are listed of each answer
	Time  time.Time // zero means the present

	// Work runs each use of the engine within its limits.
	Work func(context.Context, func(context.Context, engine.Options) error) error
	// Progress, which may be nil, is told of each question as it is begun.
	Progress func(question string, done, total int)
}

// Report is a finished report.
type Report struct {
	HTML     []byte
	Failures error // of the questions that could not be answered, as the report says too
}

// maker is one report under way.
type maker struct {
	Options
	sessionapi.Case
	index    *notes.Index
	sources  citations
	unmet    map[*notes.Thing]bool // noted matches that their question no longer has
	failures []error
}

// Make asks every question of a case. It fails as a whole if it cannot vouch for the sources.
func Make(ctx context.Context, c sessionapi.Case, options Options) (Report, error) {
	if c.Fault != nil {
		return Report{}, c.Fault
	}
	m := &maker{Options: options, Case: c, index: c.Graph.Notes, unmet: map[*notes.Thing]bool{}}
	m.sources.stamp = c.Stamp
	names := c.Graph.Files.Names(casefile.Questions)
	var sections []section
	for i, name := range names {
		if m.Progress != nil {
			m.Progress(name, i, len(names))
		}
		sections = append(sections, m.question(ctx, i+1, name))
		if err := ctx.Err(); err != nil {
			return Report{}, err
		}
	}
	var front, back string
	err := m.Work(ctx, func(ctx context.Context, _ engine.Options) (err error) {
		front, back, err = m.frame(ctx, sections)
		return err
	})
	if err != nil {
		return Report{}, err
	}
	sources, err := m.sourcesSection(ctx)
	if err != nil {
		return Report{}, err
	}
	parts := []string{strings.Replace(page.Head(m.Name), "<title>", style+"<title>", 1), front}
	for _, s := range sections {
		parts = append(parts, s.html)
	}
	parts = append(parts, back, sources, "</html>\n")
	return Report{[]byte(strings.Join(parts, "")), errors.Join(m.failures...)}, nil
}

// frame returns what comes before the questions and after them.
func (m *maker) frame(ctx context.Context, sections []section) (front, back string, err error) {
	catalog := m.Graph.Source.Catalog()
	checksum, err := m.Graph.Base.Checksum(ctx)
	if err != nil {
		return "", "", err
	}
	var entities, links int64
	for _, t := range catalog.Schema.EntityTypes {
		entities += catalog.Entities[t.Number]
	}
	for _, kind := range catalog.Links {
		links += kind.Count
	}
	front = page.Facts([][2]string{
		{"Made", casefile.When(cmp.Or(m.Time, time.Now())) + " by " + m.By},
		{"Graph", catalog.Name + ": " + words.Figure(entities) + " entities and " + words.Figure(links) + " links"},
		{"Checksum", checksum},
	})
	for _, warning := range m.Graph.Warnings() {
		front += page.Notice(warning)
	}
	if strings.TrimSpace(m.Notes) != "" {
		front += page.Paragraph("notes", m.Notes)
	}
	noted, err := m.notesSection(ctx)
	if err != nil {
		return "", "", err
	}
	merged, err := m.mergesSection(ctx)
	return front + contents(sections) + noted, merged + m.attachedSection(), err
}

func contents(sections []section) string {
	if len(sections) == 0 {
		return page.Paragraph("", "The case has no questions.")
	}
	t := newTable("Question", "Answer", "Last run")
	for i, s := range sections {
		title := fmt.Sprintf(`<td><a href="#q%d">%[1]d. %s</a></td>`, i+1, page.Text(s.name))
		t.add(title, text(s.summary), text(s.lastRun))
	}
	return t.String() + `<p>After the questions come the <a href="#merges">merges</a> and the ` +
		`<a href="#sources">sources</a>. A fact is cited by [source] and line.</p>` + "\n"
}

// table is an HTML table whose heading is repeated on every printed page.
type table struct {
	headings []string // as HTML
	rows     strings.Builder
}

func newTable(headings ...string) *table {
	t := &table{}
	for _, heading := range headings {
		t.headings = append(t.headings, page.Cell("th", heading, false))
	}
	return t
}

// add takes cells as HTML.
func (t *table) add(cells ...string) {
	t.rows.WriteString("<tr>" + strings.Join(cells, "") + "</tr>\n")
}

func (t *table) String() string {
	const wide = 8 // more columns than fit on paper unless words are broken
	start := "<section><table>"
	if len(t.headings) > wide {
		start = `<section><table class="wide">`
	}
	return start + "\n<thead><tr>" + strings.Join(t.headings, "") + "</tr></thead>\n" +
		t.rows.String() + "</table></section>\n"
}

func text(plain string) string { return page.Cell("td", plain, false) }

func badge(word string) string {
	return `<span class="verdict ` + page.Text(word) + `">` + page.Text(word) + "</span>"
}
