package sessionapi

import (
	"cmp"
	"context"
	"os"
	"os/user"
	"sync"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/overlay"
	"striate/internal/cases/sources"
)

// Case is a case's folder, and the graph that was made of it.
type Case struct {
	Folder casefile.Folder
	Graph  overlay.Graph
	Stamp  sources.Stamp // of the files behind Graph.Base; zero if they are not known
	Fault  error         // why the folder's files are not in the graph
}

// OpenCase lays a folder over a source.
func OpenCase(ctx context.Context, folder casefile.Folder, base engine.Source, stamp sources.Stamp) Case {
	graph, err := overlay.Of(base).Read(ctx, folder)
	return Case{folder, graph, stamp, err}
}

// Author is who a viewer's notes and decisions are by.
func (v Viewer) Author() string { return cmp.Or(v.Name, LocalAuthor()) }

// LocalAuthor is the user of this machine.
func LocalAuthor() string { return cmp.Or(os.Getenv("STRIATE_USER"), login()) }

var login = sync.OnceValue(func() string {
	if u, err := user.Current(); err == nil && u.Username != "" {
		return u.Username
	}
	return cmp.Or(os.Getenv("USER"), "someone")
})
