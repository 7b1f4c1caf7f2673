package review

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/decisions"
	"striate/internal/lang/words"
	"striate/internal/resolve/duplicates"
	"striate/internal/resolve/merges"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// Pairs is the dialogue of the likely duplicates of one type. It shows them as the sources have them, unmerged.
type Pairs struct {
	list
	desk  *Desk
	base  engine.Source
	of    *schema.EntityType
	pairs []duplicates.Pair // those that were proposed, and then any others that have been decided
	none  string            // what to say if there are none

	files    *casefile.Files // that the rest was worked out from
	made     map[merges.Pair]merges.Decision
	stopped  []merges.Stopped
	statuses []merges.Status // beside pairs
	open     int
}

func newPairs(d *Desk, base engine.Source, of *schema.EntityType, pairs []duplicates.Pair, none string) *Pairs {
	m := &Pairs{list: list{theme: d.theme}, desk: d, base: base, of: of, pairs: pairs, none: none}
	m.views = []view{
		everyRow,
		{"open", func(row int) bool { return m.statuses[row] == merges.Open }},
		{"decided", func(row int) bool { return m.statuses[row] != merges.Open }},
	}
	return m
}

// catchUp follows the case's decisions, whoever makes them.
func (m *Pairs) catchUp() {
	files := m.desk.session.State().Case
	if m.files != nil && files.Same(*m.files, casefile.Decisions) {
		return
	}
	all, _ := decisions.Read(files) // a session holds no files that it could not read
	all = slices.DeleteFunc(all, func(d merges.Decision) bool { return d.Type != m.of.Name })
	listed := make(map[merges.Pair]bool, len(m.pairs))
	for _, p := range m.pairs {
		listed[p.Key()] = true
	}
	m.files, m.made = &files, map[merges.Pair]merges.Decision{}
	for _, d := range all {
		if m.made[d.Key()] = d; !listed[d.Key()] {
			m.pairs = append(m.pairs, duplicates.Pair{Pair: d.Pair, Name1: d.Name1, Name2: d.Name2})
		}
	}
	standing := all.Standing()
	_, m.stopped = all.Groups()
	m.statuses, m.open = make([]merges.Status, len(m.pairs)), 0
	for i, p := range m.pairs {
		if m.statuses[i] = standing(p.Pair); m.statuses[i] == merges.Open {
			m.open++
		}
	}
	m.rows = len(m.pairs)
	m.show()
}

// Update takes one input. It returns a request, or nil.
func (m *Pairs) Update(msg tea.Msg) tea.Msg {
	if asked, used := m.update(msg); used {
		return asked
	}
	row, listed := m.current()
	switch {
	case !listed:
	case keys.Pressed(msg, keys.Start):
		state := m.desk.session.State()
		return startFrom(m.desk.describe(state.Source, engine.Ref{Type: m.of.Number, ID: m.pairs[row].ID1})[0])
	case !keys.Pressed(msg, keys.InPairs...) && !keys.Pressed(msg, keys.Exclude):
	case m.desk.session.Viewer().ReadOnly:
		return request.Failure(sessionapi.ErrReadOnly)
	case keys.Pressed(msg, keys.Same, keys.Exclude):
		m.move(1)
		return m.decide(keys.Pressed(msg, keys.Same), []int{row})
	case keys.Pressed(msg, keys.AllSame, keys.NoneSame):
		m.askScore(keys.Pressed(msg, keys.AllSame), m.pairs[row].Score)
	default:
		return m.takeBack(row, keys.Pressed(msg, keys.UndecideAll))
	}
	return nil
}

func (m *Pairs) decide(same bool, rows []int) tea.Msg {
	made, who, now := make([]merges.Decision, len(rows)), m.desk.session.Viewer().Author(), time.Now()
	for i, row := range rows {
		made[i] = m.pairs[row].Decide(same, who, now)
	}
	label := "rejected "
	if same {
		label = "accepted "
	}
	return request.Keep{Label: label + m.call(made), Change: decisions.Change(nil, made)}
}

// call names some pairs for the log.
func (m *Pairs) call(made []merges.Decision) string {
	if len(made) == 1 {
		d := made[0]
		return fmt.Sprintf("the pair %s and %s (%s %s and %s)", d.Name1, d.Name2, m.of.Label(), d.ID1, d.ID2)
	}
	return words.Count(len(made), "pair") + " of " + m.of.Label()
}

// askScore asks from which score up to accept, or down to reject.
func (m *Pairs) askScore(same bool, initial float64) {
	const unreadable = "Give a score from 0 to 1, such as 0.95."
	label, verb := "Reject every open pair with a score of at most", "rejects"
	if same {
		label, verb = "Merge every open pair with a score of at least", "merges"
	}
	rowsAt := func(text string) (rows []int, ok bool) {
		score, err := strconv.ParseFloat(text, 64)
		for row, p := range m.pairs {
			if within := same && p.Score >= score || !same && p.Score <= score; within &&
				m.statuses[row] == merges.Open &&
				p.Findings != nil {
				rows = append(rows, row)
			}
		}
		return rows, err == nil && score >= 0 && score <= 1
	}
	m.ask(label, scoreText(initial), func(text string) string {
		if rows, ok := rowsAt(text); ok {
			return "Enter " + verb + " " + words.Count(len(rows), "pair") + "."
		}
		return unreadable
	}, func(text string) tea.Msg {
		switch rows, ok := rowsAt(text); {
		case !ok:
			return request.Notice{Text: unreadable, Fault: true}
		case rows == nil:
			return request.Notice{Text: "No open pair has such a score."}
		default:
			return m.decide(same, rows)
		}
	})
}

func (m *Pairs) takeBack(row int, batch bool) tea.Msg {
	own, decided := m.made[m.pairs[row].Key()]
	if !decided {
		return request.Notice{Text: "Nothing has been decided about this pair itself."}
	}
	var made []merges.Decision
	var pairs []merges.Pair
	for _, d := range m.made {
		if d.Pair == own.Pair || batch && d.At.Equal(own.At) && d.By == own.By && d.Same == own.Same {
			made, pairs = append(made, d), append(pairs, d.Pair)
		}
	}
	return request.Keep{Label: "took back " + m.call(made), Change: decisions.Change(pairs, nil)}
}

// SetSize takes the size, with the frame.
func (m *Pairs) SetSize(size image.Point) {
	m.size = size
	m.catchUp()
	var details []string
	if row, listed := m.current(); listed {
		details = m.sideBySide(row)
	}
	m.setDetails(details)
}

// View draws the dialogue with its frame.
func (m *Pairs) View() []string {
	const fixed, widest = 33, 40
	t, side := m.theme, min((m.width()-fixed)/2, widest)
	widths, title := []int{5, side, side}, "Duplicates of "+m.of.Label()
	note := words.Count(len(m.pairs), "pair") + ", " + strconv.Itoa(m.open) + " open"
	return m.frame(title, note, m.columns(widths, "score", "first", "second", "decision"), m.none,
		func(row int) (string, theme.Ink) {
			p, status := &m.pairs[row], m.statuses[row]
			score, said, ink := scoreText(p.Score), status.String(), t.Dim
			switch {
			case status == merges.Held:
				ink = t.Warning
			case status == merges.Accepted:
				ink = t.Good
			case status == merges.Open && p.Score >= duplicates.Threshold:
				said, ink = "", theme.Ink{}
			case status == merges.Open:
				said = "(doubtful)"
			}
			if p.Findings == nil {
				score = ""
			}
			return m.columns(widths, score, p.Name1, p.Name2, said), ink
		})
}

// Hints lists the dialogue's keys.
func (m *Pairs) Hints() []theme.Hint {
	return m.hints("=", "same", "x", "not", ">", "all above", "del", "take back")
}

// Close leaves the dialogue on the desk.
func (m *Pairs) Close() error {
	m.desk.pairs, m.prompt = m, nil
	return nil
}
