package sets

import (
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/casefile"
)

// Operation is a way to make one set of several.
type Operation string

// The operations.
const (
	Unite     Operation = "unite"
	Intersect Operation = "intersect"
	Subtract  Operation = "subtract" // the others from the first
)

// Operations lists them.
var Operations = []Operation{Unite, Intersect, Subtract}

var joiners = map[Operation]string{Unite: " or in ", Intersect: " and in ", Subtract: " and not in "}

// Words says what the operation makes of some sets: "in suspects and not in cleared".
func (op Operation) Words(names ...string) string { return "in " + strings.Join(names, joiners[op]) }

// Of combines some of a case's sets. Members that have been merged count as one, and those that the graph lacks
// take part like any other.
func (op Operation) Of(ctx context.Context, source engine.Source, files casefile.Files, names ...string) (Set, error) {
	var all []Member
	var entities []attach.Key // beside all
	var holds []map[attach.Key]bool
	for _, name := range names {
		s, err := Read(files, name)
		if err != nil {
			return Set{}, err
		}
		now, err := s.now(ctx, source)
		if err != nil {
			return Set{}, err
		}
		own := map[attach.Key]bool{}
		for i, m := range s.Members {
			key := m.Key
			if now[i].ID != "" {
				key = attach.KeyOf(source.Catalog().Schema, now[i].Ref)
			}
			own[key], all, entities = true, append(all, m), append(entities, key)
		}
		holds = append(holds, own)
	}
	combined := Set{From: "those " + op.Words(names...)}
	for i, m := range all {
		has := func(set map[attach.Key]bool) bool { return set[entities[i]] }
		lacks := func(set map[attach.Key]bool) bool { return !has(set) }
		if op == Unite || op == Intersect && !slices.ContainsFunc(holds, lacks) ||
			op == Subtract && !slices.ContainsFunc(holds[1:], has) {
			combined.Members = append(combined.Members, m)
		}
	}
	combined.settle()
	return combined, nil
}
