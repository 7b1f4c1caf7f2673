package duplicates

import (
	"cmp"
	"slices"
)

// findLeaders looks for columns that follow from another. It goes by values that too many entities have for those to
// be copies of one, since copies agree on everything.
func (t *table) findLeaders() {
	const crowd, enough, most, mostly = 8, 15, 20_000, 0.6
	order := make([]int, len(t.columns))
	for i, c := range t.columns {
		order[i], c.leader = i, -1
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(t.columns[b].bits(), t.columns[a].bits()) })
	for rank, i := range order {
		last := map[uint32][]cell{} // the latest row with each value
		both, same, tried := make([]float64, len(t.columns)), make([]float64, len(t.columns)), 0
		for r := 0; r < len(t.ids) && tried < most; r++ {
			row := t.row(uint32(r))
			code := row[i].code
			if code == 0 || t.columns[i].counts[code] < crowd {
				continue
			}
			for j, before := range last[code] {
				if before.code != 0 && row[j].code != 0 {
					both[j]++
				}
				if before.code != 0 && row[j].code == before.code {
					same[j]++
				}
			}
			last[code], tried = row, tried+1
		}
		for _, j := range order[rank+1:] {
			if c := t.columns[j]; c.leader < 0 && both[j] >= enough && same[j] >= max(mostly, (1+c.same)/2)*both[j] {
				c.leader = i
			}
		}
	}
}

// countOnce takes a column for missing where it only goes along with its leader, in agreeing or in differing.
func (t *table) countOnce(found []Level) []Level {
	counted := slices.Clone(found)
	for i, c := range t.columns {
		for leader := c.leader; leader >= 0; leader = t.columns[leader].leader {
			if found[leader] != Missing && (found[leader] >= Similar) == (found[i] >= Similar) {
				counted[i] = Missing
			}
		}
	}
	return counted
}
