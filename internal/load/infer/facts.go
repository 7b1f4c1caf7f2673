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
	showsYearFirst // 99-03-15
	yearMayLead    // it can be read with a two-digit year first
	yearCannotLead
	yearInDoubt // that reading is not the only one
	dashed      // 24-03-15
	wholeWithPlus
	belowZero
	debitOrCredit

	kinds       = isNumber | isMoment | isPlace | isArray
	markShown   = showsPoint | showsComma
	markInDoubt = pointInDoubt | commaInDoubt
	orderShown  = showsDayFirst | showsMonthFirst
	anyUnit     = inDollars | inEuros | inPounds | inYen | inPercent
)

func (f facts) and(other facts) facts { return f&other&kinds | (f|other)&^kinds }

// areCodes reports whether numbers are better kept as text. A plus before a whole number is a sign only beside a minus.
func (f facts) areCodes() bool { return f&coded != 0 || f&(wholeWithPlus|belowZero) == wholeWithPlus }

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
	case f&isNumber != 0 && !f.areCodes():
		return schema.Float
	case f&(isMoment|showsYearFirst) == isMoment:
		return schema.Date
	}
	return schema.String
}

var (
	coordinate = regexp.MustCompile(`(?i)\b(latitude|longitude|height|x|y|z)["']?\s*:\s*([-+.\deE]+)`)
	onTheGlobe = regexp.MustCompile(`(?i)\bcrs["']?\s*:\s*["']?wgs-84|\bsrid["']?\s*:\s*(4326|4979)\b`)
)

// Coordinates returns those of a point as Neo4j writes it, by their names in lower case. It is nil for other text.
func Coordinates(text string) map[string]string {
	if !strings.HasSuffix(strings.TrimSuffix(strings.TrimSpace(text), ")"), "}") {
		return nil
	}
	found := map[string]string{}
	for _, match := range coordinate.FindAllStringSubmatch(text, 6) {
		found[strings.ToLower(match[1])] = match[2]
	}
	if found["latitude"] == "" && onTheGlobe.MatchString(text) {
		return map[string]string{"longitude": found["x"], "latitude": found["y"], "height": found["z"]}
	}
	return found
}

// readPlace reads WKT, or a point as Neo4j writes it. It is null for anything else.
func readPlace(text string) schema.Value {
	text = strings.TrimSpace(text)
	if strings.HasSuffix(text, ")") {
		if place, err := valuetext.Parse(schema.LocationType, text); err == nil {
			return place
		}
	}
	degrees := Coordinates(text)
	latitude, hasLatitude := readNumber(degrees["latitude"], DecimalPoint)
	longitude, hasLongitude := readNumber(degrees["longitude"], DecimalPoint)
	if !hasLatitude || !hasLongitude {
		return schema.Value{}
	}
	return Point(latitude.value, longitude.value)
}

// Point makes a location, or null if the degrees are not on the globe.
func Point(latitude, longitude float64) schema.Value {
	if latitude >= -90 && latitude <= 90 && longitude >= -180 && longitude <= 180 {
		return geo.NewPoint(longitude, latitude)
	}
	return schema.Value{}
}
