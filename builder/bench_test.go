package builder_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

const (
	smallPattern = "person⏎horse⏎white⏎>=5⏎A friend⏎"
	largePattern = smallPattern + "guild⏎A dragon⏎freezes⏎>10min⏎3 times⏎owned person⏎different A⏎kingdom⏎" +
		"A not offspring⏎" +
		"A height > 170⏎A optional spotted⏎fires⏎D owns horse⏎"
)

var scale = flag.Int("scale", 1, "the size of the graph for BenchmarkKey; 620 has ten million links")

// BenchmarkKey measures what stands between a key and its frame, and what Enter waits for.
func BenchmarkKey(b *testing.B) {
	g := demo.Generate(*scale)
	for _, size := range [][2]string{{"small", smallPattern}, {"large", largePattern}} {
		u := newUser(b, g).keys(size[1]).at(1)
		b.Run(size[0]+"/arrow", func(b *testing.B) {
			for b.Loop() {
				u.builder.At(sealed(u.pattern), u.cursor).Search("")
			}
		})
		for _, text := range []string{"d", "dragon", ">=5", "top 3", "maren", "zzzz"} {
			b.Run(size[0]+"/key/"+text, func(b *testing.B) {
				for b.Loop() {
					u.builder.At(sealed(u.pattern), u.cursor).Search(text)
				}
			})
			b.Run(size[0]+"/enter/"+text, func(b *testing.B) {
				for b.Loop() {
					u.at(1).search(text)
				}
			})
		}
	}
}

// BenchmarkEdit measures a whole move, from the pattern to the next one, where the pattern or the schema is vast.
func BenchmarkEdit(b *testing.B) {
	var list strings.Builder
	for n := range 50_000 {
		fmt.Fprintln(&list, "Name", n)
	}
	pasted := opening(b, "", 0).keys("dragon⏎name")
	for _, c := range []struct {
		name string
		user *user
		text string
	}{
		{"paste", newUser(b, demoGraph()).keys("dragon"), "name in " + list.String()},
		{"after a paste", pasted.keys(list.String()), "freezes"},
		{"2000 link types", newUser(b, manyLinkTypes(2000)).keys("thing"), "kind 1999"},
		{"2000 link types, listed", newUser(b, manyLinkTypes(2000)).keys("thing⏎kind 7"), ""},
	} {
		b.Run(c.name, func(b *testing.B) {
			from, cursor := c.user.pattern, c.user.cursor
			for b.Loop() {
				c.user.pattern = from.Clone()
				c.user.at(cursor).keys(c.text)
				c.user.builder.Choices(sealed(c.user.pattern))
			}
		})
	}
}

func manyLinkTypes(n int) *graph.Graph {
	name := []schema.Property{{Number: 1, Name: "name", Type: schema.StringType}}
	s := &schema.Schema{Name: "many", EntityTypes: []*schema.EntityType{{Number: 1, Name: "Thing", Properties: name}}}
	for i := 1; i <= n; i++ {
		s.RelationshipTypes = append(s.RelationshipTypes, &schema.RelationshipType{
			Number: i, Name: fmt.Sprint("kind ", i), Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}},
		})
	}
	return must.Get(graph.NewBuilder(s.Name, s).Build())
}
