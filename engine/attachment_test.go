package engine_test

import (
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/must"
	"striate/internal/testkit/naive"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
	"striate/pattern"
	"striate/schema"
)

const smallVillage = "p1 age=30; p1 owns h1; p2 owns h2; p3 knows p1; _ saw h1"

func person(id string) engine.Ref { return engine.Ref{Type: village.Person, ID: id} }

func score(name string, values ...float64) *engine.Attachment {
	a := &engine.Attachment{Name: name, About: "made up", Type: schema.FloatType, Types: []int{village.Person}}
	for i, v := range values {
		a.Refs, a.Values = append(a.Refs, person("p"+string(rune('1'+i)))), append(a.Values, schema.NewFloat(v))
	}
	return a
}

func with(t *testing.T, s engine.Source, attachments ...*engine.Attachment) engine.Source {
	t.Helper()
	return must.Get(s.With(t.Context(), attachments))
}

func idsOfA(t *testing.T, s engine.Source, p *ast.Pattern) string {
	t.Helper()
	var ids []string
	for _, e := range ask.Tagged(t, ask.Source(t, s, p), "A") {
		ids = append(ids, e.ID)
	}
	slices.Sort(ids)
	return strings.Join(ids, " ")
}

func TestAttachmentsAreReadAsProperties(t *testing.T) {
	g := village.Graph(smallVillage)
	set := attach.NewSet("seen", "a list", []engine.Ref{person("p1"), {Type: village.Horse, ID: "h2"}})
	for _, plain := range []engine.Source{builtin.FromGraph(g), naive.New(g)} {
		s := with(t, with(t, plain, set), score("score", 0.5, 2), set)
		for text, want := range map[string]string{
			"(A:Person) {1: `in seen` = yes}":  "p1",
			"(A:Person) {1: `in seen` = no}":   "p2 p3",
			"(A) {1: `in seen` = yes}":         "h2 p1",
			"(A:Person) {1: score > 1}":        "p2",
			"(A:Person) {1: score is null}":    "p3",
			"(A:Person) {1: score + age > 30}": "p1",
		} {
			if got := idsOfA(t, s, notation.Must(text)); got != want {
				t.Errorf("%s gives %q, want %q", text, got, want)
			}
		}
		if must.Get(s.Checksum(t.Context())) != must.Get(plain.Checksum(t.Context())) {
			t.Error("attachments changed the checksum")
		}
		for _, without := range []engine.Source{plain, with(t, s)} {
			err := checked(t, without, "(A:Person) {1: `in seen` = yes}").Err()
			if err == nil || !strings.Contains(err.Error(), `there is no set "seen"`) {
				t.Errorf("a missing set gives %v", err)
			}
		}
	}
}

func TestASavedPatternReadsTheAttachmentOfItsName(t *testing.T) {
	plain := builtin.FromGraph(village.Graph(smallVillage))
	first, second := score("first", 2, 0), score("second", 0, 2)
	saved := checked(t, with(t, plain, first, second), "(A:Person) {1: first > 1}")
	for _, data := range [][]byte{saved.Encode("", ""), saved.Canonical().JSON()} {
		p := must.Get(pattern.Read(data))
		if got := idsOfA(t, with(t, plain, second, first), ast.Of(p)); got != "p1" {
			t.Errorf("in another order it gives %q", got)
		}
		err := engine.Check(t.Context(), with(t, plain, second), p).Err()
		if err == nil || !strings.Contains(err.Error(), `"first"`) {
			t.Errorf("without it the error is %v", err)
		}
	}
}

func TestMembersThatTheGraphLacksAreReported(t *testing.T) {
	s := with(t, builtin.FromGraph(village.Graph(smallVillage)),
		attach.NewSet("some", "a list", []engine.Ref{person("p1"), person("p9")}),
		attach.NewSet("gone", "a list", []engine.Ref{person("p8"), {Type: 99, ID: "x"}}))
	some := checked(t, s, "(A:Person) {1: `in some` = no}")
	want := `element 2: warning: the graph lacks 1 of the 2 members of the set "some", such as the id "p9"`
	if some.Err() != nil || !slices.Equal(some.Warnings(), []string{want}) {
		t.Errorf("%v, %q", some.Err(), some.Warnings())
	}
	if err := checked(t, s, "(A:Person) {1: `in gone` = no}").Err(); err == nil {
		t.Error("a set with no member left was taken as empty")
	}
}

func TestAnAttachmentCannotHideAProperty(t *testing.T) {
	plain := builtin.FromGraph(village.Graph(smallVillage))
	for _, attachments := range [][]*engine.Attachment{{score("Age")}, {score("twice"), score("twice")}} {
		if _, err := plain.With(t.Context(), attachments); err == nil {
			t.Errorf("%s was attached", attachments[0].Name)
		}
	}
}
