// Package disk holds the few uses of files that the parts of a session share.
package disk

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"striate/internal/lang/ast"
)

// Read reads a pattern's file, but only as much as it takes to refuse one that is too large.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, ast.MaxBytes+1))
}

// Holds reports whether the file at path is missing or has that checksum, so that replacing it loses nothing.
func Holds(path, sum string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return true // if it cannot be written, the attempt will say why
	}
	data, err := Read(path)
	return err == nil && Checksum(data) == sum
}

// Checksum is stored and names files, so it never changes.
func Checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// Cause returns an error from the file system without its path.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// File is a file in a folder.
type File struct {
	Path     string
	Name     string // without its folder and suffix
	Modified time.Time
}

// List returns a folder's files with a suffix, newest first.
func List(dir, suffix string) []File {
	entries, _ := os.ReadDir(dir)
	var files []File
	for _, entry := range entries {
		name, ok := strings.CutSuffix(entry.Name(), suffix)
		if !ok {
			continue
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, File{filepath.Join(dir, entry.Name()), name, info.ModTime()})
		}
	}
	slices.SortStableFunc(files, func(a, b File) int { return b.Modified.Compare(a.Modified) })
	return files
}
