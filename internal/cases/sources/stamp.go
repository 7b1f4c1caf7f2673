package sources

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"striate/internal/cases/casefile"
	"striate/internal/load/mapping"
)

// Stamp is how the files of some sources stood just before they were read. It costs no reading.
type Stamp struct {
	Files  []File
	Remote bool // a source is a server, which may change at any time

	folders []string // that are left out of what people are shown, the longest first
}

// File is one file of a source.
type File struct {
	Path     string
	Name     string // as origins and notes have it: the path, unless that is hidden
	Named    bool   // and not just found in a folder
	Size     int64
	Modified time.Time
}

// Stamp looks at the files. What is missing is left for the load to report.
func (s Sources) Stamp() Stamp {
	var stamp Stamp
	for _, source := range slices.Concat(s.Paths, []string{s.Options.MappingFile}) {
		switch {
		case source == "":
		case isAddress(source):
			stamp.Remote = true
		default:
			stamp.add(filepath.Clean(source))
		}
	}
	names := map[string]bool{}
	for _, path := range s.Paths {
		names[filepath.Base(path)] = true
	}
	for _, path := range slices.Concat(s.Paths, []string{s.Options.MappingFile, s.Options.RejectsFile}) {
		folder := filepath.Dir(filepath.Clean(path))
		if len(names) < len(s.Paths) { // only their folders tell some apart
			folder = filepath.Dir(folder)
		}
		if !isAddress(path) && filepath.Dir(folder) != folder {
			stamp.folders = append(stamp.folders, folder+string(filepath.Separator))
		}
	}
	slices.SortFunc(stamp.folders, longestFirst)
	return stamp
}

func (s *Stamp) add(source string) {
	s.addFile(source, true)
	s.addFile(mapping.Beside(source), true)
	if mapping.Is(source) {
		if m, err := mapping.Read(source); err == nil {
			for _, file := range m.Files(filepath.Dir(source)) {
				s.addFile(file, false)
			}
		}
	}
	_ = fs.WalkDir(os.DirFS(source), ".", func(inside string, entry fs.DirEntry, err error) error {
		switch path := filepath.Join(source, inside); {
		case err != nil || inside == ".":
		case entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || casefile.Is(path)):
			return fs.SkipDir
		default:
			s.addFile(path, false)
		}
		return nil //nolint:nilerr // loading reports what cannot be read
	})
}

func (s *Stamp) addFile(path string, named bool) {
	if named && slices.ContainsFunc(s.Files, func(f File) bool { return f.Path == path }) {
		return
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		s.Files = append(s.Files, File{path, path, named, info.Size(), info.ModTime()})
	}
}

// Same reports whether reading the sources again would be for nothing.
func (s Stamp) Same(later Stamp) bool {
	return !s.Remote && slices.EqualFunc(s.Files, later.Files, func(a, b File) bool {
		return a.Path == b.Path && a.Size == b.Size && a.Modified.Equal(b.Modified)
	})
}

// Shorten takes the sources' folders out of a text that is for other people, to whom they mean nothing.
func (s Stamp) Shorten(text string) string {
	for _, folder := range s.folders {
		text = strings.ReplaceAll(text, folder, "")
	}
	return text
}

// Of returns the place in Files of the one that an origin names, or -1.
func (s Stamp) Of(origin string) int {
	return slices.IndexFunc(s.Files, func(f File) bool {
		rest, found := strings.CutPrefix(origin, f.Name)
		return found && (strings.HasPrefix(rest, ", ") || strings.HasPrefix(rest, "/")) // the latter inside a zip
	})
}

// ErrChanged says that a file's checksum would not be that of what was read.
var ErrChanged = errors.New("it has changed since it was read; ask what is new, which reads it again")

// Checksum returns a file's SHA-256, unless it is no longer as it was. Its error has no path.
func (f File) Checksum(ctx context.Context) (string, error) {
	sum, err := f.checksum(ctx)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return "", fmt.Errorf("the source %s: %w", filepath.Base(f.Path), err)
	}
	return sum, nil
}

func (f File) checksum(ctx context.Context) (string, error) {
	file, err := os.Open(f.Path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	for err == nil {
		_, err = io.CopyN(hash, file, 16<<20)
		err = cmp.Or(ctx.Err(), err)
	}
	if !errors.Is(err, io.EOF) {
		return "", err
	}
	info, err := file.Stat()
	if err == nil && (info.Size() != f.Size || !info.ModTime().Equal(f.Modified)) {
		err = ErrChanged
	}
	return hex.EncodeToString(hash.Sum(nil)), err
}
