// Package saved reads and writes what Striate adds to V1 JSON, under the top-level key "striate".
package saved

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"

	"striate/internal/files/jsonfile"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern/internal/v1json"
)

const (
	version = 1
	key     = "striate"
)

// File is a saved session.
type File struct {
	Pattern      *ast.Pattern
	Notes, Graph string
}

// extension is what a file holds under "striate". Keys that it does not know are kept too.
type extension struct {
	Version float64 `json:"version"` // some tools rewrite 1 as 1.0
	Notes   string  `json:"notes"`
	Graph   string  `json:"graph"`
	Names   *names  `json:"names"`
}

// Read reads a saved session or any V1 pattern.
func Read(data []byte) (File, error) {
	p, err := v1json.Read(data)
	if err != nil {
		return File{}, err
	}
	raw, ok := p.Unknown[key]
	if !ok {
		return File{Pattern: p}, nil
	}
	var ours extension
	err = json.Unmarshal(raw, &ours)
	if ours.Version > version {
		const newer = "this session has version %d, and this Striate reads up to version %d: upgrade Striate to open it"
		return File{}, fmt.Errorf(newer, int(ours.Version), version)
	}
	if err != nil {
		return File{}, errors.New(`"striate" must be an object whose "version" is a number, and "notes" and "graph" text`)
	}
	file := File{p, ours.Notes, ours.Graph}
	if ours.Names != nil {
		ours.Names.applyTo(p)
		file.Pattern = file.extended(nil)
	}
	return file, nil
}

// Write writes the pattern as it is spelt.
func (f File) Write() []byte { return v1json.Write(f.extended(nil)) }

// WriteCanonical writes a pattern in the spelling that other V1 tools read, with the names behind its numbers.
func WriteCanonical(report *check.Report, notes, graph string) []byte {
	canonical := report.Canonical()
	return v1json.Write(File{canonical, notes, graph}.extended(namesOf(report, canonical)))
}

// extended returns the pattern with its "striate" key up to date.
func (f File) extended(n *names) *ast.Pattern {
	var ours map[string]json.RawMessage
	if json.Unmarshal(f.Pattern.Unknown[key], &ours) != nil || ours == nil {
		ours = map[string]json.RawMessage{}
	}
	ours["version"] = jsonfile.Line(version)
	ours["notes"] = jsonfile.Line(f.Notes)
	ours["graph"] = jsonfile.Line(f.Graph)
	ours["names"] = jsonfile.Line(n)
	if n == nil {
		delete(ours, "names")
	}
	p := *f.Pattern
	p.Unknown = map[string]json.RawMessage{}
	maps.Copy(p.Unknown, f.Pattern.Unknown)
	p.Unknown[key] = jsonfile.Line(ours)
	return &p
}
