package english

import "strings"

// Quantity is what a unit measures.
type Quantity uint8

// The quantities.
const (
	Unitless Quantity = iota
	Length
	Mass
	Time
	Money
)

// Unit is a unit of measure, by its usual symbol.
type Unit struct {
	Symbol string
	Quantity
}

var units = func() map[string]Unit {
	table := map[string]Unit{}
	for quantity, spellings := range map[Quantity]string{
		Length: "km/kms/kilometre/kilometres/kilometer/kilometers mi/mile/miles m/metre/metres/meter/meters " +
			"cm/centimetres/centimeters mm ft/foot/feet",
		Mass: "kg/kgs/kilo/kilos/kilogram/kilograms g/gram/grams t/tonne/tonnes lb/lbs",
		Time: "s/sec/secs/second/seconds min/mins/minute/minutes h/hr/hrs/hour/hours d/day/days w/week/weeks " +
			"mo/month/months y/yr/yrs/year/years",
		Money: "usd/$/dollar/dollars eur/€/euro/euros gbp/£/pounds",
	} {
		for unit := range strings.FieldsSeq(spellings) {
			symbol, _, _ := strings.Cut(unit, "/")
			for word := range strings.SplitSeq(unit, "/") {
				table[word] = Unit{symbol, quantity}
			}
		}
	}
	return table
}()

// UnitNamed recognises a unit.
func UnitNamed(word string) (Unit, bool) {
	unit, ok := units[word]
	return unit, ok
}
