package export

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
)

// subgraph is the reported entities and relationships of the matches that are exported, each once.
type subgraph interface {
	types(ctx context.Context) (ofEntities, ofLinks []int, err error)
	eachEntity(ctx context.Context, visit func(e *engine.Entity, tags []string)) error
	// eachLink may leave out those that are in no path, if inPaths is set.
	eachLink(ctx context.Context, inPaths bool, visit func(*engine.Link)) error
}

// allMatches is the subgraph of the whole answer. It is read as it is written.
type allMatches struct{ *exporter }

func (m allMatches) types(ctx context.Context) (ofEntities, ofLinks []int, err error) {
	ofEntities, err = sheet.TypesOf(ctx, m.answer, sheet.TagElements(m.answer))
	if err == nil {
		ofLinks, err = sheet.TypesOf(ctx, m.answer, m.Links)
	}
	return ofEntities, ofLinks, err
}

func (m allMatches) eachEntity(ctx context.Context, visit func(*engine.Entity, []string)) error {
	view := engine.View{Listing: engine.Entities, Whole: true}
	_, err := m.each(ctx, view, 0, func(row *engine.Row) { visit(&row.Entities[0], row.Tags[0]) })
	return err
}

func (m allMatches) eachLink(ctx context.Context, inPaths bool, visit func(*engine.Link)) error {
	isPath := func(link ast.ID) bool { return m.report.Elements[link].Element.Kind == ast.Path }
	if inPaths && !slices.ContainsFunc(m.Links, isPath) {
		return nil
	}
	view := engine.View{Listing: engine.Relationships, Whole: true}
	_, err := m.each(ctx, view, 0, func(row *engine.Row) { visit(row.Links[0][0][0]) })
	return err
}

// firstMatches is the subgraph of the matches within the limit. It is held in memory.
type firstMatches struct {
	*exporter
	summary  Summary
	entities []engine.Entity
	tags     map[identity][]string
	links    []*engine.Link
	hasLink  map[identity]bool
}

func (e *exporter) readFirstMatches(ctx context.Context) (m *firstMatches, err error) {
	m = &firstMatches{exporter: e, tags: map[identity][]string{}, hasLink: map[identity]bool{}}
	m.summary.Truncated, err = e.each(ctx, e.matches(), e.Limit, m.add)
	return m, err
}

func (m *firstMatches) add(row *engine.Row) {
	m.summary.Items++
	for i, e := range row.Entities {
		id := entityIdentity(&e)
		if e.ID == "" || m.holds(m.Tags[i], id) {
			continue
		}
		if m.tags[id] == nil {
			m.entities = append(m.entities, e)
		}
		m.tags[id] = append(m.tags[id], m.Tags[i])
	}
	for _, link := range linksIn(row) {
		if id := linkIdentity(link); !m.hasLink[id] {
			m.hasLink[id], m.links = true, append(m.links, link)
		}
	}
}

// holds reports whether an entity has a tag or, if that is empty, whether a relationship is there.
func (m *firstMatches) holds(tag string, id identity) bool {
	return tag == "" && m.hasLink[id] || slices.Contains(m.tags[id], tag)
}

func (m *firstMatches) types(context.Context) (ofEntities, ofLinks []int, err error) {
	for _, e := range m.entities {
		ofEntities = append(ofEntities, e.Type)
	}
	for _, link := range m.links {
		ofLinks = append(ofLinks, link.Type)
	}
	return ofEntities, ofLinks, nil
}

func (m *firstMatches) eachEntity(ctx context.Context, visit func(*engine.Entity, []string)) error {
	for i := range m.entities {
		e := &m.entities[i]
		lacks := func(tag string) bool { return !m.holds(tag, entityIdentity(e)) }
		visit(e, slices.DeleteFunc(slices.Clone(m.Tags), lacks))
	}
	return m.alive(ctx)
}

func (m *firstMatches) eachLink(ctx context.Context, _ bool, visit func(*engine.Link)) error {
	for _, link := range m.links {
		visit(link)
	}
	return m.alive(ctx)
}

// linksIn lists a row's relationships once each, in the order of its links and along its paths.
func linksIn(row *engine.Row) []*engine.Link {
	if len(row.Links) == 1 && len(row.Links[0]) == 1 && len(row.Links[0][0]) == 1 {
		return row.Links[0][0]
	}
	seen := map[identity]bool{}
	return slices.DeleteFunc(slices.Concat(slices.Concat(row.Links...)...), func(link *engine.Link) bool {
		repeated := seen[linkIdentity(link)]
		seen[linkIdentity(link)] = true
		return repeated
	})
}
