package mapping

import (
	"cmp"
	"errors"
	"maps"
	"path/filepath"

	"striate/internal/load/infer"
)

// Answer says how one file writes the dates and numbers that do not show it.
type Answer struct {
	DateOrder   infer.DateOrder   `json:"dateOrder,omitempty"`
	DecimalMark infer.DecimalMark `json:"decimal,omitempty"`
}

// Answers are kept by file, since a source that is added later may come from another country. A mapping file has
// paths from its own folder, and a load has absolute ones.
type Answers map[string]Answer

// checkConventions also brings each that was chosen to its usual spelling.
func checkConventions(order *infer.DateOrder, mark *infer.DecimalMark) error {
	var faults []error
	if *order != "" {
		faults = append(faults, order.Set(string(*order)))
	}
	if *mark != "" {
		faults = append(faults, mark.Set(string(*mark)))
	}
	return errors.Join(faults...)
}

// Absolute returns a file's key in the Answers of a load.
func Absolute(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// Merge returns the answers of both. Where they differ, a's hold.
func (a Answers) Merge(other Answers) Answers {
	merged := Answers{}
	maps.Copy(merged, other)
	for path, own := range a {
		old := other[path]
		merged[path] = Answer{cmp.Or(own.DateOrder, old.DateOrder), cmp.Or(own.DecimalMark, old.DecimalMark)}
	}
	return merged
}

// ReadFrom turns the paths that a mapping file holds into absolute ones.
func (a Answers) ReadFrom(mappingFile string) Answers {
	found := Answers{}
	for path, answer := range a {
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(mappingFile), path)
		}
		found[Absolute(path)] = answer
	}
	return found
}

// SavedIn turns absolute paths into those that a mapping file holds, so that its folder can be moved.
func (a Answers) SavedIn(mappingFile string) Answers {
	saved := Answers{}
	for path, answer := range a {
		if relative, err := filepath.Rel(Absolute(filepath.Dir(mappingFile)), path); err == nil {
			path = relative
		}
		saved[filepath.ToSlash(path)] = answer
	}
	return saved
}
