package folder_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"striate/internal/lang/valuetext"
	"striate/internal/load/folder"
	"striate/internal/load/ledger"
	"striate/internal/store/graph"
	"striate/schema"
)

type files = map[string]string

var office = files{
	"schema.json": `{"schema": "Office",
		"compositeTypes": [{"cType": "fullName", "properties": [
			{"pType": 1, "type": "string", "DBpName": "first"}, {"pType": 2, "type": "string", "DBpName": "last"}]}],
		"entityTypes": [
			{"eType": 1, "DBeName": "Person",
				"properties": [{"pType": 1, "type": "fullName", "DBpName": "name"},
					{"pType": 2, "type": "int", "DBpName": "age"}]},
			{"eType": 2, "DBeName": "Firm", "properties": [{"pType": 1, "type": "string", "DBpName": "id"}]}],
		"relationshipTypes": [{"rType": 1, "DBrName": "pays", "directional": true,
			"ePairs": [{"eTypeA": 1, "eTypeB": 1}, {"eTypeA": 1, "eTypeB": 2}, {"eTypeA": 0, "eTypeB": 2}],
			"properties": [{"pType": 1, "type": "date", "DBpName": "on"}]}]}`,
	"Person.csv": "id,name.first,name.last,age\n007,Zoë,Hart,41\np2,\"Two\nlines\",\"padded \",\n",
	"Firm.csv":   "id,id\nf1,\"GB;1\"\n",
	"pays.csv":   "from,to,on\n007,f1,2024-02-29\n007,f1,2024-02-29\n,f1,\np2,007,\n",
}

func folderOf(tb testing.TB, changes files) string {
	dir, all := tb.TempDir(), maps.Clone(office)
	maps.Copy(all, changes)
	for name, content := range all {
		if content == absent {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

const absent = "absent"

func read(t *testing.T, dir string) *graph.Graph {
	t.Helper()
	g, err := folder.Read(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAFolderKeepsTextIDsParallelLinksAndEmptyEnds(t *testing.T) {
	g := read(t, folderOf(t, nil))
	var got []string
	for r := range graph.Rel(g.RelCount()) {
		from, to := g.Ends(r)
		got = append(got, fmt.Sprintf("%s>%s %s", g.EntityName(from), g.EntityID(to),
			valuetext.Spell(schema.DateType, g.RelColumn(1, "on").Value(r))))
	}
	got = append(got, g.EntityColumn(2, "id").Value(0).Text())
	want := []string{
		"Two\nlines padded >007 ", "Zoë Hart>f1 2024-02-29", "Zoë Hart>f1 2024-02-29", "unknown>f1 ", "GB;1",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFileAsPeopleSaveItGivesTheSameGraph(t *testing.T) {
	clean, want := office["Person.csv"], read(t, folderOf(t, nil)).Checksum()
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	wide, _ := utf16.String(clean)
	wideSchema, _ := utf16.String(office["schema.json"])
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, changes := range map[string]files{
		"byte-order mark":         {"Person.csv": "\ufeff" + clean},
		"UTF-16":                  {"Person.csv": wide, "schema.json": wideSchema},
		"code page":               {"Person.csv": windows},
		"CR line ends":            {"Person.csv": strings.ReplaceAll(clean, "\n", "\r")},
		"semicolons":              {"Person.csv": strings.ReplaceAll(clean, ",", ";")},
		"title and blank rows":    {"Person.csv": "Staff list\n\n" + clean + "\n,,,\n"},
		"header case and spaces":  {"Person.csv": strings.Replace(clean, "id,name.first", " ID , Name.First", 1)},
		"header in words":         {"Person.csv": strings.Replace(clean, "name.last", "Name. Last", 1)},
		"whole numbers as floats": {"Person.csv": strings.Replace(clean, "41", "41.0", 1)},
		"file name's case":        {"Person.csv": absent, "PERSON.CSV": clean},
		"other column order":      {"pays.csv": "on,to,from\n2024-02-29,f1,007\n2024-02-29,f1,007\n,f1,\n,007,p2\n"},
	} {
		if g, err := folder.Read(t.Context(), folderOf(t, changes)); err != nil || g.Checksum() != want {
			t.Errorf("%s: a different graph, or %v", name, err)
		}
	}
}

func TestAllFaultsAreReportedInOnePassWithFileLineColumnAndValue(t *testing.T) {
	for _, c := range []struct {
		changes files
		want    []string
	}{
		{files{"Person.csv": "id,age,nmae.first\np1,old,\n007,,\n007,,\n,3,\n",
			"pays.csv": "from,to,on\n007,f9,2023-02-29\n007,,\n,007,\n"}, []string{
			`Person.csv, line 1, column "nmae.first": the schema has no such property; did you mean "name.first"?`,
			`Person.csv, line 2, column "age": "old" is not a whole number`,
			`Person.csv, line 4, column "id", value "007": duplicate id`,
			`Person.csv, line 5, column "id": the id is empty`,
			`pays.csv, line 2, column "to", value "f9": dangling link: no Person or Firm has this id`,
			`pays.csv, line 2, column "on": "2023-02-29" is not a date`,
			`pays.csv, line 3, column "to": it is empty, and the schema allows no Null entity here`,
			`pays.csv, line 4, column "to", value "007": the schema does not let pays join Null "" to a Person`,
		}},
		{files{"pays.csv": "from,to,on\n007,f1,,extra\n007,\x1b[2J,\n007,\"f1,\n"}, []string{
			`pays.csv, line 2, column "column 4", value "extra": ragged row`,
			`pays.csv, line 3, column "to", value "\x1b[2J": dangling link`,
			`pays.csv, line 4, column "to", value "\"f1,": a quote opens here and is not closed`,
		}},
		{
			files{"Firm.csv": "id\nf1\n007\n"},
			[]string{`pays.csv, line 5, column "to", value "007": both a Person and a Firm have this id; ` +
				`say which in a column to:type`},
		},
		{
			files{"Person.csv": "age\n3\n"},
			[]string{`Person.csv, line 1: there is no column id; the header reads "age"`},
		},
		{
			files{"Person.csv": "id,,age\np1,x,1\n007,,1\np2,,2\n"},
			[]string{`Person.csv, line 2, column "column 2", value "x": it is in a column with no name`},
		},
		{files{"Person.csv": ""}, []string{"Person.csv: the file is empty"}},
		{
			files{"Person.csv": absent, "Persons.csv": ""},
			[]string{`Person.csv: there is no such file; did you mean "Persons.csv"?`},
		},
	} {
		dir := folderOf(t, c.changes)
		g, err := folder.Read(t.Context(), dir)
		faults, ok := errors.AsType[*folder.FaultsError](err)
		if g != nil || !ok || !slices.EqualFunc(faults.Faults, c.want, func(f ledger.Fault, want string) bool {
			return strings.HasPrefix(f.String(), dir+string(filepath.Separator)+want)
		}) {
			t.Errorf("got %v\nwant %s", err, strings.Join(c.want, "\n"))
		}
	}
}

func TestFaultsPastTheLimitAreCounted(t *testing.T) {
	dir := folderOf(t, files{"pays.csv": "from,to\n" + strings.Repeat("007,nobody\n", 1005)})
	_, err := folder.Read(t.Context(), dir)
	text := fmt.Sprint(err)
	if !strings.HasPrefix(text, "1005 faults, so nothing was loaded:") || !strings.HasSuffix(text, "and 5 more") {
		t.Errorf("got %.60s … %s", text, text[max(len(text)-30, 0):])
	}
}

func TestWhatIsMissingOrStrayIsNoted(t *testing.T) {
	got := read(t, folderOf(t, files{"pays.csv": absent, "todo.csv": "x", "Firm.csv": "id\n"})).Notes
	if want := []string{
		"There is no pays.csv, so pays has no rows.", "todo.csv was not read: the schema has no type of that name.",
		"Firm.csv has no column id, so it is null throughout.",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATotalAtTheFootIsNoted(t *testing.T) {
	got := read(t, folderOf(t, files{"Person.csv": office["Person.csv"] + "Total,,,41\n"})).Notes
	want := "Person.csv, line 5: the last row looks like a total, and is loaded like any other"
	if len(got) != 1 || !strings.HasSuffix(got[0], want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnIDOfTwoTypesIsSettledByAColumn(t *testing.T) {
	g := read(t, folderOf(t,
		files{"Firm.csv": "id\n007\n", "pays.csv": "id,from,to,to:type\nx,p2,007,Firm\n,p2,007,Person\n"}))
	var got []string
	for r := range graph.Rel(g.RelCount()) {
		_, to := g.Ends(r)
		got = append(got, g.EntityName(to))
	}
	if want := []string{"Zoë Hart", "007"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATypeNamedAsAPathIsReadFromInsideTheFolder(t *testing.T) {
	g := read(t, folderOf(t, files{
		"schema.json": strings.Replace(office["schema.json"], `"Firm"`, `"../Firm"`, 1), "Firm.csv": absent,
		"%2E.%2FFirm.csv": "id\nf1\n",
	}))
	if _, to := g.Ends(1); g.EntityID(to) != "f1" {
		t.Errorf("the payment goes to %q", g.EntityID(to))
	}
}

func FuzzTables(f *testing.F) {
	f.Add(office["Person.csv"], office["pays.csv"])
	f.Add("id\n\"", "from,to,from:type\n,,Null\n")
	f.Fuzz(func(t *testing.T, people, pays string) {
		_, err := folder.Read(t.Context(), folderOf(t, files{"Person.csv": people, "pays.csv": pays}))
		if _, placed := errors.AsType[*folder.FaultsError](err); err != nil && !placed {
			t.Fatalf("an error with no place: %v", err)
		}
	})
}
