package results

import (
	"cmp"
	"context"
	"fmt"
	"html"
	"strings"
	"time"

	"striate/internal/lang/check"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/render"
)

const htmlHead = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; margin: 2rem auto; max-width: 72rem; padding: 0 1rem }
dl { display: grid; grid-template-columns: max-content auto; gap: 0 1rem }
dt, .null, summary { color: #636c76 }
dd { margin: 0; overflow-wrap: anywhere }
figure, section { margin: 1rem 0; overflow-x: auto }
table { border-collapse: collapse }
th, td { padding: .25rem .75rem; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top; white-space: pre-wrap }
th { border-bottom-width: 2px }
.number { text-align: right; font-variant-numeric: tabular-nums }
.notice { background: #fff1c2; border-left: 4px solid #b58407; padding: .5rem 1rem; font-weight: 600 }
#incomplete { position: fixed; top: 0; left: 0; right: 0; margin: 0 }
</style>
`

func htmlText(text string) string { return html.EscapeString(safetext.Visible(text)) }

// html writes a report that needs no other file and runs no script.
func (e *exporter) html(ctx context.Context) error {
	pagers, err := e.tables(ctx)
	if err != nil {
		return err
	}
	report, g := e.result.Report, e.result.Graph
	title := htmlText(cmp.Or(report.Pattern.Name, "Striate report"))
	e.print(htmlHead, "<title>", title, "</title>\n<h1>", title, "</h1>\n<p>", htmlText(render.English(report)), "</p>\n")
	e.print("<figure>\n", inlineSVG(render.Draw(report, render.Options{}).SVG("")), "</figure>\n<dl>\n")
	for _, fact := range [][2]string{
		{"Graph", g.Name},
		{"Checksum", g.Checksum()},
		{"Size", fmt.Sprintf("%d entities, %d relationships", g.EntityCount(), g.RelCount())},
		{"Time", cmp.Or(e.Time, time.Now()).Format("2006-01-02 15:04:05 -07:00")},
	} {
		e.print("<dt>", fact[0], "</dt><dd>", htmlText(fact[1]), "</dd>\n")
	}
	e.print("</dl>\n<h2>Results</h2>\n")
	for _, p := range pagers {
		if err := e.htmlTable(ctx, p); err != nil {
			return err
		}
	}
	source := html.EscapeString(string(pattern.Checked(check.Seal(report)).Canonical().JSON()))
	e.print("<details><summary>The pattern as V1 JSON</summary><pre>", source, "</pre></details>\n</html>\n")
	return nil
}

// inlineSVG drops an XML declaration, which has no place inside HTML.
func inlineSVG(svg []byte) string {
	text := string(svg)
	return text[max(strings.Index(text, "<svg"), 0):]
}

func (e *exporter) htmlTable(ctx context.Context, p *Pager) error {
	truncated, err := e.exceedsLimit(ctx, p.unsorted)
	if err != nil {
		return err
	}
	for _, notice := range e.notices(p, truncated) {
		e.print(`<p class="notice">`, htmlText(notice), "</p>\n")
	}
	e.print("<section><table>\n<tr>")
	for _, c := range p.Columns {
		e.htmlCell("th", c, c.Heading())
	}
	e.print("</tr>\n")
	before := e.summary.Items
	_, err = e.rows(ctx, p.source, func(row *Row) {
		e.print("<tr>")
		for _, c := range p.Columns {
			e.htmlCell("td", c, c.Text(row))
		}
		e.print("</tr>\n")
	})
	if err != nil {
		return err
	}
	e.print(fmt.Sprintf("</table></section>\n<p>Rows: %d</p>\n", e.summary.Items-before))
	return nil
}

func (e *exporter) htmlCell(element string, c *Column, text string) {
	var classes []string
	if c.Type.Kind.IsNumber() {
		classes = append(classes, "number")
	}
	if text == NullText {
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
