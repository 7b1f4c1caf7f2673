package importscreen

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/sahilm/fuzzy"

	"striate/internal/load"
	"striate/internal/load/join"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// picker asks for the two sides of a new join, one after the other.
type picker struct {
	review *review
	from   *join.Column // once it is chosen
	search field.Field
	cursor int
}

// offer is a column that can be chosen.
type offer struct {
	join.Column
	isNew bool
}

// offers lists what matches the search. What a property refers to may also be a new type, which the search names.
func (p *picker) offers() (offers []offer) {
	var names []string
	for _, c := range p.review.Columns {
		// An open type can be joined with itself, which merges the spellings of an id.
		if p.from == nil || c.Name() != p.from.Name() || c.IsOpen() {
			offers, names = append(offers, offer{Column: c}), append(names, c.Name())
		}
	}
	search := typed(&p.search)
	if search != "" {
		all := offers
		offers = nil
		for _, match := range fuzzy.Find(search, names) {
			offers = append(offers, all[match.Index])
		}
	}
	if p.from == nil || p.from.Property == "" {
		return offers
	}
	name := cmp.Or(search, join.TypeFor(p.from.Property))
	at := slices.IndexFunc(offers, func(o offer) bool { return strings.EqualFold(o.Name(), name) })
	switch made := (offer{join.Column{Type: name, Unlisted: true}, true}); {
	case at >= 0:
		return slices.Concat(offers[at:at+1], offers[:at], offers[at+1:])
	case search == "":
		return slices.Insert(offers, 0, made)
	case !strings.Contains(name, "."):
		return append(offers, made)
	}
	return offers
}

func (p *picker) update(msg tea.Msg, _ load.Options) reply {
	offers := p.offers()
	switch {
	case keys.Pressed(msg, keyCancel):
		return reply{close: true}
	case movement(msg) != 0:
		p.cursor = moved(p.cursor, len(offers), msg)
	case !keys.Pressed(msg, keyAccept):
		if p.search.Update(msg) {
			p.cursor = 0
		}
	case len(offers) == 0:
		return reply{problem: errors.New("nothing has that name")}
	case p.from == nil:
		*p = picker{review: p.review, from: &offers[p.cursor].Column}
	default:
		j := join.Between(*p.from, offers[p.cursor].Column)
		j.Ignore = []join.Difference{join.Case, join.Spaces, join.Punctuation}
		p.review.add(j)
		return reply{close: true}
	}
	return reply{}
}

func (p *picker) hints() []theme.Hint { return theme.HintsOf("enter", "choose", "↑↓", "move") }

func (p *picker) view(t *theme.Theme, width, height int) theme.Pane {
	title, placeholder := "Which values are to be joined?", "type to search"
	if p.from != nil {
		title = "What does " + shown(p.from.Name()) + " refer to?"
	}
	if p.from != nil && p.from.Property != "" {
		placeholder = "type to search, or to name a new type"
	}
	list := page{head: []string{"  " + p.search.View(t, width-2, placeholder, true), ""}}
	for i, o := range p.offers() {
		name, about := t.Fit(shown(o.Name()), width/2), shown(o.Example)
		if o.isNew {
			about = "a new type: each value is an entity"
		}
		if i == p.cursor {
			name = t.Selected.Render(name)
		}
		list.add(t, i == p.cursor, name+" "+t.Dim.Render(about))
	}
	return list.pane(t, title, height)
}
