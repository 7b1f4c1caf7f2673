package resultspane

import (
	"context"
	"math"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/results"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// chart shows how a column's values are spread, a bar on each line.
type chart struct {
	place list
	*results.Chart
	tag        string // of the entity that the values belong to, if they belong to one
	noun       string // what a row is
	longest    int64
	labelWidth int
}

func (m *Model) chart(column *results.Column, at ast.ID) tea.Cmd {
	g := m.grid
	return start(m, &m.charting, func(ctx context.Context, _ engine.Options) (*results.Chart, error) {
		return g.pager.Chart(ctx, column, at)
	}, func(made *results.Chart, err error) Event {
		if err != nil {
			return Notice{Text: err.Error()}
		}
		if len(made.Bars) == 0 {
			return Notice{Text: "The column has no values here."}
		}
		c := &chart{Chart: made, noun: g.noun(made.Rows)}
		if facts := m.result.Report.Elements[made.At]; facts != nil {
			c.tag = facts.Element.Tag
		}
		for _, bar := range made.Bars {
			c.longest, c.labelWidth = max(c.longest, bar.Count), max(c.labelWidth, safetext.Width(safe(bar.Label)))
		}
		m.overlay = c
		return nil
	})
}

func (c *chart) list() *list { return &c.place }

func (c *chart) length() int { return len(c.Bars) }

func (c *chart) title() string {
	heading := c.Column.Heading()
	if c.Column.Tag == "" {
		heading = strings.TrimSpace(c.tag + " " + heading)
	}
	return safe(heading) + " in " + words.Figure(c.Rows) + " " + c.noun
}

func (c *chart) hints() []theme.Hint {
	if c.Bars[c.place.cursor].Entity != graph.NoEntity {
		return []theme.Hint{hint(keyEnter, "pin"), hint(keyExclude, "exclude"), hint(keyStart, "new pattern")}
	}
	return []theme.Hint{hint(keyEnter, "add as a constraint")}
}

func (c *chart) line(t *theme.Theme, i, width int) string {
	bar := c.Bars[i]
	count := safetext.PadLeft(words.Figure(bar.Count), len(words.Figure(c.longest)))
	label := t.Fit(safe(bar.Label), min(c.labelWidth, width*3/5))
	room := max(width-theme.Width(label)-len(count)-3, 0)
	cells := int(math.Ceil(float64(bar.Count) / float64(c.longest) * float64(room)))
	return label + "  " + count + " " + t.Accent.Render(strings.Repeat(t.Block, cells))
}

func (c *chart) press(m *Model, msg tea.KeyPressMsg) (Event, tea.Cmd) {
	bar, picked := c.Bars[c.place.cursor], key.Matches(msg, keyEnter)
	switch {
	case key.Matches(msg, keyChart):
		m.overlay = nil
		return nil, nil
	case bar.Entity != graph.NoEntity && picked && c.tag != "":
		return Pin{Tag: c.tag, Entity: m.named(bar.Entity)}, nil
	case bar.Entity != graph.NoEntity:
		return m.pivot(msg, c.tag, bar.Entity), nil
	case !picked:
		return Unused{}, nil
	case bar.Rest || c.Column.Expression == "" && c.Column.ValueTag == 0:
		return Notice{Text: "This bar stands for no value of a property, so it makes no constraint."}, nil
	}
	return Constrain{At: c.At, Expression: c.Column.Expression, Low: bar.Range.Low, High: bar.Range.High, Open: bar.Range.Open}, nil
}
