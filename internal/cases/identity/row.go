package identity

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/schema"
)

// Row is a row of an answer, known by what it is a choice of: a match by its entities, an assignment by its links
// too, and a group by its owners and values.
type Row struct {
	Entities map[string]Entity `json:"entities,omitempty"` // by tag
	Links    []Link            `json:"links,omitempty"`
	Values   map[string]string `json:"values,omitempty"` // by {n}, or by what a group is per
}

// View asks for as much of a listing as OfRow reads.
func View(listing engine.Listing) engine.View {
	whole := listing == engine.Assignments || listing == engine.Links || listing == engine.Relationships
	return engine.View{Listing: listing, Whole: whole}
}

// OfRow names a row of an answer's listing.
func OfRow(answer engine.Answer, listing engine.Listing, row *engine.Row) Row {
	report, reported := check.Of(answer.Pattern()), answer.Reported()
	r := Row{Entities: map[string]Entity{}}
	switch listing {
	case engine.Totals:
		r.addGroup(report, reported.Values, row)
	case engine.Entities:
		r.Entities[""] = OfEntity(report.Schema, row.Entities[0])
	case engine.Matches, engine.Assignments:
		for i, e := range row.Entities {
			if e.ID != "" {
				r.Entities[reported.Tags[i]] = OfEntity(report.Schema, e)
			}
		}
	}
	if View(listing).Whole {
		r.Links = LinksIn(report.Schema, row)
	}
	return r
}

// LinksIn names all the links of a row that was read whole.
func LinksIn(s *schema.Schema, row *engine.Row) (links []Link) {
	for _, matches := range row.Links {
		for _, link := range slices.Concat(matches...) {
			links = append(links, OfLink(s, link))
		}
	}
	return links
}

func (r *Row) addGroup(report *check.Report, tags []int, row *engine.Row) {
	r.Values = map[string]string{}
	for _, owner := range row.Per {
		if owner.Entity.ID != "" {
			r.Entities[owner.Label] = OfEntity(report.Schema, owner.Entity)
		} else {
			r.Values[owner.Label] = spell(owner.Type, owner.Value)
		}
	}
	for i, values := range row.Values {
		if len(values) > 0 {
			r.Values[outline.ValueLabel(tags[i])] = cell.Join(report.Values[tags[i]].Type, values, spellTotal)
		}
	}
}

// spellTotal drops the last digits of a fraction, which depend on the order in which its parts were added up.
func spellTotal(t *schema.Type, v schema.Value) string {
	if v.Kind() == schema.Float {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'e', 13, 64), 64)
		v = schema.NewFloat(rounded)
	}
	return spell(t, v)
}

// FollowRows is Follow for every entity in some rows, the ends of their links included.
func FollowRows(ctx context.Context, source engine.Source, rows []*Row) error {
	var entities []*Entity
	var putBack []func()
	for _, r := range rows {
		r.Entities, r.Links = maps.Clone(r.Entities), slices.Clone(r.Links)
		for tag, e := range r.Entities {
			entities, putBack = append(entities, &e), append(putBack, func() { r.Entities[tag] = e })
		}
		for i := range r.Links {
			entities = append(entities, &r.Links[i].From, &r.Links[i].To)
		}
	}
	_, err := Follow(ctx, source, entities)
	for _, put := range putBack {
		put()
	}
	return err
}

// Columns lists the properties of each type of link.
type Columns map[string][]string

// ColumnsOf returns those of a schema.
func ColumnsOf(s *schema.Schema) Columns {
	columns := Columns{}
	for _, t := range s.RelationshipTypes {
		for _, p := range t.Properties {
			columns[t.Name] = append(columns[t.Name], p.Name)
		}
	}
	return columns
}

// Shared returns the columns that both have. Only those can tell a link from the one that it was.
func (c Columns) Shared(other Columns) Columns {
	shared := Columns{}
	for linkType, names := range c {
		for _, name := range slices.Sorted(slices.Values(names)) {
			if slices.Contains(other[linkType], name) {
				shared[linkType] = append(shared[linkType], name)
			}
		}
	}
	return shared
}

// Key is the same for the same row. Links that have no ids and agree in everything give rows of one key.
func (r Row) Key(shared Columns) string {
	key := []byte(r.EntitiesKey())
	for _, l := range r.Links {
		key = appendTexts(key, l.EndsKey(), l.ID)
		for _, name := range shared[l.Type] {
			if l.ID == "" {
				key = appendTexts(key, l.Values[name])
			}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(r.Values)) {
		key = appendTexts(key, label, r.Values[label])
	}
	return string(key)
}

// EntitiesKey is the same for rows that have the same entities.
func (r Row) EntitiesKey() string {
	var key []byte
	for _, tag := range slices.Sorted(maps.Keys(r.Entities)) {
		key = appendTexts(key, tag, r.Entities[tag].Type, r.Entities[tag].ID)
	}
	return string(key)
}

// HasUnknown reports whether one of the entities is an unknown party, so that other rows may have the same key.
func (r Row) HasUnknown() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(r.Entities)), func(e Entity) bool { return e.ID == "" })
}

// appendTexts puts each text's length first, so that no text can pass for the end of one and the start of the next.
func appendTexts(key []byte, texts ...string) []byte {
	for _, text := range texts {
		key = append(binary.AppendUvarint(key, uint64(len(text))), text...)
	}
	return key
}

// String gives "A Ada, B Bram; calls (minutes 5)".
func (r Row) String() string {
	var parts, links []string
	for _, tag := range slices.Sorted(maps.Keys(r.Entities)) {
		parts = append(parts, strings.TrimSpace(tag+" "+r.Entities[tag].String()))
	}
	for _, label := range slices.Sorted(maps.Keys(r.Values)) {
		parts = append(parts, label+" = "+cmp.Or(r.Values[label], cell.Null))
	}
	for _, l := range r.Links {
		if len(r.Links) == 1 && len(r.Entities) == 2 {
			links = append(links, l.Type+l.details())
		} else {
			links = append(links, l.String())
		}
	}
	return strings.Trim(strings.Join(slices.Insert(links, 0, strings.Join(parts, ", ")), "; "), "; ")
}

// Question is known by its name or, with or without one, by what it asks.
type Question struct {
	Name    string `json:"question,omitempty"`
	Pattern string `json:"pattern"` // a checksum
}

// OfQuestion names a pattern.
func OfQuestion(checked pattern.Checked) Question {
	p := ast.Of(checked.Named()).Clone()
	name := p.Name
	p.Name, p.Schema, p.Unknown = "", "", nil
	for i := range p.Elements {
		p.Elements[i].Saved, p.Elements[i].EntityName = nil, ""
	}
	sum := sha256.Sum256(pattern.Pattern(ast.Seal(p)).JSON())
	return Question{name, hex.EncodeToString(sum[:8])}
}

// Is reports whether two questions are one.
func (q Question) Is(other Question) bool {
	return q.Pattern == other.Pattern || q.Name != "" && q.Name == other.Name
}
