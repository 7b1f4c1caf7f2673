package resultspane

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/schema"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// barChart shows how a column's values are spread, a bar on each line.
type barChart struct {
	list
	column     *sheet.Column
	at         ast.ID // the element whose values these are
	tag        string // of the entity that the values belong to, if they belong to one
	rows       string // how many there are, in words
	bars       []bar
	longest    int64
	labelWidth int
}

// bar is a bucket, or the nulls, which have null ends.
type bar struct {
	engine.Bucket
	label string
	rest  bool // it stands for whatever has no bar, and so for no constraint
}

func barsOf(t *schema.Type, s engine.Summary) (bars []bar) {
	for _, b := range s.Buckets {
		label := cell.Show(t, b.Low)
		if !schema.Equal(b.Low, b.High) {
			label = valuetext.Show(schema.Of(schema.Interval, t), schema.NewInterval(b.Low, b.High, b.Open))
		}
		bars = append(bars, bar{Bucket: b, label: safe(label)})
	}
	for _, b := range []bar{
		{engine.Bucket{Count: s.Others}, fmt.Sprintf("(%d others)", s.OtherValues), true},
		{engine.Bucket{Count: s.NotFinite}, "(not finite)", true},
		{engine.Bucket{Count: s.Nulls}, cell.Null, false},
	} {
		if b.Count > 0 {
			bars = append(bars, b)
		}
	}
	return bars
}

// openBars counts a column's values over all the rows that pass the filter. In a column that belongs to no one
// element, only the rows of the selected row's element count.
func (m *Model) openBars(column *sheet.Column) {
	g := m.grid
	c, view := &barChart{column: column, at: cmp.Or(column.Element, sheet.ElementOf(g.selected(), m.element))}, g.View
	if column.Element == 0 && (g.tab == entities || g.tab == links) {
		view.Filter.Element = c.at
	}
	if facts := g.Sheet.Report.Elements[c.at]; facts != nil {
		c.tag = facts.Element.Tag
	}
	detail(m, func(ctx context.Context, _ engine.Options) (engine.Summary, error) {
		return g.Sheet.Answer.Summary(ctx, view, column.Column)
	}, func(s engine.Summary) {
		c.rows, c.bars = words.Figure(s.Rows)+" "+g.tab.noun(s.Rows), barsOf(column.Type, s)
		for _, b := range c.bars {
			c.longest, c.labelWidth = max(c.longest, b.Count), max(c.labelWidth, safetext.Width(b.label))
		}
		if len(c.bars) == 0 {
			m.event = request.Notice{Text: "The column has no values here."}
		} else {
			m.overlay = c
		}
	})
}

func (c *barChart) length() int { return len(c.bars) }

func (c *barChart) subject() Subject {
	return Subject{Entity: c.bars[c.cursor].Entity, Tag: c.tag}
}

func (c *barChart) title() string {
	heading := c.column.Heading()
	if c.column.Tag == "" {
		heading = strings.TrimSpace(c.tag + " " + heading)
	}
	return safe(heading) + " in " + c.rows
}

func (c *barChart) hints() []theme.Hint {
	if c.bars[c.cursor].Entity.ID != "" {
		return []theme.Hint{hint(keys.Enter, "pin"), hint(keys.Exclude, "exclude"), hint(keys.Start, "new pattern")}
	}
	return []theme.Hint{hint(keys.Enter, "add as a constraint")}
}

func (c *barChart) line(t *theme.Theme, i, width int) string {
	b := c.bars[i]
	count := safetext.PadLeft(words.Figure(b.Count), len(words.Figure(c.longest)))
	label := t.Fit(b.label, min(c.labelWidth, width*3/5))
	room := max(width-theme.Width(label)-len(count)-3, 0)
	cells := int(math.Ceil(float64(b.Count) / float64(c.longest) * float64(room)))
	return label + "  " + count + " " + t.Accent.Render(strings.Repeat(t.Block, cells))
}

func (c *barChart) press(m *Model, msg tea.KeyPressMsg) Event {
	b, picked := c.bars[c.cursor], key.Matches(msg, keys.Enter)
	switch {
	case key.Matches(msg, keys.Bars):
		m.overlay = nil
		return nil
	case b.Entity.ID != "" && picked && c.tag != "":
		return Pin{Tag: c.tag, Entity: b.Entity}
	case b.Entity.ID != "":
		return pivot(msg, c.tag, b.Entity)
	case !picked:
		return Unused{}
	case b.rest || c.column.Expression == "" && c.column.ValueTag == 0:
		return request.Notice{Text: "This bar stands for no value of a property, so it makes no constraint."}
	}
	return Constrain{At: c.at, Expression: c.column.Expression, Low: b.Low, High: b.High, Open: b.Open}
}
