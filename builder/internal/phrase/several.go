package phrase

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/operator"
	"striate/schema"
)

var setOperators = map[operator.Comparison]operator.Comparison{
	"":                operator.In,
	operator.Equal:    operator.In,
	operator.In:       operator.In,
	operator.NotEqual: operator.NotIn,
	operator.NotIn:    operator.NotIn,
}

func (s Subject) between(c Comparison) []Reading {
	op, separators := setOperators[c.Op], []string{"..", " to ", " and ", "-"}
	if s.Type.Kind == schema.String {
		separators = separators[:1]
	}
	if op == "" || !s.Type.Ordered() || len(c.Value) > maxSubject {
		return nil
	}
	if s.Type.Kind != schema.String && len(s.single(c)) > 0 { // 1011-03 is a month, not a range
		return nil
	}
	for _, separator := range separators {
		if ends := Fields(c.Value, separator); len(ends) == 2 && !strings.Contains(" "+c.Value, " "+separator+ends[0]) {
			from, to := s.extents(ends[0]), s.extents(ends[1])
			if unit := strings.TrimLeft(ends[1], "0123456789.,"); s.Type.Kind == schema.Duration && len(from) == 0 {
				from = s.extents(ends[0] + unit) // 2..5 days
			}
			if len(from) > 0 && len(to) > 0 {
				return []Reading{s.interval(op, from[0], to[0], from[0].shown+" .. "+to[0].shown)}
			}
		}
	}
	return nil
}

// Items splits a pasted or typed list. Where it has line breaks or tabs, commas are part of its items.
func Items(text string) []string {
	if !strings.ContainsAny(text, "\n\r\t") {
		return Fields(text, ",", ";", " or ")
	}
	items := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' || r == '\t' })
	for i, item := range items {
		items[i] = strings.TrimSpace(strings.TrimRight(strings.TrimSpace(item), ",;"))
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// list reads several values as a set. One that cannot be read spoils the list, so that none is dropped unseen.
func (s Subject) list(c Comparison) []Reading {
	items := Items(c.Value)
	if setOperators[c.Op] == "" || len(items) < 2 {
		return nil
	}
	values, widest := make([]schema.Value, len(items)), schema.Value{}
	for i, item := range items {
		found := s.extents(item)
		if len(found) == 0 || !found[0].isPoint() {
			return nil
		}
		values[i] = found[0].low
		if values[i].Kind() > widest.Kind() {
			widest = values[i]
		}
	}
	for i, v := range values {
		values[i] = alike(v, widest)
	}
	return []Reading{s.Set(setOperators[c.Op], values)}
}

// Set is the reading of ∈ or ∉ and a set of values.
func (s Subject) Set(op operator.Comparison, values []schema.Value) Reading {
	const mostShown = 4
	set := schema.NewCollection(schema.Set, slices.Clone(values))
	var shown []string
	for _, v := range set.Items()[:min(len(set.Items()), mostShown)] {
		shown = append(shown, s.Show(v))
	}
	if len(set.Items()) > mostShown {
		shown[mostShown-1] = fmt.Sprint(len(set.Items())-mostShown+1, " more")
	}
	r := s.reading(op, set, "{"+strings.Join(shown, ", ")+"}")
	r.Values = values // as they were listed
	return r
}
