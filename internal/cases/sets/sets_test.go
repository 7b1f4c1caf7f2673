package sets_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sets"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
	"striate/pattern"
)

func street() engine.Source {
	return builtin.FromGraph(village.Graph(
		"p1 name=Ada age=30; p2 name=Bo age=41; p3 name=Bo; p4 name=+44; h1 name=Ash; p1 owns h1; p1 knows p2"))
}

func ids(s sets.Set) string {
	var all []string
	for _, m := range s.Members {
		all = append(all, m.ID)
	}
	return strings.Join(all, " ")
}

// holding makes a case of sets such as "a: Person/p1 Horse/h1".
func holding(all ...string) (files casefile.Files) {
	for _, text := range all {
		name, members, _ := strings.Cut(text, ":")
		s := sets.Set{Name: name}
		for member := range strings.FieldsSeq(members) {
			kind, id, _ := strings.Cut(member, "/")
			s.Members = append(s.Members, sets.Member{Key: attach.Key{Type: kind, ID: id}})
		}
		files = must.Get(files.With(s.Add))
	}
	return files
}

func TestAListIsReadInTheWayThatFindsMost(t *testing.T) {
	for text, want := range map[string]string{
		"p1\r\np2\r\n\r\np1\r\n":                 "Person id: 2 of 2 found: p1 p2",
		"p1, h1; ":                               "id of any type: 2 of 2 found: h1 p1",
		"ids\np1\nzed":                           `Person id: 1 of 2 found: p1 not found: "zed"`,
		"zed\np1":                                `Person id: 1 of 2 found: p1 not found: "zed"`,
		"Ada\nBo":                                "Person name: 2 of 2 found, as 3 entities: p1 p2 p3",
		"ADA\nash":                               "name: 2 of 2 found: h1 p1",
		"30\n41":                                 "Person age: 2 of 2 found: p1 p2",
		"'+44":                                   "Person name: 1 of 1 found: p4",
		"note,person_id\nx,p1\n\"y, z\",p3":      "column person_id as Person id: 2 of 2 found: p1 p3",
		"type\tid\nHorse\th1\nHorse\tp1\nx\ty\n": `type and id: 1 of 3 found: h1 not found: "p1" and "y"`,
	} {
		r := must.Get(must.Get(sets.ParseList("a list", text)).Readings(t.Context(), street(), engine.Options{}))[0]
		if got := strings.TrimSpace(r.Words() + ": " + r.Tally() + ": " + ids(r.Set) + " " + r.Lack()); got != want {
			t.Errorf("%q: %s\nwant %s", text, got, want)
		}
	}
}

func TestAListThatFindsNothingIsNoSet(t *testing.T) {
	if _, err := sets.ParseList("a list", " \n"); err == nil {
		t.Error("an empty list was read")
	}
	strangers := must.Get(sets.ParseList("a list", "x\ny"))
	if _, err := strangers.Readings(t.Context(), street(), engine.Options{}); err == nil {
		t.Error("a list of strangers was read")
	}
}

func TestSetsAreCombinedWithTheirMissingMembers(t *testing.T) {
	files := holding("a: Person/p1 Person/p2 Person/gone", "b: Person/p2 Horse/h1 Horse/p1")
	for op, want := range map[sets.Operation]string{
		sets.Unite: "h1 p1 gone p1 p2", sets.Intersect: "p2", sets.Subtract: "gone p1",
	} {
		if got := ids(must.Get(op.Of(t.Context(), street(), files, "a", "b"))); got != want {
			t.Errorf("%s: %s, want %s", op, got, want)
		}
	}
	_, err := sets.Subtract.Of(t.Context(), street(), files, "a", "c")
	if !strings.Contains(fmt.Sprint(err), `no set "c"`) {
		t.Errorf("a missing set gives %v", err)
	}
}

func TestVersion1IsReadAndItsMissingMembersAreReported(t *testing.T) {
	files := must.Get(casefile.Files{}.With(func(d *casefile.Draft) error {
		return d.Put(casefile.Sets, "old", must.Get(os.ReadFile("testdata/version1.jsonl")))
	}))
	source := must.Get(sets.Layer(t.Context(), street(), files))
	got := source.Catalog().Warnings
	if !slices.Equal(got, []string{`the graph lacks 2 of the 3 entities in the set "old"`}) {
		t.Error(got)
	}
	got = must.Get(must.Get(sets.Read(files, "old")).States(t.Context(), source))
	if !slices.Equal(got, []string{"", "missing", "missing"}) {
		t.Error(got)
	}
}

func checked(t *testing.T, source engine.Source, text string) pattern.Checked {
	t.Helper()
	return engine.Check(t.Context(), source, pattern.Pattern(ast.Seal(notation.Must(text))))
}

func TestASetThatIsWrittenOutGivesTheSameAnswerWithNoCase(t *testing.T) {
	source := must.Get(sets.Layer(t.Context(), street(), holding("a: Person/p1 Horse/h1 Person/gone", "none:")))
	answer := func(s engine.Source, p pattern.Pattern) string {
		return ids(must.Get(sets.OfAnswer(t.Context(), ask.Source(t, s, ast.Of(p)), "A", "")))
	}
	for text, want := range map[string]string{
		"(A:Person) {1: `in a` = yes}":                      "p1",
		"(A:Person) {1: `in a` ≠ yes}":                      "p2 p3 p4",
		"(A) {1: `in a` = yes}":                             "h1 p1",
		"(A:Person) {1: `in none` = yes}":                   "",
		"(A:Horse) {1: `in none` = no}":                     "h1",
		"(A:Person) X -knows- (B:Person) {1: `in a` = yes}": "p1 p3 p4",
	} {
		c := checked(t, source, text)
		plain := must.Get(pattern.Read(must.Get(sets.WriteOut(t.Context(), source, c)).Encode("", "")))
		if with, without := answer(source, c.Pattern()), answer(street(), plain); with != want || without != want {
			t.Errorf("%s: %q, and written out %q; want %q", text, with, without, want)
		}
	}
}

func TestASetIsNotWrittenOutAsAListThatSaysOtherwise(t *testing.T) {
	b := graph.NewBuilder("namesakes", village.Schema)
	must.Get(b.AddEntity(village.Person, "1"))
	must.Get(b.AddEntity(village.Horse, "1"))
	source := must.Get(sets.Layer(t.Context(), builtin.FromGraph(must.Get(b.Build())), holding("a: Person/1")))
	for text, want := range map[string]string{
		"(A) {1: `in a` = yes}":  `the Horse with the id "1" is not in it`,
		"(A:Person) {1: `in a`}": "used as a value",
	} {
		_, err := sets.WriteOut(t.Context(), source, checked(t, source, text))
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
