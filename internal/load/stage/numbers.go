package stage

import (
	"slices"
	"strings"

	"striate/internal/load/layout"
	"striate/internal/store/graph"
	"striate/schema"
)

// A source such as Parquet holds numbers as numbers. These short cuts take them so, where writing them as text and
// reading that would give the same.

// storedColumns lists the columns of a link table that may stay numbers.
func (r *reader) storedColumns() (columns []int) {
	retyped := map[string]bool{}
	for name := range r.stage.mapping.Types {
		retyped[name[strings.LastIndexByte(name, '.')+1:]] = true
	}
	for i, c := range r.Columns {
		lastPart := c.Name[strings.LastIndexByte(c.Name, '.')+1:]
		asStored := c.Role == layout.RoleProperty && c.Declared == r.Table.Column(i).Type && !retyped[lastPart]
		if r.links && !r.PartOfTable && (asStored || c.Role == layout.RoleFrom || c.Role == layout.RoleTo) {
			columns = append(columns, i)
		}
	}
	return columns
}

// lookUpNumbers does lookUp's work if a batch's ids are ints that raise no question. If not, it turns them into text.
func (e *endReader) lookUpNumbers(w *work, found []graph.Ref) bool {
	ids := w.Numbers(e.column)
	if ids == nil {
		return false
	}
	plain := ids.Kind == schema.Int && len(ids.Nulls) == 0 && e.typeColumn < 0 && len(e.target.fields) == 0
	if plain && e.makes != nil {
		return true
	}
	if plain && len(e.spaces) == 1 && !e.mixed {
		for row, id := range ids.Words {
			found[row] = e.spaces[0].findSmall(id)
		}
		if !slices.Contains(found, graph.NotFound) {
			return true
		}
	}
	w.Spell(e.column)
	return false
}

// settleNumber does settle's work for such an id, unless its entity has yet to be made.
func (e *endReader) settleNumber(w *work, row int, number *graph.Ref) bool {
	ids := w.Numbers(e.column)
	if ids == nil || e.makes == nil {
		return ids != nil
	}
	*number = e.makes.findSmall(ids.Words[row])
	return *number != graph.NotFound && ids.Words[row] != 1 // settle asks which source gave the id 1
}

// findSmall returns the entity whose id is a number below smallIDs, or graph.NotFound.
func (s *space) findSmall(id int64) uint32 {
	if page := uint64(id) / idPage; page < uint64(len(s.pages)) && s.pages[page] != nil {
		return s.pages[page][uint64(id)%idPage] - 1
	}
	return graph.NotFound
}
