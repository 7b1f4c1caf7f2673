package field

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// Area is a Field of several lines, wrapped to a width.
type Area struct{ Field }

// row is the bytes of the text on one line of the screen, without a line break.
type row struct{ start, end int }

// Update applies a paste or an editing key, and reports whether the message was one.
func (a *Area) Update(msg tea.Msg, width int) bool {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return a.Field.Update(msg)
	}
	switch key.String() {
	case "enter", "ctrl+j":
		a.insert("\n")
	case "up":
		a.climb(-1, width)
	case "down":
		a.climb(1, width)
	case "home", "ctrl+a":
		a.Replace(a.Text(), a.lineStart())
	case "end":
		a.Replace(a.Text(), a.Caret()+strings.IndexByte(a.after+"\n", '\n'))
	case "ctrl+u":
		a.before = a.before[:a.lineStart()]
	default:
		return a.press(key)
	}
	return true
}

func (a *Area) lineStart() int { return strings.LastIndexByte(a.before, '\n') + 1 }

// rows wraps the text between words, leaving a cell for the caret, and says which row holds the caret.
func (a *Area) rows(width int) (rows []row, caretRow int) {
	text := a.Text()
	start, used, gap, usedToGap := 0, 0, 0, 0
	for at := 0; at < len(text); {
		grapheme := text[at : at+firstGrapheme(text[at:])]
		cells := theme.Width(safetext.Visible(grapheme))
		if strings.HasSuffix(grapheme, "\n") {
			rows, start, used = append(rows, row{start, at}), at+len(grapheme), -cells
		} else if used+cells >= width && at > start {
			if gap <= start {
				gap, usedToGap = at, used
			}
			rows, start, used = append(rows, row{start, gap}), gap, used-usedToGap
		}
		at, used = at+len(grapheme), used+cells
		if grapheme == " " {
			gap, usedToGap = at, used
		}
	}
	rows = append(rows, row{start, len(text)})
	for caretRow+1 < len(rows) && rows[caretRow+1].start <= a.Caret() {
		caretRow++
	}
	return rows, caretRow
}

func (a *Area) climb(by, width int) {
	rows, at := a.rows(width)
	text, to := a.Text(), rows[max(min(at+by, len(rows)-1), 0)]
	column, caret := theme.Width(text[rows[at].start:a.Caret()]), to.start
	for caret < to.end && theme.Width(text[to.start:caret]) < column {
		caret += firstGrapheme(text[caret:])
	}
	a.Replace(text, caret)
}

// View returns at most height lines, among them the one with the caret.
func (a *Area) View(t *theme.Theme, width, height int) []string {
	rows, at := a.rows(width)
	text, top := a.Text(), theme.Scroll(0, at, len(rows), height)
	var lines []string
	for y := top; y < min(top+height, len(rows)); y++ {
		line := Field{before: text[rows[y].start:rows[y].end]}
		if y == at {
			line.Replace(line.before, min(a.Caret(), rows[y].end)-rows[y].start)
		}
		lines = append(lines, line.View(t, width, "", y == at))
	}
	return lines
}
