package expr

import (
	"cmp"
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
		} else if UnitsDiffer(arg.Units, units) {
			return ""
		}
	}
	return units
}

// productUnits multiplies by the right side's units, or for the power -1 divides by them.
// A bare factor leaves none, since it may well convert: a height in cm over 100 is in metres.
func productUnits(power int) unitsRule {
	return func(args []*Node) string {
		if args[0].Units == "" || args[1].Units == "" {
			return ""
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

// UnitsDiffer reports whether two values both have units, and not the same ones. Schemas write "Km" or "km".
func UnitsDiffer(a, b string) bool { return a != "" && b != "" && !strings.EqualFold(a, b) }

// additive are the calls whose arguments must be in the same units.
var additive = []string{"+", "-", "min", "max", "avg", "sum"}

// MixedUnits finds two unlike units that the expression adds, subtracts or sets side by side. n may be nil.
func (n *Node) MixedUnits() (a, b string, mixed bool) {
	if n == nil {
		return "", "", false
	}
	_, isInterval := n.Function().Brackets()
	units := ""
	for _, arg := range n.Args {
		if a, b, mixed := arg.MixedUnits(); mixed {
			return a, b, true
		}
		if (isInterval || slices.Contains(additive, n.Name)) && UnitsDiffer(units, arg.Units) {
			return units, arg.Units, true
		}
		units = cmp.Or(units, arg.Units)
	}
	return "", "", false
}
