package ast

// Sealed is what the public pattern.Pattern is made of. Only this module can open it, so the elements are no promise.
type Sealed struct{ tree *Pattern }

// Seal hides a pattern: pattern.Pattern(ast.Seal(p)).
func Seal(p *Pattern) Sealed { return Sealed{p} }

// Of opens a pattern.Pattern. The zero Pattern gives nil.
func Of[P ~struct{ tree *Pattern }](p P) *Pattern { return Sealed(p).tree }
