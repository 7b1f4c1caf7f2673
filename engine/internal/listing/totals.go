package listing

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/matcher"
	"striate/internal/answer/outline"
	"striate/schema"
)

// About what a group takes in memory, with its place in the index: itself, each owner and each value.
const groupBytes, ownerBytes, valueBytes = 200, 96, 48

// group is the calculated values that belong to the same owners.
type group struct {
	per    []matcher.Owner
	values [][]schema.Value // beside Result.Values
}

// Totals lists each group of the aggregators, with what it is per and its values.
func Totals(ctx context.Context, result *matcher.Result) (_ Rows, err error) {
	var held int64
	defer func() {
		if err != nil {
			_ = result.Reserve(0, -held) // giving back cannot fail
		}
	}()
	var groups []group
	var key []byte
	byOwners := map[string]int{}
	for i, tag := range result.Values {
		isAggregation := outline.IsAggregation(result.Report, tag)
		at := outline.Definer(result.Report, tag).Element.ID
		var full error
		err := result.Calculated(ctx, tag, func(c matcher.Calculated) bool {
			if !isAggregation && len(c.Per) > 0 {
				return false
			}
			key = appendOwners(key[:0], c.Per)
			n, known := byOwners[string(key)]
			bytes := valueBytes + budget.Contents(c.Value)
			if !known {
				bytes += int64(groupBytes + len(key) + ownerBytes*len(c.Per) + valueBytes*len(result.Values))
				n, byOwners[string(key)] = len(groups), len(groups)
				groups = append(groups, group{slices.Clone(c.Per), make([][]schema.Value, len(result.Values))})
			}
			groups[n].values[i] = append(groups[n].values[i], c.Value)
			full = result.Reserve(at, bytes)
			if full == nil {
				held += bytes
			}
			return full == nil
		})
		if err := cmp.Or(err, full); err != nil {
			return nil, err
		}
	}
	return members{numbered(len(groups), func(i uint32) *Row {
		return &Row{Item: matcher.Item{Values: groups[i].values}, Per: groups[i].per}
	})}, nil
}

func appendOwners(key []byte, owners []matcher.Owner) []byte {
	for _, o := range owners {
		number := o.Entity
		if o.Rel != nil {
			number = *o.Rel
		}
		key = binary.LittleEndian.AppendUint32(schema.NewString(o.Label).AppendKey(key), number)
		key = o.Value.AppendKey(key)
	}
	return key
}
