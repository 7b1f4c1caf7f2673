package renderapi

import (
	"fmt"
	"strings"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
)

// Match is the real names and values of one item of an answer.
type Match struct {
	Names  map[string]string // by entity tag
	Values map[int]string    // by {n}
}

// shownValues is how many of a tag's values are drawn in before the rest are counted.
const shownValues = 3

// MatchOf reads the names and values of a row of matches or assignments.
func MatchOf(answer engine.Answer, row *engine.Row) *Match {
	report, reported := check.Of(answer.Pattern()), answer.Reported()
	match := &Match{Names: map[string]string{}, Values: map[int]string{}}
	for i, entity := range row.Entities {
		if entity.ID != "" {
			match.Names[reported.Tags[i]] = entity.Name
		}
	}
	for i, values := range row.Values {
		tag := reported.Values[i]
		var shown []string
		for _, value := range values[:min(len(values), shownValues)] {
			if value.IsNull() {
				shown = append(shown, "null")
			} else {
				shown = append(shown, valuetext.Show(report.Values[tag].Type, value))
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
