package pattern

import (
	"errors"
	"fmt"
	"io"
	"os"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern/internal/saved"
)

// File is a saved session: V1 JSON, with what Striate adds under the top-level key "striate".
type File struct {
	Pattern Pattern
	Notes   string
	Graph   string // the name of the graph that it was made on
}

// Decode is [Read] for a caller who also wants the notes.
func Decode(data []byte) (File, error) {
	file, err := saved.Read(data)
	return File{Pattern(ast.Seal(file.Pattern)), file.Notes, file.Graph}, err
}

// ReadFile decodes the file at path. Its error starts with the path.
func ReadFile(path string) (File, error) {
	file, err := readFile(path)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func readFile(path string) (File, error) {
	stream, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer stream.Close()
	data, err := io.ReadAll(io.LimitReader(stream, ast.MaxBytes+1)) // enough to refuse a file that is too large
	if err != nil {
		return File{}, err
	}
	return Decode(data)
}

// JSON writes the file with its pattern as it is spelt. To save for other V1 tools, use [Checked.Encode].
func (f File) JSON() []byte {
	return saved.File{Pattern: ast.Of(f.Pattern), Notes: f.Notes, Graph: f.Graph}.Write()
}

// Encode writes a saved session. Other V1 tools read it, and Striate reads it as the same question on a graph
// whose schema is numbered differently. It holds the types of the properties that the pattern reads, so that
// [Check] can tell if they change.
func (c Checked) Encode(notes, graph string) []byte {
	return saved.WriteCanonical(check.Of(c), notes, graph)
}

// Named returns the pattern with names for the schema's numbers, unless the names are too alike to say the same.
func (c Checked) Named() Pattern { return Pattern(ast.Seal(saved.Named(check.Of(c)))) }
