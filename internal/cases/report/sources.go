package report

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/answer/sheet"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sources"
	"striate/internal/draw/page"
	"striate/internal/lang/words"
)

// mostCited is how many lines are cited for one link of one row, which may fold thousands.
const mostCited = 50

// citations numbers the files of the sources as they are first cited.
type citations struct {
	stamp sources.Stamp
	cited []int // places in stamp.Files
}

func (c *citations) number(file int) int {
	if !slices.Contains(c.cited, file) {
		c.cited = append(c.cited, file)
	}
	return slices.Index(c.cited, file) + 1
}

// cite gives origins as HTML: "[1] 12, 14; [2] sheet Calls, row 3".
func (c *citations) cite(origins []string) string {
	var html strings.Builder
	seen, last := map[string]bool{"": true}, ""
	for _, origin := range origins {
		if seen[origin] {
			continue
		}
		seen[origin] = true
		if len(seen) > mostCited+1 {
			continue
		}
		file, place := c.split(origin)
		switch {
		case file == last:
			html.WriteString(", ")
		case last != "":
			html.WriteString("; " + file + "&nbsp;")
		default:
			html.WriteString(file + "&nbsp;")
		}
		html.WriteString(page.Text(strings.TrimPrefix(place, "line ")))
		last = file
	}
	if more := len(seen) - 1 - mostCited; more > 0 {
		html.WriteString(" and " + words.Figure(more) + " more")
	}
	return html.String()
}

// split returns the file of an origin as HTML, and the place in it.
func (c *citations) split(origin string) (file, place string) {
	i := c.stamp.Of(origin)
	if i < 0 { // a snapshot remembers files that are not here
		file, place, _ = strings.Cut(origin, ", ")
		return page.Text(path.Base(filepath.ToSlash(file))), place
	}
	place = strings.TrimLeft(strings.TrimPrefix(origin, c.stamp.Files[i].Name), ", /")
	return fmt.Sprintf(`<a href="#s%d">[%[1]d]</a>`, c.number(i)), place
}

func (c *citations) cell(origins []string) string {
	return `<td class="source">` + c.cite(origins) + "</td>"
}

// ofRow cites each entity and link of a match that was read whole.
func (c *citations) ofRow(s *sheet.Sheet, row *engine.Row) string {
	var lines []string
	add := func(label string, origins ...string) {
		start := "<span>"
		if len(origins) > 3 {
			start = `<span class="long">`
		}
		if cited := c.cite(origins); cited != "" {
			lines = append(lines, start+page.Text(label)+"&nbsp;"+cited+"</span>")
		}
	}
	for i, e := range row.Entities {
		add(s.Tags[i], e.Origin)
	}
	for i, matches := range row.Links {
		var origins []string
		for _, link := range slices.Concat(matches...) {
			origins = append(origins, link.Origin)
		}
		add(outline.Label(s.Report, s.Report.Elements[s.Links[i]]), origins...)
	}
	return `<td class="source">` + strings.Join(lines, " &middot; ") + "</td>"
}

// sourcesSection gives the checksum of each file that was cited, named or read. That something is absent
// rests on files that no fact cites.
func (m *maker) sourcesSection(ctx context.Context) (string, error) {
	c, catalog := &m.sources, m.Graph.Base.Catalog()
	for i, file := range c.stamp.Files {
		wasRead := func(note string) bool { return strings.HasPrefix(note, file.Name) }
		if file.Named || !catalog.Origins || slices.ContainsFunc(catalog.Notes, wasRead) {
			c.number(i)
		}
	}
	t := newTable("", "File", "Bytes", "Changed", "SHA-256")
	for i, place := range c.cited {
		file := c.stamp.Files[place]
		sum, err := file.Checksum(ctx)
		if err != nil {
			return "", err
		}
		t.add(fmt.Sprintf(`<td id="s%d">[%[1]d]</td>`, i+1), text(filepath.ToSlash(c.stamp.Shorten(file.Name))),
			page.Cell("td", words.Figure(file.Size), true), text(casefile.When(file.Modified)),
			`<td class="sum">`+sum+"</td>")
	}
	html := `<h2 id="sources">Sources</h2>` + "\n"
	if len(c.cited) > 0 {
		html += t.String()
	}
	if !catalog.Origins {
		html += page.Notice("This graph does not know the file and line of its entities and links, so none is cited.")
	}
	if len(catalog.Notes) > 0 {
		read := c.stamp.Shorten(strings.Join(catalog.Notes, "\n"))
		html += "<h3>How they were read</h3>\n" + page.Paragraph("notes", read)
	}
	return html, nil
}
