// Package infer holds the cells of a column until all have been seen, and then decides their type.
package infer

import (
	"regexp"
	"strings"

	"striate/internal/lang/geo"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// facts are what cells show about themselves.
type facts uint32

const (
	// These hold of some cells if they hold of every one.
	isNumber facts = 1 << iota
	isMoment
	isPlace
	isArray

	// These hold of some cells if they hold of any.
	coded
	showsPoint
	showsComma
	pointInDoubt // 1.234
	commaInDoubt // 1,234
	fractionByPoint
	fractionByComma
	inDollars
	inEuros
	inPounds
	inYen
	inPercent
	showsDayFirst
	showsMonthFirst
	orderInDoubt
	hasClock
	hasZone
	shortYear

	kinds       = isNumber | isMoment | isPlace | isArray
	markShown   = showsPoint | showsComma
	markInDoubt = pointInDoubt | commaInDoubt
	orderShown  = showsDayFirst | showsMonthFirst
	anyUnit     = inDollars | inEuros | inPounds | inYen | inPercent
)

func (f facts) and(other facts) facts { return f&other&kinds | (f|other)&^kinds }

// factsOf tries only the kinds that are still possible.
func factsOf(text string, possible facts) facts {
	if possible&isNumber != 0 {
		if f := numberFacts(text); f != 0 {
			return f
		}
	}
	if possible&isMoment != 0 {
		if f := momentFacts(text); f != 0 {
			return f
		}
	}
	if possible&isPlace != 0 && !readPlace(text).IsNull() {
		return isPlace
	}
	if possible&isArray != 0 {
		if _, ok := readArray(text); ok {
			return isArray
		}
	}
	return 0
}

// Kind says which of Float, Date and String one text looks like.
func Kind(text string) schema.Kind {
	switch f := factsOf(text, isNumber|isMoment); {
	case f&isNumber != 0 && f&coded == 0:
		return schema.Float
	case f&isMoment != 0:
		return schema.Date
	}
	return schema.String
}

var coordinate = regexp.MustCompile(`(?i)\b(latitude|longitude)["']?\s*:\s*([-+.\deE]+)`)

// readPlace reads WKT, or a point as Neo4j writes it. It is null for anything else.
func readPlace(text string) schema.Value {
	text = strings.TrimSpace(text)
	if strings.HasSuffix(text, ")") {
		if place, err := valuetext.Parse(schema.LocationType, text); err == nil {
			return place
		}
	}
	if !strings.HasSuffix(strings.TrimSuffix(text, ")"), "}") {
		return schema.Value{}
	}
	degrees := map[string]float64{}
	for _, match := range coordinate.FindAllStringSubmatch(text, 3) {
		if n, ok := readNumber(match[2], DecimalPoint); ok {
			degrees[strings.ToLower(match[1])] = n.value
		}
	}
	if len(degrees) != 2 {
		return schema.Value{}
	}
	return Point(degrees["latitude"], degrees["longitude"])
}

// Point makes a location, or null if the degrees are not on the globe.
func Point(latitude, longitude float64) schema.Value {
	if latitude >= -90 && latitude <= 90 && longitude >= -180 && longitude <= 180 {
		return geo.NewPoint(longitude, latitude)
	}
	return schema.Value{}
}
