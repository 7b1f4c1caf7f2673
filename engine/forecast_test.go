package engine_test

import (
	"context"
	"regexp"
	"strings"
	"testing"
	"time"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/testkit/notation"
	"striate/pattern"
)

// warningOf matches a pattern until it is warned.
func warningOf(t *testing.T, source engine.Source, p pattern.Pattern) string {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	progress, ended := new(engineapi.Progress), make(chan error)
	go func() {
		_, err := source.Match(progress.Watch(ctx), engine.Check(ctx, source, p), engine.Options{})
		ended <- err
	}()
	for progress.Slow.Load() == nil {
		select {
		case err := <-ended:
			t.Fatalf("it ended with no warning: %v", err)
		case <-time.After(20 * time.Millisecond):
		}
	}
	cancel()
	<-ended
	return *progress.Slow.Load()
}

func TestAPatternThatExplodesNamesTheElementAndMovesThatExist(t *testing.T) {
	source := builtin.FromGraph(demo.Generate(1))
	p := pattern.Pattern(ast.Seal(notation.Must("(A:Person) path(≤ 12)[A2{1} per left > 5] (~B:Person)")))
	warning := warningOf(t, source, p)
	if !strings.Contains(warning, "Most of the work is the path from A to B.") {
		t.Fatal(warning)
	}
	const person, path = 1, 2
	moves := regexp.MustCompile(`"(.*?)"`).FindAllStringSubmatch(warning, -1)
	for i, at := range []pattern.ID{path, path, person} {
		listing, err := builderapi.Of(builder.New(source)).At(p, at).SearchAll(t.Context(), moves[i][1])
		if err != nil || len(listing.Offers) == 0 {
			t.Errorf("%s is no move at element %d: %s %v", moves[i][0], at, listing.Note, err)
		}
	}
}
