package load

import (
	"errors"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
)

// AmbiguousError says that a column's dates or numbers can be read in two ways.
type AmbiguousError struct {
	*infer.AmbiguousError
	Files       []string // that an answer would hold for: this one, and the others that have none; absolute
	MappingFile string   // where it belongs; empty if there is no such place
}

// filesByTable is taken before the tables are read, since the stage then lets go of them.
func filesByTable(layouts []*layout.Layout) map[string]string {
	files := map[string]string{}
	for _, l := range layouts {
		files[l.Table.Name()] = l.Table.File.OnDisk
	}
	return files
}

// withFiles adds to an ambiguity what is needed to keep its answer. Any other error stays as it is.
func (l *loader) withFiles(err error, files map[string]string) error {
	doubt, ok := errors.AsType[*infer.AmbiguousError](err)
	if !ok {
		return err
	}
	e := &AmbiguousError{AmbiguousError: doubt, MappingFile: l.mappingFile()}
	for name, file := range files {
		answer := l.mapping.Answers[mapping.Absolute(file)]
		isAnswered := doubt.Dates && answer.DateOrder != "" || !doubt.Dates && answer.DecimalMark != ""
		isAsked := doubt.File == name
		if isAsked || !isAnswered {
			e.Files = append(e.Files, mapping.Absolute(file))
		}
		if isAsked && l.options.MappingFile == "" {
			e.MappingFile = mapping.Beside(file)
		}
	}
	return e
}

// yieldToFlags drops the saved answers that an option overrides.
func (l *loader) yieldToFlags() {
	for path, answer := range l.mapping.Answers {
		if l.options.DateOrder != "" {
			answer.DateOrder = ""
		}
		if l.options.DecimalMark != "" {
			answer.DecimalMark = ""
		}
		l.mapping.Answers[path] = answer
	}
}
