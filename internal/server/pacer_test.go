package server

import (
	"runtime"
	"strconv"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
)

// counter shows how many messages it has had.
type counter struct{ messages int }

func (c *counter) Init() tea.Cmd  { return nil }
func (c *counter) View() tea.View { return tea.NewView(strconv.Itoa(c.messages)) }

func (c *counter) Update(tea.Msg) (tea.Model, tea.Cmd) {
	c.messages++
	return c, nil
}

func TestCrowdedScreenDrawsAtOnceThenOncePerGapUnlessTyping(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		shown := ""
		p := &pacer{model: &counter{}, screens: new(atomic.Int32), show: func(view string) { shown = view }}
		p.screens.Store(int32(100 * runtime.GOMAXPROCS(0)))
		// burst sends messages all at once, and returns the view then and the wait until it showed them all.
		burst := func(messages ...tea.Msg) (string, time.Duration) {
			var pending []tea.Cmd
			for _, msg := range messages {
				if _, cmd := p.Update(msg); cmd != nil {
					pending = append(pending, cmd)
				}
			}
			first, start := shown, time.Now()
			if len(pending) != 1 {
				t.Fatalf("%d frames are pending", len(pending))
			}
			p.Update(pending[0]())
			if shown != p.model.View().Content {
				t.Errorf("the screen stays at %s", shown)
			}
			return first, time.Since(start)
		}
		if first, wait := burst("edit", "match", "page"); first != "1" || wait != 100*frameCost {
			t.Errorf("a watcher saw %s, and the rest after %v", first, wait)
		}
		if _, wait := burst(tea.KeyPressMsg{}, "match"); wait != shortestFrame {
			t.Errorf("a typist waited %v", wait)
		}
	})
}
