// Package mapping holds a user's choices about a load, and their file.
package mapping

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/files/atomicfile"
	"striate/internal/files/jsonfile"
	"striate/internal/files/textfile"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

const (
	mappingVersion  = 1
	mappingKey      = "striateMapping"
	maxMappingBytes = 4 << 20
)

// Suffix ends the name of a mapping that lies beside its data.
const Suffix = ".mapping.json"

// Mapping holds a user's choices about tables, types and directions.
type Mapping struct {
	DateOrder   infer.DateOrder   `json:"dateOrder,omitempty"`
	DecimalMark infer.DecimalMark `json:"decimal,omitempty"`
	Encoding    string            `json:"encoding,omitempty"`
	Tables      []Table           `json:"tables,omitempty"`
	Types       map[string]string `json:"types,omitempty"`    // by Type.property
	Directed    map[string]bool   `json:"directed,omitempty"` // by link type
}

// Table says what the columns of a table are for. What it leaves out is inferred.
type Table struct {
	File       string   `json:"file,omitempty"` // a name, which may have * and ?
	Sheet      string   `json:"sheet,omitempty"`
	Skip       bool     `json:"skip,omitempty"`
	NoHeader   bool     `json:"noHeader,omitempty"`
	Type       string   `json:"type,omitempty"`
	FromType   string   `json:"fromType,omitempty"`
	ToType     string   `json:"toType,omitempty"`
	Undirected bool     `json:"undirected,omitempty"`
	Columns    []Column `json:"columns,omitempty"`
}

// Column says what one column is for.
type Column struct {
	Column    string          `json:"column"`
	Role      layout.Role     `json:"role,omitempty"`
	Name      string          `json:"name,omitempty"`
	Type      string          `json:"type,omitempty"`
	DateOrder infer.DateOrder `json:"dateOrder,omitempty"`
}

type mappingFile struct {
	Version int `json:"striateMapping"`
	*Mapping
}

// Beside is where a file's mapping is found without being named.
func Beside(file string) string {
	if file == "" {
		return ""
	}
	return filepath.Join(filepath.Dir(file), layout.WithoutExtensions(filepath.Base(file))+Suffix)
}

// Read reads a mapping file.
func Read(path string) (*Mapping, error) {
	data, err := textfile.ReadFile(path, maxMappingBytes)
	if err != nil {
		return nil, err
	}
	m, err := decodeMapping(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func decodeMapping(data []byte) (*Mapping, error) {
	var head struct {
		Version int `json:"striateMapping"`
	}
	switch err := jsonfile.Decode(data, &head); {
	case err != nil:
		return nil, err
	case head.Version < 1:
		return nil, fmt.Errorf("not a mapping: it must be a JSON object with %q: %d", mappingKey, mappingVersion)
	case head.Version > mappingVersion:
		return nil, fmt.Errorf("the mapping has version %d, and this release reads up to %d; use a newer release", head.Version, mappingVersion)
	}
	m := &Mapping{}
	if err := jsonfile.DecodeStrictly(data, &mappingFile{Mapping: m}); err != nil {
		return nil, errors.New(strings.Replace(err.Error(), ": Mapping.", ": ", 1)) // the path to a field names the embedded struct
	}
	return m, m.check()
}

func (m *Mapping) check() error {
	var faults []error
	order := func(o *infer.DateOrder) {
		if *o != "" {
			faults = append(faults, o.Set(string(*o)))
		}
	}
	if order(&m.DateOrder); m.DecimalMark != "" {
		faults = append(faults, m.DecimalMark.Set(string(m.DecimalMark)))
	}
	for _, name := range slices.Sorted(maps.Keys(m.Types)) {
		_, err := TypeNamed(m.Types[name])
		faults = append(faults, err)
	}
	for _, t := range m.Tables {
		for i, c := range t.Columns {
			order(&t.Columns[i].DateOrder)
			_, err := TypeNamed(c.Type)
			faults = append(faults, err)
			if c.Role != "" && !slices.Contains(layout.Roles, c.Role) {
				faults = append(faults, fmt.Errorf("column %q: the role %q is not one of %s", c.Column, c.Role, layout.Roles))
			}
			if c.Role != "" && c.Role.Unique() && slices.ContainsFunc(t.Columns[:i], func(other Column) bool { return other.Role == c.Role }) {
				faults = append(faults, fmt.Errorf("column %q: another column already has the role %q", c.Column, c.Role))
			}
		}
	}
	return errors.Join(faults...)
}

// TypeNames lists the types that a mapping may give a column. It may also give list(T) or set(T) of most of them.
func TypeNames() []string {
	return []string{"string", "int", "float", "date", "datetime", "categorical", "boolean", "list", "set", "location", "duration"}
}

var namedTypes = map[string]*schema.Type{
	"string": schema.StringType, "int": schema.IntType, "float": schema.FloatType, "date": schema.DateType, "datetime": schema.DateTimeType,
	"categorical": {Kind: schema.Categorical}, "boolean": infer.Boolean, "list": {Kind: schema.List}, "set": {Kind: schema.Set},
	"location": schema.LocationType, "duration": schema.DurationType,
}

// TypeNamed returns nil for no name.
func TypeNamed(name string) (*schema.Type, error) {
	if t := namedTypes[name]; t != nil || name == "" {
		return t, nil
	}
	outer, inner, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
	if container, item := namedTypes[outer], namedTypes[inner]; container != nil && item != nil && container.Kind.IsCollection() && !item.Kind.IsCollection() {
		return schema.Of(container.Kind, item), nil
	}
	return nil, fmt.Errorf("the type %q is not one of %s%s", name, strings.Join(TypeNames(), ", "), nearmatch.Hint(name, TypeNames()))
}

// Encode writes the mapping as its file holds it, a column to a line.
func (m *Mapping) Encode() []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(mappingFile{mappingVersion, m}) // it holds only strings, numbers and booleans
	const columnIndent = "\n        "
	return []byte(strings.NewReplacer("{"+columnIndent+"  ", "{", columnIndent+"  ", " ", columnIndent+"}", "}").Replace(text.String()))
}

// Save writes the mapping atomically.
func (m *Mapping) Save(path string) error { return atomicfile.WriteBytes(path, 0o644, m.Encode()) }

// Merge returns the choices of both mappings. Where they differ, m's hold. Either may be nil.
func (m *Mapping) Merge(other *Mapping) *Mapping {
	a, b := cmp.Or(m, &Mapping{}), cmp.Or(other, &Mapping{})
	merged := &Mapping{
		DateOrder: cmp.Or(a.DateOrder, b.DateOrder), DecimalMark: cmp.Or(a.DecimalMark, b.DecimalMark), Encoding: cmp.Or(a.Encoding, b.Encoding),
		Tables: slices.Clone(a.Tables), Types: map[string]string{}, Directed: map[string]bool{},
	}
	for _, t := range b.Tables {
		if !slices.ContainsFunc(a.Tables, func(own Table) bool { return own.File == t.File && own.Sheet == t.Sheet }) {
			merged.Tables = append(merged.Tables, t)
		}
	}
	for _, from := range []*Mapping{b, a} {
		maps.Copy(merged.Types, from.Types)
		maps.Copy(merged.Directed, from.Directed)
	}
	return merged
}

// Is reports whether a source is a mapping file.
func Is(source string) bool {
	if !strings.EqualFold(filepath.Ext(source), ".json") {
		return false
	}
	data, err := textfile.ReadFile(source, maxMappingBytes)
	return err == nil && bytes.Contains(data, []byte(`"`+mappingKey+`"`))
}

// Files lists the files in a folder that the mapping names.
func (m *Mapping) Files(folder string) (files []string) {
	for _, entry := range m.Tables {
		name := filepath.Join(folder, entry.File)
		if found, _ := filepath.Glob(name); found == nil && entry.File != "" && !entry.Skip {
			files = append(files, name)
		} else if entry.File != "" {
			files = append(files, found...)
		}
	}
	return files
}
