package trinosql

import (
	"fmt"
	"slices"
	"strings"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/schema"
)

// View is an engine.View with its names resolved.
type View struct {
	Listing    engineapi.Listing
	ReadsLinks bool

	Elements []ast.ID // beside the plan's Tags or Links, whichever the listing is of
	Labels   []string // of those
	Totals   []int    // which of the plan's Values are listed as totals

	Element    ast.ID
	Words      []string
	In         []Column
	On         *Column
	Constraint *expr.Constraint
	Sort       *Column
	Descending bool
}

// sheet is a relation with one row for each of a listing's.
type sheet struct {
	*relation
	order []string // a total order
	slots string   // the array of Row.Slots
	cell  func(*Column) cell
	read  func(*output) func(*record) Row
}

// sheet lists a view's rows. It can give the cells of the filter and of some more columns, and whole rows if asked.
func (c *compiler) sheet(v *View, whole bool, more ...*Column) *sheet {
	columns := slice.Where(append(slices.Clone(more), v.On), func(column *Column) bool { return column != nil })
	for i := range v.In {
		if len(v.Words) > 0 {
			columns = append(columns, &v.In[i])
		}
	}
	var s *sheet
	switch v.Listing {
	case engineapi.Matches, engineapi.Assignments:
		s = c.matches(v, whole, columns)
	case engineapi.Entities:
		s = c.entities()
	case engineapi.Totals:
		s = c.totals(v.Totals)
	default:
		s = c.links(v.Listing == engineapi.Links, columns)
	}
	own := s.cell
	s.cell = func(column *Column) cell {
		if column.Field == engineapi.FieldElements {
			return s.elementsCell(v.Labels)
		}
		return own(column)
	}
	s.narrow(v)
	return s
}

func (s *sheet) elementsCell(labels []string) cell {
	if s.slots == "" {
		return textCell("''")
	}
	return textCell(sqlform.Fill("array_join(transform($1, #s -> $2[#s + 1]), ' ')", s.slots,
		sqlform.Array(slice.Map(labels, sqltext.Text)...)))
}

func (s *sheet) narrow(v *View) {
	if v.Element != 0 {
		holds := sqlform.False
		if s.slots != "" {
			holds = fmt.Sprintf("contains(%s, %d)", s.slots, slices.Index(v.Elements, v.Element))
		}
		s.filter(holds)
	}
	if v.On != nil {
		s.filter(s.meetsFilter(s.cell(v.On), v.Constraint))
	}
	if len(v.Words) == 0 {
		return
	}
	// No word holds a line break, so none is found across two cells.
	texts := []string{"''"}
	hasComma := strings.Contains(strings.Join(v.Words, ""), ",")
	for i := range v.In {
		texts = append(texts, s.cell(&v.In[i]).shown(hasComma))
	}
	text := s.extend("lower(array_join("+sqlform.Array(texts...)+", chr(10)))", "row", "text")
	for _, word := range v.Words {
		s.filter("strpos(" + text + ", " + sqltext.Text(strings.ToLower(word)) + ") > 0")
	}
}

func (s *sheet) meetsFilter(c cell, constraint *expr.Constraint) string {
	bound := &plan.Bound{Comparison: constraint.Comparison()}
	if constraint.Right != nil {
		bound.To = &plan.Term{Type: constraint.Right.Type, Value: constraint.Right.Value}
	}
	if !c.many {
		return s.meets(c.Operand, bound)
	}
	meets := func(item string) string {
		return s.meets(expr.Operand{SQL: item, Type: c.Type, Shapes: c.Shapes}, bound)
	}
	values := sqlform.Fill("IF(cardinality($1) > 0, $1, ARRAY[NULL])", c.SQL)
	return sqlform.Call("any_match", values, sqlform.Lambda(meets, values))
}

// Count counts a view's rows.
func (l *Lowering) Count(v *View) (Query[int64], error) {
	o := &output{relation: l.compiler().sheet(v, false).relation}
	i := o.add("count(*)")
	return queryOf(o, "", func(r *record) int64 { return r.Int(i) })
}

// Page lists some of a view's rows, or with n = 0 all from a place on.
func (l *Lowering) Page(v *View, from int64, n int) (Query[Row], error) {
	s := l.compiler().sheet(v, true, v.Sort)
	order := s.order
	if v.Sort != nil {
		order = append([]string{orderBy(s.cell(v.Sort).sortKey(v.Descending), v.Descending)}, order...)
	}
	o := &output{relation: s.relation}
	read := s.read(o)
	return queryOf(o, window(order, from, n), read)
}

func window(order []string, from int64, n int) string {
	var clauses []string
	if len(order) > 0 {
		clauses = append(clauses, wrapped("ORDER BY", order, ","))
	}
	if from > 0 {
		clauses = append(clauses, fmt.Sprint("OFFSET ", from))
	}
	if n > 0 {
		clauses = append(clauses, fmt.Sprint("LIMIT ", n))
	}
	return strings.Join(clauses, "\n")
}

// Heading is a column as people would have it named.
type Heading struct {
	Title string
	Column
}

// Select writes a listing for people to read and to run, with a column for each heading.
func (l *Lowering) Select(v *View, headings []Heading) (string, error) {
	columns := make([]*Column, len(headings))
	for i := range headings {
		columns[i] = &headings[i].Column
	}
	s := l.compiler().sheet(v, false, columns...)
	var selected []string
	for i, column := range columns {
		c := s.cell(column)
		if !c.many && c.Type.Kind == schema.Categorical {
			c.SQL = expr.CategoryNameSQL(c.Type, c.SQL)
		}
		selected = append(selected, c.SQL+" AS "+sqltext.Name(headings[i].Title))
	}
	return s.finish(s.open(selected...))
}

// Any gives a row if the pattern has a match.
func (l *Lowering) Any() (Query[bool], error) {
	o := &output{relation: l.compiler().rowsOf(l.Plan.Rows, nil)}
	return queryOf(o, "LIMIT 1", func(*record) bool { return true })
}

// Check returns a [*Refusal] if any part of the pattern cannot be lowered. It asks the cluster nothing.
func (l Lowering) Check() error {
	l.Ask = nil
	_, err := l.Page(&View{Listing: engineapi.Assignments, ReadsLinks: true}, 0, 1)
	return err
}
