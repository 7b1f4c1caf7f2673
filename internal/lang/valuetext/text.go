// Package valuetext reads and writes values as text and as JSON.
package valuetext

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"striate/internal/lang/datatype"
	"striate/internal/lang/geo"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Parse reads a value of type t as a graph folder spells it. Empty text is null.
// The error quotes the text and says how to write it.
func Parse(t *schema.Type, text string) (schema.Value, error) {
	if t.Kind != schema.String && t.Kind != schema.Categorical {
		text = strings.TrimSpace(text)
	}
	if text == "" {
		return schema.Value{}, nil
	}
	switch t.Kind {
	case schema.String:
		return schema.NewString(unitext.Normal(text)), nil
	case schema.Int:
		return parseInt(text)
	case schema.Float:
		return parseFloat(text)
	case schema.Date:
		return parseDate(text)
	case schema.DateTime:
		return parseDateTime(text)
	case schema.Duration:
		return parseDuration(text)
	case schema.Categorical:
		return parseCategory(t, text)
	case schema.Location:
		return parseLocation(text)
	case schema.Interval:
		return parseInterval(t, text)
	}
	return parseJSON(t, []byte(text))
}

func parseInt(text string) (schema.Value, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return schema.Value{}, fmt.Errorf("%s is too large for an int", safetext.Quote(text))
	case err != nil:
		return schema.Value{}, fmt.Errorf("%s is not a whole number", safetext.Quote(text))
	}
	return schema.NewInt(n), nil
}

func parseFloat(text string) (schema.Value, error) {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.ContainsAny(text, "xX_") {
		return schema.Value{}, fmt.Errorf("%s is not a number", safetext.Quote(text))
	}
	return schema.NewFloat(f), nil
}

func parseCategory(t *schema.Type, text string) (schema.Value, error) {
	for _, name := range []string{text, strings.TrimSpace(text)} {
		if v, ok := t.CategoryNamed(name); ok {
			return v, nil
		}
	}
	return schema.Value{}, fmt.Errorf("%s is not a value of %s%s", safetext.Quote(text), t,
		nearmatch.Hint(text, datatype.CategoryNames(t)))
}

// parseInterval reads [low .. high], with a round bracket at an open end.
func parseInterval(t *schema.Type, text string) (schema.Value, error) {
	wrong := fmt.Errorf("%s is not an interval; write it like [1 .. 5] or [1 .. 5)", safetext.Quote(text))
	openLow, openHigh := strings.IndexByte("[(", text[0]), strings.IndexByte("])", text[len(text)-1])
	if openLow < 0 || openHigh < 0 {
		return schema.Value{}, wrong
	}
	inner := strings.TrimSpace(text[1 : len(text)-1])
	quoted := quotedPrefix(inner)
	low, high, found := strings.Cut(inner[len(quoted):], "..")
	if !found {
		return schema.Value{}, wrong
	}
	var ends [2]schema.Value
	for i, end := range []string{quoted + low, high} {
		var err error
		end = strings.TrimSpace(end)
		if strings.HasPrefix(end, `"`) {
			ends[i], err = parseJSON(t.Elem, []byte(end))
		} else {
			ends[i], err = Parse(t.Elem, end)
		}
		if err != nil {
			return schema.Value{}, err
		}
	}
	return schema.NewInterval(ends[0], ends[1],
		schema.Openness(openLow)*schema.OpenLow|schema.Openness(openHigh)*schema.OpenHigh), nil
}

// Spell writes a value as a graph folder spells it, so that Parse gives it back. Null is empty.
func Spell(t *schema.Type, v schema.Value) string {
	switch v.Kind() {
	case schema.Null, schema.String:
		return v.Text()
	case schema.Int:
		return strconv.FormatInt(v.Whole(), 10)
	case schema.Float:
		return spellFloat(v.Float())
	case schema.Date:
		return v.Time().Format(time.DateOnly)
	case schema.DateTime:
		return v.Time().Format("2006-01-02T15:04:05.999999")
	case schema.Duration:
		return spellDuration(v.Whole())
	case schema.Categorical:
		if name, ok := t.CategoryName(v.Whole()); ok {
			return name
		}
		return strconv.FormatInt(v.Whole(), 10)
	case schema.Location:
		return spellLocation(geo.ShapeOf(v))
	case schema.Interval:
		return Enclose(v, func(end schema.Value) string {
			if end.Kind() == schema.String || end.Kind() == schema.Categorical {
				return string(AppendJSON(nil, t.Elem, end))
			}
			return Spell(t.Elem, end)
		})
	}
	return string(AppendJSON(nil, t, v))
}

func spellFloat(f float64) string {
	switch size := math.Abs(f); {
	case math.IsInf(f, 0):
		return strings.ToUpper(strconv.FormatFloat(f, 'f', -1, 64))
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.FormatFloat(f, 'e', -1, 64)
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

// Enclose writes a set, bag, list or interval in V1's brackets, with its items as spell writes them.
func Enclose(v schema.Value, spell func(schema.Value) string) string {
	items := v.Items()
	switch v.Kind() {
	case schema.Set:
		return "{" + join(items, spell) + "}"
	case schema.Bag:
		return "[" + join(items, spell) + "]"
	case schema.List:
		return "(" + join(items, spell) + ")"
	}
	opening, closing := brackets(v.Openness())
	return opening + spell(items[0]) + " .. " + spell(items[1]) + closing
}

// brackets returns the brackets of an interval with these ends.
func brackets(o schema.Openness) (opening, closing string) {
	opening, closing = "[", "]"
	if o&schema.OpenLow != 0 {
		opening = "("
	}
	if o&schema.OpenHigh != 0 {
		closing = ")"
	}
	return opening, closing
}

func join[T any](items []T, spell func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = spell(item)
	}
	return strings.Join(parts, ", ")
}
