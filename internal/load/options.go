package load

import (
	"striate/internal/load/infer"
	"striate/internal/load/mapping"
)

// Options are the choices a user may make about a load. The zero value infers everything and skips nothing.
type Options struct {
	MappingFile string           // --mapping: a saved Mapping
	Mapping     *mapping.Mapping // choices not read from a file; they come before those of any file
	DateOrder   DateOrder        // --date-order: for columns that do not show their own
	DecimalMark DecimalMark      // --decimal: for columns that do not show their own
	Answers     mapping.Answers  // the same two for single files, as the app was told
	Encoding    string           // --encoding: the code page of files that are not Unicode
	SeparateIDs bool             // --separate-ids: each source has ids of its own
	RejectsFile string           // --rejects: skip faulty rows, and write them here

	Review bool // measure the graph and propose joins, for Report.Review
	Ask    bool // someone can answer, so stop at a table that would be left out but looks like records or a register

	// Progress is called often, from any goroutine but never from two at once. It must not block.
	Progress func(Progress)
}

// Progress says how far a load has come.
type Progress struct {
	Step        string // "reading calls.csv", "building the graph"
	Done, Total int64  // bytes of all the sources
}

// DateOrder says how to read 01/02/2024. It is a command-line flag's value.
type DateOrder = infer.DateOrder

// DecimalMark says how to read 1,234 and 1.234. It is a command-line flag's value.
type DecimalMark = infer.DecimalMark

// The choices. An empty one means that none was made.
const (
	DayFirst     = infer.DayFirst
	MonthFirst   = infer.MonthFirst
	DecimalPoint = infer.DecimalPoint
	DecimalComma = infer.DecimalComma
)
