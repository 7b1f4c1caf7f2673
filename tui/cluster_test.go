package tui

import (
	"context"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/harbour"
	"striate/pattern"
	"striate/sessions"
)

// stalled is a remote source that finds no name and matches nothing until its caller gives up.
type stalled struct {
	engine.Source
	catalog engine.Catalog
}

func (s *stalled) Catalog() *engine.Catalog { return &s.catalog }

func (s *stalled) wait(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func (s *stalled) Names(ctx context.Context, _ string, _ []int, _ int) ([]engine.Found, error) {
	return nil, s.wait(ctx)
}

func (s *stalled) Values(ctx context.Context, _ engine.Property, _ string, _ int) ([]engine.Frequency, error) {
	return nil, s.wait(ctx)
}

func (s *stalled) Match(ctx context.Context, _ pattern.Checked, _ engine.Options) (engine.Answer, error) {
	return nil, s.wait(ctx)
}

func TestBuildingGoesOnWhileARemoteSourceIsSilent(t *testing.T) {
	local := builtin.FromGraph(harbour.Graph())
	source := &stalled{Source: local, catalog: *local.Catalog()}
	source.catalog.Remote = true
	d := drive(t, sessionapi.Of(sessions.Start(source, t.TempDir(), sessions.Limits{})), theme.Look{})
	d.send(tea.WindowSizeMsg{Width: 80, Height: 24})

	d.burst("firm⏎ship⏎cargo>1000⏎")
	d.until("the keys taken", d.app.queue.Empty)
	built := d.pattern()
	if !strings.Contains(built, "> 1000") {
		t.Fatalf("the pattern is %s", built)
	}

	// What a text stands for depends on the data, so Enter waits for it, until Esc.
	d.burst("name = astra⏎")
	d.pass(300 * time.Millisecond) // or Esc would count as typed ahead
	if d.app.queue.Empty() {
		t.Fatalf("Enter did not wait, and gave %s", d.pattern())
	}
	d.burst("‹esc›")
	if !d.app.queue.Empty() || d.app.run.Matching() || d.pattern() != built {
		t.Errorf("after Esc the pattern is %s\n%s", d.pattern(), d.screen())
	}
}

func TestAnAnswerIsSavedAsASnapshot(t *testing.T) {
	t.Chdir(t.TempDir())
	d := drive(t, sessionapi.Of(sessions.Start(builtin.FromGraph(harbour.Graph()), t.TempDir(), sessions.Limits{})),
		theme.Look{})
	d.send(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.keys("firm⏎ship⏎/snapshot⏎⏎piece⏎")
	d.sees("4 links to piece.striate", "Open it now?")
	piece, err := engine.Open(t.Context(), "piece.striate")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = piece.Close() }()
	if links := piece.Catalog().Links; len(links) != 1 || links[0].Count != 4 {
		t.Errorf("the piece has the links %v", links)
	}
}
