package results

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

func assignmentsSheet(ctx context.Context, result *engine.Result, answer engine.Form) (*Sheet, error) {
	if len(result.Tags) == 0 {
		return totalsSheet(ctx, result)
	}
	sheet := &Sheet{Result: result, source: items{result, answer}}
	for _, facts := range inOrder(result.Report) {
		e := facts.Element
		if i := slices.Index(result.Tags, e.Tag); i >= 0 && placeOf(result.Report, e.Tag) == facts {
			sheet.Columns = append(sheet.Columns, tagColumns(result, facts, i)...)
		} else if i := slices.Index(result.Links, e.ID); i >= 0 {
			sheet.Columns = append(sheet.Columns, linkColumns(result, facts, i, answer)...)
		} else if i := slices.Index(result.Values, e.ValueTag); i >= 0 && e.Kind.HasValueTag() && definer(result.Report, e.ValueTag) == facts {
			column := valueColumn(result.Report, e.ValueTag, func(row *Row) []schema.Value {
				if values := row.Item.Values[i]; len(values) > 0 {
					return values
				}
				return []schema.Value{{}}
			})
			column.Minor = e.Con != nil && e.Con.Op == operator.Equal && !e.Kind.IsAggregator() // the same in every row, or in another column
			sheet.Columns = append(sheet.Columns, column)
		}
	}
	return sheet, nil
}

// propertiesShown says how many of an entity's properties are shown unasked: a few where its name would be
// all that a row says, or where it has only an id for a name.
func propertiesShown(result *engine.Result, types []int) int {
	const few = 4
	g := result.Graph
	if len(types) != 1 || g.Entities(types[0]).Len() == 0 {
		return 0
	}
	if first := g.Entities(types[0]).Lo; len(result.Tags)+len(result.Values) == 1 || EntityName(g, first) != g.EntityName(first) {
		return few
	}
	return 0
}

// isBoxed reports whether a {n} of an entity shows a property already.
func isBoxed(result *engine.Result, tag string, property *Column) bool {
	return slices.ContainsFunc(result.Values, func(n int) bool {
		box := definer(result.Report, n)
		return box.Element.Kind == ast.EExpr && box.LeftTag == tag && valueTitle(result.Report, n) == property.Expression
	})
}

func entityTitle(g *graph.Graph, facts *check.Facts) string {
	if len(facts.Types) == 1 {
		return g.Schema.Entity(facts.Types[0]).Label()
	}
	return "entity"
}

func tagColumns(result *engine.Result, facts *check.Facts, i int) []*Column {
	g, tag := result.Graph, facts.Element.Tag
	entity := func(row *Row) graph.Entity { return row.Item.Entities[i] }
	name, id := entityColumns(g, tag, entityTitle(g, facts), entity)
	columns := []*Column{name, id}
	if len(facts.Types) > 1 {
		columns = append(columns, entityTypeColumn(g, tag+" type", entity))
	}
	room := propertiesShown(result, facts.Types)
	for _, property := range entitiesOf(g).propertyColumns(tag, facts.Types, oneEntity(entity)) {
		saysNothing := property.repeatsName || strings.EqualFold(property.Expression, "id") || isBoxed(result, tag, property)
		if property.Optional = room == 0 || saysNothing; !property.Optional {
			room--
		}
		columns = append(columns, property)
	}
	for _, c := range columns {
		c.Tag, c.Element = tag, facts.Element.ID
	}
	return columns
}

// linkColumns shows a link only where it tells rows apart or says what the pattern does not.
func linkColumns(result *engine.Result, facts *check.Facts, i int, answer engine.Form) []*Column {
	g, key, label := result.Graph, fmt.Sprint("link ", facts.Element.ID), linkLabel(result.Report, facts)
	rels := func(row *Row) []graph.Rel { return slices.Concat(row.Item.Links[i]...) }
	id := textColumn(key+" id", "id", ofRels(rels, g.RelID))
	id.isID, id.Optional = true, answer != engine.AnswerAll || facts.Element.Kind == ast.Path
	columns := []*Column{id}
	switch left := slices.Index(result.Tags, facts.LeftTag); {
	case facts.Element.Kind == ast.Path:
		columns = append(pathColumns(g, key, left, i, answer), id)
	case len(facts.Types) > 1:
		types := ofRels(rels, func(r graph.Rel) string { return relTypeLabel(g, r) })
		columns = slices.Insert(columns, 0, textColumn(key, "type", func(row *Row) []schema.Value {
			return schema.NewCollection(schema.Set, types(row)).Items()
		}))
		fallthrough
	default:
		for _, property := range relsOf(g).propertyColumns(key, facts.Types, rels) {
			property.Optional = true
			columns = append(columns, property)
		}
	}
	for _, c := range columns {
		c.Title, c.Element = label+" "+c.Title, facts.Element.ID
	}
	return columns
}

// pathColumns shows how many paths an item has, and their steps: the shortest first, and those that read alike once.
func pathColumns(g *graph.Graph, key string, left, link int, answer engine.Form) []*Column {
	count := &Column{Key: key + " count", Title: "paths", Type: schema.IntType, Optional: answer == engine.AnswerAll}
	count.read = func(row *Row) []schema.Value { return []schema.Value{schema.NewInt(int64(len(row.Item.Links[link])))} }
	return []*Column{count, textColumn(key, "steps", func(row *Row) (values []schema.Value) {
		seen := map[string]bool{}
		for _, path := range slices.SortedStableFunc(slices.Values(row.Item.Links[link]), func(a, b []graph.Rel) int { return len(a) - len(b) }) {
			if steps, _ := walk(g, row.Item.Entities[left], path); !seen[steps] {
				values, seen[steps] = append(values, schema.NewString(steps)), true
			}
		}
		return values
	})}
}

// linkLabel names a link by its type or, without one type, by the tags at its ends.
func linkLabel(report *check.Report, facts *check.Facts) string {
	if facts.Element.Kind == ast.Rel && len(facts.Types) == 1 {
		return report.Schema.Relationship(facts.Types[0]).Label()
	}
	return linkEnds(report, facts)
}

func linkEnds(report *check.Report, facts *check.Facts) string {
	return facts.LeftTag + "-" + rightTag(report, facts)
}

func rightTag(report *check.Report, facts *check.Facts) string {
	right := facts.Element
	for !right.Kind.IsEntity() && len(right.Next) > 0 {
		right = report.Elements[right.Next[0]].Element
	}
	return right.Tag
}

func definer(report *check.Report, tag int) *check.Facts {
	return report.Elements[report.Values[tag].DefinedBy[0]]
}

func valueKey(tag int) string { return fmt.Sprintf("{%d}", tag) }

func valueColumn(report *check.Report, tag int, read func(*Row) []schema.Value) *Column {
	facts, label := report.Values[tag], valueKey(tag)
	return &Column{
		Key: label, Tag: label, ValueTag: tag, Title: valueTitle(report, tag), Units: facts.Units, Type: facts.Type,
		Element: facts.DefinedBy[0], read: read, isTotal: definer(report, tag).Element.Kind.IsAggregator(),
	}
}

// valueTitle says what a {n} holds: "weight", "count of B", "sum weight".
func valueTitle(report *check.Report, tag int) string {
	facts := definer(report, tag)
	var counted []string
	for _, product := range facts.Counted {
		counted = append(counted, strings.Join(product, "*"))
	}
	for _, link := range facts.Links {
		counted = append(counted, linkLabel(report, report.Elements[link]))
	}
	e := facts.Element
	if e.Kind == ast.A1 || e.Kind == ast.A2 {
		return "count of " + strings.Join(counted, ", ")
	}
	title := expr.Readable(e.Expr, nil, report.Scope(e.ID))
	if facts.Expr.Kind == expr.Tag && facts.Expr.Tag != tag {
		title = valueTitle(report, facts.Expr.Tag)
	}
	return strings.TrimSpace(string(e.Op) + " " + title)
}
