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
	version             = 2
	versionWithoutTypes = 1 // still written where it will do, so that the first release can read it
	key                 = "striate"
)

// File is a saved session.
type File struct {
	Pattern      *ast.Pattern
	Notes, Graph string
}

// extension is what a file holds under "striate". Keys that it does not know are kept too.
type extension struct {
	Version float64        `json:"version"` // some tools rewrite 1 as 1.0
	Notes   string         `json:"notes"`
	Graph   string         `json:"graph"`
	Names   *names         `json:"names"`
	Types   []elementTypes `json:"types"`

	Parameters []elementParameter `json:"parameters"`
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
		return File{}, errors.New(`"striate" must be an object whose "version" is a number, ` +
			`"notes" and "graph" text, and "names", "types" and "parameters" as Striate wrote them`)
	}
	attachTypes(p, ours.Types)
	if ours.Names != nil {
		ours.Names.applyTo(p)
		p = withKeys(p, keys{"names": nil})
	}
	if err := attachParameters(p, ours.Parameters); err != nil {
		return File{}, err
	}
	if ours.Types == nil && ours.Graph != "" {
		p.MarkSavedWithoutTypes()
	}
	return File{p, ours.Notes, ours.Graph}, nil
}

// WritePattern writes a pattern as it is spelt, with the types that it was saved with.
func WritePattern(p *ast.Pattern) []byte {
	if p.Unknown[key] == nil && typesIn(p) == nil && parametersIn(p) == nil {
		return v1json.Write(p)
	}
	return v1json.Write(withKeys(p, keys{}))
}

// Write writes the pattern as it is spelt.
func (f File) Write() []byte { return f.write(nil) }

// WriteCanonical writes a pattern in the spelling that other V1 tools read, with the names behind its numbers.
func WriteCanonical(report *check.Report, notes, graph string) []byte {
	canonical, named := spellings(report)
	return File{canonical, notes, graph}.write(namesOf(canonical, named))
}

func (f File) write(names json.RawMessage) []byte {
	ours := keys{"notes": jsonfile.Line(f.Notes), "graph": jsonfile.Line(f.Graph), "names": names}
	return v1json.Write(withKeys(f.Pattern, ours))
}

// keys is the object under "striate".
type keys map[string]json.RawMessage

// withKeys returns the pattern with its types up to date, and some other keys set or, if nil, removed.
func withKeys(p *ast.Pattern, set keys) *ast.Pattern {
	var ours keys
	if json.Unmarshal(p.Unknown[key], &ours) != nil || ours == nil {
		ours = keys{}
	}
	ours["version"], ours["types"] = jsonfile.Line(versionWithoutTypes), nil
	if types := typesIn(p); types != nil {
		ours["version"], ours["types"] = jsonfile.Line(version), jsonfile.Line(types)
	}
	delete(ours, "parameters")
	if parameters := parametersIn(p); parameters != nil {
		ours["parameters"] = jsonfile.Line(parameters)
	}
	maps.Copy(ours, set)
	maps.DeleteFunc(ours, func(_ string, value json.RawMessage) bool { return value == nil })
	changed := *p
	changed.Unknown = map[string]json.RawMessage{}
	maps.Copy(changed.Unknown, p.Unknown)
	changed.Unknown[key] = jsonfile.Line(ours)
	return &changed
}
