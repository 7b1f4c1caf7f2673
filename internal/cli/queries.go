package cli

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/cluster/client"
	"striate/internal/text/safetext"
)

// showQueries returns a context whose queries on a cluster show their ids and progress on one line of a terminal. A
// quick one never does, and the line is gone before a query's caller can print.
func showQueries(ctx context.Context, to io.Writer, width int) context.Context {
	const patience = 500 * time.Millisecond
	if width == 0 {
		return ctx
	}
	var mutex sync.Mutex
	drawn, watcher := false, &client.Watcher{}
	watcher.Changed = func() {
		mutex.Lock()
		defer mutex.Unlock()
		line := ""
		if p, running := watcher.Oldest(); running && time.Since(p.Began) > patience {
			line = safetext.Truncate(safetext.Visible(p.String()), width-1, "...")
		}
		if drawn || line != "" {
			fmt.Fprint(to, "\r", line, ansi.EraseLineRight, "\r")
		}
		drawn = line != ""
	}
	return watcher.Watch(ctx)
}
