package folder

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/files/jsonfile"
	"striate/internal/files/textfile"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/stage"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// Read loads a graph folder, all or nothing. Faults in its tables come as one *FaultsError.
func Read(ctx context.Context, dir string) (*graph.Graph, error) {
	path := filepath.Join(dir, schemaFile)
	data, err := textfile.ReadFile(path, jsonfile.MaxSchemaSize)
	if err != nil {
		return nil, err
	}
	s, err := schema.Read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	r := &reader{dir: dir, schema: s}
	defer r.listing.Close()
	if err := r.findFiles(); err != nil {
		return nil, err
	}
	layouts := r.layOut()
	rows := stage.New(&mapping.Mapping{}, &r.ledger, func(*table.File) {})
	rows.Declare(s)
	if !r.unread {
		if err := rows.Read(ctx, layouts); err != nil {
			return nil, err
		}
	}
	if faults := r.ledger.Faults(); faults != nil {
		return nil, &FaultsError{faults.Faults, faults.More}
	}
	g, err := rows.BuildDeclared(ctx, filepath.Base(absolute))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	g.Notes = slices.Concat(r.ledger.Notes, r.ledger.Warnings)
	return g, nil
}

type reader struct {
	dir     string
	schema  *schema.Schema
	files   map[string]string // by type name
	listing table.Listing
	ledger  ledger.Ledger
	unread  bool // a file cannot be read, so the faults of the others' rows would mislead
}

// refuse records a fault that keeps a whole file from being read.
func (r *reader) refuse(f ledger.Fault) {
	r.ledger.Reject(nil, f)
	r.unread = true
}

// findFiles pairs types with files. A type with no file has no rows, unless a stray file looks like a slip for it.
func (r *reader) findFiles() error {
	entries, err := os.ReadDir(r.dir)
	if err != nil {
		return err
	}
	var stray []string
	for _, entry := range entries {
		name := entry.Name()
		isTable := strings.EqualFold(filepath.Ext(name), ".csv") && !strings.HasPrefix(name, ".")
		if isTable && isFile(filepath.Join(r.dir, name)) {
			stray = append(stray, name)
		}
	}
	r.files = map[string]string{}
	types := typeNames(r.schema)
	for _, same := range []func(a, b string) bool{equal, strings.EqualFold} {
		for _, name := range types {
			i := slices.IndexFunc(stray, func(file string) bool { return same(file, fileName(name)) })
			if i >= 0 && r.files[name] == "" {
				r.files[name] = stray[i]
				stray = slices.Delete(stray, i, i+1)
			}
		}
	}
	for _, name := range types {
		if r.files[name] != "" {
			continue
		}
		if hint := nearmatch.Hint(fileName(name), stray); hint != "" {
			r.refuse(ledger.Fault{File: filepath.Join(r.dir, fileName(name)), Problem: "there is no such file" + hint})
		}
		r.ledger.Note("There is no %s, so %s has no rows.", fileName(name), name)
	}
	for _, file := range stray {
		r.ledger.Note("%s was not read: the schema has no type of that name.", file)
	}
	return nil
}

func equal(a, b string) bool { return a == b }

func typeNames(s *schema.Schema) (names []string) {
	for _, t := range s.EntityTypes {
		names = append(names, t.Name)
	}
	for _, t := range s.RelationshipTypes {
		names = append(names, t.Name)
	}
	return names
}
