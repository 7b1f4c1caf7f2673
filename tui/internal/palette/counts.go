package palette

import (
	"context"
	"slices"
	"strings"
	"time"

	"striate/internal/lang/words"
	"striate/internal/term/theme"
)

// uncounted stands for a count that failed or took too long. Nothing is shown for it.
const uncounted = -1

// CountNext starts, after a pause, on the first visible choice that lacks a count, unless one is being counted.
func (m *Model) CountNext(pause time.Duration) {
	p := m.top()
	if m.Searching() || m.Counting() {
		return
	}
	visible := p.visible()
	if p.Remote { // only the choice that the user dwells on
		const dwell = time.Second
		if visible, pause = p.fromMark(), max(pause, dwell); !m.InUse() || len(visible) == 0 {
			return
		}
		visible = visible[:1]
	}
	next := slices.IndexFunc(visible, func(c Choice) bool {
		_, counted := p.remaining[c.identity()]
		return c.Counter != nil && !counted
	})
	if next < 0 {
		return
	}
	c := visible[next]
	m.jobs.StartAfter(&m.counting, pause, func(ctx context.Context) func() {
		left, err := c.Counter.Count(ctx)
		if err != nil {
			left = uncounted
		}
		return func() { p.remaining[c.identity()] = left }
	})
}

// Counting reports whether a count is under way.
func (m *Model) Counting() bool { return m.counting.Running() }

// StopCounting drops the count that is under way.
func (m *Model) StopCounting() { m.counting.Stop() }

// count returns how many matches a choice would leave, if that is known.
func (p *prompt) count(c Choice) (int, bool) {
	left, counted := p.remaining[c.identity()]
	return left, counted && c.Counter != nil && left != uncounted
}

// withCount puts a move's count in place of a detail that is only a figure. Any other detail may be
// what tells two namesakes apart, so the count follows it only if there is room.
func withCount(detail string, left, room int) string {
	if strings.Trim(strings.TrimPrefix(detail, "about "), "×0123456789,") == "" {
		return words.Figure(left)
	}
	if both := detail + "  " + words.Figure(left); theme.Width(both) <= room {
		return both
	}
	return detail
}

// Leaves says what the marked choice would leave, as in "12 horses B". It is empty until that is known.
func (m *Model) Leaves() string {
	c, _ := m.Marked()
	if left, counted := m.top().count(c); counted {
		return words.Figure(left) + " " + c.Counter.Counted(left)
	}
	return ""
}
