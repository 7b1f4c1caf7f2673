package infer

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// DateOrder says how to read 01/02/2024. It is a command-line flag's value.
type DateOrder string

// The date orders. The empty one means that none was chosen.
const (
	DayFirst   DateOrder = "day-first"
	MonthFirst DateOrder = "month-first"
	YearFirst  DateOrder = "year-first" // as in 24-03-15
)

// Set reads an order, or its short form dmy, mdy or ymd.
func (o *DateOrder) Set(text string) error {
	switch text {
	case string(DayFirst), "dmy":
		*o = DayFirst
	case string(MonthFirst), "mdy":
		*o = MonthFirst
	case string(YearFirst), "ymd":
		*o = YearFirst
	default:
		return fmt.Errorf("the date order is %s, %s or %s, not %q", DayFirst, MonthFirst, YearFirst, text)
	}
	return nil
}

func (o *DateOrder) String() string { return string(*o) }

// Type names the flag's value in help.
func (o *DateOrder) Type() string { return "ORDER" }

// DecimalMark says how to read 1,234 and 1.234. It is a command-line flag's value.
type DecimalMark string

// The decimal marks. The empty one means that none was chosen.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// Set reads a mark by its name.
func (m *DecimalMark) Set(text string) error {
	if mark := DecimalMark(text); mark != DecimalPoint && mark != DecimalComma {
		return fmt.Errorf("the decimal mark is %s or %s, not %q", DecimalPoint, DecimalComma, text)
	}
	*m = DecimalMark(text)
	return nil
}

func (m *DecimalMark) String() string { return string(*m) }

// Type names the flag's value in help.
func (m *DecimalMark) Type() string { return "MARK" }

// Conventions are the ways to read text that could mean two things. An empty one has not been chosen.
type Conventions struct {
	Order DateOrder
	Mark  DecimalMark

	past bool           // a two-digit year is not in the future
	zone *time.Location // of times that name none
}

// AmbiguousError says that a column's dates or numbers can be read in two ways.
type AmbiguousError struct {
	File, Column string
	Dates        bool        // rather than numbers
	Orders       []DateOrder // that the dates allow
	Examples     []Example
}

// Example is a value as it is read in each of the Orders, or with a decimal point and a decimal comma.
type Example struct {
	Text     string
	Readings []string
}

func (e *AmbiguousError) Error() string {
	what := "the decimal mark"
	options := []string{"--decimal " + string(DecimalPoint), "--decimal " + string(DecimalComma)}
	if e.Dates {
		what, options = "whether the day or the month comes first", nil
	}
	for _, order := range e.Orders {
		options = append(options, "--date-order "+string(order))
	}
	if slices.Contains(e.Orders, YearFirst) {
		what = "whether the year comes first"
	}
	example := e.Examples[0]
	return fmt.Sprintf("%s, column %q: %q could be %s, and no other value shows %s; choose with %s",
		e.File, e.Column, example.Text, strings.Join(example.Readings, " or "), what, strings.Join(options, " or "))
}
