package folder

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/table"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
	"striate/schema"
)

// A key is a column that is not a property.
type key struct {
	name     string
	role     layout.Role
	required bool
}

// The types of a link's ends are needed only where an id could be of several.
var (
	entityKeys = []key{{"id", layout.RoleID, true}}
	linkKeys   = []key{
		{"from", layout.RoleFrom, true}, {"to", layout.RoleTo, true}, {"id", layout.RoleID, false},
		{"from:type", layout.RoleFromType, false}, {"to:type", layout.RoleToType, false},
	}
)

// layOut says how each type's file is read. A type with no file that can be read has nil.
func (r *reader) layOut() (layouts []*layout.Layout) {
	for _, t := range r.schema.EntityTypes {
		entities := layout.Layout{TypeName: t.Name, Space: t.Name}
		layouts = append(layouts, r.layOutFile(entities, entityKeys, t.Properties))
	}
	for _, t := range r.schema.RelationshipTypes {
		links := layout.Layout{TypeName: t.Name, Undirected: !t.Directional, Joins: t}
		layouts = append(layouts, r.layOutFile(links, linkKeys, t.Properties))
	}
	return layouts
}

func (r *reader) layOutFile(lay layout.Layout, keys []key, properties []schema.Property) *layout.Layout {
	file := r.files[lay.TypeName]
	if file == "" {
		return nil
	}
	path := filepath.Join(r.dir, file)
	t, err := r.openTable(path, keys[0].name)
	if limit, ok := errors.AsType[*table.LimitError](err); ok {
		r.refuse(ledger.Fault{File: path, Line: limit.Line, Problem: limit.Problem})
		return nil
	} else if err != nil {
		r.refuse(ledger.Fault{File: path, Problem: strings.TrimPrefix(err.Error(), path+": ")})
		return nil
	}
	var names []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	names = append(names, leafNames("", properties)...)
	places := r.findColumns(t, names)
	lay.Table, lay.Exact = t, true
	lay.Columns = slices.Repeat([]layout.Column{{Role: layout.RoleIgnore}}, len(t.Header))
	for i, place := range places {
		switch {
		case i < len(keys) && place >= 0:
			lay.Columns[place].Role = keys[i].role
		case i < len(keys) && keys[i].required:
			header := safetext.Quote(strings.Join(t.Header, " | "))
			problem := fmt.Sprintf("there is no column %s; the header reads %s", names[i], header)
			r.refuse(ledger.Fault{File: path, Line: t.HeaderLine, Problem: problem})
			return nil
		case i >= len(keys) && place < 0:
			r.ledger.Note("%s has no column %s, so it is null throughout.", file, names[i])
		}
	}
	addProperties(&lay, properties, places[len(keys):])
	refuseUnnamedCells(&lay, t.Header)
	return &lay
}

// openTable takes for the header the first row that has the given column.
func (r *reader) openTable(path, column string) (*table.Table, error) {
	first := len(r.listing.Files)
	if err := r.listing.Add(path); err != nil {
		return nil, err
	}
	text, err := r.listing.Files[first].Text(nil)
	if err != nil {
		return nil, err
	}
	t, err := text.Table(func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			return strings.EqualFold(strings.TrimSpace(cell), column)
		})
	})
	if t == nil && err == nil {
		err = errors.New("the file is empty; even a type with no rows needs a header")
	}
	return t, err
}

func alike(a, b string) bool {
	squeeze := strings.NewReplacer(" ", "", "_", "").Replace
	return strings.EqualFold(squeeze(a), squeeze(b))
}

// findColumns returns the place of each name, or -1. Where a property is itself called id, from or to, it is the
// second column of that name.
func (r *reader) findColumns(t *table.Table, names []string) (places []int) {
	places = slices.Repeat([]int{-1}, len(names))
	for _, same := range []func(a, b string) bool{equal, alike} {
		for i, name := range names {
			for place, title := range t.Header {
				if places[i] < 0 && same(title, name) && !slices.Contains(places, place) {
					places[i] = place
				}
			}
		}
	}
	for place, title := range t.Header {
		if title == "" || slices.Contains(places, place) {
			continue
		}
		problem := "the schema has no such property" + nearmatch.Hint(title, names)
		if slices.Contains(names, title) {
			problem = "an earlier column has the same name"
		}
		r.ledger.Reject(nil, ledger.Fault{File: t.Name(), Line: t.HeaderLine, Column: title, Problem: problem})
	}
	return places
}

func refuseUnnamedCells(lay *layout.Layout, header []string) {
	if !slices.Contains(header, "") {
		return
	}
	lay.Table = lay.Table.Extended(nil, func(row []string, add func(...string)) (int, string) {
		for place, title := range header {
			if title == "" && row[place] != "" {
				return place, "it is in a column with no name"
			}
		}
		add()
		return 0, ""
	})
}
