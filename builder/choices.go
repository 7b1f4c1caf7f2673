package builder

import (
	"striate/builder/internal/choices"
	"striate/internal/builderapi"
	"striate/pattern"
)

func (b *maker) Choices(p pattern.Pattern) []builderapi.Choice {
	const most = 24
	base := b.open(p)
	var legal []builderapi.Choice
	for _, c := range choices.Of(base) {
		if move, err := base.At(c.At).Move(c.Other, c.Change); err == nil {
			legal = append(legal, builderapi.Choice{Now: c.Now, Other: c.Other, Move: newMove(move)})
		}
		if len(legal) == most {
			break
		}
	}
	return legal
}
