package stage

import (
	"fmt"
	"slices"

	"striate/internal/lang/words"
	"striate/internal/load/format"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
)

// dispute is what is known of the rows that gave an entity a second value of a property.
type dispute struct {
	entities bitset.Set
	earlier  int // entities that an adopted graph had counted
	example  string
}

func (d *dispute) add(entity uint32, id, kept, other string) {
	if d.example == "" {
		d.example = fmt.Sprintf("%q keeps %q, not %q", shorten(id), shorten(kept), shorten(other))
	}
	d.mark(entity)
}

func (d *dispute) mark(entity uint32) {
	if more := int(entity/64) + 1 - len(d.entities); more > 0 {
		d.entities = append(d.entities, make(bitset.Set, more)...)
	}
	d.entities.Add(entity)
}

func (d *dispute) has(entity uint32) bool {
	return int(entity/64) < len(d.entities) && d.entities.Has(entity)
}

func (d *dispute) count() int { return d.earlier + d.entities.Count() }

func shorten(text string) string { return safetext.Truncate(text[:min(len(text), 400)], 80, "...") }

// A feed is a property of some links that holds what their rows said of the entity at one end.
type feed struct {
	own      *property
	of       *group // nil if the end may be of any type
	property string
	atTarget bool
	rows     int
}

func (f feed) describes(g *group, p *property) bool {
	return (f.of == nil || f.of == g) && f.property == p.name
}

// keepDisputed leaves on the links every column that describes a disputed property, so that no value is lost.
func (s *Stage) keepDisputed() {
	s.eachDispute(func(g *group, p *property) {
		for _, links := range s.linkGroups {
			for _, f := range links.feeds {
				if f.describes(g, p) && f.own.spare {
					f.own.spare, f.own.late = false, true
				}
			}
		}
	})
}

func (s *Stage) eachDispute(visit func(*group, *property)) {
	for _, g := range s.entityGroups {
		for _, p := range g.properties {
			if p.dispute.count() > 0 {
				visit(g, p)
			}
		}
	}
}

// disagreements lists the disputed properties for the graph that was built, and warns of each.
func (s *Stage) disagreements(built *graph.Graph) (all []graph.Disagreement) {
	s.eachDispute(func(g *group, p *property) {
		if p.decision == nil {
			return
		}
		d := graph.Disagreement{
			EntityType: g.entityType.Number, Property: p.name, Entities: p.dispute.count(), Example: p.dispute.example,
		}
		var kept []string
		for _, links := range s.linkGroups {
			for _, f := range links.feeds {
				name := links.linkType.Name + "." + f.own.name
				if f.describes(g, p) && f.own.decision != nil && !slices.Contains(kept, name) {
					kept = append(kept, name)
				}
			}
			for _, atTarget := range []bool{false, true} {
				if value, whole := links.ownValue(built, g, p, atTarget); whole {
					d.Links = append(d.Links, value)
				}
			}
		}
		warning := fmt.Sprintf("%s.%s: rows disagree about %s, and each keeps its first value (%s)",
			g.name, p.name, format.Count(d.Entities, "entity", "entities"), d.Example)
		if kept != nil {
			warning += "; the rows' own values are in " + words.List(kept, "and")
		}
		s.ledger.Warn("%s", warning)
		all = append(all, d)
	})
	return all
}

// ownValue finds the property in which links hold a disputed value. It reports false unless one property serves
// every link with such an end, since asking for it would otherwise miss the others unseen.
func (g *group) ownValue(built *graph.Graph, of *group, p *property, atTarget bool) (graph.LinkValue, bool) {
	value := graph.LinkValue{RelType: g.linkType.Number, AtTarget: atTarget}
	missing := 0
	for _, t := range built.Tables {
		end := t.FromType
		if atTarget {
			end = t.ToType
		}
		if t.Type == value.RelType && end == of.entityType.Number {
			missing += t.Rels.Len()
		}
	}
	for _, f := range g.feeds {
		if !f.describes(of, p) || f.atTarget != atTarget || f.own.decision == nil {
			continue
		}
		if value.Property != "" && value.Property != f.own.name {
			return value, false
		}
		value.Property, missing = f.own.name, missing-f.rows
	}
	return value, value.Property != "" && missing <= 0
}
