package resultspane

import (
	"context"

	"striate/engine"
	"striate/tui/internal/request"
)

// neighbours is an entity's links of one kind. There is no cap on them, so only those near the screen are held.
type neighbours struct {
	engine.Degree
	unfolded bool
	first    int // the place of held[0]
	held     []engine.Link
}

func (n *neighbours) lines() int {
	if n.unfolded {
		return 1 + int(n.Count)
	}
	return 1
}

// at returns nil for a link that is not read yet.
func (n *neighbours) at(member int) *engine.Link {
	if member < n.first || member >= n.first+len(n.held) {
		return nil
	}
	return &n.held[member-n.first]
}

// readNeighbours reads the links around the first line of the profile on screen that lacks its own.
func (m *Model) readNeighbours() {
	p, shown := m.overlay.(*profile)
	if !shown || m.detailing.Running() {
		return
	}
	for line := p.top; line < min(max(p.top+m.height, p.cursor+1), p.length()); line++ {
		if group, member := p.locate(line); group != nil && member >= 0 && group.at(member) == nil {
			m.readLinks(p.entity.Ref, group, max(member-m.height-blockRows/2, 0), 2*m.height+blockRows)
			return
		}
	}
}

func (m *Model) readLinks(of engine.Ref, group *neighbours, first, n int) {
	source, kind := m.answer.Source(), group.Degree
	start(m, &m.detailing, func(ctx context.Context, _ engine.Options) ([]engine.Link, error) {
		return source.Neighbours(ctx, of, kind, int64(first), n)
	}, func(links []engine.Link, err error) {
		group.first, group.held = first, links
		// So that a source which fails, or has fewer than it said, is not asked again and again.
		m.halted = len(links) < min(n, int(kind.Count)-first)
		if err != nil {
			m.event = request.Failure(err)
		}
	})
}
