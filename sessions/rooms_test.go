package sessions_test

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/internal/testkit/notation"
	"striate/sessions/internal/editor"
)

func twoColleagues(t *testing.T) (rooms sessionapi.Rooms, ann, bob sessionapi.Session) {
	rooms = openRooms(t, t.TempDir())
	return rooms, join(t, rooms, "case", "ann"), join(t, rooms, "case", "bob")
}

func TestEditIsOnDiskWhenAColleagueSeesIt(t *testing.T) {
	rooms, ann, bob := twoColleagues(t)
	done := make(chan error)
	go func() { done <- ann.Edit(extend(ann, "A")) }()
	for bob.State().Blank() {
		<-bob.Changed()
	}
	file, err := rooms.Read("case")
	must(t, errors.Join(err, <-done))
	wantTags(t, ast.Of(file.Pattern), "A")
	if latest := bob.State().Latest; latest.Author != "ann" || latest.Label != "add A" {
		t.Errorf("got %+v", latest)
	}
}

func TestStaleMoves(t *testing.T) {
	hide := func(s sessionapi.Session, id ast.ID) sessionapi.Edit {
		return editOf(s, "hide", func(p *ast.Pattern) { p.Element(id).Latent = true }, id)
	}
	replaceB := func(ann sessionapi.Session) error {
		return errors.Join(ann.Edit(shorten(ann)), ann.Edit(extend(ann, "B")))
	}
	for name, c := range map[string]struct {
		chosen    func(bob sessionapi.Session) sessionapi.Edit
		meanwhile func(ann sessionapi.Session) error
		refusal   string
	}{
		"an unrelated edit does not matter": {
			func(bob sessionapi.Session) sessionapi.Edit { return hide(bob, 3) },
			func(ann sessionapi.Session) error { return ann.Edit(extend(ann, "C")) }, "",
		},
		"its element has gone": {
			func(bob sessionapi.Session) sessionapi.Edit { return hide(bob, 3) },
			func(ann sessionapi.Session) error { return ann.Edit(shorten(ann)) },
			"element 3 changed after you chose this move (ann: delete)",
		},
		"a lookalike has its element's number": {
			func(bob sessionapi.Session) sessionapi.Edit { return hide(bob, 3) },
			replaceB, "element 3 changed",
		},
		"a tag that it names is another entity's": {
			func(bob sessionapi.Session) sessionapi.Edit {
				differ := func(p *ast.Pattern) { p.Nonidentical = []ast.TagPair{{A: "A", B: "B"}} }
				return editOf(bob, "A ≠ B", differ, 1)
			},
			replaceB, "B came to mean something else",
		},
		"it would delete what its author never saw": {
			shorten, func(ann sessionapi.Session) error { return ann.Edit(extend(ann, "C")) },
			"ann: add C",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, ann, bob := twoColleagues(t)
			build(t, ann, "A", "B")
			edit := c.chosen(bob)
			must(t, c.meanwhile(ann))
			before := ann.State().Revision
			err := bob.Edit(edit)
			if c.refusal == "" {
				must(t, err)
				return
			}
			wantError(t, err, c.refusal)
			if ann.State().Revision != before {
				t.Error("a refused move changed the pattern")
			}
		})
	}
}

func TestUndoAsksBeforeTakingBackAColleaguesStep(t *testing.T) {
	_, ann, bob := twoColleagues(t)
	build(t, ann, "A")
	build(t, bob, "B")
	question, asked := errors.AsType[*sessionapi.ColleagueError](ann.Undo())
	if !asked || question.Step.Author != "bob" {
		t.Fatalf("got %v", question)
	}
	build(t, bob, "C")
	wantError(t, ann.UndoAnyway(question), "changed again")
	question, _ = errors.AsType[*sessionapi.ColleagueError](ann.Undo())
	must(t, ann.UndoAnyway(question))
	if latest := bob.State().Latest; latest.Credit() != "ann: undo bob's add C" {
		t.Errorf("bob is told %q", latest.Credit())
	}
	must(t, bob.Redo())
	wantTags(t, ann.State().Pattern, "A", "B", "C")
}

func TestNotesAreSharedAndNeverOverwrittenUnseen(t *testing.T) {
	_, ann, bob := twoColleagues(t)
	must(t, ann.SetNotes("", "ann's"))
	wantIs(t, bob.SetNotes("", "bob's"), sessionapi.ErrNotesChanged)
	wantError(t, bob.SetNotes("ann's", strings.Repeat("x", editor.MaxNotes+1)), "too long")
	must(t, bob.Load(sessionapi.Entry{Notes: "an example's"}))
	if notes := bob.State().Notes; notes != "ann's" {
		t.Errorf("got %q", notes)
	}
}

func TestPresenceFollowsCursorsAndDepartures(t *testing.T) {
	rooms, ann, bob := twoColleagues(t)
	cy, err := rooms.Join("case", sessionapi.Person{Name: "cy"})
	must(t, err)
	bob.SetCursor(sessionapi.Cursor{Element: 3, Row: 2})
	if people := ann.State().People; len(people) != 3 || people[1].Cursor != (sessionapi.Cursor{Element: 3, Row: 2}) {
		t.Errorf("got %+v", people)
	}
	must(t, cy.Close())
	for len(ann.State().People) != 2 {
		<-ann.Changed()
	}
	wantIs(t, cy.Edit(extend(cy, "A")), sessionapi.ErrClosed)
	must(t, cy.Close())
}

func TestForkCopiesThePatternAndNotes(t *testing.T) {
	_, ann, bob := twoColleagues(t)
	build(t, ann, "A")
	must(t, ann.SetNotes("", "a lead"))
	fork, err := bob.Fork("aside")
	must(t, err)
	defer fork.Close()
	build(t, fork, "B")
	wantTags(t, ann.State().Pattern, "A")
	if fork.State().Notes != "a lead" || fork.Viewer().Room != "aside" || ann.Recent()[0].Name != "aside" {
		t.Errorf("got %+v", fork.State())
	}
	_, err = ann.Fork("aside")
	wantError(t, err, "already a room")
}

func TestReadOnlyGuestChangesNothing(t *testing.T) {
	rooms, ann, _ := twoColleagues(t)
	build(t, ann, "A")
	reader := sessionapi.Person{Name: "rae", ReadOnly: true}
	rae, err := rooms.Join("case", reader)
	must(t, err)
	defer rae.Close()
	_, forking := rae.Fork("mine")
	_, creating := rooms.Join("mine", reader)
	for _, err := range []error{
		rae.Edit(extend(rae, "B")), rae.Undo(), rae.Redo(), rae.SetNotes("", "x"), rae.Load(sessionapi.Entry{}),
		forking, creating,
	} {
		wantIs(t, err, sessionapi.ErrReadOnly)
	}
}

func TestGuestCannotNameAPath(t *testing.T) {
	rooms, ann, _ := twoColleagues(t)
	path := filepath.Join(t.TempDir(), "p.json")
	wantIs(t, ann.Save(path, true), sessionapi.ErrNoFiles)
	wantIs(t, ann.Open(path), sessionapi.ErrNoFiles)
	for _, name := range []string{
		"", ".", "..", "../x", "a/b", `a\b`, "/x", "C:x", ".x", "-x", "a.json", "a b",
		"Case", "é", "a\n", "a\x00", "list", strings.Repeat("a", 41),
	} {
		_, joining := rooms.Join(name, sessionapi.Person{Name: "ann"})
		_, reading := rooms.Read(name)
		wantError(t, joining, "room's name")
		wantError(t, reading, "room's name")
	}
	_, err := ann.Fork("../x")
	wantError(t, err, "room's name")
}

func TestRoomKeepsItsHistoryOverARestart(t *testing.T) {
	dir := t.TempDir()
	rooms := openRooms(t, dir)
	ann := join(t, rooms, "case", "ann")
	build(t, ann, "A", "B")
	behind := contents(t, filepath.Join(dir, "case.history"))
	build(t, ann, "C")
	_, err := newRooms(town(), dir)
	wantError(t, err, "another server")
	must(t, errors.Join(ann.Close(), rooms.Close()))

	rooms = openRooms(t, dir)
	ann = join(t, rooms, "case", "ann")
	if done := ann.State().Done; len(done) != 3 || done[2].Credit() != "ann: add C" {
		t.Errorf("got %+v", done)
	}
	must(t, ann.Close())
	for _, journal := range []string{behind, "damaged"} {
		must(t, os.WriteFile(filepath.Join(dir, "case.history"), []byte(journal), 0o600))
		wantTags(t, func() *ast.Pattern {
			s := join(t, rooms, "case", "ann")
			defer s.Close()
			return s.State().Pattern
		}(), "A", "B", "C")
	}
}

func TestASecondWindowIsNoNews(t *testing.T) {
	rooms := openRooms(t, t.TempDir())
	ann, bob := join(t, rooms, "case", "ann"), join(t, rooms, "case", "bob")
	must(t, join(t, rooms, "case", "bob").Close())
	must(t, bob.Close())
	var told []string
	for _, news := range ann.State().News {
		told = append(told, news.Label)
	}
	if got := strings.Join(told, ", "); got != "ann joined, bob joined, bob left" {
		t.Errorf("got %s", got)
	}
}

func TestRoomFileThatIsDamagedOrChangedIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	rooms, path := openRooms(t, dir), filepath.Join(dir, "case.json")
	ann, bob := join(t, rooms, "case", "ann"), join(t, rooms, "case", "bob")
	must(t, os.WriteFile(path, []byte("{"), 0o600))
	wantError(t, ann.Edit(extend(ann, "A")), "changed on the server")
	must(t, errors.Join(ann.Close(), bob.Close()))
	_, err := rooms.Join("case", sessionapi.Person{Name: "ann"})
	wantError(t, err, "room case cannot be opened")
	if contents(t, path) != "{" {
		t.Error("the file was replaced")
	}
}

func TestLogRecordsWhoDidWhatAndWhen(t *testing.T) {
	dir := t.TempDir()
	rooms := openRooms(t, dir)
	ann, bob := join(t, rooms, "case", "ann"), join(t, rooms, "case", "bob")
	build(t, ann, "A")
	_, err := bob.Match(t.Context(), bob.State())
	must(t, errors.Join(err, bob.Exported("copied a cell"), bob.Close()))
	var got []string
	for _, line := range readLog(t, dir) {
		if line.Time.IsZero() || line.Room != "case" || (line.Action == "ran") && line.Pattern == nil {
			t.Errorf("incomplete: %+v", line)
		}
		got = append(got, strings.TrimSpace(line.Person+" "+line.Action+" "+line.Detail))
	}
	want := []string{
		"ann created", "ann joined", "bob joined",
		"ann edited add A", "bob ran", "bob exported copied a cell", "bob left",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestViewersShareOneMatch(t *testing.T) {
	_, ann, bob := twoColleagues(t)
	build(t, ann, "A", "B")
	first, err := ann.Match(t.Context(), ann.State())
	must(t, errors.Join(err, ann.SetNotes("", "notes change no match")))
	second, err := bob.Match(t.Context(), bob.State())
	must(t, err)
	if count, err := second.Count(t.Context(), 1); first != second || count != 3 {
		t.Errorf("results %p and %p, with %d calls (%v)", first, second, count, err)
	}
}

type logLine struct {
	Version                      int
	Time                         time.Time
	Person, Action, Room, Detail string
	Pattern                      json.RawMessage
}

// readLog fails unless every line is whole.
func readLog(t *testing.T, dir string) []logLine {
	t.Helper()
	var lines []logLine
	for text := range strings.Lines(contents(t, filepath.Join(dir, "audit.log"))) {
		var line logLine
		must(t, json.Unmarshal([]byte(text), &line))
		lines = append(lines, line)
	}
	return lines
}

func TestLogStartsAFreshLineAfterATornOne(t *testing.T) {
	dir := t.TempDir()
	path, torn := filepath.Join(dir, "audit.log"), `{"version":1,"ti`
	must(t, os.WriteFile(path, []byte(torn), 0o600))
	must(t, openRooms(t, dir).Log(sessionapi.Event{Action: "started"}))
	if added, _ := strings.CutPrefix(contents(t, path), torn+"\n"); !json.Valid([]byte(added)) {
		t.Errorf("the log holds %q", contents(t, path))
	}
}

// slowSource holds up the look-up of concrete entities, which is part of opening a room that has one.
type slowSource struct {
	engine.Source
	waiting, proceed chan struct{}
}

func (s slowSource) Describe(ctx context.Context, refs []engine.Ref) ([]engine.Entity, error) {
	if len(refs) > 0 {
		s.waiting <- struct{}{}
		<-s.proceed
	}
	return s.Source.Describe(ctx, refs)
}

func TestRoomThatIsSlowToOpenHoldsUpNoOther(t *testing.T) {
	dir, source := t.TempDir(), slowSource{town(), make(chan struct{}), make(chan struct{})}
	must(t, os.WriteFile(filepath.Join(dir, "slow.json"), notation.WriteJSON(notation.Must("(A:Person#p1)")), 0o600))
	rooms, err := newRooms(source, dir)
	must(t, err)
	defer rooms.Close()
	joined := make(chan sessionapi.Session)
	for _, name := range []string{"ann", "bob"} {
		go func() {
			s, _ := rooms.Join("slow", sessionapi.Person{Name: name})
			joined <- s
		}()
	}
	<-source.waiting
	other := join(t, rooms, "other", "cy")
	build(t, other, "A")
	must(t, other.Close())
	if list, _ := rooms.List(); len(list) != 2 {
		t.Errorf("got %+v", list)
	}
	close(source.proceed)
	first, second := <-joined, <-joined
	if people := first.State().People; len(people) != 2 {
		t.Errorf("the two are not in one room: %+v", people)
	}
	must(t, errors.Join(first.Close(), second.Close()))
}
