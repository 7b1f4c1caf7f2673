// Package random makes small graphs and valid patterns of the village schema from a seed, and shrinks them.
package random

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
	"striate/schema"
)

// Covering is how many seeds, from 0, it takes to make every element, wrapper, quantifier and aggregation.
const Covering = 2000

// Case is a valid pattern and the statements of a village.Graph.
type Case struct {
	Pattern    *ast.Pattern
	Statements []string
}

// New makes the case of a seed.
func New(seed uint64) Case {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	return Case{d.pattern(), d.statements()}
}

// Dense puts a pattern on a graph that has many links for its few entities.
func Dense(p *ast.Pattern, seed uint64) Case {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
	return Case{p, d.graph([]int{5, 4, 2, 1}, 25+d.IntN(50))}
}

// Graph is the text that village.Graph takes.
func (c Case) Graph() string { return strings.Join(c.Statements, "; ") }

func (c Case) String() string {
	return fmt.Sprintf("pattern: %s\ngraph:   %s", notation.Format(c.Pattern), c.Graph())
}

type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) oneOf(texts ...string) string { return pick(d, texts) }

func (d dice) maybe(percent int, text string) string {
	if d.chance(percent) {
		return text
	}
	return ""
}

func pick[T any](d dice, items []T) T { return items[d.IntN(len(items))] }

func (d dice) pattern() *ast.Pattern {
	for {
		if p := newDraft(d).finished(); p != nil {
			return p
		}
	}
}

// commonRelationships is weighted towards those that join the commonest entities.
var commonRelationships = strings.Fields(
	"owns owns owns knows knows knows likes likes likes likes saw saw trades child lives")

func (d dice) relationshipType() *schema.RelationshipType {
	return village.Schema.RelationshipNamed(pick(d, commonRelationships))
}

// Few entities and few values make parallel links, loops and ties common. Now and then a graph is
// larger, so that sets of entities span several machine words.
func (d dice) statements() []string {
	sizes, rels := []int{4, 3, 2, 1}, 8+d.IntN(20)
	if d.chance(2) {
		sizes, rels = []int{70, 12, 3, 2}, 70+d.IntN(70)
	}
	return d.graph(sizes, rels)
}

func (d dice) graph(sizes []int, rels int) []string {
	ids := map[int][]string{schema.NullEntity: {"_"}}
	var statements []string
	for i, most := range sizes {
		t := village.Schema.EntityTypes[i]
		for n := range most - d.IntN(min(most, 2)) {
			id := fmt.Sprint(strings.ToLower(t.Name[:1]), n+1)
			ids[t.Number], statements = append(ids[t.Number], id), append(statements, id+d.values(t.Properties))
		}
	}
	for range rels {
		t := d.relationshipType()
		pair := pick(d, t.Pairs)
		from, to := pick(d, ids[pair.From]), pick(d, ids[pair.To])
		statements = append(statements, from+" "+t.Name+" "+to+d.values(t.Properties))
	}
	return statements
}

var sampleValues = map[schema.Kind][]string{
	schema.Int:         {"0", "1", "2", "3"},
	schema.Float:       {"0.5", "1", "2.5"},
	schema.String:      {"a", "ab", "b"},
	schema.Date:        {"2001-01-01", "2001-06-01", "2002-01-01"},
	schema.Categorical: {"black", "white", "grey"},
	schema.Set:         {"[]", "[1]", "[1,2]", "[0,2,3]"},
}

func (d dice) values(properties []schema.Property) (text string) {
	for _, property := range properties {
		text += d.maybe(85, " "+property.Name+"="+pick(d, sampleValues[property.Type.Kind]))
	}
	return text
}
