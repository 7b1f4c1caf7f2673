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
	"striate/internal/draw/picture"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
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
	options := picture.ChartOptions{Boxes: c.boxes, Keep: s.Keep, Before: c.drawn[s.Before]}
	verdicts := m.notes
	return func(_ context.Context, o picture.Options) (func(), error) {
		noted := slices.SortedFunc(maps.Keys(verdicts.Marks()), network.CompareRefs) // a fold would hide their verdicts
		noted = slices.DeleteFunc(noted, func(ref engine.Ref) bool { return s.Network.Index(ref) < 0 })
		options.Options, options.Keep = o, slices.Concat(options.Keep, noted)
		drawn := picture.Chart(s.Network, options)
		return func() {
			if c.drawn == nil {
				c.drawn = map[*explore.State]*picture.Picture{}
			}
			c.drawn[s] = drawn
			c.show(drawn, 0)
		}, nil
	}
}

func (c *linkChart) press(m *Model, msg tea.KeyPressMsg) Event {
	switch here := c.Spot().Entities; {
	case key.Matches(msg, keyZoom):
		return c.zoom(zoomsIn(msg))
	case key.Matches(msg, keyEnter, keyExpand) && len(here) > unfolded+1:
		m.name(here[:unfolded])
	case key.Matches(msg, keyEnter, keyExpand) && len(here) > 1:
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
		return Notice{Text: "The chart has few boxes already."}
	case in:
		c.boxes = max(min(boxes, len(c.Picture.Spots))/2, fewestBoxes)
	case boxes >= mostBoxes:
		return Notice{Text: "The chart holds no more. Find an entity with /, or narrow the pattern."}
	default:
		c.boxes = min(2*boxes, mostBoxes)
	}
	c.drawn = nil
	c.outdate()
	return nil
}

func (c *linkChart) hints() []theme.Hint {
	hints := []theme.Hint{hint(keyEnter, "open"), hint(keyExpand, "neighbours")}
	if len(c.Spot().Entities) > 1 {
		hints = []theme.Hint{hint(keyEnter, "unfold"), hint(keyEntity, "list")}
	}
	if c.Picture.Partial {
		hints = append(hints, theme.Hint{Key: "Z", Does: "more"})
	}
	return hints
}
