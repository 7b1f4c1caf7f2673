package builder

import (
	"slices"
	"strconv"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

var computedForm = phrase.Form(`^[{\[(]|\{\d+\}|^(?:(\w+)\.\S|\w+\(.*\))`)

// isComputed reports whether a typed value is an expression and not a text: it starts with a bracket or a call, or reads a tag.
func isComputed(value string, b *base) bool {
	parts := computedForm().FindStringSubmatch(value[:min(len(value), maxSearch)])
	return parts != nil && !phrase.IsQuoted(value) && (parts[1] == "" || b.tagged(parts[1]) != nil)
}

// suggest offers the values in the data that resemble what was typed, or the commonest if nothing was, with their counts.
func (q *query) suggest(s subject, c phrase.Comparison, bonus int) {
	equality := c.Op == "" || c.Op == operator.Equal || c.Op == operator.NotEqual || c.Op == operator.Has || c.Op == operator.HasNot
	if !equality && (c.Value != "" || !slices.Contains(orderOperators, c.Op)) || len(c.Value) > maxSearch || phrase.IsQuoted(c.Value) || c.Red {
		return
	}
	if len(s.columns) == 0 || s.Type.Kind == schema.Location || !q.reads() {
		if c.Value == "" && c.Op == "" {
			for _, category := range s.categories() {
				q.offer(category, bonus)
			}
		}
		return
	}
	limit := 3
	if c.Subject != "" || s.weight >= weightLink {
		limit = mostSearched
	}
	for _, found := range frequent(s.columns, c.Value, limit) {
		move := s.meeting(s.Of(c.Op, found.Value))
		move.detail = occurrences(found)
		fit := phrase.Prefix
		if c.Value != "" {
			fit = phrase.Resembles(c.Value, s.Element().Show(found.Value))
		}
		switch {
		case c.Op == "":
			fit += lossNoOperator - (weightProperty - weightValue)
		case fit > phrase.Prefix:
			fit = phrase.Exact + 1 // before the same text as typed, which it shows the count of
		}
		q.offer(move, fit+bonus)
	}
}

func occurrences(v graph.ValueCount) string { return "×" + strconv.Itoa(v.Count) }

// frequent adds up what several columns hold.
func frequent(columns []*graph.Column, text string, limit int) []graph.ValueCount {
	var all []graph.ValueCount
	for _, column := range columns {
		for _, found := range column.Frequent(text, limit) {
			if i := slices.IndexFunc(all, func(v graph.ValueCount) bool { return schema.Equal(v.Value, found.Value) }); i >= 0 {
				all[i].Count += found.Count
			} else {
				all = append(all, found)
			}
		}
	}
	return all
}

// plausibleCount is the greatest number that, typed alone, is taken for a count whatever the data holds.
const plausibleCount = 99

// mostLinks returns the greatest number of a link's relationships that one entity on its left has, table by table.
func (b *base) mostLinks(link *ast.Element) int {
	most := 0
	for _, table := range b.graph.Tables {
		if link.Kind != ast.Rel || !slices.Contains(b.typesOf(link), table.Type) {
			continue
		}
		if link.Dir != ast.In {
			most = max(most, table.GreatestDegree(false))
		}
		if link.Dir != ast.Out {
			most = max(most, table.GreatestDegree(true))
		}
	}
	return most
}

// implausibility is how far the data speaks against a reading. It tells which property a bare 1011 or a pasted list is for.
func (q *query) implausibility(s subject, r phrase.Reading, certain bool) int {
	sample := r.Values[:min(len(r.Values), 20)]
	text := len(sample) > 0 && sample[0].Kind() == schema.String
	switch {
	case len(sample) == 0 || certain && !text:
		return 0
	case s.reach != nil && sample[0].Float() > plausibleCount && (!q.reads() || sample[0].Float() > float64(s.reach())):
		return lossNotInData
	case len(s.columns) == 0 || s.Type.Kind.IsCollection() || text && r.Constraint.Op != operator.In && r.Constraint.Op != operator.NotIn:
		return 0
	case !q.reads():
		if text && !certain {
			return lossBlindText
		}
		return 0
	}
	lacks := func(v schema.Value) bool {
		return !slices.ContainsFunc(s.columns, func(column *graph.Column) bool { return mayHold(column, v) })
	}
	missing := len(slices.DeleteFunc(slices.Clone(sample), func(v schema.Value) bool { return !lacks(v) }))
	switch {
	case text && missing == len(sample):
		return lossBlindText
	case text && lacks(sample[0]): // what was typed before a pasted list runs into its first item
		return max(lossNotInData*missing/len(sample), lossNotInData/2+1)
	}
	return lossNotInData * missing / len(sample)
}

// mayHold reports whether a column has a text, or has values on both sides of any other.
func mayHold(column *graph.Column, v schema.Value) bool {
	if v.Kind() == schema.String {
		_, _, found := column.Codes(graph.Range{Low: v, High: v})
		return found
	}
	stats := column.Stats()
	low, high, at := position(stats.Min), position(stats.Max), position(v)
	return !stats.Min.IsNull() && low <= at && at <= high
}

func position(v schema.Value) float64 {
	if v.Kind().IsNumber() {
		return v.Float()
	}
	return float64(v.Micros())
}
