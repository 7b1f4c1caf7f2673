package cluster_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cluster/client"
	"striate/internal/load/recognise"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oncluster"
	"striate/schema"
)

// warehouse makes views, which cost less than tables. Each query is a name and what it selects.
func warehouse(t *testing.T, queries ...string) *client.Client {
	t.Helper()
	c := oncluster.Schema(t)
	run(t, c, "CREATE SCHEMA "+c.Schema())
	for i := 0; i < len(queries); i += 2 {
		run(t, c, "CREATE VIEW "+c.Table(queries[i])+" AS "+queries[i+1])
	}
	return c
}

func mappingFile(t *testing.T, fields string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.json")
	if err := os.WriteFile(path, []byte(`{"striateMapping": 2, `+fields+`}`), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

var madeUp = regexp.MustCompile(`#\d+(\.[\dA-F]+)*`)

func TestExistingTablesAreReadInPlace(t *testing.T) {
	t.Parallel()
	c := warehouse(t,
		"people", `SELECT * FROM (VALUES
			(1, 'Ann', true, REAL '0.1', TIMESTAMP '2024-01-01 02:00:00 +02:00', ARRAY['b', 'a', 'b'], '12', MAP()),
			(2, '', NULL, NULL, NULL, NULL, '', MAP())) AS v (id, name, rich, risk, seen, tags, age, extra)`,
		"firms", `SELECT * FROM (VALUES ('f1', 'Acme')) AS v (id, name)`,
		"edges", `SELECT * FROM (VALUES ('1', '2', 'pays', 1.50), ('1', '2', 'pays', 1.50), ('1', 'f1', 'pays', 2),
			('1', 'gone', 'pays', 3), (NULL, '1', 'pays', 4), ('2', '1', 'knows', NULL))
			AS v (source, target, type, amount)`,
		"logins", `SELECT * FROM (VALUES (7, 1, 'x'), (8, 2, 'x')) AS v (n, who, device)`)
	mapping := mappingFile(t, `"types": {"people.tags": "set", "people.age": "int"}, "directed": {"knows": false},
		"tables": [{"file": "logins", "type": "uses", "fromType": "people", "toType": "device", "columns": [
			{"column": "n", "role": "id"}, {"column": "who", "role": "from"}, {"column": "device", "role": "to"}]}]`)
	before := must(c.Tables(t.Context()))(t)
	source := open(t, c.Address.String(), mapping)
	catalog := source.Catalog()
	wantLines(t, catalog.Warnings, []string{
		"people.extra is left out: a graph has no type for it",
		`1 of the 5 links in edges are left out: ` +
			`no entity has the id in "source" or that in "target", or both are empty`,
	})
	person := catalog.Schema.EntityNamed("people").Number
	got := append(entities(t, source, []engine.Ref{{Type: person, ID: "1"}}),
		fmt.Sprint(catalog.Entities, catalog.Links))
	wantLines(t, strings.Split(madeUp.ReplaceAllString(strings.Join(got, "\n"), "#"), "\n"), []string{
		`{2 1}Ann from  | Ann | true | 0.1 | 2024-01-01T00:00:00 | ["a", "b"] | 12`,
		"{1 false 2 1}knows#{2 2}2{2 1}Ann | ",
		"{2 true 0 1}pays#{0 null#}unknown{2 1}Ann | 4",
		"{2 false 1 1}pays#{2 1}Ann{1 f1}Acme | 2",
		"{2 false 2 2}pays#{2 1}Ann{2 2}2 | 1.5",
		"{2 false 2 2}pays#{2 1}Ann{2 2}2 | 1.5",
		"{3 false 3 1}7{2 1}Ann{3 x}x",
		"map[0:1 1:1 2:2 3:1] [{1 2 2 1} {2 0 2 1} {2 2 1 1} {2 2 2 2} {3 2 3 2}]",
	})
	for text, want := range map[string]int64{
		"(A:people) -pays-> (B)": 3, "(A:people) -uses-> (B:device) <-uses- (C:people)": 4,
	} {
		if got := ask.Count(t, ask.Source(t, source, notation.Must(text)), engine.Assignments); got != want {
			t.Errorf("%s has %d assignments, want %d", text, got, want)
		}
	}
	wantLines(t, must(c.Tables(t.Context()))(t), before)

	run(t, c, "CREATE OR REPLACE VIEW "+c.Table("firms")+" AS SELECT 'f1' AS id")
	_, err := source.Describe(t.Context(), []engine.Ref{{Type: catalog.Schema.EntityNamed("firms").Number, ID: "f1"}})
	wantError(t, err, "lacks a column: Column 'name'")
	run(t, c, "DROP VIEW "+c.Table("logins"))
	_, err = engine.Open(t.Context(), c.Address.String(), mapping)
	wantError(t, err, `the mapping names the table "logins"`)
}

func TestWhatCannotBeReadInPlaceIsAskedAbout(t *testing.T) {
	t.Parallel()
	c := warehouse(t,
		"things", `SELECT * FROM (VALUES (1, 'a', 0.5), (2, 'a', 1.5)) AS v (id, code, size)`,
		"others", `SELECT 1 AS id`,
		"edges", `SELECT 1 AS source, 2 AS target, 'x' AS note`)
	column := func(table, name, key, value string) string {
		return fmt.Sprintf(`"tables": [{"file": %q, "columns": [{"column": %q, %q: %q}]}]`, table, name, key, value)
	}
	for fields, want := range map[string]string{
		`"tables": []`:                                   "Entities of several types have the id",
		`"trustIds": true`:                               "must give the type at each end",
		column("things", "code", "role", "id"):           `The id "code" repeats`,
		column("things", "size", "type", "int"):          "cannot be read in place as int",
		column("edges", "note", "role", "from-property"): `as "from-property"`,
	} {
		_, err := engine.Open(t.Context(), c.Address.String(), mappingFile(t, fields))
		wantError(t, err, want)
		if _, asks := errors.AsType[*recognise.NeedsMappingError](err); !asks {
			t.Errorf("%s: the import screen would not open", fields)
		}
	}
}

func TestALargeTableIsSampledAndSearchedSparingly(t *testing.T) {
	t.Parallel()
	c := warehouse(t, "accounts", `SELECT n AS id, IF(n = 70007, 'Zoë Større', 'holder ' || CAST(n AS varchar)) AS name,
		IF(n = 5, 'rare', 'usual') AS kind, n * 2 AS balance
		FROM (SELECT x * 1000 + y AS n FROM UNNEST(sequence(0, 99)) AS a (x), UNNEST(sequence(0, 999)) AS b (y))`)
	source := open(t, c.Address.String())
	queries, watcher := map[string]bool{}, &client.Watcher{}
	ids := make(chan string, 1000)
	watcher.Changed = func() {
		if p, running := watcher.Oldest(); running {
			ids <- p.ID
		}
	}
	ctx := watcher.Watch(t.Context())
	of := func(name string) engine.Property { return engine.Property{Type: 1, Path: []string{name}} }
	var got []string
	say := func(what string, results ...string) {
		before := len(queries)
		for len(ids) > 0 {
			queries[<-ids] = true
		}
		got = append(got, fmt.Sprint(what, ": ", results, " in ", len(queries)-before))
	}
	values := func(property, text string) {
		var found []string
		for _, f := range must(source.Values(ctx, of(property), text, 1))(t) {
			count := fmt.Sprint(f.Count)
			if f.Estimate {
				count = "~"
			}
			found = append(found, f.Value.Text()+" "+count)
		}
		say(property+" "+text, found...)
	}
	values("kind", "")
	values("kind", "rar")
	values("kind", "")
	values("name", "zoe")
	values("name", "zoe stor")
	values("name", "holder 777")
	for _, text := range []string{"zo", "zoe storre", "holder 777", "777"} {
		found := must(source.Names(ctx, text, nil, 1))(t)
		say("names "+text, found[0].ID)
	}
	for range 2 {
		_, greatest, err := source.Bounds(ctx, of("balance"))
		held := must(source.Holds(ctx, of("name"),
			[]schema.Value{schema.NewString("holder 9"), schema.NewString("x")}))(t)
		say("bounds", fmt.Sprint(greatest.Whole(), err, slices.Index(held, false)))
	}
	wantLines(t, got, []string{
		"kind : [usual ~] in 1", "kind rar: [rare 1] in 1", "kind : [usual 99999] in 0",
		"name zoe: [Zoë Større 1] in 1", "name zoe stor: [Zoë Større 1] in 0", "name holder 777: [holder 777 1] in 1",
		"names zo: [70007] in 1", "names zoe storre: [70007] in 0", "names holder 777: [777] in 1",
		"names 777: [777] in 1",
		"bounds: [199998 <nil> 1] in 2", "bounds: [199998 <nil> 1] in 0",
	})
}
