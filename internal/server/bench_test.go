package server_test

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"

	"striate/internal/server"
	"striate/sessions"
)

// recording is a client's output with the times of its arrival. It is played to an emulator afterwards,
// so that emulating a hundred terminals does not compete with the server.
type recording struct {
	mu     sync.Mutex
	chunks []chunk
	latest atomic.Int64
}

type chunk struct {
	at   time.Time
	data []byte
}

func (r *recording) Write(data []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.chunks = append(r.chunks, chunk{time.Now(), bytes.Clone(data)})
	r.latest.Store(time.Now().UnixNano())
	return len(data), nil
}

type keyPress struct {
	at    time.Time
	shows string
}

func (r *recording) delays(b *testing.B, edits []keyPress) []time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	emulator := vt.NewEmulator(standard.width, standard.height)
	defer emulator.InputPipe().(io.Closer).Close()
	go func() { _, _ = io.Copy(io.Discard, emulator) }()
	var delays []time.Duration
	for _, c := range r.chunks {
		_, _ = emulator.Write(c.data)
		n := len(delays)
		if n < len(edits) && c.at.After(edits[n].at) && strings.Contains(emulator.String(), edits[n].shows) {
			delays = append(delays, c.at.Sub(edits[n].at))
		}
	}
	if len(delays) != len(edits) {
		b.Fatalf("a client saw %d of %d edits", len(delays), len(edits))
	}
	return delays
}

func memoryInUse() float64 {
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.Sys-stats.HeapReleased) / 1e6
}

// BenchmarkHundredClients times a key that edits a room's pattern until the edit is on each other screen.
// The clients run in the server's process, so both figures include their share.
func BenchmarkHundredClients(b *testing.B) {
	const clients = 100
	users := make([]user, clients)
	for i := range users {
		users[i] = newUser(b, fmt.Sprint("user", i), "")
	}
	s := newServer(b, users...).start(server.Config{Runs: sessions.Limits{Runs: 8, Time: time.Minute}})
	editor := s.open(users[0], standard, "case")
	editor.send("person⏎horse⏎white⏎")
	editor.wait("= white", "page 1/")
	s.joinAndStall(users[1], "case")
	before := memoryInUse()

	var watchers []*recording
	settle := func(since time.Time) {
		eventually(b, "every screen has changed and is still again", func() bool {
			return !slices.ContainsFunc(watchers, func(r *recording) bool {
				latest := time.Unix(0, r.latest.Load())
				return latest.Before(since) || time.Since(latest) < time.Second
			})
		})
	}
	start := time.Now()
	for _, u := range users[2:] {
		r := &recording{}
		_, _, output := openTerminal(b, s.dial(u), standard, "case", io.Discard)
		go func() { _, _ = io.Copy(r, output) }()
		watchers = append(watchers, r)
	}
	settle(start)

	var edits []keyPress
	for b.Loop() {
		key, shows := ctrlZ, "\n user0: undo" // not after "before that"
		if len(edits)%2 == 1 {
			key, shows = ctrlY, "\n user0: redo"
		}
		edits = append(edits, keyPress{time.Now(), shows})
		editor.send(key)
		settle(edits[len(edits)-1].at)
	}
	b.ReportMetric((memoryInUse()-before)/float64(len(watchers)), "MB/client")
	var delays []time.Duration
	for _, r := range watchers {
		delays = append(delays, r.delays(b, edits)...)
	}
	slices.Sort(delays)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(delays[len(delays)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(delays[len(delays)*99/100].Seconds()*1000, "p99-ms")
}
