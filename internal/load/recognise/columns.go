package recognise

import (
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/derive"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

var (
	smallNumber = regexp.MustCompile(`^(0|[1-9]\d{0,6})$`)
	year        = regexp.MustCompile(`^(1\d|20)\d\d$`)
	amount      = regexp.MustCompile(`^[-$€£]*\d[\d,]*[.,]\d\d$|^[$€£]\d[\d,.]*$|^\d[\d,.]*%$`)
	iban        = regexp.MustCompile(`^[A-Z]{2}\d\d( ?[A-Z\d]){11,30}$`)
	phoneNumber = regexp.MustCompile(`^\(?[+0][ ().-]*(\d[ ().-]*){6,15}$`)
)

// most reports whether more than half of a column's first cells pass a test.
func most(t *table.Table, column int, test func(cell string) bool) bool {
	cells, passed := layout.SampleOf(t, column), 0
	for _, cell := range cells {
		if test(cell) {
			passed++
		}
	}
	return 2*passed > len(cells)
}

func holds(kind schema.Kind, t *table.Table, column int) bool {
	return layout.Mostly(kind, layout.SampleOf(t, column))
}

func headingHas(t *table.Table, column int, words string) bool {
	return slices.ContainsFunc(infer.Words(t.Header[column]), func(word string) bool {
		return slices.Contains(strings.Fields(words), word)
	})
}

// isKey reports whether each of the first rows has a value of its own in a column.
func isKey(t *table.Table, column int) bool {
	return layout.Distinct(layout.SampleOf(t, column)) == len(t.Sample)
}

// mayNameParties rules out the columns of dates, times and quantities.
func mayNameParties(t *table.Table, column int) bool {
	isQuantity := holds(schema.Float, t, column) && !infer.NamesAnID(t.Header[column])
	return len(layout.SampleOf(t, column)) > 0 && !isQuantity &&
		!holds(schema.Date, t, column) && !most(t, column, derive.IsClock)
}

// determines reports whether rows that agree in one column agree in another, often enough for it to be no chance.
func determines(t *table.Table, key, column int) bool {
	return repeatsAlike(t, key, column) >= 2 && layout.Distinct(layout.SampleOf(t, column)) > 1
}

// repeatsAlike counts the rows that repeat a key with its value in another column. It is 0 if any has another value.
func repeatsAlike(t *table.Table, key, column int) (repeats int) {
	values := map[string]string{}
	for _, row := range t.Sample {
		if len(row) <= max(key, column) || row[key] == "" {
			continue
		}
		value, seen := values[row[key]]
		if seen && value != row[column] {
			return 0
		}
		if seen && value != "" {
			repeats++
		}
		values[row[key]] = row[column]
	}
	return repeats
}

// shareValues reports whether two columns have a value in common in the first rows.
func shareValues(t *table.Table, a, b int) bool {
	cells := cellSet{}.add(t, a)
	return slices.ContainsFunc(layout.SampleOf(t, b), func(cell string) bool { return cells[cell] })
}

// firstColumn returns the first column that passes a test, or -1.
func firstColumn(t *table.Table, test func(column int) bool) int {
	const mostTried = 100
	for column := range min(len(t.Header), mostTried) {
		if test(column) {
			return column
		}
	}
	return -1
}

// DateFor returns the column of dates that is nearest to one of times, or -1.
func DateFor(header []string, rows [][]string, time int) int {
	t := &table.Table{Header: header, Sample: rows}
	for distance := 1; distance < len(header); distance++ {
		for _, column := range []int{time - distance, time + distance} {
			inside := column >= 0 && column < len(header)
			if inside && (holds(schema.Date, t, column) || headingHas(t, column, "date day")) {
				return column
			}
		}
	}
	return -1
}
