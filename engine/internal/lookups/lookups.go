// Package lookups finds names, values and degrees on a cluster. They are asked for at every key, so it keeps what it
// has been told, and answers from that wherever it can.
package lookups

import (
	"sync"

	"striate/internal/cluster/client"
	"striate/internal/cluster/tables"
)

// Lookups are those of one graph. It may be used from several goroutines.
type Lookups struct {
	Tables *tables.Graph
	Shown  Cache[Ref, string] // the names of entities that were read for any reason

	client   *client.Client
	entities Cache[Ref, Entity]
	degrees  Cache[Ref, []Degree]
	greatest Cache[[3]int, [2]int64]

	mutex  sync.Mutex
	names  map[int]*searches[Entity] // by entity type
	owners map[ownerKey]*owner
}

// New starts with nothing known.
func New(c *client.Client, g *tables.Graph) *Lookups {
	l := &Lookups{Tables: g, client: c, names: map[int]*searches[Entity]{}, owners: map[ownerKey]*owner{}}
	for t := range g.Entities {
		l.names[t] = &searches[Entity]{}
	}
	return l
}
