package resultspane

import (
	"context"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/cases/notes"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/schema"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// fewNeighbours is the largest group that starts unfolded.
const fewNeighbours = 3

// profile shows one entity, whatever the pattern: its properties, then its neighbours in groups that fold.
type profile struct {
	list
	schema    *schema.Schema
	entity    engine.Entity
	tag       string // empty for an entity that was reached as a neighbour
	facts     []fact
	groups    []*neighbours
	before    overlay // what esc goes back to; may be nil
	nameWidth int
	notes     *notes.Index
}

// fact is a property and its value, unescaped.
type fact struct {
	name                   string
	text                   string // as people read it, with its units
	data                   string // in full precision
	null, isOrigin, isNote bool
}

func factsOf(properties []schema.Property, values []schema.Value) (facts []fact) {
	for i, v := range values {
		p := properties[i]
		f := fact{name: p.Label(), text: cell.Show(p.Type, v), data: valuetext.Spell(p.Type, v), null: v.IsNull()}
		if p.Units != "" && !f.null {
			f.text += " " + p.Units
		}
		if p.Attached != "" && !f.null {
			f.text += "  (" + p.Attached + ")"
		}
		facts = append(facts, f)
	}
	return facts
}

// openProfile shows an entity once it has been read.
func (m *Model) openProfile(ref engine.Ref, tag string, before overlay) {
	source := m.answer.Source()
	m.halted = false
	detail(m, func(ctx context.Context, _ engine.Options) (*profile, error) {
		return readProfile(ctx, source, ref)
	}, func(p *profile) {
		p.tag, p.before, m.overlay = tag, before, p
		p.setNotes(m.notes)
	})
}

func readProfile(ctx context.Context, source engine.Source, ref engine.Ref) (*profile, error) {
	described, err := source.Describe(ctx, []engine.Ref{ref})
	if err != nil {
		return nil, err
	}
	degrees, err := source.Degrees(ctx, []engine.Ref{ref})
	if err != nil {
		return nil, err
	}
	e := described[0]
	p := &profile{schema: source.Catalog().Schema, entity: e, facts: []fact{{name: "id", text: e.ID, data: e.ID}}}
	p.facts = append(p.facts, factsOf(p.schema.Entity(e.Type).Properties, e.Properties)...)
	if e.Origin != "" {
		p.facts = append(p.facts, fact{name: "read from", text: e.Origin, data: e.Origin, isOrigin: true})
	}
	for _, f := range p.facts {
		p.nameWidth = max(p.nameWidth, safetext.Width(safe(f.name)))
	}
	for _, degree := range degrees[0] {
		p.groups = append(p.groups, &neighbours{Degree: degree, unfolded: degree.Count <= fewNeighbours})
	}
	return p, nil
}

func (p *profile) length() int {
	n := len(p.facts)
	for _, group := range p.groups {
		n += group.lines()
	}
	return n
}

// locate says what a line shows: a fact if group is nil, a group's heading if member is -1, or else a neighbour.
func (p *profile) locate(line int) (group *neighbours, member int) {
	if line < len(p.facts) {
		return nil, line
	}
	line -= len(p.facts)
	for _, group = range p.groups {
		if line < group.lines() {
			break
		}
		line -= group.lines()
	}
	return group, line - 1
}

func (p *profile) name(e engine.Entity) string {
	return cell.EntityName(p.schema, e.Type, e.ID, e.Name)
}

func otherEnd(link *engine.Link, from engine.Ref) engine.Entity {
	if link.From.Ref == from {
		return link.To
	}
	return link.From
}

func (p *profile) subject() Subject {
	group, member := p.locate(p.cursor)
	if group == nil || member < 0 {
		return Subject{Entity: p.entity, Tag: p.tag}
	}
	link := group.at(member)
	if link == nil {
		return Subject{}
	}
	return Subject{Entity: otherEnd(link, p.entity.Ref), Links: []*engine.Link{link}}
}

func (p *profile) title() string {
	return safe(strings.TrimSpace(p.tag+" "+p.schema.Entity(p.entity.Type).Label()) + ": " + p.name(p.entity))
}

func (p *profile) hints() []theme.Hint {
	var hints []theme.Hint
	switch group, member := p.locate(p.cursor); {
	case group != nil && member >= 0:
		return []theme.Hint{
			hint(keys.Enter, "go there"), hint(keys.Start, "new pattern from it"), hint(keys.Copy, "copy"),
		}
	case group != nil:
		hints = append(hints, hint(keys.Enter, "fold or unfold"))
	}
	if p.tag != "" {
		hints = append(hints, hint(keys.Pin, "pin"), hint(keys.Exclude, "exclude"))
	}
	return append(hints, hint(keys.Start, "new pattern"), hint(keys.Copy, "copy"))
}

func (p *profile) line(t *theme.Theme, i, width int) string {
	group, member := p.locate(i)
	switch {
	case group == nil:
		f := p.facts[member]
		name, text := t.Fit(safe(f.name), min(p.nameWidth, width/2))+"  ", safe(f.text)
		if f.null {
			text = t.Dim.Render(text)
		} else if f.isOrigin {
			text = cutStart(t, text, width-theme.Width(name))
		}
		return t.Dim.Render(name) + text
	case member < 0:
		return p.heading(t, group)
	}
	link := group.at(member)
	if link == nil {
		return "    " + t.Dim.Render(t.Ellipsis)
	}
	other := otherEnd(link, p.entity.Ref)
	name := marked(t, safe(p.name(other)), p.notes.OnEntity(other.Ref))
	line := "    " + name + "  " + t.Dim.Render(linkFacts(p.schema, p.notes, link))
	if link.Origin == "" {
		return line
	}
	return t.Spread(line, t.Dim.Render(cutStart(t, safe(link.Origin), width/3)), width)
}

// linkFacts lists a link's verdict and values, fit to show.
func linkFacts(s *schema.Schema, index *notes.Index, link *engine.Link) string {
	var facts []string
	if thing := index.OnLink(link); thing != nil {
		facts = append(facts, "["+thing.Said()+"]")
	}
	for _, f := range factsOf(s.Relationship(link.Type).Properties, link.Properties) {
		if !f.null {
			facts = append(facts, f.name+": "+f.text)
		}
	}
	return safe(strings.Join(facts, ", "))
}

// leadWords is a type of link and its arrow, as seen from one end: "owns → ". It is not escaped.
func leadWords(t *theme.Theme, link *schema.RelationshipType, in bool) string {
	arrow := t.Right
	if !link.Directional {
		arrow = t.Horizontal
	} else if in {
		arrow = t.Left
	}
	return link.Label() + " " + arrow + " "
}

func kindWords(t *theme.Theme, s *schema.Schema, kind engine.Degree) string {
	return leadWords(t, s.Relationship(kind.Type), kind.In) + s.Entity(kind.Other).Label()
}

func (p *profile) heading(t *theme.Theme, group *neighbours) string {
	fold := "+ "
	if group.unfolded {
		fold = "- "
	}
	return fold + t.Strong.Render(safe(kindWords(t, p.schema, group.Degree))) + "  " + words.Figure(group.Count)
}

func (p *profile) press(m *Model, msg tea.KeyPressMsg) Event {
	group, member := p.locate(p.cursor)
	at := p.subject()
	tag, entity := at.Tag, at.Entity
	if entity.ID == "" {
		return request.Notice{Text: "This neighbour has not been read."}
	}
	switch opens := key.Matches(msg, keys.Enter, keys.Open, keys.Select); {
	case key.Matches(msg, keys.Copy) && group == nil:
		return copyOf(p.facts[member].data, schema.String)
	case key.Matches(msg, keys.Copy):
		return copyOf(p.name(entity), schema.String)
	case opens && group != nil && member < 0:
		group.unfolded = !group.unfolded
	case opens && group != nil:
		m.openProfile(entity.Ref, "", p)
	case !opens:
		return pivot(msg, tag, entity)
	}
	return nil
}
