package pattern

import (
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/schema"
)

// Checked is a pattern with all that the rules of V1 say of it on one schema. It can be drawn whatever its faults,
// and matched if it has none.
type Checked check.Sealed

// Check tests a pattern against the rules of V1 and a schema.
func Check(p Pattern, s *schema.Schema) Checked {
	return Checked(check.Seal(check.Check(ast.Of(p), s)))
}

// Pattern returns the pattern as it was given. If it was saved when a property had another type, and its meaning
// can be kept by converting that property, it has the conversion, and a warning says so.
func (c Checked) Pattern() Pattern { return Pattern(ast.Seal(check.Of(c).Pattern)) }

// Canonical returns a valid pattern in the spelling that other V1 tools read, with numbers for names.
func (c Checked) Canonical() Pattern { return Pattern(ast.Seal(check.Of(c).Canonical())) }

// Err lists every fault with the number of its element. It is nil if the pattern can be matched.
func (c Checked) Err() error { return check.Of(c).Err() }

// Warnings lists what is legal but probably not meant.
func (c Checked) Warnings() []string {
	var warnings []string
	for _, problem := range check.Of(c).Problems {
		if problem.Warning {
			warnings = append(warnings, problem.String())
		}
	}
	return warnings
}
