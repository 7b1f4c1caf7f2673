package sources

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/text/lazy"
)

// held is the built-in source, whose origins and notes can be rewritten.
type held interface {
	Files() []string
	RenameFiles(rewrite func(text string) string)
}

// Hide leaves a source nothing of its files but their own names, so that no screen or export can show a guest a path.
// The source must not be in use yet. The stamp that is returned knows the files by those names.
func (s Stamp) Hide(source engine.Source) Stamp {
	hide := s.hider(nil)
	if own, ok := source.(held); ok {
		hide = s.hider(own.Files())
		own.RenameFiles(hide)
	} else {
		for i, note := range source.Catalog().Notes {
			source.Catalog().Notes[i] = hide(note)
		}
	}
	s.Files, s.folders = slices.Clone(s.Files), nil
	for i, f := range s.Files {
		s.Files[i].Name = hide(f.Path)
	}
	return s
}

// Hidden is a text, such as the error of a load, as Hide would leave it.
func (s Stamp) Hidden(text string) string { return s.hider(nil)(text) }

// anyFolder finds the folders of an absolute path that neither the stamp nor an origin has, as a snapshot's notes may.
var anyFolder = lazy.Regexp(`(^|[\s("'])(?:/[^\s/]+)+/`)

// hider numbers files of one name, since a citation must say which is meant. A snapshot remembers other files than
// those of its stamp.
func (s Stamp) hider(remembered []string) func(string) string {
	var paths []string
	for _, f := range s.Files {
		paths = append(paths, f.Path)
	}
	for _, path := range remembered {
		if path != "" && s.Of(path+", ") < 0 {
			paths = append(paths, path)
		}
	}
	shown, uses := map[string]string{}, map[string]int{}
	for _, folder := range s.folders {
		shown[folder] = ""
	}
	for _, path := range paths {
		if shown[path] != "" {
			continue
		}
		at := strings.LastIndexAny(path, `/\`) + 1 // a snapshot may come from another system
		folder, name := path[:at], path[at:]
		if uses[name]++; uses[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		shown[path] = name
		if len(folder) > 1 {
			shown[folder] = ""
		}
	}
	var pairs []string
	for _, path := range slices.SortedFunc(maps.Keys(shown), longestFirst) {
		pairs = append(pairs, path, shown[path])
	}
	known := strings.NewReplacer(pairs...)
	return func(text string) string { return anyFolder().ReplaceAllString(known.Replace(text), "$1") }
}

func longestFirst(a, b string) int { return len(b) - len(a) }
