package schema

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"striate/internal/nearmatch"
	"striate/internal/safetext"
)

// Parse reads a value of type t as a graph folder spells it. Empty text is null.
// The error quotes the text and says how to write it.
func Parse(t *Type, text string) (Value, error) {
	if t.Kind != String && t.Kind != Categorical {
		text = strings.TrimSpace(text)
	}
	if text == "" {
		return Value{}, nil
	}
	switch t.Kind {
	case String:
		return NewString(text), nil
	case Int:
		return parseInt(text)
	case Float:
		return parseFloat(text)
	case Date:
		return parseDate(text)
	case DateTime:
		return parseDateTime(text)
	case Duration:
		return parseDuration(text)
	case Categorical:
		return parseCategory(t, text)
	case Location:
		return parseLocation(text)
	case Interval:
		return parseInterval(t, text)
	}
	return parseJSON(t, []byte(text))
}

func parseInt(text string) (Value, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return Value{}, fmt.Errorf("%s is too large for an int", quote(text))
	case err != nil:
		return Value{}, fmt.Errorf("%s is not a whole number", quote(text))
	}
	return NewInt(n), nil
}

func parseFloat(text string) (Value, error) {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.ContainsAny(text, "xX_") {
		return Value{}, fmt.Errorf("%s is not a number", quote(text))
	}
	return NewFloat(f), nil
}

func parseCategory(t *Type, text string) (Value, error) {
	for _, name := range []string{text, strings.TrimSpace(text)} {
		if v, ok := t.CategoryNamed(name); ok {
			return v, nil
		}
	}
	return Value{}, fmt.Errorf("%s is not a value of %s%s", quote(text), t, nearmatch.Hint(text, t.CategoryNames()))
}

// parseInterval reads [low .. high], with a round bracket at an open end.
func parseInterval(t *Type, text string) (Value, error) {
	wrong := fmt.Errorf("%s is not an interval; write it like [1 .. 5] or [1 .. 5)", quote(text))
	openLow, openHigh := strings.IndexByte("[(", text[0]), strings.IndexByte("])", text[len(text)-1])
	if openLow < 0 || openHigh < 0 {
		return Value{}, wrong
	}
	inner := strings.TrimSpace(text[1 : len(text)-1])
	quoted := quotedPrefix(inner)
	low, high, found := strings.Cut(inner[len(quoted):], "..")
	if !found {
		return Value{}, wrong
	}
	var ends [2]Value
	for i, end := range []string{quoted + low, high} {
		var err error
		if end = strings.TrimSpace(end); strings.HasPrefix(end, `"`) {
			ends[i], err = parseJSON(t.Elem, []byte(end))
		} else {
			ends[i], err = Parse(t.Elem, end)
		}
		if err != nil {
			return Value{}, err
		}
	}
	return NewInterval(ends[0], ends[1], Openness(openLow)*OpenLow|Openness(openHigh)*OpenHigh), nil
}

// Spell writes a value as a graph folder spells it, so that Parse gives it back. Null is empty.
func Spell(t *Type, v Value) string {
	switch v.kind {
	case Null, String:
		return v.Text()
	case Int:
		return strconv.FormatInt(v.num, 10)
	case Float:
		return spellFloat(v.Float())
	case Date:
		return v.Time().Format(time.DateOnly)
	case DateTime:
		return v.Time().Format("2006-01-02T15:04:05.999999")
	case Duration:
		return spellDuration(v.num)
	case Categorical:
		if name, ok := t.CategoryName(v.num); ok {
			return name
		}
		return strconv.FormatInt(v.num, 10)
	case Location:
		return spellLocation(v.Shape())
	case Interval:
		return Enclose(v, func(end Value) string {
			if end.kind == String || end.kind == Categorical {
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
func Enclose(v Value, spell func(Value) string) string {
	items := v.Items()
	switch v.kind {
	case Set:
		return "{" + join(items, spell) + "}"
	case Bag:
		return "[" + join(items, spell) + "]"
	case List:
		return "(" + join(items, spell) + ")"
	}
	opening, closing := v.open.Brackets()
	return opening + spell(items[0]) + " .. " + spell(items[1]) + closing
}

// Brackets returns the brackets of an interval with these ends.
func (o Openness) Brackets() (opening, closing string) {
	opening, closing = "[", "]"
	if o&OpenLow != 0 {
		opening = "("
	}
	if o&OpenHigh != 0 {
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

// quote shows a piece of someone's data in a message.
func quote(text string) string {
	const longest = 60
	return `"` + safetext.Truncate(safetext.Visible(text[:min(len(text), 8*longest)]), longest, "...") + `"`
}
