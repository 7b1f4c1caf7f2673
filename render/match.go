package render

import (
	"fmt"
	"strings"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
)

// Match is the real names and values of one item of an answer.
type Match struct {
	Names  map[string]string // by entity tag
	Values map[int]string    // by {n}
}

// shownValues is how many of a tag's values are drawn in before the rest are counted.
const shownValues = 3

// MatchOf reads the names and values of an item.
func MatchOf(result *engine.Result, item *engine.Item) *Match {
	match := &Match{Names: map[string]string{}, Values: map[int]string{}}
	for i, entity := range item.Entities {
		if entity != graph.NoEntity {
			match.Names[result.Tags[i]] = result.Graph.EntityName(entity)
		}
	}
	for i, values := range item.Values {
		tag := result.Values[i]
		var shown []string
		for _, value := range values[:min(len(values), shownValues)] {
			if value.IsNull() {
				shown = append(shown, "null")
			} else {
				shown = append(shown, valuetext.Show(result.Report.Values[tag].Type, value))
			}
		}
		if rest := len(values) - len(shown); rest > 0 {
			shown = append(shown, fmt.Sprint(rest, " more"))
		}
		if len(shown) > 0 {
			match.Values[tag] = strings.Join(shown, ", ")
		}
	}
	return match
}
