package builder

import "striate/builder/internal/sentence/token"

// Mark says what some bytes of a typed line were read as.
type Mark struct {
	From, To int
	Role     Role
}

// Role is the part that a word plays in a sentence.
type Role uint8

// The roles.
const (
	RoleFiller   = Role(token.Filler) // grammar, such as "who" and "with"
	RoleType     = Role(token.Type)
	RoleLink     = Role(token.Link)
	RoleProperty = Role(token.Property)
	RoleValue    = Role(token.Value) // or a name
	RoleNumber   = Role(token.Number)
	RoleNegation = Role(token.Negation)
	RoleUnused   = Role(token.Unused)
)

func newMarks(found []token.Mark) []Mark {
	var marks []Mark
	for _, m := range found {
		marks = append(marks, Mark{m.From, m.To, Role(m.Role)})
	}
	return marks
}
