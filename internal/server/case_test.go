package server_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"striate/internal/cases/sources"
	"striate/internal/load"
	"striate/internal/server"
)

func TestARoomHasACaseUnderTheSameRolesAndLog(t *testing.T) {
	data := filepath.Join(t.TempDir(), "secret-folder", "calls.csv")
	must(t, os.Mkdir(filepath.Dir(data), 0o700))
	must(t, os.WriteFile(data, []byte("from,to\nada,bram\n"), 0o600))
	from := sources.Sources{Paths: []string{data}}
	serve := func(s *testServer) *testServer {
		stamp := from.Stamp()
		source, _, err := from.Open(t.Context())
		must(t, err)
		return s.start(server.Config{Source: source, From: &from, Stamp: stamp})
	}
	ann, rae := newUser(t, "ann", ""), newUser(t, "rae", "read-only")
	s := serve(newServer(t, ann, rae))
	s.putRoom("calls", "(A) -calls-> (B)")
	annSees, raeSees := s.open(ann, standard, "calls"), s.open(rae, standard, "calls")
	annSees.wait("1 match")
	raeSees.wait("1 match")
	annSees.send("/keep the question\rall calls\r\tm\rlate at night\r")
	annSees.wait("wrote a note")
	raeSees.wait("ann: wrote a note")
	raeSees.send("\tm")
	raeSees.wait("late at night", "read-only")

	must(t, os.WriteFile(data, []byte("from,to\ncleo,ada\nada,bram\n"), 0o600))
	got := execute(t, s.dial(rae), "refresh calls", "")
	if got.code != 1 || !strings.Contains(got.stderr, "read-only") {
		t.Errorf("a read-only key's refresh gave %+v", got)
	}
	news := execute(t, s.dial(ann), "refresh calls", "")
	if news.code != 4 {
		t.Errorf("got %+v", news)
	}
	wantText(t, news.stdout, "new   A cleo, B ada")
	raeSees.wait("2 matches")
	annSees.send("\t/fork\rcopy\r")
	annSees.wait("Forked from calls")

	must(t, os.WriteFile(data, []byte("from,to\n\"ada,bram\n"), 0o600))
	failed := execute(t, s.dial(ann), "refresh calls", "")
	wantText(t, failed.stderr, "the server keeps the graph that it had", "calls.csv")
	wantText(t, execute(t, s.dial(rae), "report calls", "").stderr, "calls.csv: it has changed since it was read")

	s.stop()
	must(t, os.WriteFile(data, []byte("from,to\ncleo,ada\nada,bram\n"), 0o600))
	client := serve(s).dial(rae)
	report := execute(t, client, "report copy", "").stdout
	wantText(t, report, "1. all calls", "late at night (ann, ", "1 new, 0 gone")
	wantText(t, execute(t, client, "export calls --format csv", "").stdout, ",notes\n", "open: late at night (ann, ")
	if strings.Contains(report+failed.stderr, "secret-folder") {
		t.Error("a guest was shown a path on the server")
	}
	wantText(t, s.log(), `"kept","room":"calls","detail":"kept the question all calls"`)
	wantText(t, s.log(), `"reloaded"`, "the case report")
}

func TestAGuestSeesOnlyTheNamesOfFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{
		"secret one/calls.csv": "from,to\nada,bram\n", "secret two/calls.csv": "from,to\nbram,cleo\n",
	}
	for path, rows := range files {
		must(t, os.Mkdir(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, []byte(rows), 0o600))
	}
	absolute, err := filepath.Abs("secret two/calls.csv")
	must(t, err)
	paths := []string{"./secret one/calls.csv", absolute}
	g, _, err := load.Open(t.Context(), paths, load.Options{})
	must(t, err)
	must(t, g.Save("calls.striate"))

	for _, from := range []sources.Sources{{Paths: []string{"calls.striate"}}, {Paths: paths}} {
		source, _, err := from.Open(t.Context())
		must(t, err)
		ann := newUser(t, "ann", "")
		s := newServer(t, ann).start(server.Config{Source: source, From: &from, Stamp: from.Stamp()})
		s.putRoom("report", "(A) -calls-> (B)") // a room may have the name of a command on cases
		annSees := s.open(ann, standard, "report")
		annSees.wait("2 matches")
		annSees.send("/keep the question\rall calls\r/notes\rask Cleo")
		eventually(t, "the notes are stored", func() bool { return s.saved("report").Notes == "ask Cleo" })
		client := s.dial(ann)
		check := func() {
			for _, line := range []string{
				"export report --format json", "export report --format graphml", "export report --origins",
				"report report",
			} {
				got := execute(t, client, line, "").stdout
				wantText(t, got, "calls.csv (2)")
				if strings.Contains(got, "secret") {
					t.Errorf("%s showed a path:\n%s", line, got)
				}
			}
		}
		check()
		wantText(t, execute(t, client, "report report", "").stdout, "ask Cleo")
		must(t, os.Chtimes(absolute, time.Time{}, time.Now().Add(time.Hour)))
		execute(t, client, "refresh report", "")
		check()
	}
}
