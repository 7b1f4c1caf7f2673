package soak

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/testkit/terminal"
	"striate/pattern"
	"striate/sessions"
)

// workTime is the longest that the app or the server works, after its first step, before it is killed.
const workTime = 300 * time.Millisecond

func TestKills(t *testing.T) {
	if *kills == 0 {
		t.Skip("give -kills N to run it")
	}
	victims := []struct {
		name string
		kill func(t *testing.T, random *rand.Rand, times int)
	}{{"app", killApp}, {"server", killServer}, {"import", killImport}}
	for i, victim := range victims {
		t.Run(victim.name, func(t *testing.T) {
			t.Parallel()
			victim.kill(t, rand.New(rand.NewPCG(*seed, uint64(i))), (*kills+len(victims)-1-i)/len(victims))
		})
	}
}

// work sends steps from first on until a random moment. They go ahead of the screen, so one is usually under way.
func work(random *rand.Rand, first int, send func(script string)) (next int) {
	pauses := rand.New(rand.NewPCG(random.Uint64(), 0)) // how many are drawn depends on the clock
	end := time.Now().Add(upTo(random, workTime))
	for next = first; time.Now().Before(end); next++ {
		send(noteKeys(next) + nameKeys(next) + "⏎")
		time.Sleep(min(upTo(pauses, workTime/10), time.Until(end)))
	}
	return next
}

func killApp(t *testing.T, random *rand.Rand, times int) {
	source, finished := builtin.FromGraph(demo.Graph()), 0
	for round := range times {
		t.Run(strconv.Itoa(round), func(t *testing.T) { finished += killAppOnce(t, random, source) })
	}
	t.Logf("%d kills lost none of %d finished moves and as many notes", times, finished)
}

func killAppOnce(t *testing.T, random *rand.Rand, source engine.Source) (finished int) {
	state, path := t.TempDir(), filepath.Join(t.TempDir(), "case.json")
	writePattern(t, path)
	cmd := exec.Command(terminal.Binary(t), path)
	cmd.Env = terminal.Environ(t, "XDG_STATE_HOME="+state)
	app := terminal.Start(t, cmd, 100, 30)
	app.Wait("Horse")
	app.Type(noteKeys(1) + nameKeys(1) + "⏎")
	app.Until("the first step", func(screen string) bool { return stepInTitle(screen) == 1 })
	work(random, 2, func(script string) { app.Type(script + "‹ctrl+s›") })
	app.Kill()
	finished = stepInTitle(app.Screen())

	_, err := pattern.ReadFile(path)
	must(t, err)
	next := sessionapi.Of(sessions.Start(source, filepath.Join(state, "striate"), sessions.Limits{}))
	defer next.Close()
	offered := next.Interrupted()
	if len(offered) != 1 || offered[0].Warning != "" {
		t.Fatalf("the next start offers %+v", offered)
	}
	must(t, next.Load(offered[0]))
	wantSteps(t, next.State().Pattern.Name, next.State().Notes, 1, finished)
	return finished
}

// stepInTitle passes over the rest of the screen, where a name shows while it is typed.
func stepInTitle(screen string) int {
	title, _, _ := strings.Cut(screen, "\n")
	return lastStep(title)
}

func killServer(t *testing.T, random *rand.Rand, times int) {
	const killsPerRoom = 10
	s, next, total := newServer(t, 2), 1, 0
	for round := range times {
		room := fmt.Sprint("room-", round/killsPerRoom)
		if round%killsPerRoom == 0 {
			writePattern(t, s.roomFile(room))
		}
		s.start()
		writer, watcher, first := s.join(0, room), s.join(1, room), next
		writer.send(noteKeys(first) + nameKeys(first) + "⏎")
		watcher.waitFor(first)
		next = work(random, first+1, writer.send)
		s.kill()
		<-watcher.ended
		finished, _ := watcher.newest()
		s.wantSteps(room, first, finished)
		wantTidy(t, s.dir)
		total += finished - first + 1
		writer.hangUp()
		watcher.hangUp()
	}
	s.wantWholeLog()
	t.Logf("%d kills lost none of %d finished moves and as many notes", times, total)
}

// killImport replaces a snapshot of one file by that of another, back and forth.
func killImport(t *testing.T, random *rand.Rand, times int) {
	dir := t.TempDir()
	out := filepath.Join(dir, "graph.striate")
	var sources, sums [2]string
	var whole time.Duration
	for i := range sources {
		sources[i] = writeCalls(t, random)
		start := time.Now()
		must(t, exec.Command(terminal.Binary(t), "import", "--out", out, sources[i]).Run())
		whole, sums[i] = time.Since(start), checksum(t, out)
	}
	held, replaced := 1, 0
	for range times {
		cmd := exec.Command(terminal.Binary(t), "import", "--out", out, sources[1-held])
		must(t, cmd.Start())
		time.Sleep(upTo(random, whole*5/4))
		_ = cmd.Process.Kill()
		succeeded := cmd.Wait() == nil
		switch sum := checksum(t, out); {
		case sum == sums[1-held]:
			held, replaced = 1-held, replaced+1
		case sum != sums[held] || succeeded:
			t.Fatalf("the snapshot is %s after an import of %s over %s", sum, sums[1-held], sums[held])
		}
		wantTidy(t, dir)
	}
	t.Logf("%d kills left the old snapshot %d times and the new one %d times", times, times-replaced, replaced)
}

func writeCalls(t *testing.T, random *rand.Rand) string {
	table := []byte("from,to,seconds\n")
	for range 30_000 {
		table = fmt.Appendf(table, "p%d,p%d,%d\n", random.IntN(5000), random.IntN(5000), random.IntN(900))
	}
	path := filepath.Join(t.TempDir(), "calls.csv")
	must(t, os.WriteFile(path, table, 0o600))
	return path
}

func checksum(t *testing.T, snapshot string) string {
	source, err := engine.Open(t.Context(), snapshot)
	must(t, err)
	defer source.Close()
	sum, err := source.Checksum(t.Context())
	must(t, err)
	return sum
}
