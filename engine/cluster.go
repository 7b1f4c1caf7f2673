package engine

import (
	"context"
	"slices"

	"github.com/zeebo/xxh3"

	"striate/engine/internal/lookups"
	"striate/internal/cluster/client"
	"striate/internal/cluster/existing"
	"striate/internal/cluster/stored"
	"striate/internal/cluster/tables"
	"striate/internal/load"
	"striate/schema"
)

// cluster is the source whose graph stays on a Trino cluster.
type cluster struct {
	client  *client.Client
	tables  *tables.Graph
	catalog Catalog

	lookups   *lookups.Lookups // of the graph without attachments, and shared with each source that shows some
	described lookups.Cache[Ref, Entity]
}

// openCluster opens the graph that was imported at an address or else, and always with a mapping, the tables there.
func openCluster(ctx context.Context, paths []string, options load.Options) (Source, *load.Report, error) {
	at := slices.IndexFunc(paths, client.IsAddress)
	mappings := slices.Delete(slices.Clone(paths), at, at+1)
	c, err := client.Open(paths[at])
	if err != nil {
		return nil, nil, err
	}
	var g *tables.Graph
	var report *load.Report
	if len(mappings) == 0 && options.MappingFile == "" {
		g, err = stored.Open(ctx, c)
	}
	if err == nil && g == nil {
		g, report, err = existing.Open(ctx, c, mappings, options)
	}
	if err != nil {
		c.Close()
		return nil, nil, err
	}
	return newCluster(c, g), report, nil
}

func newCluster(c *client.Client, g *tables.Graph) *cluster {
	catalog := Catalog{
		Name: g.Name, Schema: g.Schema, Notes: g.Notes, Entities: map[int]int64{}, Remote: true, Origins: g.Origins,
	}
	for number, entities := range g.Entities {
		catalog.Entities[number] = entities.Count
	}
	for _, links := range g.Links {
		catalog.Links = append(catalog.Links, LinkCount{links.Type, links.FromType, links.ToType, links.Count})
	}
	return &cluster{client: c, tables: g, catalog: catalog, lookups: lookups.New(c, g)}
}

func (s *cluster) Catalog() *Catalog { return &s.catalog }

func (s *cluster) Checksum(context.Context) (string, error) { return s.tables.Checksum, nil }

func (s *cluster) Close() error {
	s.client.Close()
	return nil
}

// linkKey turns a link's key on the cluster into a [Link.Key].
func linkKey(key schema.Value) uint64 {
	if key.Kind() == schema.String {
		return xxh3.HashString(key.Text())
	}
	return uint64(key.Whole())
}
