package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"striate/internal/cases/casefile"
	"striate/internal/cases/overlay"
	"striate/internal/store/graph"
)

// openOld reads an earlier state of a graph in the same way as the graph, and lays the same case over it.
func (f *graphFlags) openOld(cmd *cobra.Command, paths []string) (*overlay.Graph, error) {
	named, err := f.named()
	if err != nil {
		return nil, err
	}
	old := graphFlags{sources: paths, options: named.Options}
	if old.options.RejectsFile != "" { // which must not take the place of the present graph's
		old.options.RejectsFile += ".old"
	}
	if len(paths) == 1 && (casefile.Is(paths[0]) || graph.IsSnapshot(paths[0])) {
		old = graphFlags{sources: paths}
	}
	g, err := old.openCase(cmd)
	if _, isCase := old.caseFolder(); err == nil && !isCase {
		g, err = g.With(cmd.Context(), f.opened.Files)
	}
	if err != nil {
		return nil, fmt.Errorf("--since: %w", err)
	}
	return &g, nil
}
