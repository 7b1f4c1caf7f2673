package schema

import (
	"cmp"
	"errors"
	"fmt"

	"striate/internal/files/jsonfile"
	"striate/internal/files/textfile"
	"striate/internal/text/safetext"
)

// Limits on a schema.
const (
	maxValues  = 500_000 // in its JSON
	maxTypes   = 10_000  // data, entity and relationship types together
	maxParts   = 20_000  // properties and sub-properties of one type
	maxNesting = 16      // levels of one data type
	maxFaults  = 20      // reported at once
)

// Read reads V1 schema JSON, in any encoding that textfile knows. The error lists the faults, one on a line.
func Read(data []byte) (*Schema, error) {
	if len(data) > jsonfile.MaxSchemaSize {
		return nil, fmt.Errorf("the schema is larger than the limit of %d MiB", jsonfile.MaxSchemaSize>>20)
	}
	data = textfile.Decode(data)
	if err := jsonfile.CheckSize(data, maxValues); err != nil {
		return nil, err
	}
	var f file
	if err := jsonfile.Decode(data, &f); err != nil {
		return nil, err
	}
	if f.Entities == nil {
		return nil, errors.New(`this is not a V1 schema: it has no "entityTypes"`)
	}
	if len(f.Categoricals)+len(f.Composites)+len(f.Entities)+len(f.Relationships) > maxTypes {
		return nil, fmt.Errorf("the schema has more than the limit of %d types", maxTypes)
	}
	r := &reader{schema: &Schema{Name: f.Schema, Version: f.Version}}
	r.readDataTypes(f)
	r.readEntities(f.Entities)
	r.readRelationships(f.Relationships)
	if len(r.faults) > 0 {
		return nil, errors.Join(r.faults...)
	}
	return r.schema, nil
}

type reader struct {
	schema     *Schema
	composites map[*Type][]propertyJSON // those whose fields are not read yet
	sizes      map[*Type]typeSize       // of the composites that are read
	faults     []error
}

func (r *reader) fault(format string, args ...any) {
	if len(r.faults) < maxFaults {
		r.faults = append(r.faults, fmt.Errorf(format, args...))
	}
}

// uniqueness checks the numbers and names of one list.
type uniqueness struct {
	numbers map[int]bool
	names   map[string]bool
}

func newUniqueness() uniqueness { return uniqueness{map[int]bool{}, map[string]bool{}} }

func (u uniqueness) check(r *reader, place, numberKey string, number int, name string) {
	switch {
	case name == "":
		r.fault("%s: the name is missing", place)
	case u.names[name]:
		r.fault("%s: the name is used twice", place)
	case u.numbers[number]:
		r.fault("%s: %s %d is used twice", place, numberKey, number)
	case number < 1 && numberKey != "val":
		r.fault("%s: %s must be 1 or more", place, numberKey)
	}
	u.numbers[number], u.names[name] = true, true
}

func (r *reader) readEntities(entities []entityJSON) {
	unique := newUniqueness()
	for _, e := range entities {
		name := cmp.Or(e.Name, e.Display)
		place := "entity type " + safetext.Quote(name)
		unique.check(r, place, "eType", e.Number, name)
		properties, _ := r.readProperties(place, e.Properties, 0)
		r.schema.EntityTypes = append(r.schema.EntityTypes, &EntityType{
			Number: e.Number, Name: name, Display: cmp.Or(e.Display, name), Properties: properties,
			DisplayFormat: e.DisplayFormat,
		})
	}
}

func (r *reader) readRelationships(relationships []relationshipJSON) {
	unique := newUniqueness()
	for _, rel := range relationships {
		name := cmp.Or(rel.Name, rel.Display)
		place := "relationship type " + safetext.Quote(name)
		unique.check(r, place, "rType", rel.Number, name)
		properties, _ := r.readProperties(place, rel.Properties, 0)
		r.schema.RelationshipTypes = append(r.schema.RelationshipTypes, &RelationshipType{
			Number: rel.Number, Name: name, Display: cmp.Or(rel.Display, name), Properties: properties,
			Directional: rel.Directional == nil || *rel.Directional, Mutual: rel.Mutual,
			Pairs: r.readPairs(place, rel.Pairs),
		})
	}
}

func (r *reader) readPairs(place string, listed []pairJSON) []Pair {
	var pairs []Pair
	seen := map[pairJSON]bool{}
	for _, pair := range listed {
		for _, end := range []int{pair.From, pair.To} {
			if r.schema.Entity(end) == nil {
				r.fault("%s: there is no entity type %d", place, end)
			}
		}
		if pair.From == NullEntity && pair.To == NullEntity {
			r.fault("%s: it cannot join two Null entities", place)
		}
		if !seen[pair] {
			pairs = append(pairs, Pair(pair))
		}
		seen[pair] = true
	}
	return pairs
}

func (r *reader) readProperties(owner string, listed []propertyJSON, depth int) ([]Property, typeSize) {
	var properties []Property
	var size typeSize
	unique := newUniqueness()
	for _, p := range listed {
		if len(r.faults) == maxFaults {
			break
		}
		name := cmp.Or(p.Name, p.Display)
		place := owner + ", property " + safetext.Quote(name)
		unique.check(r, place, "pType", p.Number, name)
		t, own, err := r.resolve(p.Type, depth)
		if err != nil {
			r.fault("%s: %w", place, err)
			continue
		}
		size = typeSize{size.parts + own.parts, max(size.levels, own.levels)}
		if size.parts > maxParts {
			r.fault("%s: it has more than the limit of %d properties and sub-properties", owner, maxParts)
			return nil, typeSize{}
		}
		properties = append(properties, Property{
			Number: p.Number, Name: name, Display: cmp.Or(p.Display, name), Type: t, Units: p.Units, report: p.Report,
		})
	}
	return properties, size
}
