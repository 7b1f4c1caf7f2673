// Package folder reads graph folders: a V1 schema.json and one CSV file for each type.
package folder

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"striate/internal/load/format"
	"striate/schema"
)

// Format is the graph folder.
var Format = format.Format{IsGraph: Is, OpenGraph: Read}

const schemaFile = "schema.json"

// The columns that are not properties. The last two are needed only where an id could be of several types.
const (
	idColumn       = "id"
	fromColumn     = "from"
	toColumn       = "to"
	fromTypeColumn = "from:type"
	toTypeColumn   = "to:type"
)

// Is reports whether path is a folder with a schema.json.
func Is(path string) bool { return isFile(filepath.Join(path, schemaFile)) }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// fileName names a type's file. What some system would take for a path or refuse is written as %XX.
func fileName(typeName string) string {
	var name strings.Builder
	for i, b := range []byte(typeName) {
		if b < ' ' || b == 0x7f || strings.IndexByte(`/\:*?"<>|%`, b) >= 0 || i == 0 && b == '.' {
			fmt.Fprintf(&name, "%%%02X", b)
		} else {
			name.WriteByte(b)
		}
	}
	return name.String() + ".csv"
}

// A leaf is a property or sub-property that has a column of its own.
type leaf struct {
	name     string // such as name.first
	dataType *schema.Type
}

func leavesOf(prefix string, properties []schema.Property) (leaves []leaf) {
	for _, p := range properties {
		if p.Type.Kind == schema.Composite {
			leaves = append(leaves, leavesOf(prefix+p.Name+".", p.Type.Fields)...)
		} else {
			leaves = append(leaves, leaf{prefix + p.Name, p.Type})
		}
	}
	return leaves
}

func leafNames(leaves []leaf) (names []string) {
	for _, l := range leaves {
		names = append(names, l.name)
	}
	return names
}

// assemble makes the values of properties from those of their leaves, and returns the leaves that are left.
func assemble(properties []schema.Property, leaves []schema.Value) (values, rest []schema.Value) {
	values = make([]schema.Value, len(properties))
	for i, p := range properties {
		if p.Type.Kind == schema.Composite {
			var fields []schema.Value
			fields, leaves = assemble(p.Type.Fields, leaves)
			values[i] = schema.NewCollection(schema.Composite, fields)
		} else {
			values[i], leaves = leaves[0], leaves[1:]
		}
	}
	return values, leaves
}
