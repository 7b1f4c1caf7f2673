package resultspane

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/cases/notes"
	"striate/internal/draw/picture"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

const (
	usualBoxes, fewestBoxes, mostBoxes = 80, 10, 500
	// unfolded is how many entities one key takes out of a fold.
	unfolded = 15
)

// linkChart is the view of the answer's entities as boxes, and its links as lines.
type linkChart struct {
	port
	boxes int // 0 for the usual number
	// drawn holds the picture of each step, so that the next grows from it and taking one back restores the last.
	drawn map[*explore.State]*picture.Picture
}

func (c *linkChart) layOut(m *Model, s *explore.State) layout {
	draw := c.drawer(s, m.notes, c.drawn[s.Before])
	return func(_ context.Context, o picture.Options) (func(), error) {
		drawn := draw(o)
		return func() {
			if c.drawn == nil {
				c.drawn = map[*explore.State]*picture.Picture{}
			}
			c.drawn[s] = drawn
			c.show(drawn, 0)
		}, nil
	}
}

// drawer returns what draws a step's chart, which may be called in the background.
func (c *linkChart) drawer(s *explore.State, verdicts *notes.Index, before *picture.Picture) Drawer {
	boxes := c.boxes
	return func(o picture.Options) *picture.Picture {
		noted := slices.SortedFunc(maps.Keys(verdicts.Marks()), network.CompareRefs) // a fold would hide their verdicts
		noted = slices.DeleteFunc(noted, func(ref engine.Ref) bool { return s.Network.Index(ref) < 0 })
		keep := slices.Concat(s.Keep, noted)
		return picture.Chart(s.Network, picture.ChartOptions{Options: o, Boxes: boxes, Keep: keep, Before: before})
	}
}

// Drawer lays a picture out anew.
type Drawer = func(picture.Options) *picture.Picture

// OwnChart returns the link chart as the user has made it, or nil if that is just the answer's.
func (m *Model) OwnChart() Drawer {
	c, s, label, verdicts := &m.pictures.chart, m.pictures.state, m.label, m.notes
	if s == nil || s.Before == nil && c.boxes == 0 && label.property == "" {
		return nil
	}
	draw := c.drawer(s, verdicts, nil)
	return func(o picture.Options) *picture.Picture {
		o.Marks = label.marks(s.Network, nil, verdicts)
		p := draw(o)
		if label.about != "" {
			p.Legend = append(p.Legend, safe(label.about))
		}
		return p
	}
}

func (c *linkChart) press(m *Model, msg tea.KeyPressMsg) Event {
	switch here := c.Spot().Entities; {
	case key.Matches(msg, keys.ZoomIn, keys.ZoomOut):
		return c.zoom(key.Matches(msg, keys.ZoomIn))
	case key.Matches(msg, keys.Enter, keys.Expand) && len(here) > unfolded+1:
		m.name(here[:unfolded])
	case key.Matches(msg, keys.Enter, keys.Expand) && len(here) > 1:
		m.name(here)
	default:
		return Unused{}
	}
	return nil
}

// zoom halves or doubles the number of boxes.
func (c *linkChart) zoom(in bool) Event {
	switch boxes := cmp.Or(c.boxes, usualBoxes); {
	case in && min(boxes, len(c.Picture.Spots)) <= fewestBoxes:
		return request.Notice{Text: "The chart has few boxes already."}
	case in:
		c.boxes = max(min(boxes, len(c.Picture.Spots))/2, fewestBoxes)
	case boxes >= mostBoxes:
		return request.Notice{Text: "The chart holds no more. Find an entity with /, or narrow the pattern."}
	default:
		c.boxes = min(2*boxes, mostBoxes)
	}
	c.drawn = nil
	c.outdate()
	return nil
}

func (c *linkChart) hints() []theme.Hint {
	hints := []theme.Hint{hint(keys.Enter, "open"), hint(keys.Expand, "neighbours")}
	if len(c.Spot().Entities) > 1 {
		hints = []theme.Hint{hint(keys.Enter, "unfold"), hint(keys.Open, "list")}
	}
	if c.Picture.Partial {
		hints = append(hints, theme.Hint{Key: "Z", Does: "more"})
	}
	return hints
}
