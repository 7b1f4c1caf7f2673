package sessionapi

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
)

// StateDir returns the folder in which Striate keeps a user's work: under $XDG_STATE_HOME or the system's equivalent.
func StateDir() string {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "striate")
	}
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return filepath.Join(cmp.Or(os.Getenv("LocalAppData"), home), "striate")
	case "darwin":
		return filepath.Join(home, "Library", "Application Support", "striate")
	}
	return filepath.Join(home, ".local", "state", "striate")
}
