package builder

import (
	"striate/builder/internal/choices"
	"striate/pattern"
)

// Choice is a place where a pattern could as well have been meant in another way, which may change its answer.
type Choice struct {
	At    pattern.ID
	Now   string // how the pattern reads: "A and C are different"
	Other string // the other reading: "A and C may be the same one"
	Move  *Move  // to the other reading
}

// Choices lists the choices in any valid pattern, however it was made, those that mislead most often first.
// It reads no data, so some of them make no difference: match the outcome of each move to tell.
func (b *Builder) Choices(p pattern.Pattern) []Choice {
	const most = 24
	base := b.open(p)
	var legal []Choice
	for _, c := range choices.Of(base) {
		if move, err := base.At(c.At).Move(c.Other, c.Change); err == nil {
			legal = append(legal, Choice{c.At, c.Now, c.Other, newMove(move)})
		}
		if len(legal) == most {
			break
		}
	}
	return legal
}
