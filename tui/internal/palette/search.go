package palette

import (
	"context"
	"time"

	"striate/internal/term/theme"
)

const (
	// typingPause lets a key's echo be drawn, and a burst of keys pass, before the graph's data is searched.
	typingPause = 2 * time.Second / theme.FrameRate
	// patience is how long the last list stays up, to spare a flicker, before a partial one replaces it.
	patience = 60 * time.Millisecond
)

// search lists the choices for the text, first from the schema and then, if need be, from the data.
func (m *Model) search() {
	p, text := m.top(), m.Text()
	p.Complete, p.selected, p.top = false, 0, 0
	m.counting.Stop()
	m.waiting.Stop()
	search := p.Search
	m.jobs.Start(&m.searching, func(context.Context) func() {
		first := search(text)
		return func() {
			if first.Complete {
				p.show(first, text)
				return
			}
			showFirst := func() { p.show(Listing{Choices: first.Choices}, text) }
			if text == "" {
				showFirst()
			} else if !p.sentence { // only the search of the data reads sentences
				m.jobs.After(&m.waiting, patience, showFirst)
			}
			m.searchData(p, text)
		}
	})
}

func (m *Model) searchData(p *prompt, text string) {
	searchAll := p.SearchAll
	m.jobs.StartAfter(&m.searching, typingPause, func(ctx context.Context) func() {
		m.reading.Lock()
		defer m.reading.Unlock()
		if ctx.Err() != nil {
			return nil
		}
		all := searchAll(ctx, text)
		all.Complete = true
		return func() {
			m.waiting.Stop()
			p.show(all, text)
		}
	})
}
