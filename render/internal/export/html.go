package export

import (
	"cmp"
	"context"
	"fmt"
	"html"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/notes"
	"striate/internal/draw/page"
)

// html writes a report that needs no other file and runs no script.
func (e *exporter) html(ctx context.Context) error {
	tables, err := e.tables(ctx)
	if err != nil {
		return err
	}
	pictures, err := e.htmlPictures(ctx, tables[0])
	if err != nil {
		return err
	}
	e.print(page.Head(cmp.Or(e.report.Pattern.Name, "Striate report")))
	e.print(page.Paragraph("english", e.English()), page.Figure(e.SVG(), ""))
	if err := e.htmlFacts(ctx); err != nil {
		return err
	}
	for _, warning := range e.answer.Pattern().Warnings() {
		e.print(page.Notice(warning))
	}
	if strings.TrimSpace(e.Notes) != "" {
		e.print("<h2>Notes</h2>\n", page.Paragraph("notes", e.Notes))
	}
	e.print(pictures)
	e.print("<h2>Results</h2>\n")
	for _, table := range tables {
		if err := e.htmlTable(ctx, table); err != nil {
			return err
		}
	}
	v1 := html.EscapeString(string(e.answer.Pattern().Canonical().JSON()))
	e.print("<details><summary>The pattern as V1 JSON</summary><pre>", v1, "</pre></details>\n</html>\n")
	return nil
}

// htmlPictures draws nothing that a filter or the limit keeps out of the report.
func (e *exporter) htmlPictures(ctx context.Context, table *sheet.Selection) (string, error) {
	truncated, err := e.exceedsLimit(ctx, table.View)
	switch {
	case err != nil:
		return "", err
	case truncated || table.Filter != "":
		return page.PicturesOfRows(ctx, e.answer, table.View, max(e.Limit, 0), 2)
	}
	return page.Pictures(ctx, e.answer, 2, notes.MarksOf(e.answer))
}

// htmlFacts says which graph was asked, and when.
func (e *exporter) htmlFacts(ctx context.Context) error {
	checksum, err := e.answer.Source().Checksum(ctx)
	catalog := e.answer.Source().Catalog()
	var entities, links int64
	for _, n := range catalog.Entities {
		entities += n
	}
	for _, kind := range catalog.Links {
		links += kind.Count
	}
	e.print(page.Facts([][2]string{
		{"Graph", catalog.Name},
		{"Checksum", checksum},
		{"Size", fmt.Sprintf("%d entities, %d relationships", entities, links)},
		{"Time", cmp.Or(e.Time, time.Now()).Format("2006-01-02 15:04:05 -07:00")},
	}))
	return err
}

func (e *exporter) htmlTable(ctx context.Context, table *sheet.Selection) error {
	notices, err := e.notices(ctx, table)
	if err != nil {
		return err
	}
	for _, notice := range notices {
		e.print(page.Notice(notice))
	}
	e.print("<section><table>\n<tr>")
	for _, c := range table.Columns {
		e.print(page.Cell("th", c.Heading(), c.Type.Kind.IsNumber()))
	}
	e.print("</tr>\n")
	before := e.summary.Items
	truncated, err := e.rows(ctx, table.View, func(row *engine.Row) {
		e.print("<tr>")
		for _, c := range table.Columns {
			e.print(page.Cell("td", c.Text(row), c.Type.Kind.IsNumber()))
		}
		e.print("</tr>\n")
	})
	if err != nil {
		return err
	}
	said, err := counts(ctx, table, truncated)
	if said != "" {
		said = " (" + page.Text(said) + ")"
	}
	e.print(fmt.Sprintf("</table></section>\n<p>Rows: %d%s</p>\n", e.summary.Items-before, said))
	return err
}

func (e *exporter) abortHTML(notice string) {
	e.print("</table></section>\n", `<p class="notice" id="incomplete">`, page.Text(notice), "</p>\n</html>\n")
}
