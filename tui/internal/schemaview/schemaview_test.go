package schemaview

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/term/theme"
	"striate/internal/testkit/terminal"
	"striate/schema"
)

// sprawl has 200 types, each of which links to a hub and to two others.
func sprawl() *engine.Catalog {
	const types = 200
	c := &engine.Catalog{Schema: &schema.Schema{}, Entities: map[int]int64{}}
	for n := 1; n <= types; n++ {
		name := fmt.Sprintf("kind%03d", n)
		c.Schema.EntityTypes = append(c.Schema.EntityTypes, &schema.EntityType{Number: n, Name: name})
		c.Entities[n] = int64(1000 + n)
		for _, to := range []int{1, n%types + 1, n*7%types + 1} {
			number := len(c.Links) + 1
			link := &schema.RelationshipType{Number: number, Name: fmt.Sprint("tie", number), Directional: true}
			c.Schema.RelationshipTypes = append(c.Schema.RelationshipTypes, link)
			c.Links = append(c.Links, engine.LinkCount{Type: number, From: n, To: to, Count: 5})
		}
	}
	return c
}

func TestAnyOfTwoHundredTypesIsAFewKeysAway(t *testing.T) {
	m, size := New(theme.New(theme.Look{}), sprawl()), image.Pt(80, 21)
	m.SetSize(size)
	for _, step := range []struct {
		keys string
		sees []string
	}{
		{"", []string{"200 entity types"}},
		{"kind137", []string{"Only kind137 and its neighbours, of 200 types", "kind137 1,137", "kind138 1,138"}},
		{"‹tab›‹down›", []string{"▸ kind048 tie144 → kind137"}},
		{"‹tab›‹space›", []string{"200 entity types"}},
		{"nothing", []string{"No type or link matches."}},
	} {
		for _, msg := range terminal.Messages(t, step.keys) {
			m.Update(msg)
			m.SetSize(size)
		}
		screen := ansi.Strip(strings.Join(m.View(), "\n"))
		for _, text := range step.sees {
			if !strings.Contains(screen, text) {
				t.Errorf("after %q there is no %q on\n%s", step.keys, text, screen)
			}
		}
	}
}
