package notation

import (
	"striate/internal/lang/ast"
	"striate/pattern"
)

// ReadJSON parses V1 JSON into its elements.
func ReadJSON(data []byte) (*ast.Pattern, error) {
	p, err := pattern.Read(data)
	return ast.Of(p), err
}

// WriteJSON writes elements as V1 JSON.
func WriteJSON(p *ast.Pattern) []byte { return pattern.Pattern(ast.Seal(p)).JSON() }
