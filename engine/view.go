package engine

import (
	"errors"
	"fmt"
	"slices"

	"striate/internal/engineapi"
	"striate/pattern"
)

// Listing is a way to list an answer.
type Listing int

// The listings, and what a [Row] of each holds.
const (
	// Matches has a row for each choice of entities, with all the links that fit it. Entities, Links and Values are
	// beside those of [Reported].
	Matches = Listing(engineapi.Matches)
	// Assignments is Matches with a row for each choice of links too, so that each link has one match at most.
	Assignments = Listing(engineapi.Assignments)
	// Entities has a row for each reported entity, tag by tag, with its Elements and Tags.
	Entities = Listing(engineapi.Entities)
	// Links has a row for each reported relationship and then for each path, link by link, with its Elements.
	// It is the one match in Links, and Entities holds its two ends with their Tags. Even in a view that is Whole,
	// those have only the properties that a column reads.
	Links = Listing(engineapi.Links)
	// Relationships is Links with each path taken apart into its relationships, and with no Tags.
	Relationships = Listing(engineapi.Relationships)
	// Totals has a row for each group of the aggregators, and one for the values of the whole answer. It holds Per,
	// and Values beside those of [Reported].
	Totals = Listing(engineapi.Totals)
)

// View says which rows are wanted, in what order, and what they must hold. Filter and order cover the whole answer.
type View struct {
	Listing Listing
	Columns []Column // what will be read from the rows
	Whole   bool     // everything will be, whatever the columns
	Filter  Filter

	// Sort orders the rows by the first of each cell's values in that order. Nulls come last either way, text sorts
	// whatever its case, categories with no order sort by name, and equal rows keep the order of the listing.
	Sort       *Column
	Descending bool
}

// Filter keeps the rows that pass each of its parts that is set.
type Filter struct {
	Element pattern.ID // is among the row's Elements

	// Each of Words occurs, in any case, in one of the cells of In as people read them.
	Words []string
	In    []Column

	// One of the values of On meets a V1 constraint whose right side is fixed, such as "≥" and "5".
	// A cell with no value counts as null.
	On        *Column
	Op, Right string
}

// check refuses a column that the rows of the listing have no place for.
func (v View) check(r Reported) error {
	entities, links, values := len(r.Tags), len(r.Links), len(r.Values)
	switch v.Listing {
	case Entities:
		entities, links, values = 1, 0, 0
	case Links, Relationships:
		entities, links, values = 2, 1, 0
	case Totals:
		entities, links = 0, 0
	}
	columns := slices.Concat(v.Columns, v.Filter.In)
	for _, c := range []*Column{v.Sort, v.Filter.On} {
		if c != nil {
			columns = append(columns, *c)
		}
	}
	for _, c := range columns {
		places := entities
		if c.Field == FieldValue {
			places = values
		} else if c.Link {
			places = links
		}
		switch {
		case c.Type == nil:
			return errors.New("a column of the view has no type")
		case c.Owner == "" && c.Field != FieldElements && (c.Index < 0 || c.Index >= places):
			return fmt.Errorf("a column of the view has the index %d, of %d places", c.Index, places)
		}
	}
	return nil
}
