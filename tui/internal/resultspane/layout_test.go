package resultspane

import (
	"strings"
	"testing"
)

func TestTheNumbersOfAColumnAreWrittenAlike(t *testing.T) {
	for given, want := range map[string]string{
		"221,885,952.6|564.87|(null)|-12": "221,885,952.60|564.87|(null)|-12.00",
		"8765|28,761":                     "8,765|28,761",
		"1999|2004":                       "1999|2004",
		"5.2949|41.6|1e+30|1; 2":          "5.2949|41.6   |1e+30|1; 2",
	} {
		var rows []entry
		for text := range strings.SplitSeq(given, "|") {
			rows = append(rows, entry{cells: []string{text}})
		}
		evenOut(rows, 0)
		var got []string
		for _, e := range rows {
			got = append(got, e.cells[0])
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s is written as %q", given, got)
		}
	}
}
