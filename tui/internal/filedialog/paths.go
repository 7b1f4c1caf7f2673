package filedialog

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"striate/internal/sessionapi"
	"striate/tui/internal/palette"
)

const maxCompletions = 200

// Complete lists the folders, and the files with a suffix, whose paths start with a text.
func Complete(text, suffix string) []palette.Choice {
	folder, start := filepath.Split(text)
	entries, _ := os.ReadDir(cmp.Or(sessionapi.ExpandHome(folder), ".")) // what cannot be listed can still be typed
	var found []palette.Choice
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(strings.ToLower(name), strings.ToLower(start)) || start == "" && name[0] == '.' {
			continue
		}
		if IsFolder(folder + name) {
			name += string(filepath.Separator)
		} else if !strings.HasSuffix(name, suffix) {
			continue
		}
		found = append(found, palette.Choice{Words: folder + name, Fill: folder + name})
		if len(found) == maxCompletions {
			break
		}
	}
	return found
}

// IsFolder reports whether a typed path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(sessionapi.ExpandHome(path))
	return err == nil && info.IsDir()
}

// Exists reports whether anything has a typed path.
func Exists(path string) bool {
	_, err := os.Lstat(sessionapi.ExpandHome(path))
	return err == nil
}

// Absolute spells a typed path in full.
func Absolute(path string) string {
	if full, err := filepath.Abs(sessionapi.ExpandHome(path)); err == nil {
		return full
	}
	return path
}

// Short spells a path from the working folder, if it lies in it.
func Short(path string) string {
	if relative, err := filepath.Rel(Absolute("."), Absolute(path)); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}
