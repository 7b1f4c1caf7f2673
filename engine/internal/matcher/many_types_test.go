package matcher_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"striate/engine/internal/matcher"
	"striate/engine/internal/search"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

// manyTypes has 60 types of link, with loops and parallel links, among entities of two types.
func manyTypes() *graph.Graph {
	s := &schema.Schema{EntityTypes: []*schema.EntityType{{Number: 1, Name: "Even"}, {Number: 2, Name: "Odd"}}}
	for n := 1; n <= 60; n++ {
		s.RelationshipTypes = append(s.RelationshipTypes, &schema.RelationshipType{
			Number: n, Name: fmt.Sprint("link", n), Directional: n%5 > 0,
			Properties: []schema.Property{{Number: 1, Name: "n", Type: schema.IntType}},
		})
	}
	b, dice := graph.NewBuilder("many", s), rand.New(rand.NewPCG(1, 1))
	b.InferPairs = true
	for i := range 40 {
		must.Get(b.AddEntity(1+i%2, fmt.Sprint("e", i)))
	}
	for range 200 {
		must.Do(b.AddRel(1+dice.IntN(60), "", dice.Uint32N(40), dice.Uint32N(40), schema.NewInt(dice.Int64N(4))))
	}
	return must.Get(b.Build())
}

func TestMergingTheListsOfManyTypesChangesNoAnswer(t *testing.T) {
	g := manyTypes()
	for _, text := range []string{
		"(A) -- (B) --> (C:Odd) where A≠C",
		"(A) --> (B) --> (C) -- (A)",
		"(A) -- (A)",
		"(A) path(≤ 2; rels link1 = 0; entities Odd) (B)",
		"(A) path(shortest) (B)",
		"(A) path(≤ 3) (A)",
		"(A) --[A1{1} per left of right > 8] (B)",
		"(A) <--[M2 top 3 left] (~B)",
		"(A) -->[{1: n}] (B) --[{2: n > ${1}}] (C) X --> (A)",
	} {
		var answers []string
		for _, skip := range [][]search.Rule{nil, {search.MergedLists}} {
			r := must.Get(match(t.Context(), g, text, matcher.Options{Skip: skip}))
			all := must.Get(r.Count(t.Context(), matcher.AnswerAll))
			entities := must.Get(r.Count(t.Context(), matcher.AnswerEntities))
			if all == 0 {
				t.Errorf("%s has no match", text)
			}
			answers = append(answers, fmt.Sprint(all, entities, *must.Get(r.Union(t.Context()))))
		}
		if len(slices.Compact(answers)) > 1 {
			t.Errorf("%s gives\n%s\nand without merging\n%s", text, answers[0], answers[1])
		}
	}
}
