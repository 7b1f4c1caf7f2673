package render

import (
	"encoding/json"
	"flag"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/demo"
	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

var (
	update      = flag.Bool("update", false, "rewrite the expected pictures and sentences")
	randomCases = flag.Int("cases", 100, "how many random patterns to draw")
)

func checked(text string) *check.Report { return check.Check(notation.Must(text), demo.Graph().Schema) }

func painted(d *drawn, view renderapi.View) string { return strings.Join(d.Paint(view), "\n") }

func expectFile(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want := strings.ReplaceAll(string(must.Get(os.ReadFile(path))), "\r\n", "\n"); got != want {
		t.Errorf("%s differs; it is now:\n%s", path, got)
	}
}

// goldenPatterns returns the first line of each file of expected pictures, by its path.
func goldenPatterns(t *testing.T) map[string]string {
	t.Helper()
	files, _ := filepath.Glob("testdata/diagrams/*.txt")
	if len(files) == 0 {
		t.Fatal("no expected pictures")
	}
	patterns := map[string]string{}
	for _, file := range files {
		first, _, _ := strings.Cut(string(must.Get(os.ReadFile(file))), "\n")
		patterns[file] = strings.TrimSpace(first)
	}
	return patterns
}

func TestPicturesOfEveryNotation(t *testing.T) {
	for file, text := range goldenPatterns(t) {
		t.Run(filepath.Base(file), func(t *testing.T) {
			report := checked(text)
			if faulty := strings.Contains(file, "faulty"); report.Valid() == faulty {
				t.Fatalf("faulty is %t, but the checker says: %v", faulty, report.Err())
			}
			parts := []string{text}
			for _, mode := range []string{"boxes", "compact", "ascii"} {
				parts = append(parts, painted(inspect(t, report, modes[mode]), renderapi.View{}))
			}
			expectFile(t, file, strings.Join(append(parts, English(sealed(report))), "\n\n")+"\n")
		})
	}
}

func TestAnyMangledPatternDrawsCleanly(t *testing.T) {
	var seeds []string
	for _, text := range goldenPatterns(t) {
		seeds = append(seeds, text)
	}
	slices.Sort(seeds)
	testkit.Property(t, func(t *rapid.T) {
		p := notation.Must(rapid.SampledFrom(seeds).Draw(t, "pattern"))
		for range rapid.IntRange(1, 4).Draw(t, "faults") {
			mangle(t, p)
		}
		report := check.Check(p, demo.Graph().Schema)
		for _, options := range modes {
			inspect(t, report, options)
		}
		if English(sealed(report)) == "" {
			t.Errorf("no English")
		}
	})
}

func TestRandomValidPatternsDrawCleanlyAndRead(t *testing.T) {
	for seed := range uint64(*randomCases) {
		report := check.Check(random.New(seed).Pattern, village.Schema)
		for _, options := range []Options{{}, {Compact: true}} {
			inspect(t, report, options)
		}
		expectGrammar(t, report)
	}
}

func mangle(t *rapid.T, p *ast.Pattern) {
	i := rapid.IntRange(0, len(p.Elements)-1).Draw(t, "element")
	e, other := &p.Elements[i], ast.ID(rapid.IntRange(0, len(p.Elements)).Draw(t, "other"))
	switch rapid.IntRange(0, 7).Draw(t, "fault") {
	case 0:
		e.Next = []ast.ID{other}
	case 1:
		e.Next = append(e.Next, other)
	case 2:
		e.Chained = append(e.Chained, other)
	case 3:
		e.Next, e.Chained = nil, nil
	case 4:
		e.Kind = rapid.SampledFrom(ast.Kinds).Draw(t, "kind")
	case 5:
		e.Wrapper = rapid.SampledFrom(ast.Wrappers).Draw(t, "wrapper")
	case 6:
		e.ID = other
	default:
		if len(p.Elements) > 1 {
			p.Elements = slices.Delete(p.Elements, i, i+1)
		}
	}
}

func TestSimplePatternsFitASmallPane(t *testing.T) {
	for _, text := range []string{
		"(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}",
		"(A:Person) all({1: name.first = 'Maren'} | -owns-> (B:Dragon) -freezes-> (C:Dragon) | X -owns-> (D:Horse))",
		"(A:Dragon) -freezes->[{1: tf.duration > minutes(10)}] (B:Dragon) <-owns- (C:Person) -member-> (D:Guild)",
	} {
		if size := draw(sealed(checked(text)), Options{Counts: map[string]int{"A": 12345}}).Size(); size.X > 76 ||
			size.Y > 9 {
			t.Errorf("%s takes %v", text, size)
		}
	}
}

func TestCountsAndOneMatchAreDrawnIn(t *testing.T) {
	report := checked("(A:Person) all(-owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white} | " +
		"X -owns-> (C:Dragon))")
	options := Options{
		Counts: map[string]int{"A": 3, "B": 1222, "C": 0},
		Names:  map[string]string{"A": "Maren Holloway", "B": "Clover"}, Values: map[int]string{1: "white", 2: "9"},
	}
	boxes := painted(inspect(t, report, options), renderapi.View{})
	options.Compact = true
	expectFile(t, "testdata/match.txt", boxes+"\n\n"+painted(inspect(t, report, options), renderapi.View{})+"\n")
}

func TestALongListIsWrappedAndVisiblyCut(t *testing.T) {
	names, _ := json.Marshal(slices.Repeat([]string{"Quicksilver"}, 500))
	report := checked("(A:Horse) {1: name ∈ {" + strings.Trim(strings.ReplaceAll(string(names), ",", ", "), "[]") +
		"}}")
	for _, options := range []Options{{}, {Compact: true}} {
		d := inspect(t, report, options)
		if text := painted(d, renderapi.View{}); d.Size().X > 100 || d.Size().Y > 8 || !strings.Contains(text, "…") {
			t.Errorf("it takes %v:\n%s", d.Size(), text)
		}
	}
}

func TestArrowsFollowTheLines(t *testing.T) {
	report := checked("(A:Person) all(-owns->[A1{1} per left of right ≥ 5] (B:Horse) | -member-> (C:Guild))")
	// 1 A, 2 all, 3 owns, 4 the count, 5 B, 6 member of, 7 C
	d := draw(sealed(report), Options{})
	for _, step := range []struct {
		from  ast.ID
		arrow image.Point
		to    ast.ID
	}{
		{0, right, 1}, {0, left, 0}, {1, right, 2}, {2, right, 3}, {3, right, 5}, {5, right, 5}, {3, down, 4},
		{4, up, 3},
		{4, down, 6}, {6, up, 3}, {6, left, 2}, {7, left, 6}, {7, down, 7}, {1, up, 1}, {99, left, 99},
	} {
		if got := d.Neighbour(step.from, step.arrow); got != step.to {
			t.Errorf("arrow %d from %d leads to %d, want %d", step.arrow, step.from, got, step.to)
		}
	}
}

func BenchmarkDrawAndPaint(b *testing.B) {
	report := checked("(A:Person) all(" + strings.Repeat("-owns->[{1: df.since > 1010-01-01}] (B:Horse) | ", 9) +
		"{2: height > 170})")
	for b.Loop() {
		draw(sealed(report), Options{}).Paint(renderapi.View{Theme: scene.DarkTheme, Window: image.Rect(0, 0, 120, 30)})
	}
}

func TestArrowsLeadOnFromACombinerThatNothingLeadsInto(t *testing.T) {
	p := notation.Must("(A:Guild) -owns-> (B:Horse)")
	p.Elements[0].Kind = ast.Comb
	inspect(t, check.Check(p, demo.Graph().Schema), Options{})
}
