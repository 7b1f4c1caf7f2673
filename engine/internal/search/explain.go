package search

import (
	"fmt"
	"strings"
	"time"

	"striate/engine/internal/plan"
)

// entry is one search that has been run.
type entry struct {
	title   string
	step    *step
	tried   map[*move]int64
	rows    int64
	elapsed time.Duration
}

// mostEntries bounds the log of a result that is paged for a long time.
const mostEntries = 500

func (j *Job) record(title string, wanted plan.Vars, s *step, workers []*Worker, rows int64, started time.Time) {
	e := entry{strings.TrimSpace(title + " " + j.names(wanted)), s, map[*move]int64{}, rows, time.Since(started)}
	for _, w := range workers {
		for m, tried := range w.tried {
			e.tried[m] += *tried
		}
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if len(j.log) < mostEntries {
		j.log = append(j.log, e)
	}
}

func (j *Job) recordAggregate(a *plan.Aggregate, s *step, workers []*Worker, started time.Time) {
	title := fmt.Sprintf("aggregate element %d", a.Element)
	if len(a.Key) > 0 {
		title += " by"
	}
	j.record(title, plan.UsedBy(a.Key...), s, workers, int64(j.tables[a].size()), started)
}

func (r *Run) names(vars plan.Vars) string {
	var names []string
	for _, v := range vars {
		if name := r.plan.Vars[v].Name; name != "" {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// Explain describes each search so far: its rows and time, and the candidates that each of its moves tried.
func (r *Run) Explain() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	var text strings.Builder
	for i, e := range r.log {
		fmt.Fprintf(&text, "%d. %s: %d rows in %s\n", i+1, e.title, e.rows, e.elapsed.Round(time.Microsecond))
		r.explainStep(&text, e.step, e.tried, "   ", "")
	}
	return text.String()
}

func (r *Run) explainStep(text *strings.Builder, s *step, tried map[*move]int64, indent, role string) {
	if s.difference != nil {
		r.explainStep(text, s.difference.all, tried, indent, role)
		fmt.Fprintf(text, "%sless:\n", indent)
		r.explainStep(text, s.difference.excluded, tried, indent+"  ", "")
		return
	}
	for _, m := range s.moves {
		if m.method != noLoop {
			fmt.Fprintf(text, "%s%s%s (element %d)", indent, role, r.describe(m), m.item.factor.Origin())
			if m.rangeJoin != nil {
				fmt.Fprintf(text, ", sorted for element %d", m.rangeJoin.item.factor.Origin())
			}
			if n, ran := tried[m]; ran {
				fmt.Fprintf(text, ": %d tried", n)
			}
			text.WriteByte('\n')
			indent, role = indent+"  ", ""
		}
		if m.inner != nil {
			r.explainStep(text, m.inner, tried, indent, "")
		}
		for _, test := range m.tests {
			fmt.Fprintf(text, "%stest %s (element %d)\n", indent, r.names(test.uses), test.factor.Origin())
		}
		for _, check := range m.checks {
			r.explainStep(text, check, tried, indent, "need one: ")
		}
		if m.dedupe != nil {
			fmt.Fprintf(text, "%sdistinct %s\n", indent, r.names(m.dedupe))
		}
	}
	for _, part := range s.parts {
		r.explainStep(text, part, tried, indent, "")
	}
}

func (r *Run) describe(m *move) string {
	var from plan.Vars
	for _, e := range m.edges {
		from = from.With(e.near)
	}
	found := r.names(m.binds)
	switch m.method {
	case entityScan:
		return fmt.Sprintf("scan %s, %d of %d", found, m.domain.size, m.domain.whole)
	case relScan:
		return fmt.Sprintf("scan %s, %d of %d relationships", found, m.edges[0].rels.size, m.edges[0].rels.whole)
	case expansion:
		return fmt.Sprintf("expand %s to %s", r.names(from), found)
	case intersection:
		return fmt.Sprintf("intersect the neighbours of %s for %s", r.names(from), found)
	case relLookup:
		return "join " + r.names(from)
	case pathSearch:
		return "find paths between " + r.names(m.item.uses)
	case unnest:
		return "fan out " + found
	case coalesce:
		return "merge " + found
	case optionalTest:
		return "decide an optional part"
	default:
		return "optionally " + found
	}
}
