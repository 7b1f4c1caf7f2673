package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/changes"
	"striate/internal/answer/sheet"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/notes"
	"striate/internal/cases/questions"
	"striate/internal/cases/runs"
	"striate/internal/draw/page"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/render"
	"striate/schema"
)

// section is one question's part of the report, and its line in the contents.
type section struct {
	name, summary, lastRun string
	html                   string
}

// question shows none of an answer that could not be had whole.
func (m *maker) question(ctx context.Context, number int, name string) section {
	s := section{name: name, lastRun: runs.Status(m.Folder, name)}
	s.html = fmt.Sprintf(`<h2 class="question" id="q%d">%[1]d. %s</h2>`+"\n", number, page.Text(name))
	err := m.Work(ctx, func(ctx context.Context, options engine.Options) error {
		file, err := questions.Get(m.Graph.Files, name)
		if err != nil {
			return err
		}
		checked := engine.Check(ctx, m.Graph.Source, file.Pattern)
		s.html += page.Paragraph("english", render.English(checked))
		s.html += page.Figure(render.Draw(checked, render.Options{}).SVG(""), "")
		if strings.TrimSpace(file.Notes) != "" {
			s.html += page.Paragraph("notes", file.Notes)
		}
		if err := checked.Err(); err != nil {
			return err
		}
		for _, problem := range check.Of(checked).Problems { // the reader has no use for an element's number
			s.html += page.Notice("Warning: " + problem.Message)
		}
		answer, err := m.Graph.Source.Match(ctx, checked, options)
		if err != nil {
			return err
		}
		return m.answer(ctx, &s, answer)
	})
	if err != nil {
		s.summary = "NOT ANSWERED"
		s.html += page.Notice(s.summary + ": " + strings.ReplaceAll(err.Error(), "\n", "; "))
		m.failures = append(m.failures, fmt.Errorf("%s: %w", name, err))
	}
	return s
}

func (m *maker) answer(ctx context.Context, s *section, answer engine.Answer) error {
	empty, err := answer.Empty(ctx)
	if err != nil {
		return err
	}
	html, summary := "<h3>Matches</h3>\n"+page.Paragraph("", "Nothing matches."), "nothing matches"
	if !empty {
		html, err = page.Pictures(ctx, answer, 3, m.index.Marks())
		if err != nil {
			return err
		}
		listings := []engine.Listing{sheet.Lead(answer)}
		if listings[0] == engine.Totals && len(answer.Reported().Tags) > 0 {
			listings = append(listings, engine.Matches) // which have the sources of what was counted
		}
		for i, listing := range listings {
			rows, count, err := m.rows(ctx, answer, listing)
			if err != nil {
				return err
			}
			if html += rows; i == 0 {
				summary = count
			}
		}
	}
	if err := m.findUnmet(ctx, answer); err != nil {
		return err
	}
	s.html, s.summary = s.html+html+m.news(s.name), summary
	return nil
}

// rows returns a listing as a table, and how many rows it has in all.
func (m *maker) rows(ctx context.Context, answer engine.Answer, listing engine.Listing) (html, count string, _ error) {
	s, err := sheet.Open(ctx, answer, listing)
	if err != nil {
		return "", "", err
	}
	selection, err := s.Select(queryFor(s).InFirstOrder(answer, s.Listing))
	if err != nil {
		return "", "", err
	}
	selection.View.Whole = true
	var rows []*engine.Row
	more, err := sheet.Each(ctx, answer, selection.View, m.Rows, func(row *engine.Row) error {
		rows = append(rows, row)
		return nil
	})
	total := int64(len(rows))
	if more {
		total, err = sheet.Count(ctx, answer, s.Listing)
	} else if err == nil { // the links of a longer answer may be too many to count
		count, err = s.SayCounts(ctx)
	}
	if err != nil {
		return "", "", err
	}
	title, noun := "Matches", "match"
	if s.Listing == engine.Totals {
		title, noun = "Totals", "total"
	}
	count = cmp.Or(count, words.Count(total, noun))
	html = "<h3>" + title + "</h3>\n"
	if more {
		html += page.Notice(fmt.Sprintf("TRUNCATED: only the first %s of %s are listed.", words.Figure(m.Rows), count))
	} else {
		html += page.Paragraph("", count+".")
	}
	return html + m.table(selection, rows), count, nil
}

// queryFor shows a link's values in place of its id, which may be no more than a position.
func queryFor(s *sheet.Sheet) sheet.Query {
	q := sheet.Query{Chosen: map[string]bool{}}
	for _, c := range s.Columns {
		if c.Link && s.Listing == engine.Assignments && (c.Field == engine.FieldID || c.Field == engine.FieldProperty) {
			isBoxed := func(box *sheet.Column) bool { return box.ValueTag != 0 && box.Title == c.Expression }
			repeated := len(s.Links) == 1 && slices.ContainsFunc(s.Columns, isBoxed)
			q.Chosen[c.Key] = c.Field == engine.FieldProperty && !repeated
		}
	}
	return q
}

func (m *maker) table(selection *sheet.Selection, rows []*engine.Row) string {
	s, t := selection.Sheet, &table{}
	in := m.index.InRows(s.Answer, s.Listing)
	noted := slices.ContainsFunc(rows, func(row *engine.Row) bool { return in(row) != nil })
	cited := s.ListsMatches() && m.Graph.Source.Catalog().Origins
	for _, c := range selection.Columns {
		t.headings = append(t.headings, page.Cell("th", c.Heading(), c.Type.Kind.IsNumber()))
	}
	if noted {
		t.headings = append(t.headings, page.Cell("th", "notes", false))
	}
	if cited {
		t.headings = append(t.headings, page.Cell("th", "source", false))
	}
	for _, row := range rows {
		var cells []string
		for _, c := range selection.Columns {
			if text := c.Grouped(row); c.Type.Kind == schema.Date && !strings.Contains(text, cell.Separator) {
				cells = append(cells, `<td class="time">`+page.Text(text)+"</td>")
			} else {
				cells = append(cells, page.Cell("td", text, c.Type.Kind.IsNumber()))
			}
		}
		if noted {
			cells = append(cells, said(in(row)))
		}
		if cited {
			cells = append(cells, m.sources.ofRow(s, row))
		}
		t.add(cells...)
	}
	return t.String()
}

// said gives a row's verdict and notes. Of an entity it gives only the verdict, since that recurs in row after row.
func said(found []notes.Found) string {
	var lines []string
	for _, f := range found {
		line := badge(string(f.Verdict())) + " "
		switch {
		case f.Row:
			line += strings.Join(noteLines(f.Thing), "\n")
		case f.Entity != nil:
			line += page.Text(f.Entity.String())
		case f.Link != nil:
			line += page.Text(f.Link.String()) + ": " + noteLines(f.Thing)[0]
		default:
			line += page.Text("the match "+f.Match.String()) + ": " + noteLines(f.Thing)[0]
		}
		lines = append(lines, line)
	}
	return `<td class="said">` + strings.Join(lines, "\n") + "</td>"
}

// findUnmet finds the noted matches of a question that its answer no longer has. Of a long answer it cannot tell.
func (m *maker) findUnmet(ctx context.Context, answer engine.Answer) error {
	question, unmet := identity.OfQuestion(answer.Pattern()), map[*notes.Thing]bool{}
	for _, thing := range m.index.All() {
		if thing.Match != nil && thing.Match.Is(question) {
			unmet[thing] = true
		}
	}
	if len(unmet) == 0 {
		return nil
	}
	in, view := m.index.InRows(answer, engine.Matches), m.index.View(engine.View{Listing: engine.Matches})
	more, err := sheet.Each(ctx, answer, view, runs.MaxRows, func(row *engine.Row) error {
		for _, f := range in(row) {
			delete(unmet, f.Thing)
		}
		return nil
	})
	if !more && err == nil {
		maps.Copy(m.unmet, unmet)
	}
	return err
}

// news lists what came and went in the question's last run.
func (m *maker) news(question string) string {
	history, _ := runs.Read(m.Folder, question) // the contents say if it cannot be read
	results := history.Results(question)
	if len(results) == 0 || !results[len(results)-1].Changed() {
		return ""
	}
	last, t := results[len(results)-1], newTable("change", "row", "notes")
	all := slices.Concat(last.New, last.Gone)
	for i, row := range all[:min(int64(len(all)), m.Rows)] {
		change := changes.New
		if i >= len(last.New) {
			change = changes.Gone
		}
		t.add("<td>"+badge(change)+"</td>", text(row.String()), said(m.index.InRow(last.Asked(), row)))
	}
	between := fmt.Sprintf("Between the runs of %s and %s: %s.",
		casefile.When(last.Since), casefile.When(last.Run.At), last.Run)
	html := "<h3>What was new in the last run</h3>\n" + page.Paragraph("", between)
	if int64(len(all)) > m.Rows {
		html += page.Notice(fmt.Sprintf("TRUNCATED: only the first %s are listed.", words.Figure(m.Rows)))
	}
	return html + t.String()
}
