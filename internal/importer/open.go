// Package importer opens whatever holds a graph, inferring the schema where none is given.
package importer

import (
	"context"
	"fmt"

	"striate/internal/graph"
)

// Open loads one graph from graph folders, snapshots, mapping files, and files or folders that can be imported.
// It loads everything or nothing, unless Options.RejectsFile is set. What a user can answer or mend comes
// back as a *NeedsMappingError, an *AmbiguousError or a *FaultsError.
func Open(ctx context.Context, sources []string, options Options) (*graph.Graph, *Report, error) {
	panic("unbuilt")
}

// Report says what a load did. It is nil when nothing was imported: for one snapshot or one graph folder.
type Report struct {
	Read, Loaded, Rejected int // rows
	RejectsFile            string
}

func (r *Report) String() string { return fmt.Sprint(r.Read) }

// Mapping holds a user's choices about tables, types and directions.
type Mapping struct{}

// NeedsMappingError says that a table does not show which of its columns are entities.
type NeedsMappingError struct{ File string }

func (e *NeedsMappingError) Error() string { return e.File }

// AmbiguousError says that a column's dates or numbers can be read in two ways.
type AmbiguousError struct{ File string }

func (e *AmbiguousError) Error() string { return e.File }

// FaultsError lists the faulty rows that stopped a load.
type FaultsError struct{ Report Report }

func (e *FaultsError) Error() string { return e.Report.String() }
