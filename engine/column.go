package engine

import (
	"slices"
	"strings"

	"striate/internal/answer/cell"
	"striate/internal/answer/outline"
	"striate/internal/engineapi"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/schema"
)

// Column says what to read from a row. [Column.Reader] defines what that gives. A source may filter and sort with
// it, or translate the column into its own terms.
type Column struct {
	Field Field
	Link  bool   // it reads the matches of a link, and not an entity
	Index int    // which of the row's Entities, Links or Values
	Owner string // in place of Index, the label of one of the row's Per

	Properties []Property   // of FieldProperty: one for each type that has it
	Type       *schema.Type // of the values that it gives
}

// Field is what a column reads.
type Field int

// The fields. Of a link, most give a value for each of its relationships.
const (
	// FieldName is an entity's name; or the steps of a link's matches, the shortest first, each once.
	FieldName = Field(engineapi.FieldName)
	// FieldID is an id.
	FieldID = Field(engineapi.FieldID)
	// FieldType is the label of a type, each once.
	FieldType = Field(engineapi.FieldType)
	// FieldOrigin is where it was read; null if that is unknown.
	FieldOrigin = Field(engineapi.FieldOrigin)
	// FieldProperty is a property; nothing for a type that lacks it, or for a row that is a path.
	FieldProperty = Field(engineapi.FieldProperty)
	// FieldMatches is how many matches a link has.
	FieldMatches = Field(engineapi.FieldMatches)
	// FieldLength is how many relationships each match of a link has.
	FieldLength = Field(engineapi.FieldLength)
	// FieldValue is the values of a {n}; or an owner's value or name.
	FieldValue = Field(engineapi.FieldValue)
	// FieldElements is the row's Elements as one text: "A B", "A-B".
	FieldElements = Field(engineapi.FieldElements)
)

// Reader returns a function that appends a cell's values to out. It appends none where the column does not apply to
// the row. It may be called from several goroutines.
func (c Column) Reader(p pattern.Checked) func(out []schema.Value, row *Row) []schema.Value {
	report := check.Of(p)
	switch {
	case c.Owner != "":
		return c.ownerReader(report.Schema)
	case c.Field == FieldValue:
		return c.readValues
	case c.Field == FieldElements:
		return elementsReader(report)
	case c.Link:
		return c.linkReader(report.Schema)
	}
	return c.entityReader(report.Schema)
}

type reader = func(out []schema.Value, row *Row) []schema.Value

// Entity returns the entity whose name a cell gives, or the zero Entity.
func (c Column) Entity(row *Row) Entity {
	if c.Owner != "" {
		return c.owner(row).Entity
	}
	if c.Field == FieldName && !c.Link {
		return row.Entities[c.Index]
	}
	return Entity{}
}

func (c Column) owner(row *Row) Owner {
	for _, o := range row.Per {
		if o.Label == c.Owner {
			return o
		}
	}
	return Owner{}
}

func nameOf(s *schema.Schema, e *Entity) string { return cell.EntityName(s, e.Type, e.ID, e.Name) }

func originValue(origin string) schema.Value {
	if origin == "" {
		return schema.Value{}
	}
	return schema.NewString(origin)
}

func (c Column) ownerReader(s *schema.Schema) reader {
	return func(out []schema.Value, row *Row) []schema.Value {
		switch o := c.owner(row); {
		case o.Label == "":
			return out
		case o.Entity.ID != "":
			return append(out, schema.NewString(nameOf(s, &o.Entity)))
		case o.Link != nil:
			return append(out, schema.NewString(s.Relationship(o.Link.Type).Label()+" "+o.Link.ID))
		default:
			return append(out, o.Value)
		}
	}
}

// readValues gives null for a {n} in an optional part that did not match, and nothing for that of another group.
func (c Column) readValues(out []schema.Value, row *Row) []schema.Value {
	if len(row.Values[c.Index]) == 0 && len(row.Entities) > 0 {
		return append(out, schema.Value{})
	}
	return append(out, row.Values[c.Index]...)
}

func elementsReader(report *check.Report) reader {
	return func(out []schema.Value, row *Row) []schema.Value {
		labels := make([]string, len(row.Elements))
		for i, element := range row.Elements {
			labels[i] = outline.Label(report, report.Elements[element])
		}
		return append(out, schema.NewString(strings.Join(labels, " ")))
	}
}

func (c Column) entityReader(s *schema.Schema) reader {
	places := placesOf(s, c.Properties)
	return func(out []schema.Value, row *Row) []schema.Value {
		switch e := &row.Entities[c.Index]; {
		case e.ID == "":
			return out
		case c.Field == FieldID:
			return append(out, schema.NewString(e.ID))
		case c.Field == FieldType:
			return append(out, schema.NewString(s.Entity(e.Type).Label()))
		case c.Field == FieldOrigin:
			return append(out, originValue(e.Origin))
		case c.Field == FieldProperty:
			return places.read(out, e.Type, e.Properties)
		default:
			return append(out, schema.NewString(nameOf(s, e)))
		}
	}
}

func (c Column) linkReader(s *schema.Schema) reader {
	places := placesOf(s, c.Properties)
	return func(out []schema.Value, row *Row) []schema.Value {
		matches, start := row.Links[c.Index], len(out)
		switch {
		case c.Field == FieldMatches:
			return append(out, schema.NewInt(int64(len(matches))))
		case c.Field == FieldName:
			return appendSteps(out, s, matches)
		case c.Field == FieldProperty && row.IsPath:
			return out
		}
		for _, match := range matches {
			if c.Field == FieldLength {
				out = append(out, schema.NewInt(int64(len(match))))
				continue
			}
			for _, link := range match {
				out = c.appendOfLink(out, s, places, link)
			}
		}
		if c.Field == FieldType {
			return out[:start+len(schema.NewCollection(schema.Set, out[start:]).Items())]
		}
		return out
	}
}

func (c Column) appendOfLink(out []schema.Value, s *schema.Schema, places places, link *Link) []schema.Value {
	switch c.Field {
	case FieldType:
		return append(out, schema.NewString(s.Relationship(link.Type).Label()))
	case FieldOrigin:
		return append(out, originValue(link.Origin))
	case FieldProperty:
		return places.read(out, link.Type, link.Properties)
	default:
		return append(out, schema.NewString(link.ID))
	}
}

func appendSteps(out []schema.Value, s *schema.Schema, paths [][]*Link) []schema.Value {
	seen := map[string]bool{}
	shorterFirst := func(a, b []*Link) int { return len(a) - len(b) }
	for _, path := range slices.SortedStableFunc(slices.Values(paths), shorterFirst) {
		if text := steps(s, path); !seen[text] {
			out, seen[text] = append(out, schema.NewString(text)), true
		}
	}
	return out
}

// steps puts a path into words, without its two ends: "<-owns- Astra -trades-".
func steps(s *schema.Schema, path []*Link) string {
	var words []string
	for i, link := range path {
		t := s.Relationship(link.Type)
		left := &link.From
		if link.Backward {
			left = &link.To
		}
		if i > 0 {
			words = append(words, nameOf(s, left))
		}
		words = append(words, cell.Arrow(t.Label(), t.Directional, link.Backward))
	}
	return strings.Join(words, " ")
}

// places says where a property is among the values of each type that has it.
type places []place

type place struct {
	typeNumber int
	indexes    []int // of the property, and then of each field on the way
}

func placesOf(s *schema.Schema, properties []Property) (all places) {
	for _, p := range properties {
		if indexes := p.indexes(s); indexes != nil {
			all = append(all, place{p.Type, indexes})
		}
	}
	return all
}

// indexes returns nil if the schema lacks the property.
func (p Property) indexes(s *schema.Schema) (indexes []int) {
	var among []schema.Property
	if t := s.Relationship(p.Type); p.Link && t != nil {
		among = t.Properties
	} else if t := s.Entity(p.Type); !p.Link && t != nil {
		among = t.Properties
	}
	for _, name := range p.Path {
		i := slices.IndexFunc(among, func(other schema.Property) bool { return other.Name == name })
		if i < 0 {
			return nil
		}
		indexes, among = append(indexes, i), among[i].Type.Fields
	}
	return indexes
}

func (all places) read(out []schema.Value, typeNumber int, properties []schema.Value) []schema.Value {
	for _, p := range all {
		if p.typeNumber != typeNumber {
			continue
		}
		v := properties[p.indexes[0]]
		for _, field := range p.indexes[1:] {
			if !v.IsNull() {
				v = v.Items()[field]
			}
		}
		return append(out, v)
	}
	return out
}
