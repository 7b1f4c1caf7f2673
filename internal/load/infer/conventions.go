package infer

import "fmt"

// DateOrder says how to read 01/02/2024. It is a command-line flag's value.
type DateOrder string

// The date orders. The empty one means that none was chosen.
const (
	DayFirst   DateOrder = "day-first"
	MonthFirst DateOrder = "month-first"
)

// Set reads an order, or its short form dmy or mdy.
func (o *DateOrder) Set(text string) error {
	switch text {
	case string(DayFirst), "dmy":
		*o = DayFirst
	case string(MonthFirst), "mdy":
		*o = MonthFirst
	default:
		return fmt.Errorf("the date order is %s or %s, not %q", DayFirst, MonthFirst, text)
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
}

// AmbiguousError says that a column's dates or numbers can be read in two ways.
type AmbiguousError struct {
	File, Column string
	Dates        bool // rather than numbers
	Examples     []Example
}

// Example is a value with its two readings: day first and month first, or with a decimal point and a decimal comma.
type Example struct {
	Text     string
	Readings [2]string
}

func (e *AmbiguousError) Error() string {
	example := e.Examples[0]
	what, option := "the decimal mark", fmt.Sprintf("--decimal %s or --decimal %s", DecimalPoint, DecimalComma)
	if e.Dates {
		what, option = "whether the day or the month comes first", fmt.Sprintf("--date-order %s or --date-order %s", DayFirst, MonthFirst)
	}
	return fmt.Sprintf("%s, column %q: %q could be %s or %s, and no other value shows %s; choose with %s",
		e.File, e.Column, example.Text, example.Readings[0], example.Readings[1], what, option)
}
