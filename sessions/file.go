package sessions

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// PatternSuffix ends the name of a saved session.
const PatternSuffix = ".json"

const (
	fileVersion  = 1
	extensionKey = "striate"
)

// File is a saved session: V1 JSON, with what is ours under the top-level key "striate".
type File struct {
	Pattern *ast.Pattern
	Notes   string
	Graph   string // the name of the graph it was made on
}

// extension is what a file holds under "striate". Keys that it does not know are kept too.
type extension struct {
	Version float64 `json:"version"` // some tools rewrite 1 as 1.0
	Notes   string  `json:"notes"`
	Graph   string  `json:"graph"`
	Names   *names  `json:"names"`
}

// Decode reads a saved session or any V1 pattern.
func Decode(data []byte) (File, error) {
	p, err := readTree(data)
	if err != nil {
		return File{}, err
	}
	raw, ok := p.Unknown[extensionKey]
	if !ok {
		return File{Pattern: p}, nil
	}
	var ours extension
	err = json.Unmarshal(raw, &ours)
	if ours.Version > fileVersion {
		return File{}, &newerError{"this session", int(ours.Version), fileVersion}
	}
	if err != nil {
		return File{}, errors.New(`"striate" must be an object whose "version" is a number, and "notes" and "graph" text`)
	}
	file := File{Pattern: p, Notes: ours.Notes, Graph: ours.Graph}
	if ours.Names != nil {
		ours.Names.applyTo(p)
		file.Pattern = file.extended(nil)
	}
	return file, nil
}

// Encode writes the pattern as it is spelt. Save and its like use EncodeChecked.
func (f File) Encode() []byte { return writeTree(f.extended(nil)) }

// EncodeChecked writes a pattern in the spelling that other V1 tools read, with the names behind its numbers.
func EncodeChecked(report *check.Report, notes, graphName string) []byte {
	canonical := report.Canonical()
	return writeTree(File{canonical, notes, graphName}.extended(namesOf(report, canonical)))
}

// extended returns the pattern with its "striate" key up to date.
func (f File) extended(n *names) *ast.Pattern {
	var ours map[string]json.RawMessage
	if json.Unmarshal(f.Pattern.Unknown[extensionKey], &ours) != nil || ours == nil {
		ours = map[string]json.RawMessage{}
	}
	ours["version"], ours["notes"], ours["graph"], ours["names"] = marshal(fileVersion), marshal(f.Notes), marshal(f.Graph), marshal(n)
	if n == nil {
		delete(ours, "names")
	}
	p := *f.Pattern
	p.Unknown = map[string]json.RawMessage{}
	maps.Copy(p.Unknown, f.Pattern.Unknown)
	p.Unknown[extensionKey] = marshal(ours)
	return &p
}

// Saved reports whether Striate wrote the file.
func (f File) Saved() bool { return f.Pattern.Unknown[extensionKey] != nil }

// ReadFile reads the saved session or V1 pattern at path.
func ReadFile(path string) (File, error) {
	file, _, err := readFile(path)
	return file, err
}

// Read reads a saved session or V1 pattern from a stream, and stops at a size that none reaches.
func Read(r io.Reader) (File, error) {
	data, err := readAll(r)
	if err != nil {
		return File{}, err
	}
	return Decode(data)
}

func readFile(path string) (file File, sum string, err error) {
	data, err := readBytes(path)
	if err == nil {
		file, err = Decode(data)
	}
	if err != nil {
		return File{}, "", fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return file, checksum(data), nil
}

func readBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAll(file)
}

// readAll reads only as much as pattern.Read needs to refuse a file that is too large.
func readAll(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, ast.MaxBytes+1)) }

// holds reports whether the file at path is missing or has that checksum, so that replacing it loses nothing.
func holds(path, sum string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return true // if it cannot be written, the attempt will say why
	}
	data, err := readBytes(path)
	return err == nil && checksum(data) == sum
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// marshal is for values that always have a JSON form.
func marshal[T any](value T) json.RawMessage {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // people read these files, and patterns are full of < and >
	_ = encoder.Encode(value)
	return bytes.TrimSpace(data.Bytes())
}

// withoutPath returns the cause of an error from the file system.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func readTree(data []byte) (*ast.Pattern, error) {
	p, err := pattern.Read(data)
	return ast.Of(p), err
}

func writeTree(p *ast.Pattern) []byte { return pattern.Pattern(ast.Seal(p)).JSON() }
