package graph_test

import (
	"reflect"
	"strconv"
	"testing"

	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

// ring has that many people from a workbook, and a call from each, listed last caller first over two files.
// A call's id is the origin that it is given, if it is given one.
func ring(people int, withOrigins bool) *graph.Graph {
	b := graph.NewBuilder("ring", &schema.Schema{
		Name:        "Ring",
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Person"}},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "calls", Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}}},
		},
	})
	for i := range people {
		must.Get(b.AddEntity(1, strconv.Itoa(i)))
	}
	var calls graph.Origins
	for i := range people {
		origin := graph.Origin{File: []string{"may.csv", "june.csv"}[2*i/people], Line: 2 + i + i/7}
		must.Do(b.AddRel(1, origin.String(), graph.Ref(people-1-i), graph.Ref(i)))
		calls.Append(origin, 1)
	}
	if withOrigins {
		b.EntityOrigins(1).Append(graph.Origin{}, 1)
		b.EntityOrigins(1).Append(graph.Origin{File: "case.xlsx", Sheet: "People", Line: 3, Rows: true}, people-1)
		b.RelOrigins(1).AppendAll(&calls)
	}
	return must.Get(b.Build())
}

func TestOriginsFollowTheirRowsAndSurviveASnapshot(t *testing.T) {
	built := ring(1500, true)
	for _, g := range []*graph.Graph{built, reopen(t, built)} {
		for r := range graph.Rel(g.RelCount()) {
			if origin, known := g.RelOrigin(r); !known || origin.String() != g.RelID(r) {
				t.Fatalf("the call from %s has the origin %s", g.RelID(r), origin)
			}
		}
		if origin, _ := g.EntityOrigin(1499); origin.String() != "case.xlsx, sheet People, row 1501" {
			t.Errorf("the last person has the origin %s", origin)
		}
		if origin, known := g.EntityOrigin(0); known {
			t.Errorf("the first person was given no origin, and has %s", origin)
		}
	}
}

func TestOriginsCostAtMostFourBytesARowAndLeaveTheChecksum(t *testing.T) {
	const people = 40_000
	with, without := ring(people, true), ring(people, false)
	if cost := len(snapshotBytes(with)) - len(snapshotBytes(without)); cost > 4*2*people {
		t.Errorf("%d bytes for %d entities and as many links", cost, people)
	}
	if with.Checksum() != without.Checksum() {
		t.Error("the checksum depends on where the data was read")
	}
	if origin, known := without.RelOrigin(0); known {
		t.Errorf("a graph built without origins has %s", origin)
	}
}

func TestDisagreementsAndMutualLinksSurviveASnapshot(t *testing.T) {
	g := ring(2, true)
	g.Schema.RelationshipTypes[0].Mutual = new(false)
	g.Disagreements = []graph.Disagreement{{
		EntityType: 1, Property: "town", Entities: 2, Example: `"0" keeps "Oslo", not "Bergen"`,
		Links: []graph.LinkValue{{RelType: 1, Property: "callee_town", AtTarget: true}},
	}}
	opened := reopen(t, g)
	if !reflect.DeepEqual(opened.Disagreements, g.Disagreements) {
		t.Errorf("got %+v", opened.Disagreements)
	}
	if mutual := opened.Schema.RelationshipTypes[0].Mutual; mutual == nil || *mutual {
		t.Error("calls were said not to be mutual, and that is lost")
	}
}
