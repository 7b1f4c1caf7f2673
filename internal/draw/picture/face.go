package picture

import (
	"image"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/answer/outline"
	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
)

// The cells that a name may take.
const (
	longestName  = 60
	usualName    = 28
	shortestName = 16
	longestMark  = 24
)

// face is what a box, a lane or a dot says. Its texts are safe to show.
type face struct {
	role      scene.Role
	tag, name string
	whole     bool   // the name is never cut
	which     string // tells it from its namesakes
	aside     string
	mark      string
	more      string // how many of its neighbours are not drawn
}

// namer gives the entities of a network their faces.
type namer struct {
	*network.Network
	Options
	roles    map[string]scene.Role // by tag
	alike    map[string][]int      // the entities of each name
	tellings map[int]string        // of those that share one, once they are asked for
	numbered map[string]bool       // the names whose entities only a number tells apart
	mixed    map[string]bool       // by tags, whether their entities are of several types
}

func newNamer(n *network.Network, o Options) namer {
	namer := namer{
		Network: n, Options: o, roles: map[string]scene.Role{}, alike: map[string][]int{}, tellings: map[int]string{},
		numbered: map[string]bool{}, mixed: map[string]bool{},
	}
	for _, tag := range n.Tags {
		namer.roles[tag] = map[ast.Kind]scene.Role{
			ast.Concrete: scene.Concrete, ast.Typed: scene.Typed, ast.Untyped: scene.Untyped,
		}[outline.Entity(check.Of(n.Pattern), tag).Element.Kind]
	}
	types := map[string]int{}
	for i := range n.Entities {
		e := &n.Entities[i]
		tags := strings.Join(e.Tags, ",")
		if known, seen := types[tags]; seen && known != e.Type {
			namer.mixed[tags] = true
		}
		name := n.Name(e.Entity)
		types[tags], namer.alike[name] = e.Type, append(namer.alike[name], i)
	}
	return namer
}

// isNamed reports whether the pattern names an entity.
func (n namer) isNamed(e *network.Entity) bool {
	return slices.ContainsFunc(e.Tags, func(tag string) bool { return n.roles[tag] == scene.Concrete })
}

func (n namer) noun(entityType int) string {
	return safetext.Visible(words.EntityNoun(n.Schema.Entity(entityType)))
}

func (n namer) face(e *network.Entity) face {
	tags := strings.Join(e.Tags, ",")
	f := face{role: scene.Step, tag: safetext.Visible(tags), name: safetext.Visible(n.Name(e.Entity))}
	f.which = n.which(e.Ref)
	f.mark = safetext.Truncate(safetext.Visible(n.Marks[e.Ref]), longestMark, n.ellipsis())
	switch {
	case e.Added:
		f.role = scene.Added
	case n.isNamed(e):
		f.role = scene.Concrete
	case tags != "":
		f.role = n.roles[e.Tags[0]]
	}
	if (n.mixed[tags] || e.Added) && n.Name(e.Entity) == e.Name {
		f.aside = n.noun(e.Type)
	}
	return f
}

// tagLegend says what type each tag is among some entities.
func (n namer) tagLegend(spots []Spot) []string {
	types := map[string][]int{}
	for _, spot := range spots {
		for _, e := range spot.Entities {
			for _, tag := range n.tagsOf(e.Ref) {
				if !slices.Contains(types[tag], e.Type) {
					types[tag] = append(types[tag], e.Type)
				}
			}
		}
	}
	var said []string
	for i, tag := range n.Tags {
		slices.Sort(types[tag])
		alike := func(other string) bool { return slices.Equal(slices.Sorted(slices.Values(types[other])), types[tag]) }
		if types[tag] == nil || slices.ContainsFunc(n.Tags[:i], alike) {
			continue
		}
		var nouns []string
		for _, t := range types[tag] {
			nouns = append(nouns, n.noun(t))
		}
		tags := slices.DeleteFunc(slices.Clone(n.Tags), func(other string) bool { return !alike(other) })
		said = append(said, safetext.Visible(strings.Join(tags, ", "))+": "+words.List(nouns, "or")+".")
	}
	isNumbered := func(s Spot) bool { return len(s.Entities) == 1 && n.numbered[n.Name(s.Entities[0])] }
	if slices.ContainsFunc(spots, isNumbered) {
		said = append(said, "(2/3): the second of three with one name.")
	}
	if said == nil {
		return nil
	}
	return []string{strings.Join(said, " ")}
}

func (n namer) tagsOf(ref engine.Ref) []string {
	if i := n.Index(ref); i >= 0 {
		return n.Entities[i].Tags
	}
	return nil
}

func (o Options) ellipsis() string { return o.symbol("…", "...") }

// labels writes faces with their names cut to a width.
func (o Options) labels(faces []face, nameWidth int) []scene.Label {
	names, labels := o.cutNames(faces, nameWidth), make([]scene.Label, len(faces))
	for i, f := range faces {
		ink := scene.Ink
		if f.role == scene.Added {
			ink = scene.Added
		}
		labels[i] = scene.Join(scene.Span{Text: " "},
			scene.Label{{Text: f.tag, Role: f.role, Bold: true}}, scene.Label{{Text: names[i], Role: ink}},
			scene.Label{{Text: f.which, Role: scene.Faint}}, scene.Label{{Text: f.aside, Role: scene.Faint}},
			scene.Label{{Text: f.mark, Role: scene.Aggregator, Bold: true}},
			scene.Label{{Text: f.more, Role: scene.Warning}})
	}
	return labels
}

// boxShapes draws a label in brackets if it has one row, and else in the middle of a border.
func boxShapes(r image.Rectangle, label scene.Label, role scene.Role) []scene.Shape {
	brackets, stroke := "[]", scene.Solid
	if role == scene.Added {
		brackets, stroke = "()", scene.Dotted
	}
	if r.Dy() > 1 {
		return []scene.Shape{
			{Kind: scene.Box, Rect: r, Role: role, Stroke: stroke},
			scene.Write(scene.Text, None, r.Min.Add(image.Pt(2, (r.Dy()-1)/2)), label),
		}
	}
	chip := scene.Write(scene.Chip, None, r.Min, slices.Concat(
		scene.Label{{Text: brackets[:1], Role: role}}, label, scene.Label{{Text: brackets[1:], Role: role}}))
	chip.Role = role
	return []scene.Shape{chip}
}

// share writes how many of some things: "12 of 40 links", or "40 links" if it is all.
func share[N int | int64](n, all N, noun string) string {
	if n == all {
		return words.Count(all, noun)
	}
	return words.Figure(n) + " of " + words.Count(all, noun)
}
