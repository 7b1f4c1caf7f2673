package ast

import (
	"encoding/json"
	"maps"
	"slices"
)

// UnknownKeys lists the keys of the element, and of the objects in it, that mean nothing there.
func (e *Element) UnknownKeys() []string {
	keys := slices.Collect(maps.Keys(e.Unknown))
	add := func(extra Extra, con *Constraint) {
		keys = slices.AppendSeq(keys, maps.Keys(extra.Keys()))
		if con != nil {
			keys = slices.AppendSeq(keys, maps.Keys(con.Extra.Keys()))
		}
	}
	add(e.Per.Extra, e.Con)
	add(e.Els.Extra, nil)
	for _, item := range slices.Concat(e.PathRels, e.PathEntities) {
		add(item.Extra, item.Con)
	}
	for _, row := range e.Segments {
		add(row.Extra, row.Con)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Keys decodes the keys and their values.
func (x Extra) Keys() map[string]json.RawMessage {
	if x == "" {
		return nil
	}
	var unknown map[string]json.RawMessage
	if json.Unmarshal([]byte(x), &unknown) != nil {
		return nil
	}
	return unknown
}
