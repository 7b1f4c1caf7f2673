// Package folder reads graph folders: a V1 schema.json and one CSV file for each type.
package folder

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"striate/internal/load/format"
)

// Format is the graph folder.
var Format = format.Format{IsGraph: Is, OpenGraph: Read}

const schemaFile = "schema.json"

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
