package derive

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"striate/internal/load/layout"
	"striate/schema"
)

var (
	clock       = regexp.MustCompile(`(?i)^\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$`)
	bareClock   = regexp.MustCompile(`^([01]\d|2[0-3])[.h]?([0-5]\d)(?:\.?([0-5]\d))?$`)
	compactDate = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)
	midnight    = regexp.MustCompile(`[T ]00:00(:00)?$`)
)

// IsClock reports whether a cell is written as a time of day, such as 14:30 or 2:30:05 PM.
func IsClock(cell string) bool { return clock.MatchString(cell) }

func (d *deriver) joinTimes() error {
	for column := range len(d.Columns) {
		if d.Columns[column].Role != layout.RoleTime {
			continue
		}
		date := d.Columns[column].Date
		if !d.Columns[date].Role.IsProperty() {
			return fmt.Errorf("the time in %q needs a date, but %q is no property or has another time",
				d.heading(column), d.heading(date))
		}
		d.ledger.Note("%s: %q and %q make one value", d.Table.Name(), d.heading(date), d.heading(column))
		d.Columns[column].Role, d.Columns[date].Declared = layout.RoleIgnore, schema.DateTimeType
		d.replace(date, func(row []string, add func(...string)) (int, string) {
			if row[date] == "" && row[column] != "" {
				return date, "the row has a time but no date"
			}
			if time := row[column]; time != "" && !strings.Contains(time, ":") && !bareClock.MatchString(time) {
				return column, "not a time of day; write it as 09:30 or 0930"
			}
			add(dateAndTime(row[date], row[column]))
			return 0, ""
		})
	}
	return nil
}

// dateAndTime also takes the forms without punctuation, which only their columns' roles show to be what they are.
func dateAndTime(date, time string) string {
	if time == "" {
		return date
	}
	if parts := bareClock.FindStringSubmatch(time); parts != nil {
		time = parts[1] + ":" + parts[2] + ":" + cmp.Or(parts[3], "00")
	}
	return compactDate.ReplaceAllString(midnight.ReplaceAllString(date, ""), "$1-$2-$3") + " " + time
}
