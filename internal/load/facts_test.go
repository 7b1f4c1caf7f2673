package load_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/load"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
)

// public is one of the published graphs in ../shared/data.
type public struct {
	*testing.T
	*graph.Graph
}

func openPublic(t *testing.T, parts ...string) public {
	t.Helper()
	return public{t, mustOpen(t, load.Options{}, testkit.Shared(t, append([]string{"data"}, parts...)...))}
}

func (p public) is(what string, got, want int) {
	p.Helper()
	if got != want {
		p.Errorf("%s: got %d, want %d", what, got, want)
	}
}

func (p public) has(counts map[string]int) {
	p.Helper()
	for name, want := range counts {
		if t := p.Schema.EntityNamed(name); t != nil {
			p.is(name, p.Entities(t.Number).Len(), want)
		} else if t := p.Schema.RelationshipNamed(name); t != nil {
			p.is(name, p.Rels(t.Number).Len(), want)
		} else {
			p.Errorf("there is no type %s", name)
		}
	}
}

func (p public) count(listing engine.Listing, text string) int {
	p.Helper()
	return int(ask.Count(p.T, ask.Graph(p.T, p.Graph, text), listing))
}

func (p public) rows(text string, want int) {
	p.Helper()
	p.is(text, p.count(engine.Assignments, text), want)
}

// tagged returns the entities that the tag A takes.
func (p public) tagged(text string) []graph.Entity {
	p.Helper()
	var entities []graph.Entity
	for _, tagged := range ask.Tagged(p.T, ask.Graph(p.T, p.Graph, text), "A") {
		e, _ := p.Find(tagged.Type, tagged.ID)
		entities = append(entities, e)
	}
	return entities
}

// leads checks which entities have the most distinct others at the far end of a link, and how many.
func (p public) leads(link string, name func(graph.Entity) string, want map[string]int) {
	p.Helper()
	got := map[string]int{}
	for _, e := range p.tagged(fmt.Sprintf("(A) %s[M1 top %d left by right] (B)", link, len(want))) {
		got[name(e)] = len(p.tagged(fmt.Sprintf("(B:%d#`%s`) %s (A)", p.EntityType(e), p.EntityID(e), link)))
	}
	if !maps.Equal(got, want) {
		p.Errorf("most by %s: got %v, want %v", link, got, want)
	}
}

const triangles = "(A:Entity) -link- (B:Entity) -link- (C:Entity) -link- (A:Entity) where A<B, B<C"

func TestAirRoutesFacts(t *testing.T) {
	p := openPublic(t, "air-routes")
	p.has(map[string]int{"airport": 3504, "country": 237, "continent": 7, "version": 1})
	p.has(map[string]int{"route": 50637, "contains": 7008})
	p.leads("-route->", p.EntityName, map[string]int{"FRA": 310, "IST": 309, "CDG": 293, "AMS": 283, "MUC": 270})
	const toGermany = "(S:airport) all({1: code = 'AUS'} | -route-> (V:airport) " +
		"-route-> (A:airport) {2: country = 'DE'})"
	p.rows(toGermany, 122)
	p.is("German airports", len(p.tagged(toGermany)), 18)
	p.rows("(A:airport) X -route- (B:airport)", 28)
	const toWellington = "(A:airport) all({1: code = 'AUS'} | path(%s; rels route>) (B:airport) {2: code = 'WLG'})"
	for bound, want := range map[string]int{"shortest": 20, "= 3": 20, "≤ 2": 0} {
		p.rows(fmt.Sprintf(toWellington, bound), want)
	}
	p.rows("(A:continent) {1: code = 'NA'}", 1)
}

func TestAirRoutesGraphMLFacts(t *testing.T) {
	p := openPublic(t, "air-routes-graphml")
	p.has(map[string]int{"airport": 46, "route": 1390})
	p.rows("(A:airport) -route->[{1: dist > 2000}] (B:airport)", 260)
}

func TestPoleFacts(t *testing.T) {
	p := openPublic(t, "pole")
	p.is("entities", p.EntityCount(), 61521)
	p.is("entity types", len(p.Schema.EntityTypes), 11)
	p.is("relationships", p.RelCount(), 105840)
	p.is("relationship types", len(p.Schema.RelationshipTypes), 17)
	knowAParty := "(A:Person) all(X -PARTY_TO-> (C:Crime) | -KNOWS- (B:Person) -PARTY_TO-> (D:Crime))"
	p.is("people who know a party", len(p.tagged(knowAParty)), 72)
	p.rows("(A:Crime) all({1: `date` ≥ 2017-08-01} | {2: `date` ≤ 2017-08-07})", 6458)
	const categorical = "(A:Officer) {1: rank %s}"
	bare := p.count(engine.Assignments, fmt.Sprintf(categorical, "= Sergeant"))
	p.is("a category in quotes", p.count(engine.Assignments, fmt.Sprintf(categorical, "= 'Sergeant'")), bare)
}

func TestLSQBFacts(t *testing.T) {
	const message = "(M in Post,Comment)"
	const twoSteps = "(A:Person) -knows- (B:Person) -knows- (C:Person) "
	const livesIn = "-isLocatedIn-> (%s:City) -isPartOf-> (K:Country)"
	queries := []struct {
		pattern string
		want    [2]int
	}{
		{"(A:Country) <-isPartOf- (B:City) <-isLocatedIn- (C:Person) <-hasMember- (D:Forum) " +
			"-containerOf-> (E:Post) <-replyOf- (F:Comment) -hasTag-> (G:Tag) " +
			"-hasType-> (H:TagClass)", [2]int{8, 20608}},
		{"(A:Person) <-hasCreator- (C:Comment) -replyOf-> (P:Post) -hasCreator-> (B:Person) " +
			"-knows- (A:Person)", [2]int{3, 281}},
		{fmt.Sprintf("(A:Person) all("+livesIn+" | -knows- (B:Person) all("+livesIn+
			" | -knows- (C:Person) all("+livesIn+" | -knows- (A:Person))))", "D", "E", "F"), [2]int{6, 0}},
		{message + " all(-hasTag-> (T:Tag) | -hasCreator-> (A:Person) | <-likes- (B:Person) | " +
			"<-replyOf- (C:Comment))", [2]int{8, 3047}},
		{message + " all(-hasTag-> (T:Tag) | <-replyOf- (C:Comment) -hasTag-> (U:Tag)) where T≠U", [2]int{3, 4973}},
		{twoSteps + "-hasInterest-> (T:Tag) where A≠C", [2]int{8, 33201}},
		{message + " all(-hasTag-> (T:Tag) | -hasCreator-> (A:Person) | O <-likes- (B:Person) | " +
			"O <-replyOf- (C:Comment))", [2]int{11, 7188}},
		{message + " all(-hasTag-> (T:Tag) | <-replyOf- (C:Comment) " +
			"all(-hasTag-> (U:Tag) | X -hasTag-> (T:Tag))) where T≠U", [2]int{2, 2436}},
		{twoSteps + "all(-hasInterest-> (T:Tag) | X -knows- (A:Person)) where A≠C", [2]int{4, 23669}},
	}
	for i, size := range []string{"sfexample", "sf0.003"} {
		p := openPublic(t, "lsqb", size)
		for _, query := range queries {
			p.rows(query.pattern, query.want[i])
		}
	}
}

func TestFinCENFactsUnderTheProposedMapping(t *testing.T) {
	const path = "download_transactions_map.csv"
	data, err := os.ReadFile(testkit.Shared(t, "data", "fincen", path))
	if err != nil {
		t.Fatal(err)
	}
	inFolderWith(t, map[string]string{path: string(data)}) // away from any mapping that was saved beside it
	_, _, err = load.Open(t.Context(), []string{path}, load.Options{})
	needs, ok := errors.AsType[*recognise.NeedsMappingError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	chosen := &mapping.Mapping{Tables: []mapping.Table{needs.Preview(needs.NoHeader()).Entry}}
	g, report, err := load.Open(t.Context(), []string{path}, load.Options{Mapping: chosen, Review: true})
	if err != nil {
		t.Fatal(err)
	}
	if splits := report.Review.Splits; len(splits) != 1 || !strings.Contains(splits[0], "only 7 of 2,277 banks") {
		t.Errorf("the warnings of split ends are %q", splits)
	}
	p := public{t, g}
	p.rows("(A:Bank) -transaction->[{1: originator_bank_country = 'Russia'}; "+
		"{2: beneficiary_bank_country = 'United Kingdom'}] (B:Bank)", 19)
	p.has(map[string]int{"Bank": 2277, "transaction": 4507})
	amounts, sum := p.RelColumn(p.Schema.RelationshipNamed("transaction").Number, "amount_transactions"), 0.0
	for row := range uint32(p.RelCount()) {
		sum += amounts.Value(row).Float()
	}
	p.is("cents", int(math.Round(sum*100)), 35_682_247_985_01)
	p.leads("<-transaction-", p.EntityID, map[string]int{"jsc-norvik-banka-riga-latvia-lva": 57})
}

func TestASOIAFFacts(t *testing.T) {
	p := openPublic(t, "asoiaf")
	p.has(map[string]int{"Entity": 796, "link": 2823})
	if p.Schema.RelationshipNamed("link").Directional {
		t.Error("the links are directed")
	}
	p.rows(triangles, 5655)
	p.leads("-link-", p.EntityID, map[string]int{"Tyrion-Lannister": 122})
}

func TestQuakersFacts(t *testing.T) {
	for _, folder := range []string{"quakers", "quakers-graphml"} {
		p := openPublic(t, folder)
		p.has(map[string]int{"Entity": 96, "link": 162})
		p.rows(triangles, 59)
		p.leads("-link-", p.EntityName, map[string]int{"George Fox": 22})
	}
}

func TestDonationsFacts(t *testing.T) {
	p := openPublic(t, "ftm-donations")
	p.has(map[string]int{"Person": 22, "Company": 56, "Organization": 18, "Address": 89})
	p.has(map[string]int{"Payment": 291, "addressEntity": 103})
	p.is("payers of three or more", len(p.tagged("(A) -Payment->[A1{1} per left of right ≥ 3] (B)")), 6)
}
