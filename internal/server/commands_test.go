package server_test

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"striate/internal/lang/ast"
	"striate/internal/server"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/sessions"
)

func TestCommandsWithoutATerminal(t *testing.T) {
	ann, rae := newUser(t, "Ann Lee", ""), newUser(t, "rae", "read-only")
	s := newServer(t, ann, rae).start(server.Config{})
	s.putRoom("horses", "(A:Horse)")
	s.putRoom("quiet", "(A:Person)")
	s.open(ann, standard, "horses").wait("Horse")
	client := s.dial(rae)
	horses := demoGraph().Entities(demoGraph().Schema.EntityNamed("Horse").Number).Len()

	list := strings.Split(execute(t, client, "list", "").stdout, "\n")
	wantText(t, list[0], "horses", "Ann Lee")
	wantText(t, list[1], "quiet")

	stored := execute(t, client, "pattern horses", "").stdout
	file, err := pattern.Decode([]byte(stored))
	must(t, err)
	wantText(t, notation.Format(ast.Of(file.Pattern)), "A:Horse")

	export := execute(t, client, "export horses --format csv", "")
	if lines := strings.Count(export.stdout, "\n"); export.code != 0 || lines != 1+horses {
		t.Errorf("exit %d with %d lines, want a header and %d horses: %s", export.code, lines, horses, export.stderr)
	}
	if got := execute(t, client, "run --count", stored); got != (outcome{0, strconv.Itoa(horses) + "\n", ""}) {
		t.Errorf("got %+v, want %d", got, horses)
	}
	wantText(t, execute(t, client, "run --format chart --ascii", stored).stdout, "more horses]", " folded)")
	wantText(t, s.log(), `"action":"exported","room":"horses","detail":"export horses --format csv"`)
	wantText(t, s.log(), `"action":"ran","detail":"run --count"`)

	const heavy = `{"elements": [{"elNum": 0, "type": "Start", "next": 1},
		{"elNum": 1, "type": "Typed", "eTag": "A", "eType": "Horse", "next": 2},
		{"elNum": 2, "type": "EExpr", "EAtag": 1, "expr": "weight", "con": {"op": ">", "expr": "0"}}], "striate": {
		"version": 1, "parameters": [{"elNum": 2, "name": "kg", "type": "int", "in": "con", "index": 0, "of": 1}]}}`
	if got := execute(t, client, "run --count --param kg=9000", heavy); got != (outcome{0, "0\n", ""}) {
		t.Errorf("with a parameter, got %+v", got)
	}

	for _, c := range []struct {
		line, stdin string
		code        int
		says        string
	}{
		{"run", patternJSON("(A:Unicorn)"), 1, "element 1"},
		{"run --param kg=heavy", heavy, 1, "not a whole number"},
		{"export horses --param kg=1", "", 1, "the pattern has none"},
		{"run", "", 2, "stdin"},
		{"export nowhere", "", 1, "there is no room nowhere"},
		{"export horses --format pdf", "", 2, "choose one of"},
		{"pattern", "", 2, "ROOM is missing"},
		{"horses", "", 2, "ssh -t"},
	} {
		got := execute(t, client, c.line, c.stdin)
		if got.code != c.code || got.stdout != "" || !strings.Contains(got.stderr, c.says) {
			t.Errorf("%s: got %+v", c.line, got)
		}
	}
	wantText(t, execute(t, client, "help", "").stdout, "ssh HOST export ROOM")
}

func TestHeavyRunStopsAtTheServersLimit(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Runs: sessions.Limits{Runs: 1, Time: 200 * time.Millisecond}})
	client := s.dial(ann)
	got := execute(t, client, "run --count --answer all --timeout 0", patternJSON("(A) path(≤ 40) (B)"))
	if got.code != 3 || got.stdout != "" {
		t.Errorf("got %+v", got)
	}
	light := patternJSON("(A:Horse)")
	eventually(t, "it gets a turn", func() bool { return execute(t, client, "run --count", light).code == 0 })
}
