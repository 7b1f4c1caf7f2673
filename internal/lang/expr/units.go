package expr

import (
	"slices"
	"strings"
)

// unitsRule gives the units of a numeric result from its arguments.
type unitsRule func(args []*Node) string

func fixedUnits(units string) unitsRule { return func([]*Node) string { return units } }

func firstUnits(args []*Node) string { return args[0].Units }

// sameUnits lets a bare number take the units of the others, and gives none where they disagree.
func sameUnits(args []*Node) string {
	units := ""
	for _, arg := range args {
		if units == "" {
			units = arg.Units
		} else if arg.Units != "" && arg.Units != units {
			return ""
		}
	}
	return units
}

// productUnits multiplies by the right side's units, or for the power -1 divides by them.
func productUnits(power int) unitsRule {
	return func(args []*Node) string {
		if args[1].Units == "" {
			return args[0].Units
		}
		above, below := splitUnits(args[0].Units)
		moreAbove, moreBelow := splitUnits(args[1].Units)
		if power < 0 {
			moreAbove, moreBelow = moreBelow, moreAbove
		}
		return joinUnits(append(above, moreAbove...), append(below, moreBelow...))
	}
}

// maxFactors stops units from doubling in length through a chain of tags.
const maxFactors = 8

// splitUnits takes "Kg·m/s/s" apart.
func splitUnits(units string) (above, below []string) {
	pieces := strings.Split(units, "/")
	if pieces[0] != "" && pieces[0] != "1" {
		above = strings.Split(pieces[0], "·")
	}
	return above, pieces[1:]
}

func joinUnits(above, below []string) string {
	below = slices.DeleteFunc(below, func(unit string) bool {
		i := slices.Index(above, unit)
		if i >= 0 {
			above = slices.Delete(above, i, i+1)
		}
		return i >= 0
	})
	if factors := len(above) + len(below); factors == 0 || factors > maxFactors {
		return ""
	}
	if len(above) == 0 {
		above = []string{"1"}
	}
	return strings.Join(append([]string{strings.Join(above, "·")}, below...), "/")
}
