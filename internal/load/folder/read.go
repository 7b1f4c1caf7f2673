package folder

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/files/textfile"
	"striate/internal/store/graph"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// Read loads a graph folder, all or nothing. Faults in its tables come as one *FaultsError.
func Read(dir string) (*graph.Graph, error) {
	path := filepath.Join(dir, schemaFile)
	data, err := textfile.ReadFile(path, schema.MaxFileSize)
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
	r := &reader{dir: dir, schema: s, builder: graph.NewBuilder(filepath.Base(absolute), s)}
	if err := r.findFiles(); err != nil {
		return nil, err
	}
	for _, t := range s.EntityTypes {
		r.readEntities(t)
	}
	for _, t := range s.RelationshipTypes {
		r.readRels(t)
	}
	if r.faults.Total > 0 {
		return nil, &r.faults
	}
	g, err := r.builder.Build()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	g.Notes = r.notes
	return g, nil
}

type reader struct {
	dir     string
	schema  *schema.Schema
	builder *graph.Builder
	files   map[string]string // by type name
	faults  FaultsError
	notes   []string
	unread  bool // whether some entities are missing, so that links to them are no fault of their own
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
			r.faults.add(Fault{File: filepath.Join(r.dir, fileName(name)), Problem: "there is no such file" + hint})
			r.unread = true
		}
		r.notes = append(r.notes, fmt.Sprintf("There is no %s, so %s has no rows.", fileName(name), name))
	}
	for _, file := range stray {
		r.notes = append(r.notes, file+" was not read: the schema has no type of that name.")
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

func (r *reader) readEntities(t *schema.EntityType) {
	whole := r.eachRow(t.Name, []string{idColumn}, nil, t.Properties, func(row *row) {
		id, values := row.cell(idColumn), row.values()
		if _, repeated := r.builder.Find(t.Number, id); repeated {
			row.fault(idColumn, fmt.Sprintf("an earlier %s has the id %s", t.Name, quote(id)))
		} else if id == "" {
			row.fault(idColumn, "the id is empty")
		} else if _, err := r.builder.AddEntity(t.Number, id, values...); err != nil {
			row.fault("", err.Error())
		}
		r.builder.EntityOrigins(t.Number).Append(graph.Origin{File: row.file, Line: row.line}, 1)
	})
	r.unread = r.unread || !whole
}

// An end is one way to read the id at an end of a relationship.
type end struct {
	eType int
	ref   graph.Ref
}

func (r *reader) readRels(t *schema.RelationshipType) {
	sources, targets := endTypes(t)
	required, optional := []string{fromColumn, toColumn}, []string{idColumn, fromTypeColumn, toTypeColumn}
	r.eachRow(t.Name, required, optional, t.Properties, func(row *row) {
		from, to := r.ends(row, fromColumn, fromTypeColumn, sources), r.ends(row, toColumn, toTypeColumn, targets)
		values := row.values()
		if len(from) == 0 || len(to) == 0 {
			return
		}
		switch ways := joinable(t, from, to); {
		case len(ways) == 0:
			row.fault(toColumn, fmt.Sprintf("the schema does not let %s join %s %s to %s %s", t.Name,
				r.schema.Entity(from[0].eType).Name, quote(row.cell(fromColumn)), r.schema.Entity(to[0].eType).Name,
				quote(row.cell(toColumn))))
		case len(ways) > 1 && ways[0][0] != ways[1][0]:
			r.ambiguous(row, fromColumn, fromTypeColumn, ways[0][0], ways[1][0])
		case len(ways) > 1:
			r.ambiguous(row, toColumn, toTypeColumn, ways[0][1], ways[1][1])
		default:
			err := r.builder.AddRel(t.Number, row.cell(idColumn), ways[0][0].ref, ways[0][1].ref, values...)
			if err != nil {
				row.fault("", err.Error())
			}
			r.builder.RelOrigins(t.Number).Append(graph.Origin{File: row.file, Line: row.line}, 1)
		}
	})
}

// endTypes returns the entity types that may stand in the from and to columns.
func endTypes(t *schema.RelationshipType) (sources, targets []int) {
	from, to := map[int]bool{}, map[int]bool{}
	if !t.Directional {
		to = from
	}
	for _, pair := range t.Pairs {
		from[pair.From], to[pair.To] = true, true
	}
	return slices.Sorted(maps.Keys(from)), slices.Sorted(maps.Keys(to))
}

func joinable(t *schema.RelationshipType, sources, targets []end) (ways [][2]end) {
	for _, from := range sources {
		for _, to := range targets {
			if graph.Joins(t, from.eType, to.eType) {
				ways = append(ways, [2]end{from, to})
			}
		}
	}
	return ways
}

// ends returns the entities of the given types that a cell can mean, and reports a fault if there is none.
func (r *reader) ends(row *row, column, typeColumn string, types []int) (found []end) {
	id, typeName := row.cell(column), row.cell(typeColumn)
	if id == "" {
		if slices.Contains(types, schema.NullEntity) {
			return []end{{schema.NullEntity, graph.NullRef}}
		}
		row.fault(column, "it is empty, and the schema allows no Null entity here")
		return nil
	}
	var searched []string
	for _, eType := range types {
		if name := r.schema.Entity(eType).Name; eType != schema.NullEntity && name == cmp.Or(typeName, name) {
			searched = append(searched, name)
			if ref, ok := r.builder.Find(eType, id); ok {
				found = append(found, end{eType, ref})
			}
		}
	}
	switch {
	case searched == nil && typeName != "":
		row.fault(typeColumn, "the schema allows no "+quote(typeName)+" here")
	case searched == nil:
		row.fault(column, "the schema allows no entity here, and the cell holds "+quote(id))
	case found == nil && !r.unread:
		row.fault(column, fmt.Sprintf("no %s has the id %s", strings.Join(searched, " or "), quote(id)))
	}
	return found
}

func (r *reader) ambiguous(row *row, column, typeColumn string, a, b end) {
	row.fault(column, fmt.Sprintf("%s is the id of both a %s and a %s; say which in a column %s",
		quote(row.cell(column)), r.schema.Entity(a.eType).Name, r.schema.Entity(b.eType).Name, typeColumn))
}
