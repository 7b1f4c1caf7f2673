package importer

import "fmt"

// Options are the choices a user may make about a load. The zero value infers everything and skips nothing.
type Options struct {
	MappingFile string      // --mapping: a saved Mapping
	Mapping     *Mapping    // choices not read from a file; they come before those of any file
	DateOrder   DateOrder   // --date-order: for columns that do not show their own
	DecimalMark DecimalMark // --decimal: for columns that do not show their own
	Encoding    string      // --encoding: the code page of files that are not Unicode
	RejectsFile string      // --rejects: skip faulty rows, and write them here

	// Progress is called often, from any goroutine but never from two at once. It must not block.
	Progress func(Progress)
}

// Progress says how far a load has come.
type Progress struct {
	Step        string // "reading calls.csv", "building the graph"
	Done, Total int64  // bytes of all the sources
}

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
