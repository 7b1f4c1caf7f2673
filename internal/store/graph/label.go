package graph

import (
	"bytes"
	"encoding/json"
	"io"
)

// snapshotLabel is what a snapshot holds besides the data. It is outside the graph's checksum, so that the same
// data has the same checksum wherever it was read.
type snapshotLabel struct {
	Name          string         `json:"name"`
	Notes         []string       `json:"notes"`
	Disagreements []Disagreement `json:"disagreements,omitempty"`
	Sources       [][]Origin     `json:"sources,omitempty"` // for each of Graph.stores
	Numbers       []int64        `json:"numbers,omitempty"` // of the transfer of the origins
}

func (g *Graph) stores() []*store {
	var all []*store
	for _, s := range g.entities {
		all = append(all, &s.store)
	}
	return append(all, g.rels...)
}

func (g *Graph) writeLabel(w io.Writer) error {
	label := snapshotLabel{Name: g.Name, Notes: g.Notes, Disagreements: g.Disagreements}
	var t transfer
	for _, s := range g.stores() {
		label.Sources = append(label.Sources, s.origins.sources)
		t.origins(s)
	}
	label.Numbers = t.numbers
	text, err := json.Marshal(label)
	if err != nil {
		return err
	}
	return writeAligned(w, text, t.arrays)
}

func (g *Graph) readLabel(data []byte) error {
	var label snapshotLabel
	decoder := json.NewDecoder(bytes.NewReader(data))
	if decoder.Decode(&label) != nil {
		return damaged("its table of contents is unreadable")
	}
	g.Name, g.Notes, g.Disagreements = label.Name, label.Notes, label.Disagreements
	end := int(decoder.InputOffset())
	t := transfer{opening: true, numbers: label.Numbers, data: data[min(end+padding(end), len(data)):]}
	stores := g.stores()
	t.require(len(label.Sources) <= len(stores))
	for i := 0; i < len(label.Sources) && !t.broken; i++ {
		stores[i].origins.sources = label.Sources[i]
		t.origins(stores[i])
	}
	if t.broken || len(t.numbers) > 0 || len(t.data) > 0 {
		return damaged("its parts do not fit together")
	}
	return nil
}

func (t *transfer) origins(s *store) {
	if len(s.origins.sources) == 0 {
		return
	}
	codes := &s.origins.codes
	greatest := codes.mask
	number(t, &greatest)
	if t.opening {
		*codes = packedFor(greatest)
	}
	array(t, &codes.data)
	t.require(len(codes.data) == codes.size(s.span.Len()))
}
