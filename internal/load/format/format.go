// Package format is what the loader asks of a file format. Each format is a package below this one.
package format

import (
	"context"
	"fmt"

	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// Format is one kind of source. It sets the fields for the ways in which it is known: by a file's name and start,
// by a table's header, or as a whole graph.
type Format struct {
	// Extensions are those of the files that are tried when they are found in a folder or zip.
	Extensions []string
	// Magic is what a binary format starts with, by which a file with any name is known.
	Magic string
	// Claims reports whether a text is of this format. It is nil for a binary format, which goes by Extensions.
	Claims func(*Input) bool
	// Read reads one file.
	Read func(context.Context, *Input, Sink) error
	// ReadAll is for files that refer to each other. It is called once, after the other files have been read.
	ReadAll func(context.Context, []*Input, Sink) error

	// LayOut is for a dialect of tables. It returns nil unless it knows the header.
	LayOut func(*table.Table) []*layout.Layout
	// ClaimsTable and ReadTable are for a table whose rows are not each one entity or link.
	ClaimsTable func(*table.Table) bool
	ReadTable   func(context.Context, *table.Table, Sink) error

	// IsGraph and OpenGraph are for a file or folder that holds a graph with its schema.
	IsGraph   func(path string) bool
	OpenGraph func(ctx context.Context, path string) (*graph.Graph, error)
}

// Sink takes what a format finds.
type Sink interface {
	// AddTable takes a table whose columns have no roles yet. They are recognised, mapped or asked about.
	AddTable(context.Context, *table.Table) error
	// AddLayout takes a table whose roles the format gives.
	AddLayout(*layout.Layout)
	// AddGraph takes a graph that has its own schema.
	AddGraph(*graph.Graph, *table.File)
	// Imply takes the ids of entities that are loaded only if no table lists any.
	Imply(t *table.Table, ids []string)

	// Reject counts a record that cannot be read as a faulty row.
	Reject(file *table.File, line int, record, problem string)
	// Warn says what was left out or changed. It is shown with every load.
	Warn(format string, args ...any)
	// Note says how something was read. It is kept with the graph.
	Note(format string, args ...any)
	// Progress says that more of a file has been read.
	Progress(*table.File)

	// Directed says whether the user has chosen a direction for a type of link, and which.
	Directed(typeName string) (directed, chosen bool)
	// IsHeader is the table.Recogniser.
	IsHeader(row []string) bool
}

// UnreadableError says that a file is not one that can be loaded. In a folder it is left out with a warning.
type UnreadableError struct{ Advice string }

func (e *UnreadableError) Error() string { return e.Advice }

// Count writes a number with its noun.
func Count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", several)
}
