package dataset

import (
	"fmt"
	"path/filepath"

	"striate/internal/demo"
	"striate/internal/store/graph"
)

// Dragons is the demo's world with about that many links. It has no CSV files, and its ids are the demo's.
func Dragons(cache string, links int) *Dataset {
	name := fmt.Sprintf("dragons-%s-%d", demo.Graph().Checksum()[:6], links)
	return &Dataset{
		Name: name, Dir: filepath.Join(cache, name),
		generate: func(string) (*graph.Graph, error) { return demo.Generate(links/demo.LinksPerScale + 1), nil },
	}
}
