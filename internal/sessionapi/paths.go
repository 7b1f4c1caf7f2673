package sessionapi

import (
	"os"
	"path/filepath"
	"strings"
)

// PatternSuffix ends the name of a saved session.
const PatternSuffix = ".json"

// ExpandHome does for a path typed in the app what a shell would have done.
func ExpandHome(path string) string {
	if rest, ok := strings.CutPrefix(filepath.ToSlash(path), "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
