package palette

import (
	"context"
	"slices"
	"time"

	"striate/internal/term/theme"
)

const (
	// typingPause lets a key's echo be drawn, and a burst of keys pass, before the graph's data is searched.
	typingPause = 2 * time.Second / theme.FrameRate
	// remotePause is as long as a typist takes between words.
	remotePause = 300 * time.Millisecond
	// patience is how long the last list stays up, to spare a flicker, before a partial one replaces it.
	patience = 60 * time.Millisecond
)

// search lists the choices for the text, first from the schema and then, if need be, from the data.
func (m *Model) search() {
	p, text := m.top(), m.Text()
	p.Complete, p.listedNow, p.stepped, p.selected, p.top = false, false, false, 0, 0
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
			showFirst := func() { p.show(Listing{Choices: first.Choices, Plain: first.Plain}, text) }
			if text == "" || p.Remote && first.Plain {
				showFirst()
			} else if !p.sentence { // only the search of the data reads sentences
				m.jobs.After(&m.waiting, patience, showFirst)
			}
			m.searchData(p, text)
		}
	})
}

func (m *Model) searchData(p *prompt, text string) {
	searchAll, pause := p.SearchAll, typingPause
	if p.Remote && text != "" {
		pause = remotePause
	}
	m.jobs.StartAfter(&m.searching, pause, func(ctx context.Context) func() {
		m.reading.Lock()
		defer m.reading.Unlock()
		if ctx.Err() != nil {
			return nil
		}
		all := searchAll(ctx, text)
		all.Complete = true
		return func() {
			m.waiting.Stop()
			marked := p.fromMark()
			p.show(all, text)
			if p.stepped && len(marked) > 0 {
				p.keepMark(marked[0])
			}
		}
	})
}

// keepMark leaves the mark on what the user moved it to in a partial list, since Enter may be on its way.
func (p *prompt) keepMark(marked Choice) {
	p.selected = slices.IndexFunc(p.Choices, func(c Choice) bool { return c.Words == marked.Words })
}
