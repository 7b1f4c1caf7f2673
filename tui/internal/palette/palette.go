// Package palette is the pane in which the user types and picks: the moves at the cursor, and any open question.
package palette

import (
	"image"
	"slices"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/job"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// Model is a stack of prompts: the moves at the cursor, and above them the questions that are open.
type Model struct {
	jobs    *job.Runner
	theme   *theme.Theme
	size    image.Point // with the frame
	prompts []*prompt

	searching, waiting, counting job.Job
	reading                      sync.Mutex // held by a search of the data, so that typing cannot fill every core
}

// prompt is a question and how far its answer has come.
type prompt struct {
	Question
	Listing
	text      field.Field
	listed    string // the text that the listing is for
	selected  int    // -1 while the listing is unclear and the user has marked nothing
	top, rows int
	widest    int            // of its first choices; it only grows, so that typing does not shake the panes
	sentence  bool           // one has been read, so the pane stays wide and keeps a line for its marks
	listedNow bool           // the listing is for the text as it is, if only in part
	stepped   bool           // the user has moved the mark since typing
	refused   bool           // Enter has found nothing to take
	browsing  bool           // the arrows are in the list though nothing is typed
	remaining map[string]int // by a choice's identity; uncounted where it could not be worked out
}

func newPrompt(q Question) *prompt {
	p := &prompt{Question: q, remaining: map[string]int{}}
	p.text.Set(q.Initial)
	return p
}

func (p *prompt) step(by int) {
	p.selected, p.stepped = max(min(p.selected+by, len(p.Choices)-1), 0), true
}

// fromMark returns the marked choice and those below it.
func (p *prompt) fromMark() []Choice { return p.Choices[min(max(p.selected, 0), len(p.Choices)):] }

// show takes the listing for a text.
func (p *prompt) show(listing Listing, text string) {
	p.Listing, p.listed, p.listedNow = listing, text, true
	if text == "" && p.Marked > 0 {
		p.selected = min(p.Marked, len(listing.Choices)-1)
	}
	if listing.Unclear {
		p.selected = -1
	}
	p.sentence = p.sentence || listing.Marks != nil || len(listing.Choices) > 0 && listing.Choices[0].Marks != nil
}

func (p *prompt) visible() []Choice {
	return p.Choices[min(p.top, len(p.Choices)):min(p.top+p.rows, len(p.Choices))]
}

// New returns a palette that offers nothing until Reset.
func New(jobs *job.Runner, t *theme.Theme) *Model {
	return &Model{jobs: jobs, theme: t, prompts: []*prompt{newPrompt(Question{})}}
}

func (m *Model) top() *prompt { return m.prompts[len(m.prompts)-1] }

// Reset closes every question, and puts the moves at the cursor in their place.
func (m *Model) Reset(moves Question) {
	fresh := newPrompt(moves)
	// The last lines stay until the new ones come, so that the pane does not blink. They cannot be picked.
	for _, c := range m.prompts[0].visible() {
		fresh.Choices = append(fresh.Choices, Choice{Words: c.Words})
	}
	m.prompts = []*prompt{fresh}
	m.search()
}

// Ask opens a question above those that are open.
func (m *Model) Ask(q Question) {
	m.prompts = append(m.prompts, newPrompt(q))
	m.search()
}

// Question returns the question on show.
func (m *Model) Question() Question {
	q := m.top().Question
	if m.top().sentence {
		q.Shape = FullWidth
	}
	return q
}

// Asking reports whether a question is open above the moves.
func (m *Model) Asking() bool { return len(m.prompts) > 1 }

// Text returns what is typed.
func (m *Model) Text() string { return m.top().text.Text() }

// Browsing reports whether the arrows were sent into the list.
func (m *Model) Browsing() bool { return m.top().browsing }

// InUse reports whether the user has begun a move.
func (m *Model) InUse() bool { return m.Asking() || m.Text() != "" || m.Browsing() }

// Searching reports whether the list is not yet the whole list for the text.
func (m *Model) Searching() bool { return !m.top().Complete }

// Marked returns the choice that Enter would pick.
func (m *Model) Marked() (Choice, bool) {
	p := m.top()
	if p.selected < 0 || p.selected >= len(p.Choices) {
		return Choice{}, false
	}
	return p.Choices[p.selected], true
}

// Preview returns what to draw in place of the pattern, or nil. While no choice is marked it is the first one's.
func (m *Model) Preview() Preview {
	if likeliest := m.top().fromMark(); len(likeliest) > 0 {
		return likeliest[0].Preview
	}
	return nil
}

// Browse sends the arrows into the list, and moves its mark.
func (m *Model) Browse(by int) {
	m.top().browsing = true
	m.top().step(by)
}

// Waits reports whether what a key would do depends on a search that has not ended.
func (m *Model) Waits(msg tea.Msg) bool {
	needsList := keys.Pressed(msg, keys.Choose, keys.Up, keys.Down) ||
		m.Asking() && keys.Pressed(msg, keys.Pane, keys.PageUp, keys.PageDown)
	p := m.top()
	// The schema alone gives a plain list, and building must go on while a cluster is busy.
	needsNoData := p.Remote && p.listedNow && p.Plain
	return needsList && m.Searching() && !needsNoData
}

// Update takes one input, with the mouse's place counted from the pane's corner. It returns a request, or nil.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case tea.MouseWheelMsg:
		m.Browse(keys.Direction(msg).Y)
		return nil
	case tea.MouseClickMsg:
		return m.click(msg.Y)
	}
	p := m.top()
	idle := !m.Asking() && m.Text() == ""
	switch {
	case idle && keys.Pressed(msg, keys.Browse):
		p.browsing = true
	case idle && p.selected == 0 && keys.Pressed(msg, keys.Up):
		p.browsing = false
	case keys.Pressed(msg, keys.Choose):
		return m.choose(p.selected)
	case keys.Pressed(msg, keys.Back):
		return m.back()
	case keys.Pressed(msg, keys.Up, keys.Down):
		p.step(keys.Direction(msg).Y)
		if p.Remote {
			m.StopCounting()
		}
	case keys.Pressed(msg, keys.PageUp):
		p.step(-p.rows)
	case keys.Pressed(msg, keys.PageDown):
		p.step(p.rows)
	case keys.Pressed(msg, keys.Pane):
		m.complete()
	default:
		return m.edit(msg)
	}
	return nil
}

func (m *Model) edit(msg tea.Msg) tea.Msg {
	before := m.Text()
	// The first value of a pasted list must not run into the word that was typed before it.
	if paste, ok := msg.(tea.PasteMsg); ok && strings.ContainsAny(strings.TrimSpace(paste.Content), "\r\n\t") {
		if before != "" && !strings.HasSuffix(before, " ") {
			m.top().text.Update(tea.KeyPressMsg{Text: "\n"})
		}
	}
	m.top().text.Update(msg)
	switch text := m.Text(); {
	case text == before:
	case text == "" && !m.Asking():
		return request.Reset{}
	default:
		m.search()
	}
	return nil
}

// back closes the question on show, or clears the text.
func (m *Model) back() tea.Msg {
	if len(m.prompts) <= 2 {
		return request.Reset{}
	}
	m.prompts = m.prompts[:len(m.prompts)-1]
	m.search()
	return nil
}

func (m *Model) click(y int) tea.Msg {
	p := m.top()
	row := y - theme.InsetY - len(m.head(true))
	if row < 0 || row >= len(p.visible()) {
		return nil
	}
	return m.choose(p.top + row)
}

func (m *Model) choose(index int) tea.Msg {
	p := m.top()
	switch {
	case index < 0:
		p.refused = true
		return request.Notice{Text: "The line was not taken. Choose with ↓ what you mean, or type more.", Fault: true}
	case index < len(p.Choices):
	case m.Text() == "":
		return nil
	default:
		p.refused = true
		return request.Notice{Text: "The line was not taken. Change it, or drop it with Esc.", Fault: true}
	}
	p.selected = index
	switch pick := p.Choices[index].Pick.(type) {
	case nil:
		m.complete()
		return nil
	case Back:
		return m.back()
	default:
		return pick
	}
}

// complete takes the marked choice's completion or, failing that, the first below it.
func (m *Model) complete() {
	p := m.top()
	below := p.fromMark()
	if i := slices.IndexFunc(below, completes); i >= 0 {
		p.text.Set(below[i].Fill)
		m.search()
	}
}

func completes(c Choice) bool { return c.Fill != "" }
