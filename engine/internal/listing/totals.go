package listing

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"striate/engine/internal/matcher"
	"striate/internal/answer/outline"
	"striate/schema"
)

// mostGroups bounds the rows of the totals, which are all held in memory.
const mostGroups = 4_000_000

// group is the calculated values that belong to the same owners.
type group struct {
	per    []matcher.Owner
	values [][]schema.Value // beside Result.Values
}

// Totals lists each group of the aggregators, with what it is per and its values.
func Totals(ctx context.Context, result *matcher.Result) (Rows, error) {
	var groups []group
	var key []byte
	byOwners := map[string]int{}
	for i, tag := range result.Values {
		isAggregation := outline.IsAggregation(result.Report, tag)
		err := result.Calculated(ctx, tag, func(c matcher.Calculated) bool {
			if !isAggregation && len(c.Per) > 0 {
				return false
			}
			key = appendOwners(key[:0], c.Per)
			n, known := byOwners[string(key)]
			if !known {
				n, byOwners[string(key)] = len(groups), len(groups)
				groups = append(groups, group{slices.Clone(c.Per), make([][]schema.Value, len(result.Values))})
			}
			groups[n].values[i] = append(groups[n].values[i], c.Value)
			return len(groups) <= mostGroups
		})
		if err != nil {
			return nil, err
		}
		if len(groups) > mostGroups {
			reason := fmt.Sprintf("it has more than %d groups, too many to list as totals; JSON holds them all", mostGroups)
			return nil, &matcher.LimitError{Element: outline.Definer(result.Report, tag).Element.ID, Reason: reason}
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
