// Package merges holds what people have decided about likely duplicates, and says which entities that makes one.
package merges

import (
	"slices"
	"time"
)

// Pair is two entities of one type.
type Pair struct {
	Type string `json:"type"` // its stored name
	ID1  string `json:"id1"`
	ID2  string `json:"id2"`
}

// Key is the same for a pair whichever way round it is.
func (p Pair) Key() Pair { return Pair{p.Type, min(p.ID1, p.ID2), max(p.ID1, p.ID2)} }

// Decision says that a pair is one thing, or is not.
type Decision struct {
	Pair
	Same bool `json:"same"`

	// The rest is what was known when it was made.
	Name1 string    `json:"name1,omitempty"`
	Name2 string    `json:"name2,omitempty"`
	Score float64   `json:"score,omitempty"`
	Why   string    `json:"why,omitempty"`
	By    string    `json:"by,omitempty"`
	At    time.Time `json:"at,omitzero"`
}

// Decisions has at most one decision for a pair, oldest first. Its methods never change it.
type Decisions []Decision

// With adds decisions, in place of any earlier ones about the same pairs.
func (d Decisions) With(more ...Decision) Decisions {
	pairs := make([]Pair, len(more))
	for i, decision := range more {
		pairs[i] = decision.Pair
	}
	return append(d.Without(pairs...), more...)
}

// Without takes back the decisions about some pairs.
func (d Decisions) Without(pairs ...Pair) Decisions {
	gone := make(map[Pair]bool, len(pairs))
	for _, p := range pairs {
		gone[p.Key()] = true
	}
	return slices.DeleteFunc(slices.Clone(d), func(decision Decision) bool { return gone[decision.Key()] })
}
