package schema

// Parse reads a value of type t as a graph folder spells it.
func Parse(t *Type, text string) (Value, error) { panic("unbuilt") }

// Spell writes a value as a graph folder spells it, so that Parse gives it back. Null is empty.
func Spell(t *Type, v Value) string { panic("unbuilt") }

// Show writes a value for people to read.
func Show(t *Type, v Value) string { panic("unbuilt") }

// String is the type's spelling in schema JSON.
func (t *Type) String() string { panic("unbuilt") }

// Read reads V1 schema JSON.
func Read(data []byte) (*Schema, error) { panic("unbuilt") }

// MarshalJSON writes V1 schema JSON.
func (s *Schema) MarshalJSON() ([]byte, error) { panic("unbuilt") }
