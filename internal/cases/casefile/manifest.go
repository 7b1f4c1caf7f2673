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

// OfQuestion returns the case in which a pattern's file is a question, if it is one.
func OfQuestion(file string) (dir string, found bool) {
	dir = filepath.Join(filepath.Dir(file), "..")
	return dir, Folder{filepath.Dir(file)}.Name() == Questions.folder && Is(dir)
}

// Name is the last part of the folder's path.
func (f Folder) Name() string {
	if absolute, err := filepath.Abs(f.Dir); err == nil {
		return filepath.Base(absolute)
	}
	return filepath.Base(f.Dir)
}
