package values

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
)

// shiftedTimeForm is one end of a range: a tag, one of its times, and perhaps a shift such as -1d.
var shiftedTimeForm = lazy.Regexp(`^(\w+)\.([\pL_][\pL\pN_.]*) *([-+].+)?$`)

type shiftedTime struct {
	time
	shift string
}

// readShiftedTime reads "B.date-1d", where the date is B's own or that of the link that leads to B.
func readShiftedTime(p *draft.Place, text string) (shiftedTime, bool) {
	parts := shiftedTimeForm().FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || p.Tagged(parts[1]) == nil {
		return shiftedTime{}, false
	}
	entity := p.Tagged(parts[1])
	named := slices.DeleteFunc(timesNear(p, entity), func(t time) bool { return !strings.EqualFold(t.Expr, parts[2]) })
	if len(named) == 0 {
		return shiftedTime{}, false
	}
	own := slices.IndexFunc(named, func(t time) bool { return t.owner == entity })
	return shiftedTime{named[max(own, 0)], parts[3]}, true
}

// TimeRange reads "B.date-1d..B.date+1d" as a range for a time at the cursor.
func TimeRange(m *menu.Menu, e *ast.Element) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			from, till, _ := strings.Cut(c.Value, "..")
			low, isLow := readShiftedTime(p, from)
			high, isHigh := readShiftedTime(p, till)
			if !isLow || !isHigh || c.Red || (c.Op != "" && c.Op != operator.In && c.Op != operator.Equal) {
				continue
			}
			for i, pair := range pairsOfTimes(timesNear(p, e), []time{low.time}) {
				if own := pair[0]; c.Subject == "" || phrase.Fit(c.Subject, own.Words, own.Synonyms) > phrase.Inside {
					q.Offer(inTimeRange(p, own, low, high), 2*phrase.Exact-i)
				}
			}
		}
	})
}

func inTimeRange(p *draft.Place, own time, low, high shiftedTime) *menu.Candidate {
	words := own.name(p) + " from " + low.name(p) + low.shift + " to " + high.name(p) + high.shift
	return own.meeting(p, words, operator.In, func(d *draft.Draft) string {
		return "[" + d.Read(low.owner, low.Expr) + low.shift + " .. " + d.Read(high.owner, high.Expr) + high.shift + "]"
	})
}
