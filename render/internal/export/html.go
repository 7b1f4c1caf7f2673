package export

import (
	"cmp"
	"context"
	"fmt"
	"html"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/text/safetext"
)

const htmlHead = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; margin: 2rem auto;
  max-width: 72rem; padding: 0 1rem }
dl { display: grid; grid-template-columns: max-content auto; gap: 0 1rem }
dt, .null, summary { color: #636c76 }
dd { margin: 0; overflow-wrap: anywhere }
.english { white-space: pre-wrap }
figure, section { margin: 1rem 0; overflow-x: auto }
table { border-collapse: collapse }
th, td { padding: .25rem .75rem; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top;
  white-space: pre-wrap }
th { border-bottom-width: 2px }
.number { text-align: right; font-variant-numeric: tabular-nums }
.notice { background: #fff1c2; border-left: 4px solid #b58407; padding: .5rem 1rem; font-weight: 600 }
#incomplete { position: fixed; top: 0; left: 0; right: 0; margin: 0 }
</style>
`

func htmlText(text string) string { return html.EscapeString(safetext.Visible(text)) }

// html writes a report that needs no other file and runs no script.
func (e *exporter) html(ctx context.Context) error {
	tables, err := e.tables(ctx)
	if err != nil {
		return err
	}
	title := htmlText(cmp.Or(e.report.Pattern.Name, "Striate report"))
	english := html.EscapeString(safetext.VisibleLines(e.English()))
	e.print(htmlHead, "<title>", title, "</title>\n<h1>", title, "</h1>\n", `<p class="english">`, english, "</p>\n")
	e.print("<figure>\n", inlineSVG(e.SVG()), "</figure>\n")
	if err := e.htmlFacts(ctx); err != nil {
		return err
	}
	for _, warning := range e.answer.Pattern().Warnings() {
		e.htmlNotice(warning)
	}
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
	e.print("<dl>\n")
	for _, fact := range [][2]string{
		{"Graph", catalog.Name},
		{"Checksum", checksum},
		{"Size", fmt.Sprintf("%d entities, %d relationships", entities, links)},
		{"Time", cmp.Or(e.Time, time.Now()).Format("2006-01-02 15:04:05 -07:00")},
	} {
		e.print("<dt>", fact[0], "</dt><dd>", htmlText(fact[1]), "</dd>\n")
	}
	e.print("</dl>\n")
	return err
}

func (e *exporter) htmlNotice(text string) { e.print(`<p class="notice">`, htmlText(text), "</p>\n") }

// inlineSVG drops an XML declaration, which has no place inside HTML.
func inlineSVG(svg []byte) string {
	text := string(svg)
	return text[max(strings.Index(text, "<svg"), 0):]
}

func (e *exporter) htmlTable(ctx context.Context, table *sheet.Selection) error {
	notices, err := e.notices(ctx, table)
	if err != nil {
		return err
	}
	for _, notice := range notices {
		e.htmlNotice(notice)
	}
	e.print("<section><table>\n<tr>")
	for _, c := range table.Columns {
		e.htmlCell("th", c, c.Heading())
	}
	e.print("</tr>\n")
	before := e.summary.Items
	truncated, err := e.rows(ctx, table.View, func(row *engine.Row) {
		e.print("<tr>")
		for _, c := range table.Columns {
			e.htmlCell("td", c, c.Text(row))
		}
		e.print("</tr>\n")
	})
	if err != nil {
		return err
	}
	said, err := counts(ctx, table, truncated)
	if said != "" {
		said = " (" + htmlText(said) + ")"
	}
	e.print(fmt.Sprintf("</table></section>\n<p>Rows: %d%s</p>\n", e.summary.Items-before, said))
	return err
}

func (e *exporter) htmlCell(element string, c *sheet.Column, text string) {
	var classes []string
	if c.Type.Kind.IsNumber() {
		classes = append(classes, "number")
	}
	if text == cell.Null {
		classes = append(classes, "null")
	}
	e.print("<", element)
	if len(classes) > 0 {
		e.print(` class="`, strings.Join(classes, " "), `"`)
	}
	e.print(">", htmlText(text), "</", element, ">")
}

func (e *exporter) abortHTML(notice string) {
	e.print("</table></section>\n", `<p class="notice" id="incomplete">`, htmlText(notice), "</p>\n</html>\n")
}
