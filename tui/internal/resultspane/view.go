package resultspane

import (
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// noticeable is how long work goes on before the pane shows that it waits, so that quick answers do not flicker.
const noticeable = 200 * time.Millisecond

// titleMargins is the cells of the top edge between and around its two texts.
const titleMargins = 3

// View draws the pane with its frame, at exactly the size that it was given.
func (m *Model) View(t *theme.Theme) []string {
	pane := theme.Pane{Title: m.title(t), Note: m.activity(t), Focused: m.focused, Width: m.size.X, Height: m.size.Y}
	switch {
	case m.overlay != nil:
		pane.Title, pane.Lines = m.overlay.title(), m.overlayLines(t)
		length := m.overlay.length()
		pane.Footer = t.Dim.Render(words.Figure(min(m.overlay.place().cursor+1, length)) + "/" + words.Figure(length))
	case m.grid == nil || m.grid.answerIsEmpty:
		pane.Lines = m.message(t)
	case m.ShowsPicture():
		pane.Lines, pane.Footer = m.pictureLines(t), m.tabs(t)
		if m.showsRowPaths() {
			pane.Title = "Paths of row " + words.Figure(m.grid.row+1)
		}
		if p := m.onShow(); pane.Note == "" && p != nil {
			pane.Note = p.Beyond(t)
		}
	default:
		pane.Lines, pane.Footer = m.tableLines(t), m.tabs(t)
		if page := m.grid.page(m.visibleRows()); pane.Note == "" && m.isCurrent() && m.fits(pane.Title, page) {
			pane.Note = t.Dim.Render(page)
		}
	}
	if warning := m.forecast(t); warning != nil && m.overlay == nil {
		pane.Lines = warning
	}
	return t.Frame(pane)
}

// forecast takes the place of rows that are out of date, and of the last rows of a page that is not.
func (m *Model) forecast(t *theme.Theme) (lines []string) {
	if !m.isSlow() || m.tried == nil || m.tried.Slow.Load() == nil {
		return nil
	}
	lines = t.Paragraph(*m.tried.Slow.Load(), t.Warning, m.width)
	if !m.isCurrent() {
		return append(lines, t.Dim.Render(m.progress(t)))
	}
	if rows := m.height - len(lines); rows > 2 && m.grid != nil && !m.grid.answerIsEmpty && !m.ShowsPicture() {
		return append(m.tableLines(t)[:rows], lines...)
	}
	return nil
}

func (m *Model) title(t *theme.Theme) string {
	g := m.grid
	switch {
	case m.matching || m.answer != nil && !m.isCurrent() && m.err == nil:
		return "Results: matching" + t.Ellipsis
	case g == nil && wasStopped(m.err):
		return "Results: stopped"
	case g == nil && m.err != nil:
		return "Results: no answer"
	case g == nil:
		return "Results"
	case g.answerIsEmpty:
		return m.countTitle("no matches", "")
	}
	count, page := words.Figure(g.known), g.page(m.visibleRows())
	if g.total < 0 {
		count += "+"
	}
	if g.Filter != "" {
		return m.countTitle(count+" filtered "+g.tab.noun(g.known), page)
	}
	count += " " + g.tab.noun(g.known)
	if g.foldsLinks() && m.fits(g.counts.links, "") {
		count = safe(g.counts.links)
	}
	if c := g.counts; c != nil && c.subjects != "" && m.fits(c.subjects+", "+count, "") {
		count = safe(c.subjects) + ", " + count
	}
	return m.countTitle(count, page)
}

// countTitle leaves out words until the title fits beside the page, since a figure that is cut reads as another.
func (m *Model) countTitle(count, page string) string {
	titles := []string{"Results: " + count}
	if m.grid.Filter == "" && !m.Remote { // a cluster does its work after the match, when rows are asked for
		titles = slices.Insert(titles, 0, titles[0]+" in "+brief(m.elapsed))
	}
	if i := slices.IndexFunc(titles, func(title string) bool { return m.fits(title, page) }); i >= 0 {
		return titles[i]
	}
	return count
}

// foldsLinks reports whether it matters that a row is a choice of entities, or of links too.
func (g *grid) foldsLinks() bool { return g.counts != nil && g.counts.links != "" }

func (m *Model) fits(title, note string) bool { return len(title+note)+titleMargins <= m.width }

// isSlow reports whether the user has been kept waiting.
func (m *Model) isSlow() bool {
	since, working := m.workingSince()
	return working && time.Since(since) >= noticeable
}

// activity says what is going on in the background, and for how long.
func (m *Model) activity(t *theme.Theme) string {
	if !m.isSlow() {
		return ""
	}
	since, _ := m.workingSince()
	waited, doing := time.Since(since), ""
	switch {
	case m.matching:
	case m.counting.Running() && !m.Busy():
		doing = "counting "
	default:
		doing = "reading "
	}
	spinner := t.Spinner[int(waited/tickEvery)%len(t.Spinner)]
	return t.Accent.Render(spinner) + t.Dim.Render(fmt.Sprintf(" %s%.1f s", doing, waited.Seconds()))
}

// progress says how far a long run has come.
func (m *Model) progress(t *theme.Theme) string {
	if !m.isSlow() || m.tried == nil || m.isCurrent() && !m.Busy() {
		return ""
	}
	if m.Remote {
		return t.Text("waiting for the cluster · esc stops")
	}
	return t.Text(words.Figure(m.tried.Tried.Load()) + " candidates tried · esc stops")
}

func (g *grid) page(visible int) string {
	size := int64(max(visible, 1))
	switch {
	case g.total < 0:
		return "page " + words.Figure(g.row/size+1)
	case g.total <= size:
		return ""
	}
	return "page " + words.Figure(g.row/size+1) + "/" + words.Figure((g.total-1)/size+1)
}

// message is the pane's text while it has no rows to show.
func (m *Model) message(t *theme.Theme) (lines []string) {
	say := func(style func(...string) string, text string) {
		for _, line := range theme.Wrap(t.Text(safetext.VisibleLines(text)), m.width) {
			lines = append(lines, style(line))
		}
	}
	switch {
	case wasStopped(m.err):
		say(t.Warning.Render, "Stopped after "+brief(m.elapsed)+", with no answer yet. The pattern is kept.")
	case m.err != nil:
		say(t.Error.Render, m.err.Error())
		say(t.Dim.Render, "No part of the answer is shown, since it could mislead.")
	case !m.isCurrent():
		say(t.Dim.Render, m.note+m.progress(t))
	case m.explaining.Running():
		say(t.Dim.Render, "Nothing matches. Looking for the reason…")
	default:
		say(t.Strong.Render, "Nothing matches.")
		for _, cause := range m.causes {
			say(t.Warning.Render, cause.Text)
		}
	}
	return lines
}

func (m *Model) overlayLines(t *theme.Theme) []string {
	l, width := m.overlay.place(), max(m.width-2, 0)
	var lines []string
	for i := l.top; i < min(l.top+m.height, m.overlay.length()); i++ {
		line := t.Fit(m.overlay.line(t, i, width), width)
		if i == l.cursor && m.focused {
			lines = append(lines, t.Accent.Render(t.Pointer)+" "+t.Selected.Render(ansi.Strip(line)))
		} else {
			lines = append(lines, "  "+line)
		}
	}
	return lines
}

// fade dims lines that are out of date.
func fade(t *theme.Theme, lines []string) {
	for i, line := range lines {
		lines[i] = t.Dim.Render(ansi.Strip(line))
	}
}

func brief(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%d ms", max(d.Milliseconds(), 1))
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
