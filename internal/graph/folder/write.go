package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/atomicfile"
	"striate/internal/graph"
	"striate/internal/schema"
)

// Write saves a graph in a folder that is new or empty. The format cannot tell an empty string from null,
// or one kind of line break from another.
func Write(dir string, g *graph.Graph) error {
	if err := checkDestination(dir, g.Schema); err != nil {
		return err
	}
	schemaJSON, err := g.Schema.MarshalJSON()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, t := range g.Schema.EntityTypes {
		if err := entitySheet(g, t).write(filepath.Join(dir, fileName(t.Name))); err != nil {
			return err
		}
	}
	for _, t := range g.Schema.RelationshipTypes {
		if err := relSheet(g, t).write(filepath.Join(dir, fileName(t.Name))); err != nil {
			return err
		}
	}
	// The schema comes last, since it is what makes the folder a graph.
	return atomicfile.WriteBytes(filepath.Join(dir, schemaFile), 0o666, schemaJSON)
}

func checkDestination(dir string, s *schema.Schema) error {
	if entries, err := os.ReadDir(dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	} else if len(entries) > 0 {
		return fmt.Errorf("%s is not empty", dir)
	}
	owners := map[string]string{}
	for _, name := range typeNames(s) {
		if other, taken := owners[strings.ToLower(name)]; taken {
			return fmt.Errorf("the types %q and %q would share one file", other, name)
		}
		owners[strings.ToLower(name)] = name
	}
	return nil
}

// A sheet is the columns of one file, each as a function of an entity or a relationship.
type sheet struct {
	span   graph.Span
	header []string
	cells  []func(n uint32) string
}

func (s *sheet) add(name string, cell func(uint32) string) {
	s.header, s.cells = append(s.header, name), append(s.cells, cell)
}

func (s *sheet) addProperty(name string, c *graph.Column) {
	for i, field := range c.Fields {
		s.addProperty(name+"."+c.Type.Fields[i].Name, field)
	}
	if c.Type.Kind != schema.Composite {
		s.add(name, func(n uint32) string { return schema.Spell(c.Type, c.Value(n-s.span.Lo)) })
	}
}

func entitySheet(g *graph.Graph, t *schema.EntityType) *sheet {
	s := &sheet{span: g.Entities(t.Number)}
	s.add(idColumn, g.EntityID)
	for _, p := range t.Properties {
		s.addProperty(p.Name, g.EntityColumn(t.Number, p.Name))
	}
	return s
}

func relSheet(g *graph.Graph, t *schema.RelationshipType) *sheet {
	s := &sheet{span: g.Rels(t.Number)}
	source := func(r graph.Rel) graph.Entity { from, _ := g.Ends(r); return from }
	target := func(r graph.Rel) graph.Entity { _, to := g.Ends(r); return to }
	s.add(idColumn, g.LoadedRelID)
	s.add(fromColumn, func(r graph.Rel) string { return endID(g, source(r)) })
	s.add(toColumn, func(r graph.Rel) string { return endID(g, target(r)) })
	if sources, targets := endTypes(t); shareAnID(g, sources) || shareAnID(g, targets) {
		s.add(fromTypeColumn, func(r graph.Rel) string { return g.Schema.Entity(g.EntityType(source(r))).Name })
		s.add(toTypeColumn, func(r graph.Rel) string { return g.Schema.Entity(g.EntityType(target(r))).Name })
	}
	for _, p := range t.Properties {
		s.addProperty(p.Name, g.RelColumn(t.Number, p.Name))
	}
	return s
}

func endID(g *graph.Graph, e graph.Entity) string {
	if g.EntityType(e) == schema.NullEntity {
		return ""
	}
	return g.EntityID(e)
}

func shareAnID(g *graph.Graph, types []int) bool {
	for i, eType := range types {
		for e := g.Entities(eType).Lo; i > 0 && e < g.Entities(eType).Hi; e++ {
			if slices.ContainsFunc(types[:i], func(other int) bool { _, found := g.Find(other, g.EntityID(e)); return found }) {
				return true
			}
		}
	}
	return false
}

func (s *sheet) write(path string) error {
	return atomicfile.Write(path, 0o666, func(w io.Writer) error {
		err := writeRecord(w, slices.Clone(s.header))
		record := make([]string, len(s.cells))
		for n := s.span.Lo; n < s.span.Hi && err == nil; n++ {
			for i, cell := range s.cells {
				record[i] = cell(n)
			}
			err = writeRecord(w, record)
		}
		return err
	})
}

// writeRecord quotes more than encoding/csv does: a reader trims bare cells, and guesses the delimiter.
func writeRecord(w io.Writer, record []string) error {
	for i, cell := range record {
		if strings.ContainsAny(cell, "\",;|\t\r\n") || strings.TrimSpace(cell) != cell {
			record[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	_, err := io.WriteString(w, strings.Join(record, ",")+"\n")
	return err
}
