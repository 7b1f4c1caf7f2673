package measure

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"striate/internal/lang/datatype"
	"striate/schema"
)

// Network is some entities, numbered from 0 type by type, and the links between them. Nothing in it is changed.
type Network struct {
	Types []int // how many entities each type has, in the order of the types' names
	ID    func(entity uint32) string
	Links []Links
}

// Links is some links. An end's entity is its number plus the shift, which lets a store lend its arrays as they are.
type Links struct {
	From, To           []uint32
	FromShift, ToShift uint32
	Weights            []float64 // nil in a network without; NaN where a link has none
	BothWays           bool      // whatever direction is asked for

	// Count adds how many leave each entity, or arrive at it. It is nil if the store has no quicker way than a scan.
	Count func(arriving bool, counts []float64)
}

func (n Network) size() (entities int) {
	for _, count := range n.Types {
		entities += count
	}
	return entities
}

func (n Network) linkCount() (links int) {
	for _, l := range n.Links {
		links += len(l.From)
	}
	return links
}

func (n Network) hasWeights() bool {
	return slices.ContainsFunc(n.Links, func(l Links) bool { return l.Weights != nil })
}

// crossings returns the links once for each way in which they are crossed, from From to To.
func (n Network) crossings(d Direction) (all []Links) {
	for _, l := range n.Links {
		if d != In || l.BothWays {
			all = append(all, l)
		}
		if d != Out || l.BothWays {
			back := Links{From: l.To, To: l.From, FromShift: l.ToShift, ToShift: l.FromShift, Weights: l.Weights}
			if l.Count != nil {
				back.Count = func(arriving bool, counts []float64) { l.Count(!arriving, counts) }
			}
			all = append(all, back)
		}
	}
	return all
}

// weighed returns the network without the links that have no weight, and how many those are.
func (n Network) weighed(asLengths bool) (_ Network, unweighed int, _ error) {
	n.Links = slices.Clone(n.Links)
	for at, l := range n.Links {
		for i, w := range l.Weights {
			if w < 0 || w > greatestWeight || w == 0 && asLengths {
				return n, 0, n.refuseWeight(l, i, asLengths)
			}
		}
		if !slices.ContainsFunc(l.Weights, math.IsNaN) {
			continue
		}
		kept := Links{FromShift: l.FromShift, ToShift: l.ToShift, BothWays: l.BothWays, Weights: []float64{}}
		for i, w := range l.Weights {
			if !math.IsNaN(w) {
				kept.From, kept.To = append(kept.From, l.From[i]), append(kept.To, l.To[i])
				kept.Weights = append(kept.Weights, w)
			}
		}
		n.Links[at], unweighed = kept, unweighed+len(l.From)-len(kept.From)
	}
	return n, unweighed, nil
}

// greatestWeight leaves room to add weights up and to multiply the sums.
const greatestWeight = 1e100

func (n Network) refuseWeight(l Links, i int, asLengths bool) error {
	rule := "a weight cannot be negative"
	if l.Weights[i] > 0 {
		rule = "that is too large"
	} else if asLengths {
		rule = "betweenness takes a weight for a length, which must be more than 0"
	}
	return fmt.Errorf("the link from %q to %q weighs %g: %s",
		n.ID(l.From[i]+l.FromShift), n.ID(l.To[i]+l.ToShift), l.Weights[i], rule)
}

// compare orders entities by type and id.
func (n Network) compare(a, b uint32) int {
	first := uint32(0)
	for _, count := range n.Types {
		if end := first + uint32(count); min(a, b) >= end {
			first = end
		} else if max(a, b) >= end {
			return cmp.Compare(a, b)
		} else {
			break
		}
	}
	return strings.Compare(n.ID(a), n.ID(b))
}

// places returns each entity's place in the order of compare.
func (n Network) places() []uint32 {
	type keyed struct {
		start  uint64 // of the id, after what all of its type begin with
		entity uint32
	}
	all, first := make([]keyed, n.size()), 0
	for _, count := range n.Types {
		ofType, skipped := all[first:first+count], n.commonStart(first, count)
		for i := range ofType {
			var start [8]byte
			copy(start[:], n.ID(uint32(first + i))[skipped:])
			ofType[i] = keyed{binary.BigEndian.Uint64(start[:]), uint32(first + i)}
		}
		slices.SortFunc(ofType, func(a, b keyed) int {
			if a.start != b.start {
				return cmp.Compare(a.start, b.start)
			}
			return strings.Compare(n.ID(a.entity), n.ID(b.entity))
		})
		first += count
	}
	places := make([]uint32, len(all))
	for place, k := range all {
		places[k.entity] = uint32(place)
	}
	return places
}

// commonStart returns the number of bytes that the ids of a run of entities all begin with.
func (n Network) commonStart(first, count int) int {
	if count == 0 {
		return 0
	}
	common := n.ID(uint32(first))
	for e := first + 1; e < first+count && common != ""; e++ {
		for !strings.HasPrefix(n.ID(uint32(e)), common) {
			common = common[:len(common)-1]
		}
	}
	return len(common)
}

// Weight returns what a number or a duration weighs. A duration weighs its seconds, and null NaN.
func Weight(v schema.Value) float64 {
	switch v.Kind() {
	case schema.Null:
		return math.NaN()
	case schema.Duration:
		return float64(datatype.Micros(v)) / 1e6
	default:
		return v.Float()
	}
}
