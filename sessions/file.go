package sessions

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// storedFile is a saved session, opened.
type storedFile struct {
	Pattern *ast.Pattern
	Notes   string
	Graph   string // the name of the graph it was made on
}

func readFile(path string) (file storedFile, sum string, err error) {
	data, err := readBytes(path)
	if err == nil {
		file, err = decode(data)
	}
	if err != nil {
		return storedFile{}, "", fmt.Errorf("%s: %w", path, withoutPath(err))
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

func decode(data []byte) (storedFile, error) {
	file, err := pattern.Decode(data)
	return storedFile{ast.Of(file.Pattern), file.Notes, file.Graph}, err
}

func readStored(path string) (storedFile, error) {
	file, _, err := readFile(path)
	return file, err
}

func (f storedFile) Encode() []byte {
	return pattern.File{Pattern: sealed(f.Pattern), Notes: f.Notes, Graph: f.Graph}.JSON()
}

func sealed(p *ast.Pattern) pattern.Pattern { return pattern.Pattern(ast.Seal(p)) }

func encodeChecked(report *check.Report, notes, graph string) []byte {
	return pattern.Checked(check.Seal(report)).Encode(notes, graph)
}

func portable(report *check.Report) *ast.Pattern {
	return ast.Of(pattern.Checked(check.Seal(report)).Named())
}
