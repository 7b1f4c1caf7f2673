// Package pattern holds a V1 pattern, reads and writes its JSON, and checks it against a schema.
//
// V1 is Lior Kogan's visual query language. A pattern is made by package builder or read from JSON, and is never
// changed, so it may be shared between goroutines.
package pattern

import (
	"striate/internal/lang/ast"
	"striate/pattern/internal/saved"
)

// Pattern is a V1 pattern, valid or not. Two are == only if one is a copy of the other.
type Pattern ast.Sealed

// ID is an element's number, its elNum in JSON. The start is 0.
type ID = ast.ID

// Read parses V1 JSON, such as a saved session. Its error lists each fault with its place.
// Keys that it does not know are kept.
func Read(data []byte) (Pattern, error) {
	file, err := Decode(data)
	return file.Pattern, err
}

// JSON writes the pattern as it is spelt.
func (p Pattern) JSON() []byte { return saved.WritePattern(ast.Of(p)) }
