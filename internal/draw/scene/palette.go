package scene

import "image/color"

// Role is what a colour means. Each viewer's palette says what it looks like.
type Role uint8

// The roles.
const (
	Ink Role = iota // the viewer's own text colour
	Faint
	Concrete
	Typed
	Untyped
	Expression
	Quantifier
	Aggregator
	Rank
	Negator
	Optional
	Path
	Operator
	Red
	Repeated // an entity tag that is used twice
	Fault
	Warning
	Step  // an entity on a path, which has no tag
	Added // what is not part of the answer
	Grid
	roles
)

// Palette gives each role a colour.
type Palette struct {
	strong [roles]uint32
}

// The palettes for terminals.
var (
	Dark = &Palette{strong: [roles]uint32{
		Ink: 0xe6e6e6, Faint: 0x8b949e, Concrete: 0xf5d94e, Typed: 0x6cb6ff, Untyped: 0xff7b72, Expression: 0x8ddb7c,
		Quantifier: 0xb9a2ff, Aggregator: 0xffa64d, Rank: 0xe0a63c, Negator: 0xffb0c4, Optional: 0xf266d0,
		Path:     0x6f95ff,
		Operator: 0x58b8ff, Red: 0xff6262, Repeated: 0x4ade80, Fault: 0xff4d4d, Warning: 0xffc53d,
		Step: 0xb8c4d6, Added: 0x8b949e, Grid: 0x4a525c,
	}}
	Light = &Palette{strong: [roles]uint32{
		Ink: 0x1f2328, Faint: 0x6a737d, Concrete: 0x8f7300, Typed: 0x0b66c3, Untyped: 0xc4302b, Expression: 0x2b7d1e,
		Quantifier: 0x6f42c1, Aggregator: 0xb85500, Rank: 0x9c6200, Negator: 0xc93a6a, Optional: 0xb0179b,
		Path:     0x2447d6,
		Operator: 0x0b66c3, Red: 0xd1131b, Repeated: 0x0f7d3b, Fault: 0xd1131b, Warning: 0x9a6700,
		Step: 0x4b5666, Added: 0x6a737d, Grid: 0xc4cad1,
	}}
)

// Color returns a role's colour.
func (p *Palette) Color(role Role) color.Color { return rgb(p.strong[role]) }

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}
