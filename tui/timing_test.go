package tui

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/terminal"
	"striate/sessions"
)

func TestKeysTypedAheadGiveTheSamePatternAsKeysTypedSlowly(t *testing.T) {
	for _, script := range []string{
		whiteHerds + "‹left›‹left›dragon⏎‹up›‹left›‹delete›⏎‹ctrl+z›‹ctrl+z›‹ctrl+y›gold⏎",
		"maren‹down›⏎‹down›‹down›⏎ ‹down›⏎",
		"horse⏎color⏎‹down›‹down›⏎weight⏎‹esc›‹esc›>500⏎",
		"per⏎horse⏎‹tab›‹pgdown›‹down›‹left›x‹tab›‹right›‹down›p",
		"dragon⏎‹tab›s⏎⏎‹esc›‹esc›‹down›nfreezes⏎",
		"horse⏎show color⏎‹tab›‹right›b‹esc›s‹esc›‹down›‹down›⏎",
		"‹ctrl+o›tall⏎‹ctrl+g›‹down›⏎‹ctrl+p›guild⏎",
	} {
		ahead, slow := driveDemo(t), driveDemo(t)
		ahead.keys(script)
		for _, msg := range terminal.Messages(t, script) {
			slow.send(msg)
			slow.settle()
		}
		outcome := func(d *driver) string { return fmt.Sprint(d.pattern(), " at ", d.app.editor.Cursor) }
		if outcome(ahead) != outcome(slow) || len(ahead.app.editor.State.Done) < 2 {
			t.Errorf("%s\n ahead: %s\nslowly: %s", script, outcome(ahead), outcome(slow))
		}
	}
}

// gated is a session whose matches end only when the test lets them, whether or not they were cancelled.
type gated struct {
	sessionapi.Session
	started chan context.Context
	proceed chan struct{}
}

func (g gated) Match(ctx context.Context, state sessionapi.State) (engine.Answer, error) {
	result, err := g.Session.Match(context.WithoutCancel(ctx), state)
	g.started <- ctx
	<-g.proceed
	return result, err
}

func driveGated(t *testing.T) (*driver, gated) {
	g := gated{startDemo(t, sessions.Limits{}), make(chan context.Context, 8), make(chan struct{})}
	return drive(t, g, theme.Look{}), g
}

func TestEscCancelsAtOnceAndALateResultIsDiscarded(t *testing.T) {
	d, g := driveGated(t)
	d.burst("horse⏎")
	d.sees("Any horse A.")
	run := <-g.started
	d.burst("‹esc›")
	if run.Err() == nil {
		t.Error("the run was not cancelled by the key itself")
	}
	close(g.proceed)
	d.keys("")
	if screen := d.screen(); strings.Contains(screen, "1,223 matches") || !strings.Contains(screen, "Any horse A.") {
		t.Errorf("after Esc:\n%s", screen)
	}
	d.keys("‹ctrl+r›")
	d.sees("1,223 matches")
}

func TestMovesNeverWaitForAMatch(t *testing.T) {
	d, g := driveGated(t)
	defer close(g.proceed)
	d.burst(whiteHerds)
	d.sees(whiteHerdsEnglish)
}

func TestCountsComeBesideMovesAndDeadEndsAreDimmed(t *testing.T) {
	d := driveDemo(t)
	d.keys(whiteHerds + "guild")
	d.settleCounts()
	d.sees("Leaves 0 horses B")
	d.keys("‹down›")
	if screen := d.app.View().Content; !strings.Contains(screen, d.app.theme.Dim.Render("Guild")) {
		t.Errorf("not dimmed: %q", screen)
	}
}

func TestCtrlCEndsTheAppThoughKeysBeforeItWaitForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, g := driveGated(t)
		defer close(g.proceed)
		d.burst("horse⏎‹tab›p‹ctrl+c›")
		d.pass(2 * quitDeadline)
		if !d.sent(tea.QuitMsg{}) {
			t.Errorf("the app is still there:\n%s", d.screen())
		}
	})
}

func TestALateEscDropsNoKeysThatWaitOnlyForTheList(t *testing.T) {
	d, g := driveGated(t)
	defer close(g.proceed)
	d.burst("horse⏎")
	d.sees("Any horse A.")
	for _, msg := range terminal.Messages(t, "white⏎") {
		d.send(msg)
	}
	for !d.app.queue.Paused() { // as over a slow link
		time.Sleep(10 * time.Millisecond)
	}
	d.burst("‹esc›")
	d.sees("Any horse A whose color is white.")
}
