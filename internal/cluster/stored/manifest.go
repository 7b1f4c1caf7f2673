// Package stored is the format in which an import leaves a graph on a cluster, and opens it.
//
// Each import writes a new generation of tables, and then a row of the manifest table. The newest row is the graph, so
// an import that fails changes nothing, and a reader never takes one generation's rows for another's.
package stored

import (
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"

	"striate/internal/cluster/client"
	"striate/internal/cluster/tables"
	"striate/internal/store/graph"
	"striate/schema"
)

// Version is that of the manifest, and of the names and columns of the tables.
const Version = 1

// ManifestTable has the columns generation and manifest, which is a Manifest as JSON.
const ManifestTable = "striate_graph"

// Manifest is all that is known of a graph without reading its rows.
type Manifest struct {
	Version       int                  `json:"version"`
	Generation    int64                `json:"generation"`
	Name          string               `json:"name"`
	Checksum      string               `json:"checksum"`
	Notes         []string             `json:"notes,omitempty"`
	Disagreements []graph.Disagreement `json:"disagreements,omitempty"`
	Origins       bool                 `json:"origins,omitempty"`
	Schema        json.RawMessage      `json:"schema"`
	Entities      map[int]int64        `json:"entities"`
	Links         []Kind               `json:"links"`
	Shapes        map[int][]string     `json:"shapes,omitempty"` // by eType: see tables.Rows
}

// Kind is the relationships of one type between two types of entity.
type Kind struct {
	Type    int   `json:"rType"`
	From    int   `json:"from"`
	To      int   `json:"to"`
	Count   int64 `json:"count"`
	First   int64 `json:"first"` // the least key of the whole type, from which ids are made up
	MostOut int64 `json:"mostOut"`
	MostIn  int64 `json:"mostIn"`

	Shapes []string `json:"shapes,omitempty"`
}

var generationTable = regexp.MustCompile(`^striate_g(\d{1,18})_`)

// GenerationOf returns the generation that a table belongs to, if an import wrote it.
func GenerationOf(table string) (int64, bool) {
	match := generationTable.FindStringSubmatch(table)
	if match == nil {
		return 0, false
	}
	generation, err := strconv.ParseInt(match[1], 10, 64)
	return generation, err == nil
}

// Open returns the graph that was last imported into the client's schema, or nil if none was.
func Open(ctx context.Context, c *client.Client) (*tables.Graph, error) {
	newest, text := int64(0), ""
	err := c.Query(ctx, "SELECT generation, manifest FROM "+c.Table(ManifestTable), func(row client.Row) error {
		if row.Int(0) > newest {
			newest, text = row.Int(0), row.Text(1)
		}
		return nil
	})
	switch {
	case client.IsMissing(err) || err == nil && newest == 0:
		return nil, nil
	case err != nil:
		return nil, err
	}
	g, err := read([]byte(text), c.Table)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Address, err)
	}
	return g, nil
}

func read(text []byte, qualify func(table string) string) (*tables.Graph, error) {
	var m Manifest
	err := json.Unmarshal(text, &m)
	if m.Version > Version {
		return nil, fmt.Errorf("the graph was written by a newer Striate, in version %d of the format", m.Version)
	}
	var s *schema.Schema
	if err == nil {
		s, err = schema.Read(m.Schema)
	}
	for _, k := range m.Links {
		if err == nil && (s.Relationship(k.Type) == nil || s.Entity(k.From) == nil || s.Entity(k.To) == nil) {
			err = fmt.Errorf("its schema lacks a type of the links of rType %d", k.Type)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("the table %s is damaged, so import the graph again: %w", ManifestTable, err)
	}
	return m.Graph(s, qualify), nil
}

// Graph describes the manifest's tables, whether or not they exist. Qualify gives a table's whole name in SQL.
func (m *Manifest) Graph(s *schema.Schema, qualify func(table string) string) *tables.Graph {
	g := &tables.Graph{
		Schema: s, KeyType: schema.IntType, Entities: map[int]tables.Entities{},
		Name: m.Name, Checksum: m.Checksum, Notes: m.Notes, Disagreements: m.Disagreements, Origins: m.Origins,
	}
	for _, t := range m.Tables(s) {
		m.describe(t, g, qualify(t.Name))
	}
	return g
}
