package schema

import (
	"encoding/json"
	"slices"

	"striate/internal/slice"
)

// file is V1 schema JSON.
type file struct {
	Schema        string             `json:"schema"`
	Version       string             `json:"version,omitempty"`
	Categoricals  []categoricalJSON  `json:"categoricalTypes"`
	Composites    []compositeJSON    `json:"compositeTypes"`
	Entities      []entityJSON       `json:"entityTypes"`
	Relationships []relationshipJSON `json:"relationshipTypes"`
}

type categoricalJSON struct {
	Name    string         `json:"cType"`
	Ordinal bool           `json:"ordinal"`
	Values  []categoryJSON `json:"values"`
}

type categoryJSON struct {
	Val     int    `json:"val"`
	Display string `json:"display"`
}

type compositeJSON struct {
	Name       string         `json:"cType"`
	Properties []propertyJSON `json:"properties"`
}

type propertyJSON struct {
	Number  int      `json:"pType"`
	Type    string   `json:"type"`
	Name    string   `json:"DBpName"`
	Display string   `json:"display"`
	Units   string   `json:"units,omitempty"`
	Report  []string `json:"report,omitempty"`
}

type entityJSON struct {
	Number        int            `json:"eType"`
	Name          string         `json:"DBeName"`
	Display       string         `json:"display"`
	Properties    []propertyJSON `json:"properties"`
	DisplayFormat []string       `json:"displayFormat,omitempty"`
}

type relationshipJSON struct {
	Number      int            `json:"rType"`
	Name        string         `json:"DBrName"`
	Display     string         `json:"display"`
	Directional *bool          `json:"directional"`
	Mutual      *bool          `json:"mutual,omitempty"`
	Pairs       []pairJSON     `json:"ePairs"`
	Properties  []propertyJSON `json:"properties"`
}

type pairJSON struct {
	From int `json:"eTypeA"`
	To   int `json:"eTypeB"`
}

// MarshalJSON writes V1 schema JSON. It declares every named type that a property uses, the frames too.
func (s *Schema) MarshalJSON() ([]byte, error) {
	f := &file{Schema: s.Name, Version: s.Version, Categoricals: []categoricalJSON{}, Composites: []compositeJSON{}}
	for _, t := range s.DataTypes {
		f.declare(t)
	}
	f.Entities = slice.Map(s.EntityTypes, func(t *EntityType) entityJSON {
		return entityJSON{t.Number, t.Name, t.Label(), f.properties(t.Properties), t.DisplayFormat}
	})
	f.Relationships = slice.Map(s.RelationshipTypes, func(t *RelationshipType) relationshipJSON {
		pairs := slice.Map(t.Pairs, func(p Pair) pairJSON { return pairJSON(p) })
		properties := f.properties(t.Properties)
		return relationshipJSON{t.Number, t.Name, t.Label(), &t.Directional, t.Mutual, pairs, properties}
	})
	return json.Marshal(f)
}

func (f *file) properties(properties []Property) []propertyJSON {
	last := 0
	return slice.Map(properties, func(p Property) propertyJSON {
		if p.Attached != "" { // to whoever reads the file it is part of the data, and so needs a number
			p.Number = last + 1
		}
		last = max(last, p.Number)
		f.declare(p.Type)
		return propertyJSON{p.Number, p.Type.String(), p.Name, p.Label(), p.Units, p.report}
	})
}

func (f *file) declare(t *Type) {
	switch {
	case t.Elem != nil:
		f.declare(t.Elem)
	case t.Kind == Categorical &&
		!slices.ContainsFunc(f.Categoricals, func(c categoricalJSON) bool { return c.Name == t.Name }):
		values := slice.Map(t.Categories, func(c Category) categoryJSON { return categoryJSON(c) })
		f.Categoricals = append(f.Categoricals, categoricalJSON{t.Name, t.Ordinal, values})
	case t.Kind == Composite &&
		!slices.ContainsFunc(f.Composites, func(c compositeJSON) bool { return c.Name == t.Name }):
		fields := f.properties(t.Fields)
		f.Composites = append(f.Composites, compositeJSON{t.Name, fields})
	}
}
