package review

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/hits"
	"striate/internal/lang/words"
	"striate/internal/resolve/entities"
	"striate/internal/resolve/screening"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// Candidates is the dialogue of what a screening found.
type Candidates struct {
	list
	desk         *Desk
	base, source engine.Source
	kept         string // the name of its set, once it has one
	names        screening.List
	found        []candidate // the rows
	widest       [2]int      // of the listed names, and of the candidates
	unmatched    []bool      // beside the names: no candidate is a hit
}

// candidate is one row. A name with no candidate has a row with no entity.
type candidate struct {
	screening.Candidate
	label string // its name, and its id if another candidate for the query has that name
	query int
	hit   bool
	more  int // weaker ones that are not listed
}

// mostWeak is how many candidates below the threshold are listed for a name.
const mostWeak = 5

func newCandidates(
	d *Desk, state sessionapi.State, kept string, names screening.List, found [][]screening.Candidate,
) *Candidates {
	m := &Candidates{list: list{theme: d.theme}, desk: d, base: state.Base, source: state.Source, kept: kept,
		names: names}
	for query, all := range found {
		weak, namesakes := 0, map[string]int{}
		for _, c := range all {
			namesakes[c.Name]++
		}
		for _, c := range all {
			if c.Score < screening.Threshold {
				weak++
			}
			label := c.Name
			if namesakes[c.Name] > 1 {
				label += " (" + c.ID + ")"
			}
			if weak > mostWeak {
				m.found[len(m.found)-1].more++
			} else {
				m.found = append(m.found, candidate{Candidate: c, label: label, query: query, hit: weak == 0})
			}
		}
		if len(all) == 0 {
			m.found = append(m.found, candidate{label: "no candidate", query: query})
		}
	}
	for _, c := range m.found {
		m.widest[0] = max(m.widest[0], theme.Width(names.Queries[c.query].Name), len("listed"))
		m.widest[1] = max(m.widest[1], theme.Width(c.label), len("candidate"))
	}
	m.rows, m.views = len(m.found), []view{
		everyRow,
		{"hits", func(row int) bool { return m.found[row].hit }},
		{"names with no hit", func(row int) bool { return m.unmatched[m.found[row].query] }},
	}
	m.relist()
	return m
}

func (m *Candidates) relist() {
	m.unmatched = slices.Repeat([]bool{true}, len(m.names.Queries))
	for _, c := range m.found {
		m.unmatched[c.query] = m.unmatched[c.query] && !c.hit
	}
	m.show()
}

// Update takes one input. It returns a request, or nil.
func (m *Candidates) Update(msg tea.Msg) tea.Msg {
	if asked, used := m.update(msg); used {
		return asked
	}
	row, listed := m.current()
	switch {
	case keys.Pressed(msg, keys.Keep):
		return m.askName()
	case !listed:
	case keys.Pressed(msg, keys.Start):
		return startFrom(engine.Entity{Ref: m.found[row].Ref, Name: m.found[row].Name})
	case keys.Pressed(msg, keys.Select) && m.found[row].ID != "":
		m.found[row].hit = !m.found[row].hit
		m.relist()
	}
	return nil
}

func (m *Candidates) hits() (found [][]screening.Candidate, count int) {
	found = make([][]screening.Candidate, len(m.names.Queries))
	for _, c := range m.found {
		if c.hit {
			found[c.query], count = append(found[c.query], c.Candidate), count+1
		}
	}
	return found, count
}

func (m *Candidates) askName() tea.Msg {
	session := m.desk.session
	if session.Viewer().ReadOnly {
		return request.Failure(sessionapi.ErrReadOnly)
	}
	found, count := m.hits()
	proposed := "hits"
	if ext := filepath.Ext(m.names.From); ext != "" {
		proposed = strings.TrimSuffix(m.names.From, ext)
	}
	effect := func(name string) string {
		if session.State().Case.Get(casefile.Lists, name) != nil {
			return "Enter replaces that set with these " + words.Count(count, "hit") + "."
		}
		return "Enter keeps " + words.Count(count, "hit") + "."
	}
	m.ask("Keep as the set", cmp.Or(m.kept, proposed), effect, func(name string) tea.Msg {
		source, names := m.source, m.names
		return request.Task{Doing: "Keeping the hits", Run: func(ctx context.Context, _ func(string)) tea.Msg {
			put, err := hits.Put(ctx, source, name, names, found)
			if err != nil {
				return request.Failure(err)
			}
			score, _ := hits.Properties(name)
			said := fmt.Sprintf("Kept %s. In a pattern, type: in %s, or: %s >= 0.9",
				words.Count(count, "hit"), name, score)
			return request.Keep{Label: "kept the hits " + name, Change: put, Then: Leave{request.Notice{Text: said}}}
		}}
	})
	return nil
}

// SetSize takes the size, with the frame.
func (m *Candidates) SetSize(size image.Point) {
	m.size = size
	t, width := m.theme, m.width()
	var lines []string
	add := func(text string, ink theme.Ink) { lines = append(lines, t.Paragraph(text, ink, width)...) }
	if row, listed := m.current(); listed {
		c := m.found[row]
		q := m.names.Queries[c.query]
		add("Listed: "+strings.Join(slices.Concat([]string{q.Name}, q.Aliases, q.Born, q.Countries), ", "), t.Strong)
		if c.ID == "" {
			add("No name in the graph scores "+scoreText(weakCandidate)+" or more against it.", theme.Ink{})
		} else {
			add(fmt.Sprintf("Found: %s (%s %s)", c.Name, m.typeOf(c), c.ID), t.Strong)
			add(scoreText(c.Score)+": "+c.Why, t.Accent)
			e := m.desk.describe(m.source, c.Ref)[0]
			add(m.profile(e), theme.Ink{})
			if e.Origin != "" {
				add("from "+sourceOf(e), t.Dim)
			}
		}
		if c.more > 0 {
			add("Not listed: "+words.Count(c.more, "weaker candidate")+" for this name.", t.Dim)
		}
	}
	for _, note := range m.names.Notes {
		add(m.names.From+": "+note, t.Dim)
	}
	m.setDetails(lines)
}

func (m *Candidates) typeOf(c candidate) string {
	return m.source.Catalog().Schema.Entity(c.Type).Label()
}

func (m *Candidates) profile(e engine.Entity) string {
	if e.ID == "" {
		return ""
	}
	var facts []string
	for _, f := range entities.Fields(m.source.Catalog().Schema.Entity(e.Type)) {
		if texts := f.AppendTexts(nil, &e); texts != nil {
			facts = append(facts, f.Label+": "+strings.Join(texts, ", "))
		}
	}
	return strings.Join(facts, "; ")
}

// View draws the dialogue with its frame.
func (m *Candidates) View() []string {
	const fixed, widest = 16, 30
	t := m.theme
	side := min((m.width()-fixed)/2, widest)
	if m.width() < 2*widest+2*fixed {
		side = (m.width() - fixed) * 2 / 5
	}
	widths := []int{min(side, m.widest[0]), 6, min(side, m.widest[1])}
	_, count := m.hits()
	unmatched := 0
	for _, is := range m.unmatched {
		if is {
			unmatched++
		}
	}
	note := fmt.Sprintf("%s; %s of %s with none", words.Count(count, "hit"), words.Figure(unmatched),
		words.Count(len(m.unmatched), "name"))
	return m.frame("Screening "+m.names.From, note, m.columns(widths, "listed", " score", "candidate", "why"), "",
		func(row int) (string, theme.Ink) {
			c, name := m.found[row], m.names.Queries[m.found[row].query].Name
			switch {
			case c.ID == "":
				return m.columns(widths, name, "", c.label), t.Dim
			case c.hit:
				return m.columns(widths, name, t.Bullet+" "+scoreText(c.Score), c.label, c.Why), theme.Ink{}
			}
			return m.columns(widths, name, t.Hollow+" "+scoreText(c.Score), c.label, c.Why), t.Dim
		})
}

// Hints lists the dialogue's keys.
func (m *Candidates) Hints() []theme.Hint {
	return m.hints("space", "hit or not", "K", "keep as a set")
}

// Close leaves the dialogue on the desk.
func (m *Candidates) Close() error {
	m.desk.candidates, m.prompt = m, nil
	return nil
}
