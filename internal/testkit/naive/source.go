// Package naive is a second engine.Source, for tests to show that nothing above the seam needs the embedded one.
// It keeps plain slices, scans them for every question, and matches with the oracle.
package naive

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/text/unitext"
	"striate/schema"
)

type source struct {
	graph    *graph.Graph // for the oracle alone
	data     *graph.Graph // without attachments, for the checksum
	catalog  engine.Catalog
	entities []engine.Entity // by the oracle's numbers
	links    []engine.Link
}

// New copies a graph.
func New(g *graph.Graph) engine.Source {
	s := &source{graph: g, data: g}
	s.catalog = engine.Catalog{Name: g.Name, Schema: g.Schema, Notes: g.Notes, Entities: map[int]int64{}}
	for e := range graph.Entity(g.EntityCount()) {
		t := g.EntityType(e)
		entity := engine.Entity{Ref: engine.Ref{Type: t, ID: g.EntityID(e)}, Name: g.EntityName(e)}
		for _, p := range g.Schema.Entity(t).Properties {
			entity.Properties = append(entity.Properties, g.EntityColumn(t, p.Name).Value(e-g.Entities(t).Lo))
		}
		entity.Origin = s.origin(g.EntityOrigin(e))
		s.entities = append(s.entities, entity)
		s.catalog.Entities[t]++
	}
	for r := range graph.Rel(g.RelCount()) {
		s.copyLink(r)
	}
	return s
}

func (s *source) origin(o graph.Origin, known bool) string {
	if !known {
		return ""
	}
	s.catalog.Origins = true
	return o.String()
}

func (s *source) copyLink(r graph.Rel) {
	g := s.graph
	from, to := g.Ends(r)
	link := engine.Link{Type: g.RelType(r), ID: g.RelID(r), From: s.entities[from], To: s.entities[to]}
	link.Key = uint64(r - g.Rels(link.Type).Lo) // so keys repeat across types, as they may
	link.Origin = s.origin(g.RelOrigin(r))
	for _, p := range g.Schema.Relationship(link.Type).Properties {
		link.Properties = append(link.Properties, g.RelColumn(link.Type, p.Name).Value(uint32(link.Key)))
	}
	s.links = append(s.links, link)
	i := slices.IndexFunc(s.catalog.Links, func(kind engine.LinkCount) bool { return isOfKind(link, kind) })
	if i < 0 {
		i = len(s.catalog.Links)
		kind := engine.LinkCount{Type: link.Type, From: link.From.Type, To: link.To.Type}
		s.catalog.Links = append(s.catalog.Links, kind)
	}
	s.catalog.Links[i].Count++
}

func isOfKind(link engine.Link, kind engine.LinkCount) bool {
	return link.Type == kind.Type && link.From.Type == kind.From && link.To.Type == kind.To
}

func (s *source) Catalog() *engine.Catalog { return &s.catalog }

func (s *source) Checksum(context.Context) (string, error) { return s.data.Checksum(), nil }

func (s *source) Close() error { return nil }

// The grades of how well a name fits a text.
const (
	unfit = iota
	scattered
	inside
	wordStarts
	prefix
	exact
)

func gradeOf(name, text string) int {
	name, words := unitext.Fold(name), strings.Fields(unitext.Fold(text))
	all := func(fits func(word string) bool) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !fits(word) })
	}
	text = strings.Join(words, " ")
	switch {
	case text == "":
		return scattered
	case name == text:
		return exact
	case strings.HasPrefix(name, text):
		return prefix
	case all(func(word string) bool { return strings.Contains(" "+name, " "+word) }):
		return wordStarts
	case all(func(word string) bool { return strings.Contains(name, word) }):
		return inside
	}
	for _, letter := range strings.Join(words, "") {
		_, rest, found := strings.Cut(name, string(letter))
		if !found {
			return unfit
		}
		name = rest
	}
	return scattered
}

func (s *source) Names(_ context.Context, text string, types []int, limit int) ([]engine.Found, error) {
	var byGrade [exact + 1][]engine.Found
	for _, e := range s.entities {
		grade := gradeOf(e.Name, text)
		if e.ID == strings.TrimSpace(text) {
			grade = exact
		}
		if grade != unfit && e.Type != schema.NullEntity && (types == nil || slices.Contains(types, e.Type)) {
			found := engine.Found{Entity: engine.Entity{Ref: e.Ref, Name: e.Name}, Exact: grade == exact}
			found.Words = grade >= wordStarts
			byGrade[exact-grade] = append(byGrade[exact-grade], found)
		}
	}
	return window(slices.Concat(byGrade[:]...), 0, limit), nil
}

func window[T any](all []T, from int64, n int) []T {
	all = all[min(from, int64(len(all))):]
	return all[:min(n, len(all))]
}

func (s *source) Describe(_ context.Context, refs []engine.Ref) ([]engine.Entity, error) {
	described := make([]engine.Entity, len(refs))
	for _, e := range s.entities {
		for i, ref := range refs {
			if e.Ref == ref {
				described[i] = e
			}
		}
	}
	return described, nil
}

// eachNeighbour gives a loop twice if it has a direction, and otherwise once.
func (s *source) eachNeighbour(of engine.Ref, visit func(kind engine.Degree, link engine.Link)) {
	for _, link := range s.links {
		if link.From.Ref == of {
			visit(engine.Degree{Type: link.Type, Other: link.To.Type}, link)
		}
	}
	for _, link := range s.links {
		directional := s.catalog.Schema.Relationship(link.Type).Directional
		if link.To.Ref == of && (directional || link.From.Ref != of) {
			visit(engine.Degree{Type: link.Type, In: directional, Other: link.From.Type}, link)
		}
	}
}

func (s *source) Degrees(_ context.Context, refs []engine.Ref) ([][]engine.Degree, error) {
	all := make([][]engine.Degree, len(refs))
	for i, ref := range refs {
		places := map[engine.Degree]int{}
		s.eachNeighbour(ref, func(kind engine.Degree, _ engine.Link) {
			if _, seen := places[kind]; !seen {
				places[kind], all[i] = len(all[i]), append(all[i], kind)
			}
			all[i][places[kind]].Count++
		})
	}
	return all, nil
}

func (s *source) Neighbours(
	_ context.Context, of engine.Ref, wanted engine.Degree, from int64, n int,
) (links []engine.Link, _ error) {
	wanted.Count = 0
	s.eachNeighbour(of, func(kind engine.Degree, link engine.Link) {
		if kind == wanted {
			links = append(links, link)
		}
	})
	return window(links, from, n), nil
}

func (s *source) GreatestDegree(_ context.Context, kind engine.LinkCount) (out, in int64, _ error) {
	leaving, arriving := map[engine.Ref]int64{}, map[engine.Ref]int64{}
	for _, link := range s.links {
		if isOfKind(link, kind) {
			leaving[link.From.Ref]++
			arriving[link.To.Ref]++
			out, in = max(out, leaving[link.From.Ref]), max(in, arriving[link.To.Ref])
		}
	}
	return out, in, nil
}

// column returns the values of a property that are not null, in ascending order, and their type.
func (s *source) column(of engine.Property) (values []schema.Value, t *schema.Type) {
	add := func(properties []schema.Property, row []schema.Value) {
		var v schema.Value
		var own *schema.Type
		for _, name := range of.Path {
			i := schema.PropertyNamed(properties, name)
			if row == nil || row[i].IsNull() {
				return
			}
			v, own, properties, row = row[i], properties[i].Type, properties[i].Type.Fields, row[i].Items()
		}
		values, t = append(values, v), own
	}
	for _, e := range s.entities {
		if !of.Link && e.Type == of.Type {
			add(s.catalog.Schema.Entity(e.Type).Properties, e.Properties)
		}
	}
	for _, link := range s.links {
		if of.Link && link.Type == of.Type {
			add(s.catalog.Schema.Relationship(link.Type).Properties, link.Properties)
		}
	}
	slices.SortFunc(values, schema.Compare)
	return values, t
}

func (s *source) Values(_ context.Context, of engine.Property, text string, limit int) ([]engine.Frequency, error) {
	values, t := s.column(of)
	if len(values) > 0 && t.Kind.IsCollection() {
		var elements []schema.Value
		for _, v := range values {
			elements = append(elements, schema.NewCollection(schema.Set, slices.Clone(v.Items())).Items()...)
		}
		values, t = schema.NewCollection(schema.Bag, elements).Items(), t.Elem
	}
	var byGrade [exact + 1][]engine.Frequency
	for _, f := range commonestFirst(frequencies(values)) {
		if grade := gradeOf(valuetext.Show(t, f.Value), text); grade != unfit {
			byGrade[exact-grade] = append(byGrade[exact-grade], f)
		}
	}
	return window(slices.Concat(byGrade[:]...), 0, limit), nil
}

// frequencies counts values that are in order.
func frequencies(values []schema.Value) (counted []engine.Frequency) {
	for i, v := range values {
		if i == 0 || !schema.Equal(v, values[i-1]) {
			counted = append(counted, engine.Frequency{Value: v})
		}
		counted[len(counted)-1].Count++
	}
	return counted
}

func commonestFirst(counted []engine.Frequency) []engine.Frequency {
	slices.SortStableFunc(counted, func(a, b engine.Frequency) int { return cmp.Compare(b.Count, a.Count) })
	return counted
}

func (s *source) Bounds(_ context.Context, of engine.Property) (least, greatest schema.Value, _ error) {
	if values, t := s.column(of); len(values) > 0 && t.Kind < schema.Composite {
		least, greatest = values[0], values[len(values)-1]
	}
	return least, greatest, nil
}

func (s *source) Holds(_ context.Context, of engine.Property, wanted []schema.Value) ([]bool, error) {
	values, _ := s.column(of)
	held := make([]bool, len(wanted))
	for i, v := range wanted {
		_, held[i] = slices.BinarySearchFunc(values, v, schema.Compare)
	}
	return held, nil
}
