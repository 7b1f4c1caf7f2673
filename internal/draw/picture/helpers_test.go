package picture

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/must"
	"striate/schema"
)

var update = flag.Bool("update", false, "rewrite the golden pictures")

const schemaJSON = `{"schema": "Money", "entityTypes": [
	{"eType": 1, "DBeName": "Account", "properties": [{"pType": 1, "DBpName": "name", "type": "string"},
		{"pType": 2, "DBpName": "place", "type": "location"}]},
	{"eType": 2, "DBeName": "Call", "properties": [{"pType": 1, "DBpName": "time", "type": "datetime"}]}],
"relationshipTypes": [
	{"rType": 1, "DBrName": "pays", "ePairs": [{"eTypeA": 1, "eTypeB": 1}], "properties": [
		{"pType": 1, "DBpName": "amount", "type": "float"}, {"pType": 2, "DBpName": "day", "type": "date"},
		{"pType": 3, "DBpName": "currency", "type": "string"}]},
	{"rType": 2, "DBrName": "owns", "ePairs": [{"eTypeA": 1, "eTypeB": 1}], "properties": [
		{"pType": 1, "DBpName": "share", "type": "int"}, {"pType": 2, "DBpName": "term", "type": "dateframe"}]},
	{"rType": 3, "DBrName": "meets", "directional": false, "ePairs": [{"eTypeA": 1, "eTypeB": 1}]},
	{"rType": 4, "DBrName": "caller", "ePairs": [{"eTypeA": 2, "eTypeB": 1}]},
	{"rType": 5, "DBrName": "callee", "ePairs": [{"eTypeA": 2, "eTypeB": 1}]}]}`

// everyLink matches each link once, and everything matches each entity too.
const (
	everyLink  = "(A) -- (B)"
	everything = "(A) O -- (B)"
	payments   = "(A:Account) -pays-> (B:Account)"
)

// build makes a graph of rows with commas between their cells: "Account,ID,NAME,PLACE", "Call,ID,TIME" or
// "TYPE,FROM,TO,VALUES...". An end that has no row of its own is an account named by its id.
func build(rows ...string) *graph.Graph {
	s := must.Get(schema.Read([]byte(schemaJSON)))
	b, refs := graph.NewBuilder("money", s), map[string]graph.Ref{}
	parse := func(properties []schema.Property, cells []string) (values []schema.Value) {
		for i, text := range cells {
			values = append(values, must.Get(valuetext.Parse(properties[i].Type, strings.ReplaceAll(text, ";", ","))))
		}
		return values
	}
	for _, row := range rows {
		if cells := strings.Split(row, ","); s.EntityNamed(cells[0]) != nil {
			t := s.EntityNamed(cells[0])
			refs[cells[1]] = must.Get(b.AddEntity(t.Number, cells[1], parse(t.Properties, cells[2:])...))
		}
	}
	for _, row := range rows {
		cells := strings.Split(row, ",")
		t := s.RelationshipNamed(cells[0])
		if t == nil {
			continue
		}
		for _, id := range cells[1:3] {
			if _, known := refs[id]; !known {
				refs[id] = must.Get(b.AddEntity(1, id, schema.NewString(id)))
			}
		}
		must.Do(b.AddRel(t.Number, "", refs[cells[1]], refs[cells[2]], parse(t.Properties, cells[3:])...))
	}
	return must.Get(b.Build())
}

func read(t testing.TB, text string, rows ...string) *network.Network {
	t.Helper()
	return must.Get(network.Read(t.Context(), ask.Graph(t, build(rows...), text), 0))
}

// each writes a row for each number from 1 to n, which a format has as its only argument.
func each(n int, format string) (rows []string) {
	for i := 1; i <= n; i++ {
		rows = append(rows, fmt.Sprintf(format, i))
	}
	return rows
}

// randomRows makes anything from a few pairs to a dense graph, with hubs, loops, namesakes and wide names.
func randomRows(r *rand.Rand) (rows []string) {
	names := []string{"Ada", "株式会社みなと", "Zoë", "A very long name of a firm that goes on and on, Limited"[:40], "é́x"}
	n := 1 + r.IntN([]int{6, 16, 60}[r.IntN(3)])
	for i := range n {
		rows = append(rows, fmt.Sprintf("Account,e%d,%s %d", i, names[r.IntN(len(names))], r.IntN(2*n)))
	}
	types, hubs := 1+r.IntN(3), 1+r.IntN(n)
	for range r.IntN(1 + n*(1+r.IntN(3))) {
		ends := [2]int{r.IntN(hubs), r.IntN(n)}
		from := r.IntN(4) / 3
		format := []string{"pays,e%d,e%d,%d.1", "owns,e%d,e%d,%d", "meets,e%d,e%[2]d"}[r.IntN(types)]
		rows = append(rows, fmt.Sprintf(format, ends[from], ends[1-from], r.IntN(3)))
	}
	return rows
}

func account(id string) engine.Ref { return engine.Ref{Type: 1, ID: id} }

func plain(p *Picture) string {
	return strings.Join(p.Paint(View{Cursor: None}), "\n") + "\n\n" + p.Caption() + "\n"
}

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name+".txt")
	if *update {
		must.Do(os.WriteFile(path, []byte(got), 0o600))
	}
	if want := string(must.Get(os.ReadFile(path))); got != want {
		t.Errorf("%s is\n%s\nwant\n%s", name, got, want)
	}
}
