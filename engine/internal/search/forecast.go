package search

import (
	"time"

	"striate/internal/lang/ast"
	"striate/internal/store/graph"
)

// Forecast says that a search will take long.
type Forecast struct {
	Element ast.ID        // where most of the time goes
	Left    time.Duration // at the rate so far; zero if that cannot be told
}

const (
	firstForecast = 500 * time.Millisecond
	forecastEvery = 250 * time.Millisecond
	longWait      = 3 * time.Second
	// A longer gap between two check-ins is a pause, as between two pages, and not work.
	longestGap = 50 * time.Millisecond
)

// forecaster times one worker's search. Estimates from the plan can be wrong by many powers of ten, so it goes by
// how far the outermost loop has come.
type forecaster struct {
	busy, due time.Duration
	spent     map[ast.ID]time.Duration
	outer     *move
	spans     []graph.Span // of the outer move
}

// enter notes a loop, and reports whether it is the outermost that has several candidates.
func (f *forecaster) enter(m *move, spans []graph.Span) bool {
	if f.outer != nil || m.method == entityScan && m.domain.size <= 1 {
		return false
	}
	f.outer, f.spans = m, spans
	return true
}

func (w *Worker) observe(at ast.ID, elapsed time.Duration) {
	if w.foresee == nil {
		return
	}
	f := &w.forecaster
	if f.spent == nil {
		f.spent, f.due = map[ast.ID]time.Duration{}, firstForecast
	}
	elapsed = min(elapsed, longestGap)
	f.busy, f.spent[at] = f.busy+elapsed, f.spent[at]+elapsed
	if f.busy < f.due {
		return
	}
	f.due = f.busy + forecastEvery
	forecast := Forecast{Element: at}
	for element, spent := range f.spent {
		if spent > f.spent[forecast.Element] {
			forecast.Element = element
		}
	}
	if done := w.shareDone(); done > 0 {
		const century = 100 * 365 * 24 * time.Hour
		forecast.Left = time.Duration(min(float64(f.busy)*(1-done)/done, float64(century)))
		if f.busy+forecast.Left < longWait {
			return
		}
	}
	w.foresee(forecast)
}

// shareDone returns the share of the outer move's candidates that come before the row's.
func (w *Worker) shareDone() float64 {
	m := w.forecaster.outer
	if m == nil {
		return 0
	}
	at, set := w.IDs[m.to], m.domain.set
	if m.method == relScan {
		at, set = w.IDs[m.edges[0].link.Rel], m.edges[0].rels.set
	}
	count := func(lo, hi uint32) int {
		if set == nil {
			return int(hi - lo)
		}
		return set.CountRange(lo, hi)
	}
	done, all := 0, 0
	for _, span := range w.forecaster.spans {
		if span.Has(at) {
			done = all + count(span.Lo, at)
		}
		all += count(span.Lo, span.Hi)
	}
	return float64(done) / float64(max(all, 1))
}
