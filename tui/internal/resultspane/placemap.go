package resultspane

import (
	"context"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/draw/picture"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

const (
	// zoomFactor is how many times less a map or a timeline covers each way after zooming in.
	zoomFactor = 3
	// belowMap is the lines that a map leaves for the cursor's line and the caption.
	belowMap = 5
)

// placeMap is the view of the entities by their locations.
type placeMap struct {
	port
	drawn *picture.Map
	areas []picture.Area // that were zoomed in on, in that order
}

func (p *placeMap) layOut(m *Model, s *explore.State) layout {
	options := picture.MapOptions{Height: max(m.height-belowMap, m.height/2, 3), Area: last(p.areas)}
	return func(_ context.Context, o picture.Options) (func(), error) {
		options.Options = o
		drawn := picture.ByPlace(s.Network, options)
		return func() {
			p.drawn = drawn
			p.show(drawn.Picture, 0)
		}, nil
	}
}

func (p *placeMap) press(_ *Model, msg tea.KeyPressMsg) Event {
	const deepest = 14 // from the whole earth to a few metres
	switch {
	case key.Matches(msg, keys.ZoomOut) && len(p.areas) == 0:
		return request.Notice{Text: "The map shows all that has a place."}
	case key.Matches(msg, keys.ZoomOut):
		p.areas = p.areas[:len(p.areas)-1]
	case !key.Matches(msg, keys.ZoomIn):
		return Unused{}
	case len(p.areas) == deepest || len(p.Spot().Entities) == 0:
		return request.Notice{Text: "The map zooms in no further."}
	default:
		p.areas = append(p.areas, p.drawn.Zoom(p.Spot().Rect.Min, zoomFactor))
	}
	p.outdate()
	return nil
}

func (p *placeMap) hints() []theme.Hint {
	return []theme.Hint{hint(keys.Enter, "open"), zoomHint}
}

// last returns the zero value for an empty list.
func last[T any](items []T) (item T) {
	if len(items) > 0 {
		return items[len(items)-1]
	}
	return item
}
