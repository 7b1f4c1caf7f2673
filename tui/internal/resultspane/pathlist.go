package resultspane

import (
	"context"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/answer/network"
	"striate/internal/draw/picture"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

const usualPaths, mostPaths = 500, 8000

// pathList is the view of paths in full, with the steps that they share drawn once.
type pathList struct {
	port
	ofRow   pathReader // of one cell of a table; nil for all the answer's paths
	doubled int        // how often the user has asked for more

	paths  []network.Path
	unread int64
}

type pathReader func(ctx context.Context, limit int64) (paths []network.Path, unread int64, _ error)

// openPaths shows the paths of the selected cell. Its row is read again, for the values of their links.
func (m *Model) openPaths() {
	answer, view, place, link := m.answer, m.grid.View, m.grid.row, m.grid.selectedColumn().Index
	m.showPicture(Paths)
	m.pictures.paths = pathList{ofRow: func(ctx context.Context, limit int64) (paths []network.Path, _ int64, _ error) {
		row, err := wholeRow(ctx, answer, view, place)
		if err != nil {
			return nil, 0, err
		}
		all := row.Links[link]
		for _, steps := range all[:min(int64(len(all)), limit)] {
			start := steps[0].From
			if steps[0].Backward {
				start = steps[0].To
			}
			paths = append(paths, network.Path{Start: start, Steps: steps})
		}
		return paths, int64(len(all) - len(paths)), nil
	}}
}

// showsRowPaths reports whether the view is the paths of one cell, from which esc goes back to the table.
func (m *Model) showsRowPaths() bool { return m.drawnAs == Paths && m.pictures.paths.ofRow != nil }

func (l *pathList) layOut(m *Model, s *explore.State) layout {
	answer, read, paths, unread, limit := m.answer, l.ofRow, l.paths, l.unread, int64(usualPaths<<l.doubled)
	if read == nil {
		read = func(ctx context.Context, limit int64) ([]network.Path, int64, error) {
			return network.ReadPaths(ctx, answer, limit)
		}
	}
	return func(ctx context.Context, o picture.Options) (_ func(), err error) {
		if paths == nil {
			if paths, unread, err = read(ctx, limit); err != nil {
				return nil, err
			}
		}
		drawn := picture.Paths(s.Answer, paths, unread, o)
		return func() {
			l.paths, l.unread = paths, unread
			l.show(drawn, 0)
		}, nil
	}
}

func (l *pathList) press(_ *Model, msg tea.KeyPressMsg) Event {
	switch {
	case key.Matches(msg, keys.Hide, keys.Expand):
		return request.Notice{Text: "These are the answer's own paths. To add or hide, press 5 for the link chart."}
	case !key.Matches(msg, keys.ZoomOut):
		return Unused{}
	case l.unread == 0:
		return request.Notice{Text: "These are all the paths."}
	case usualPaths<<l.doubled >= mostPaths:
		return request.Notice{Text: "No more can be drawn. The links view (3) lists every path."}
	}
	l.doubled, l.paths = l.doubled+1, nil
	l.outdate()
	return nil
}

func (l *pathList) hints() []theme.Hint {
	hints := []theme.Hint{hint(keys.Enter, "open")}
	if l.ofRow != nil {
		hints = append(hints, hint(keys.Back, "rows"), theme.Hint{Key: "6", Does: "all paths"})
	}
	if l.unread > 0 {
		hints = append(hints, theme.Hint{Key: "Z", Does: "more"})
	}
	return hints
}
