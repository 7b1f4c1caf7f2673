// Package page writes the parts of an HTML report that needs no other file and runs no script.
// Every function takes plain text, and escapes it.
package page

import (
	"html"
	"strings"

	"striate/internal/answer/cell"
	"striate/internal/text/safetext"
)

const head = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff; margin: 2rem auto;
  max-width: 72rem; padding: 0 1rem }
dl { display: grid; grid-template-columns: max-content auto; gap: 0 1rem }
dt, .null, summary, figcaption { color: #636c76 }
dd { margin: 0; overflow-wrap: anywhere }
.english, .notes, figcaption { white-space: pre-wrap; overflow-wrap: anywhere }
figure, section { margin: 1rem 0; overflow-x: auto }
table { border-collapse: collapse }
th, td { padding: .25rem .75rem; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top;
  white-space: pre-wrap }
th { border-bottom-width: 2px }
.number { text-align: right; font-variant-numeric: tabular-nums }
.notice { background: #fff1c2; border-left: 4px solid #b58407; padding: .5rem 1rem; font-weight: 600 }
#incomplete { position: fixed; top: 0; left: 0; right: 0; margin: 0 }
@media print {
  svg { max-width: 100%; height: auto }
  figure, section { overflow: visible }
  h2, h3 { break-after: avoid }
  tr { break-inside: avoid }
}
</style>
`

// Text escapes one line.
func Text(text string) string { return html.EscapeString(safetext.Visible(text)) }

// Lines escapes a text that may have line breaks.
func Lines(text string) string { return html.EscapeString(safetext.VisibleLines(text)) }

// Head starts a page with a title.
func Head(title string) string {
	return head + "<title>" + Text(title) + "</title>\n<h1>" + Text(title) + "</h1>\n"
}

// Paragraph keeps a text's line breaks if its class is "english" or "notes".
func Paragraph(class, text string) string {
	return `<p class="` + class + `">` + Lines(text) + "</p>\n"
}

// Notice is a paragraph that stands out.
func Notice(text string) string { return `<p class="notice">` + Text(text) + "</p>\n" }

// Facts lists names with their values.
func Facts(facts [][2]string) string {
	var list strings.Builder
	for _, fact := range facts {
		list.WriteString("<dt>" + Text(fact[0]) + "</dt><dd>" + Text(fact[1]) + "</dd>\n")
	}
	return "<dl>\n" + list.String() + "</dl>\n"
}

// Figure holds one of our SVG pictures, below a caption if that is not empty.
func Figure(svg []byte, caption string) string {
	if caption != "" {
		caption = "<figcaption>" + Lines(caption) + "</figcaption>\n"
	}
	return "<figure>\n" + caption + string(svg) + "</figure>\n"
}

// Cell is a table's "th" or "td".
func Cell(element, text string, isNumber bool) string {
	var classes []string
	if isNumber {
		classes = append(classes, "number")
	}
	if text == cell.Null {
		classes = append(classes, "null")
	}
	class := ""
	if len(classes) > 0 {
		class = ` class="` + strings.Join(classes, " ") + `"`
	}
	return "<" + element + class + ">" + Text(text) + "</" + element + ">"
}
