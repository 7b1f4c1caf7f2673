package join

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/store/graph"
)

// Column is the ids of a type of entity, or one of its properties.
type Column struct {
	Type     string
	Property string // empty for the ids
	Unlisted bool   // no table lists the type: its entities are the values that links name
	Names    bool   // the values are the entities' names
	Part     int    // the same for the types that the sources' own links connect
	Example  string // one of the values
	Values   iter.Seq2[uint32, string]
	Rows     func(entity uint32) int // how many rows gave an entity's value
}

// Name is what a Join calls the column.
func (c Column) Name() string {
	if c.Property == "" {
		return c.Type
	}
	return c.Type + "." + c.Property
}

// IsOpen reports whether the column is the ids of an unlisted type. Such entities can be merged, and more be made.
func (c Column) IsOpen() bool { return c.Unlisted && c.Property == "" }

// What Index.Find gives where it gives no entity.
const (
	None    = ^uint32(0)
	Several = None - 1
)

// Index finds the entity that has a value.
type Index struct {
	ignore    []Difference
	keys      graph.Index
	entities  []uint32 // beside keys
	spellings graph.Texts
	oneEntity bool
}

// NewIndex reads the values that a join refers to.
func NewIndex(j Join, to Column) *Index {
	// The spellings of an open type's id become one entity when a join links to them or compares them with themselves.
	x := &Index{ignore: j.Ignore, oneEntity: to.IsOpen() && (j.Link != "" || j.From == j.To)}
	for entity, value := range to.Values {
		x.Add(entity, value)
	}
	return x
}

// Add gives an entity a value.
func (x *Index) Add(entity uint32, value string) {
	key := Key(value, x.ignore)
	if key == "" {
		return
	}
	n, added := x.keys.Add(key)
	if added {
		x.entities = append(x.entities, entity)
		x.spellings.Append(value)
	} else if x.entities[n] != entity && !x.oneEntity {
		x.entities[n] = Several
	}
}

// Find returns the one entity with a value, and how it spells it. Otherwise it returns None or Several.
func (x *Index) Find(value string) (entity uint32, spelling string) {
	n, found := x.keys.Find(Key(value, x.ignore))
	if !found {
		return None, ""
	}
	return x.entities[n], x.spellings.At(n)
}

// Outcome is what a join does to the rows, or would do.
type Outcome struct {
	Join
	Match, Miss, Twice int // rows

	Matched      [2]string  // a value and its match, spelled differently if any are
	Missed       string     // a value that has no match
	MatchedTwice string     // and one that has several
	Makes        bool       // a value that has no match becomes a new entity
	Merged       int        // entities of To that were only other spellings
	Unmatched    int        // rows that miss only for how a phone number starts
	Code         Difference // which is with this calling code, or without
	Proposed     bool       // the mapping does not have it
	Problem      string     // why it cannot be made
}

// Count enters what a value found.
func (o *Outcome) Count(value string, rows int, found uint32, spelling string) {
	switch found {
	case None:
		if o.Miss == 0 {
			o.Missed = strings.Clone(value)
		}
		o.Miss += rows
	case Several:
		if o.Twice == 0 {
			o.MatchedTwice = strings.Clone(value)
		}
		o.Twice += rows
	default:
		if o.Match == 0 || o.Matched[0] == o.Matched[1] && value != spelling {
			o.Matched = [2]string{strings.Clone(value), strings.Clone(spelling)}
		}
		o.Match += rows
	}
}

// Try counts what a join would do.
func Try(j Join, from, to Column) Outcome {
	o := Outcome{Join: j, Makes: j.Link != "" && to.IsOpen()}
	index := NewIndex(j, to)
	for entity, value := range from.Values {
		found, spelling := index.Find(value)
		if found == entity {
			found = None
		}
		o.Count(value, from.Rows(entity), found, spelling)
		if o.Makes && found == None {
			index.Add(Several-1, value) // it stands for the new entity, which later values match
		}
	}
	return o
}

// simplest returns the outcome with as little ignored as gives the most matches.
func simplest(j Join, from, to Column, all []Difference) Outcome {
	j.Ignore = all
	best := Try(j, from, to)
	for _, d := range slices.Backward(all) {
		j.Ignore = slices.DeleteFunc(slices.Clone(best.Ignore), func(other Difference) bool { return other == d })
		if o := Try(j, from, to); o.Match >= best.Match {
			best = o
		}
	}
	return best
}

// String gives the join and its counts in a line.
func (o Outcome) String() string {
	if o.Problem != "" {
		return fmt.Sprintf("%s is not made: %s", o.Join, o.Problem)
	}
	if o.From == o.To {
		return fmt.Sprintf("%s, %s: %s another spelling of an id", o.Join, o.Ignoring(),
			format.Count(o.Match, "row has", "rows have")) + o.unmatched()
	}
	missed := "missed"
	if o.Makes {
		missed = "made a new " + o.To
	}
	text := fmt.Sprintf("%s, %s: of %s, %d matched, %d %s and %d matched twice",
		o.Join, o.Ignoring(), format.Count(o.Match+o.Miss+o.Twice, "row", "rows"), o.Match, o.Miss, missed, o.Twice)
	if o.Twice > 0 {
		text += fmt.Sprintf(" (as %q did; those are not joined)", o.MatchedTwice)
	}
	if o.Merged > 0 {
		text += fmt.Sprintf("; %s of %s merged", format.Count(o.Merged, "other spelling", "other spellings"), o.To)
	}
	return text + o.unmatched()
}

func (o Outcome) unmatched() string {
	if o.Unmatched <= 0 {
		return ""
	}
	return fmt.Sprintf("; %d more would match if it ignored %q, the calling code", o.Unmatched, o.Code)
}
