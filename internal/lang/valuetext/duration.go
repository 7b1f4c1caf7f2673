package valuetext

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"striate/internal/lang/calendar"
	"striate/internal/text/safetext"
	"striate/schema"
)

var (
	durationUnits = []int64{
		calendar.Year, calendar.Month, calendar.Week, calendar.Day, calendar.Hour, calendar.Minute, calendar.Second,
	}
	// Each form has a group for the sign, then one for each of durationUnits.
	isoDuration   = durationForm(`^([-+]?)P(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?$`)
	shownDuration = durationForm(`^(-?)(?:#y ?)?(?:#mo ?)?(?:#w ?)?(?:#d ?)?(?:#h ?)?(?:#min ?)?(?:#s)?$`)
)

func durationForm(form string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(strings.ReplaceAll(form, "#", `(-?\d{1,20}(?:\.\d{1,20})?)`))
	})
}

func parseDuration(text string) (schema.Value, error) {
	parts := isoDuration().FindStringSubmatch(text)
	if parts == nil {
		parts = shownDuration().FindStringSubmatch(text)
	}
	if parts == nil || strings.Join(parts[2:], "") == "" {
		return schema.Value{}, fmt.Errorf("%s is not a duration; write it like P1DT2H30M or 1d 2h 30min",
			safetext.Quote(text))
	}
	total := new(big.Rat)
	for i, unit := range durationUnits {
		if amount, ok := new(big.Rat).SetString(parts[i+2]); ok {
			total.Add(total, amount.Mul(amount, big.NewRat(unit, 1)))
		}
	}
	if parts[1] == "-" {
		total.Neg(total)
	}
	micros, err := strconv.ParseInt(total.FloatString(0), 10, 64)
	if err != nil {
		return schema.Value{}, fmt.Errorf("the duration %s is too long", safetext.Quote(text))
	}
	return schema.NewWhole(schema.Duration, micros), nil
}

// durationParts splits a duration into its sign and its days, hours, minutes and seconds, each empty if zero.
func durationParts(micros int64) (sign string, parts [4]string) {
	rest := uint64(micros)
	if micros < 0 {
		sign, rest = "-", -rest
	}
	for i, unit := range []uint64{uint64(calendar.Day), uint64(calendar.Hour), uint64(calendar.Minute)} {
		if rest >= unit {
			parts[i] = strconv.FormatUint(rest/unit, 10)
		}
		rest %= unit
	}
	if rest > 0 || micros == 0 {
		parts[3] = strconv.FormatFloat(float64(rest)/float64(calendar.Second), 'f', -1, 64)
	}
	return sign, parts
}

func withUnits(parts []string, units ...string) string {
	var text string
	for i, part := range parts {
		if part != "" {
			text += part + units[i]
		}
	}
	return text
}

func spellDuration(micros int64) string {
	sign, parts := durationParts(micros)
	return strings.TrimSuffix(sign+"P"+withUnits(parts[:1], "D")+"T"+withUnits(parts[1:], "H", "M", "S"), "T")
}

func showDuration(micros int64) string {
	switch {
	case micros != 0 && micros%calendar.Year == 0:
		return fmt.Sprintf("%dy", micros/calendar.Year)
	case micros != 0 && micros%calendar.Month == 0:
		return fmt.Sprintf("%dmo", micros/calendar.Month)
	}
	sign, parts := durationParts(micros)
	return sign + strings.TrimSpace(withUnits(parts[:], "d ", "h ", "min ", "s"))
}
