package bods

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/records"
)

func (r *reader) addTo(sink format.Sink) error {
	g := records.Graph{Declare: declare}
	for _, s := range r.statements {
		var err error
		switch {
		case s.replacedBy != nil:
		case s.kind != relationship:
			err = g.AddEntity(s.at, s.kind, s.id, s.fields)
		default:
			err = r.addLinks(&g, s)
		}
		if err != nil {
			return err
		}
	}
	if r.former > 0 {
		sink.Warn("BODS: %s closed or ended, and loaded under types that start with former_",
			format.Count(r.former, "interest is", "interests are"))
	}
	g.AddTo(sink, "BODS")
	return nil
}

// addLinks gives a link from the interested party to the subject for each interest, named after its type.
func (r *reader) addLinks(g *records.Graph, s *statement) error {
	link := records.Link{From: r.current(s.party), To: r.current(s.subject)}
	link.Headings = [2]string{"interestedParty", "subject"}
	if len(s.interests) == 0 {
		s.interests = []interest{{}}
	}
	for i, one := range s.interests {
		link.Type, link.ID = cmp.Or(one.kind, relationship), s.id
		if s.closed || one.ended {
			link.Type = "former_" + link.Type
			r.former++
		}
		if i > 0 {
			link.ID = fmt.Sprintf("%s#%d", s.id, i+1)
		}
		link.Fields = slices.Concat(one.fields, s.fields)
		if err := g.AddLink(s.at, link); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) current(id string) string {
	if s := r.byID[id]; s != nil {
		return s.latest().id
	}
	return id
}

// declare keeps identifiers as text, and lets a date such as 1964-04 be a period.
func declare(_ string, c *layout.Column, hasNumbers bool) {
	switch {
	case hasNumbers || strings.HasPrefix(c.Name, "share."):
		c.Allow = infer.Numbers | infer.Categories
	case strings.HasSuffix(c.Name, "Date") || strings.HasSuffix(c.Name, "At"):
		c.Allow = infer.Dates
	default:
		c.Allow = infer.Categories
	}
}
