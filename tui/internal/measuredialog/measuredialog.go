// Package measuredialog asks which network measure to take, of what and how, and keeps it as a property.
package measuredialog

import (
	"context"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/measures"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/measure"
	"striate/internal/sessionapi"
	"striate/schema"
	"striate/tui/internal/command"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// Kinds gives the measure that each of these commands takes.
var Kinds = map[command.Name]measure.Kind{
	command.Brokers: measure.Betweenness, command.Clusters: measure.Community, command.Influence: measure.PageRank,
	command.MostLinked: measure.Degree, command.Islands: measure.Component,
}

// dialog is one measure on its way to being taken.
type dialog struct {
	session sessionapi.Session
	state   sessionapi.State
	catalog *engine.Catalog
	command command.Command
	kind    measure.Kind
}

// Ask returns the question of what to measure, or the notice that there is nothing.
func Ask(session sessionapi.Session, state sessionapi.State, name command.Name) tea.Msg {
	d := dialog{session, state, state.Source.Catalog(), command.Find(name), Kinds[name]}
	all := measures.LinkTypes(d.catalog)
	var wholes []palette.Choice
	if links := d.linksOfAnswer(); links != nil {
		wholes = append(wholes, palette.Choice{
			Words: "the answer", Help: "Only the entities and links that match the pattern now",
			Pick: d.askHow(measures.Spec{Kind: d.kind}, links, true),
		})
	}
	switch {
	case d.catalog.Remote && wholes == nil:
		return request.Notice{Text: "On a cluster only an answer is measured: build a pattern with a link first."}
	case d.catalog.Remote:
		all = nil
	case all == nil:
		return request.Notice{Text: "This graph has no links to measure."}
	case len(all) > 1:
		wholes = append(wholes, d.over("all links", nil, all))
	case wholes == nil:
		return d.over("", all, all).Pick
	}
	return palette.Question{
		Title: d.title() + " over what?", Body: []string{d.explanation()}, Verb: "choose", Shape: palette.FullWidth,
		Hint: "a type of link, or several with commas between",
		Search: func(text string) palette.Listing {
			return palette.Listing{Choices: d.search(wholes, all, text), Complete: true}
		},
	}
}

func (d dialog) title() string {
	name := strings.TrimSuffix(string(d.command.Name), "…")
	return fmt.Sprintf("%s%s (%s)", strings.ToUpper(name[:1]), name[1:], d.kind)
}

func (d dialog) explanation() string {
	help := d.command.Binding().Help().Desc
	return strings.ToUpper(help[:1]) + help[1:] + "."
}

// linksOfAnswer lists the types that the pattern's reported links may have.
func (d dialog) linksOfAnswer() []*schema.RelationshipType {
	if d.state.Blank() || !d.state.Report.Valid() {
		return nil
	}
	return slices.DeleteFunc(measures.LinkTypes(d.catalog), func(t *schema.RelationshipType) bool {
		for _, facts := range d.state.Report.Elements {
			e := facts.Element
			if !facts.Hidden && facts.Segment == 0 && !e.Wrapper.Absent() && !e.Wrapper.Negates() &&
				(e.Kind == ast.Path || e.Kind == ast.Rel && slices.Contains(facts.Types, t.Number)) {
				return false
			}
		}
		return true
	})
}

// search reads a list of types of link, the last of which may be unfinished.
func (d dialog) search(wholes []palette.Choice, all []*schema.RelationshipType, text string) []palette.Choice {
	typed := strings.Split(text, ",")
	var chosen []*schema.RelationshipType
	lead := ""
	for _, name := range typed[:len(typed)-1] {
		found := palette.Filter(labels(all), strings.TrimSpace(name))
		if len(found) == 0 || strings.TrimSpace(name) == "" {
			return nil
		}
		chosen, lead = append(chosen, found[0].Pick.(*schema.RelationshipType)), lead+found[0].Words+", "
	}
	last := strings.TrimSpace(typed[len(typed)-1])
	var choices []palette.Choice
	if chosen == nil {
		choices = slices.Clone(palette.Filter(wholes, last))
	} else if last == "" {
		choices = append(choices, d.over(strings.TrimSuffix(lead, ", "), chosen, chosen))
	}
	for _, found := range palette.Filter(labels(all), last) {
		if t := found.Pick.(*schema.RelationshipType); !slices.Contains(chosen, t) {
			links := append(slices.Clip(chosen), t)
			c := d.over(lead+found.Words, links, links)
			c.Fill, c.Help = c.Words+", ", c.Help+". Tab adds another type"
			choices = append(choices, c)
		}
	}
	return choices
}

func labels(types []*schema.RelationshipType) (choices []palette.Choice) {
	for _, t := range types {
		choices = append(choices, palette.Choice{Words: t.Label(), Pick: t})
	}
	return choices
}

// over is the choice of some links of the graph. None are named where all are meant.
func (d dialog) over(label string, named, links []*schema.RelationshipType) palette.Choice {
	spec := measures.Spec{Kind: d.kind}
	for _, t := range named {
		spec.Links = append(spec.Links, t.Name)
	}
	return palette.Choice{
		Words: label, Detail: words.Figure(d.count(links)), Pick: d.askHow(spec, links, false),
		Help: "These links in the whole graph",
	}
}

func (d dialog) count(links []*schema.RelationshipType) (n int64) {
	for _, kind := range d.catalog.Links {
		if slices.Contains(links, d.catalog.Schema.Relationship(kind.Type)) {
			n += kind.Count
		}
	}
	return n
}

// alwaysExact is a number of links up to which betweenness is never sampled.
const alwaysExact = 20_000

// askHow returns the question of direction and weight or, where there is one way, the task.
func (d dialog) askHow(spec measures.Spec, links []*schema.RelationshipType, ofAnswer bool) tea.Msg {
	directions, weights := d.kind.Directions(), []schema.Property{{}}
	if !slices.ContainsFunc(links, measures.HasArrow) {
		directions = []measure.Direction{measure.Both}
	}
	if d.kind != measure.Component {
		weights = append(weights, measures.Weights(links)...)
	}
	var choices []palette.Choice
	for _, weight := range weights {
		for _, direction := range directions {
			spec.Weight, spec.Direction = weight.Name, direction
			choices = append(choices, palette.Choice{
				Words: d.directionWords(direction) + ", " + d.weightWords(weight), Pick: d.take(spec, ofAnswer),
			})
		}
	}
	if d.kind == measure.Betweenness && d.count(links) > alwaysExact {
		for i, c := range slices.Clone(choices) {
			choices[i].Help = "On a large network it is estimated from a sample, and says so"
			spec.Weight, spec.Direction = weights[i/len(directions)].Name, directions[i%len(directions)]
			spec.Samples = measure.Exact
			choices = append(choices, palette.Choice{
				Words: c.Words + ", never sampled", Help: "On a large network that may take hours",
				Pick: d.take(spec, ofAnswer),
			})
		}
	}
	if len(choices) == 1 {
		return choices[0].Pick
	}
	return palette.Question{
		Title: d.title() + " measured how?", Body: []string{d.explanation()}, Hint: "a direction or a weight",
		Verb: "measure", Shape: palette.FullWidth, Search: palette.Among(choices...),
	}
}

func (d dialog) directionWords(direction measure.Direction) string {
	switch {
	case d.kind == measure.Degree:
		return map[measure.Direction]string{
			measure.Both: "links either way", measure.Out: "outgoing links", measure.In: "incoming links",
		}[direction]
	case d.kind == measure.Component && direction == measure.Out:
		return "each reaches every other along arrows"
	}
	return map[measure.Direction]string{
		measure.Both: "either way", measure.Out: "along arrows", measure.In: "against arrows",
	}[direction]
}

func (d dialog) weightWords(weight schema.Property) string {
	switch {
	case weight.Name == "":
		return "unweighted"
	case d.kind == measure.Betweenness:
		return "with " + weight.Label() + " as a link's length"
	}
	return "weighted by " + weight.Label()
}

func (d dialog) take(spec measures.Spec, ofAnswer bool) request.Task {
	doing, source := "Measuring "+string(d.kind), d.state.Source
	job := func(ctx context.Context, o engine.Options, say func(string)) (tea.Msg, error) {
		progress := func(percent int) { say(fmt.Sprintf("%s, %d%%", doing, percent)) }
		spec := spec
		var m measures.Measure
		var err error
		if ofAnswer {
			spec.Question, err = measures.QuestionOf(ctx, source, d.state.Checked())
		}
		if err == nil {
			m, err = measures.Take(ctx, source, spec, o, progress)
		}
		if err != nil {
			return nil, fmt.Errorf("not measured: %w", err)
		}
		put, err := m.Put(ctx, source)
		return request.Keep{Label: "measured " + m.Attachment.Name, Change: put, Then: KeptMsg{m.Attachment.Name}}, err
	}
	return request.Work(d.session, doing, job)
}
