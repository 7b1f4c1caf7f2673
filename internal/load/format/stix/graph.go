package stix

import (
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/records"
)

// converter turns objects into entities and links.
type converter struct {
	*reader
	graph  records.Graph
	absent []string // the ids that only references give
	known  map[string]bool
}

func (r *reader) addTo(sink format.Sink) error {
	c := &converter{reader: r, graph: records.Graph{Declare: declare}, known: map[string]bool{}}
	revoked := 0
	for _, o := range r.objects {
		if err := c.add(o); err != nil {
			return err
		}
		if o.revoked {
			revoked++
		}
	}
	if revoked > 0 {
		sink.Warn("STIX: %s revoked, and loaded with the property revoked",
			format.Count(revoked, "object is", "objects are"))
	}
	if len(c.absent) > 0 {
		sink.Warn("STIX: %s referred to but in no file, and loaded with only an id (the first is %.100s)",
			format.Count(len(c.absent), "object is", "objects are"), c.absent[0])
	}
	c.graph.AddTo(sink, "STIX")
	return nil
}

func (c *converter) add(o *object) error {
	if o.kind == "relationship" {
		o.link.Fields = o.fields
		return c.addLink(o.at, o.link)
	}
	var links []records.Link
	for _, held := range o.held {
		c.known[held.id] = true
	}
	seen := map[reference]bool{}
	for _, ref := range o.refs {
		if seen[ref] {
			continue
		}
		seen[ref] = true
		if strings.HasPrefix(ref.id, "relationship--") { // a link cannot end at a link
			o.fields = append(o.fields, records.ListOf(ref.property, []string{ref.id}))
			continue
		}
		name := strings.TrimSuffix(strings.TrimSuffix(ref.property, "_ref"), "_refs")
		links = append(links, records.Link{Type: name, From: o.id, To: ref.id, Headings: [2]string{"id", ref.property}})
	}
	err := c.graph.AddEntity(o.at, o.kind, o.id, o.fields)
	for i := 0; i < len(o.held) && err == nil; i++ {
		err = c.add(o.held[i])
	}
	for i := 0; i < len(links) && err == nil; i++ {
		err = c.addLink(o.at, links[i])
	}
	return err
}

// addLink also adds any end that no file has. A bundle need not be complete, and an id tells its type.
func (c *converter) addLink(at records.Place, link records.Link) error {
	for _, id := range []string{link.From, link.To} {
		kind, _, found := strings.Cut(id, "--")
		if c.byID[id] != nil || c.known[id] || !found || kind == "" || kind == "relationship" {
			continue
		}
		c.known[id], c.absent = true, append(c.absent, id)
		if err := c.graph.AddEntity(at, kind, id, nil); err != nil {
			return err
		}
	}
	return c.graph.AddLink(at, link)
}

var numbers = strings.Fields("confidence count number_observed size src_port dst_port latitude longitude")

// declare keeps text from being taken for numbers or lists: STIX writes those as JSON does.
func declare(_ string, c *layout.Column, hasNumbers bool) {
	c.Allow = infer.Dates | infer.Categories
	if hasNumbers || slices.Contains(numbers, c.Name) {
		c.Allow = infer.Numbers
	}
}
