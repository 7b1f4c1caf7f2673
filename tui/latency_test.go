package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"striate/internal/demo"
)

// BenchmarkKeyToFrame times the real binary from a key's byte to its echo on an emulated screen, while a match runs.
// STRIATE_BENCH_GRAPH and STRIATE_BENCH_PATTERN name a graph and a pattern that takes long on it; without them it
// makes a large demo graph.
func BenchmarkKeyToFrame(b *testing.B) {
	d := newWorkspace(b)
	graph, slow := os.Getenv("STRIATE_BENCH_GRAPH"), os.Getenv("STRIATE_BENCH_PATTERN")
	if graph == "" {
		graph, slow = filepath.Join(d.folder, "large.striate"), "endless.json"
		d.writePattern(slow, endless)
		if err := demo.Generate(60).Save(graph); err != nil {
			b.Fatal(err)
		}
	}
	w := d.launch(120, 40, "--graph", graph, slow)
	w.Wait("tried")
	const text = "amountabove500marenholl"
	var times []time.Duration
	for typed := 0; b.Loop(); typed = (typed + 1) % len(text) {
		if typed == 0 {
			w.do("‹ctrl+u›", "type to search")
		}
		if !strings.Contains(w.Screen(), "tried") {
			b.Fatalf("the match has ended, so nothing is being measured:\n%s", w.Screen())
		}
		// A fast typist's pace, and not a multiple of the frame time.
		<-time.After(40*time.Millisecond + time.Duration(len(times)*613%8000)*time.Microsecond)
		began := time.Now()
		w.do(text[typed:typed+1], "│ > "+text[:typed+1]+" ")
		times = append(times, time.Since(began))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	for unit, share := range map[string]int{"p50-ms": 50, "p99-ms": 99} {
		b.ReportMetric(times[len(times)*share/100].Seconds()*1000, unit)
	}
}

// BenchmarkFrame is the event loop's own cost for one key: an update and a view.
func BenchmarkFrame(b *testing.B) {
	d := driveDemo(b)
	d.keys(whiteHerds + "‹tab›")
	for b.Loop() {
		d.burst("‹up›")
		d.app.View()
	}
}
