package resultspane

import (
	"context"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// picker is a list from which enter takes one line.
type picker struct {
	list
	name, verb string
	options    []option
	about      Subject
}

// option is a line of a picker. Its texts may hold the graph's data.
type option struct {
	words, aside string
	pick         func() Event
}

func (p *picker) length() int { return len(p.options) }

func (p *picker) title() string { return safe(p.name) }

func (p *picker) subject() Subject { return p.about }

func (p *picker) hints() []theme.Hint { return []theme.Hint{hint(keys.Enter, p.verb)} }

func (p *picker) line(t *theme.Theme, i, width int) string {
	o := p.options[i]
	return t.Spread(safe(o.words), t.Dim.Render(t.Cut(safe(o.aside), width/2)), width)
}

func (p *picker) press(m *Model, msg tea.KeyPressMsg) Event {
	if !key.Matches(msg, keys.Enter) {
		return Unused{}
	}
	m.overlay = nil
	return p.options[p.cursor].pick()
}

// openExpander lists an entity's kinds of link, each with its count, so that nobody adds thousands unawares.
func (m *Model) openExpander(e engine.Entity) {
	source := m.answer.Source()
	detail(m, func(ctx context.Context, _ engine.Options) ([][]engine.Degree, error) {
		return source.Degrees(ctx, []engine.Ref{e.Ref})
	}, func(degrees [][]engine.Degree) {
		if len(degrees[0]) == 0 {
			m.event = request.Notice{Text: m.nameOf(e) + " has no links in the graph."}
		} else {
			m.overlay = m.expander(e, degrees[0])
		}
	})
}

func (m *Model) expander(e engine.Entity, kinds []engine.Degree) *picker {
	state, source := m.pictures.state, m.answer.Source()
	menu := &picker{name: "Add the neighbours of " + m.nameOf(e), verb: "add them", about: m.subjectOf(e)}
	var total int64
	for _, kind := range kinds {
		total += kind.Count
	}
	add := func(count int64, what, aside string, kinds ...engine.Degree) {
		figure := safetext.PadLeft(words.Figure(count), len(words.Figure(total)))
		menu.options = append(menu.options, option{figure + "  " + what, aside, func() Event {
			expand := func(ctx context.Context, _ engine.Options, s *explore.State) (*explore.State, error) {
				return s.Expand(ctx, source, e.Ref, kinds...)
			}
			m.change(engine.Ref{}, expand)
			return nil
		}})
	}
	for _, kind := range kinds {
		var asides []string
		if have := state.Held(e.Ref, kind); have > 0 {
			asides = append(asides, words.Figure(have)+" here already")
		}
		if kind.Count-state.Expanded(e.Ref, kind) > explore.AtOnce {
			asides = append(asides, "adds "+words.Figure(explore.AtOnce)+" at a time")
		}
		add(kind.Count, kindWords(m.theme, state.Network.Schema, kind), strings.Join(asides, ", "), kind)
	}
	if len(kinds) > 1 && total <= explore.AtOnce {
		add(total, "all of these", "", slices.Clone(kinds)...)
	}
	return menu
}
