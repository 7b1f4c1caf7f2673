package folder_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"striate/internal/load/folder"
	"striate/internal/testkit"
)

func TestEveryConformanceGraphLoadsWithAllItsRows(t *testing.T) {
	dirs, err := filepath.Glob(filepath.Join(testkit.Shared(t, "conformance", "graphs"), "*"))
	if err != nil || len(dirs) == 0 {
		t.Fatal("no graphs: ", err)
	}
	for _, dir := range dirs {
		g, err := folder.Read(t.Context(), dir)
		if err != nil {
			t.Fatal(err)
		}
		loaded := map[string]int{}
		for _, eType := range g.Schema.EntityTypes {
			loaded[eType.Name] = g.Entities(eType.Number).Len()
		}
		for _, rType := range g.Schema.RelationshipTypes {
			loaded[rType.Name] = g.Rels(rType.Number).Len()
		}
		for name, got := range loaded {
			data, err := os.ReadFile(filepath.Join(dir, name+".csv"))
			if want := bytes.Count(data, []byte("\n")) - 1; err != nil || got != want {
				t.Errorf("%s: %d of %s, want %d (%v)", dir, got, name, want, err)
			}
		}
	}
}

func TestTheAuthorsSchemaLoadsAsAnEmptyGraph(t *testing.T) {
	data, err := os.ReadFile(testkit.Shared(t, "v1", "dragons-schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "schema.json"), data, 0o600); err != nil {
		t.Fatal(err)
	}
	g, err := folder.Read(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	types := len(g.Schema.EntityTypes) + len(g.Schema.RelationshipTypes)
	if g.EntityCount() != 0 || len(g.Notes) != types {
		t.Errorf("%d entities and notes %q, want none and a note for each of %d types", g.EntityCount(), g.Notes, types)
	}
}
