package sessions

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"

	"striate/internal/check"
	"striate/internal/pattern"
)

// PatternSuffix ends the name of a saved session.
const PatternSuffix = ".json"

const (
	fileVersion  = 1
	extensionKey = "striate"
)

// File is a saved session: V1 JSON, with what is ours under the top-level key "striate".
type File struct {
	Pattern *pattern.Pattern
	Notes   string
	Graph   string // the name of the graph it was made on
}

// Decode reads a saved session or any V1 pattern.
func Decode(data []byte) (File, error) {
	p, err := pattern.Read(data)
	if err != nil {
		return File{}, err
	}
	raw, ok := p.Unknown[extensionKey]
	if !ok {
		return File{Pattern: p}, nil
	}
	var ours struct {
		Version int    `json:"version"`
		Notes   string `json:"notes"`
		Graph   string `json:"graph"`
	}
	err = json.Unmarshal(raw, &ours)
	if ours.Version > fileVersion {
		return File{}, &newerError{"this session", ours.Version, fileVersion}
	}
	if err != nil {
		return File{}, errors.New(`"striate" must be an object whose "version" is a number, and "notes" and "graph" text`)
	}
	return File{p, ours.Notes, ours.Graph}, nil
}

// Encode writes the file. Keys that it does not know are kept, under "striate" too.
func (f File) Encode() []byte {
	var ours map[string]json.RawMessage
	if json.Unmarshal(f.Pattern.Unknown[extensionKey], &ours) != nil || ours == nil {
		ours = map[string]json.RawMessage{}
	}
	ours["version"], ours["notes"], ours["graph"] = marshal(fileVersion), marshal(f.Notes), marshal(f.Graph)
	p := *f.Pattern
	p.Unknown = map[string]json.RawMessage{}
	maps.Copy(p.Unknown, f.Pattern.Unknown)
	p.Unknown[extensionKey] = marshal(ours)
	return pattern.Write(&p)
}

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
func readAll(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, pattern.MaxBytes+1)) }

// holds reports whether the file at path is missing or has that checksum, so that replacing it loses nothing.
func holds(path, sum string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return true // if it cannot be written, the attempt will say why
	}
	data, err := readBytes(path)
	return err == nil && checksum(data) == sum
}

// encodeChecked writes a pattern in the spelling that other V1 tools read or, if it has faults, as it stands.
func encodeChecked(report *check.Report, notes, graphName string) []byte {
	p := report.Pattern
	if report.Valid() {
		p = report.Canonical()
	}
	return File{p, notes, graphName}.Encode()
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// marshal is for values that always have a JSON form.
func marshal[T any](value T) json.RawMessage {
	data, _ := json.Marshal(value)
	return data
}

// withoutPath returns the cause of an error from the file system.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
