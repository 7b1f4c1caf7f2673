package casefile

import (
	"os"
	"path/filepath"
)

// Manifest is the file that makes a folder a case that can be opened by itself. It names the sources.
const Manifest = "striate-case.json"

// Is reports whether a path is a case's folder.
func Is(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, Manifest))
	return err == nil && info.Mode().IsRegular()
}
