package english

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

// left is what a constraint tests.
type left struct {
	of     *schema.Type // may be nil
	units  string
	plural bool
	amount bool // its thousands are set apart, as those of a year or a code are not
}

// condition says an expression box that has a constraint.
func (r *reader) condition(e *ast.Element, who subject) clause {
	if set, in, ok := r.Facts(e).SetTest(); ok {
		return clause{form: does, line: line{text: "is " + words.InSet(`the set "`+set+`"`, in)}}
	}
	value, say := withoutCoercion(r.Facts(e).Expr), r.wording(e, who)
	note := ""
	if isFolded(value) {
		value, note = value.Args[0], "(ignoring case and accents)"
	}
	c, plural := clause{form: fact}, false
	noun, isOwn := say.ownNoun(value)
	isRead := len(r.readers[e.ValueTag]) > 0 && !r.Facts(e).OnlyConstrains
	switch {
	case isRead && value.Kind == expr.Fan && note == "":
		r.defined[e.ValueTag] = true
		c.text, c.open = "there is "+say.fan(value, e.ValueTag)+" that", true
	case isRead && hasFan(value):
		c.text, note = say.tag(e.ValueTag), ""
	case isOwn:
		c.form, c.text = whose, noun
		plural = value.Type.Kind.IsCollection() && words.IsPlural(noun)
	default:
		c.text = say.phrase(value)
	}
	c.text = words.Join(c.text, r.test(e, who, plural), note)
	return c
}

// test says an element's constraint: "is at least 170 cm".
func (r *reader) test(e *ast.Element, who subject, plural bool) string {
	facts := r.Facts(e)
	l := left{of: facts.Expr.Type, units: facts.Expr.Units, plural: plural}
	if facts.Aggregation != nil {
		l.of, l.units = facts.Aggregation.Type, facts.Aggregation.Units
	}
	l.amount = l.of.Kind == schema.Float || l.units != "" || e.Op == operator.Sum || words.IsAmount(facts.Expr.Property)
	return r.wording(e, who).test(facts.Con, l)
}

func (w wording) test(con *expr.Constraint, l left) string {
	if con.Right == nil {
		return words.Compare(con.Op, l.of, l.plural, "")
	}
	w.amounts = l.amount
	op, right, note := con.Op, withoutCoercion(con.Right), ""
	if isFolded(w.r.Facts(w.e).Expr) && isFolded(right) {
		right = right.Args[0]
	}
	equality := map[operator.Comparison]operator.Comparison{
		operator.In: operator.Equal, operator.NotIn: operator.NotEqual,
	}
	ends, open, isInterval := w.interval(right)
	var text string
	switch items, near := w.members(right), w.window(right); {
	case equality[op] != "" && near != "":
		op, text, note = equality[op], near, exclusions[open]
	case equality[op] != "" && isInterval:
		op, text, note = equality[op], "between "+ends, exclusions[open]
	case op == operator.NotIn && len(items) == 2:
		op, text = operator.Equal, "neither "+words.List(items, "nor")
	case equality[op] != "" && len(items) > 0:
		op, text = equality[op], words.List(items, "or")
	default:
		text = w.phrase(right)
	}
	fixed := right.Kind == expr.Constant
	if fixed && text != empty {
		text = words.Join(text, l.units)
	}
	switch {
	case con.Red && fixed:
		note = words.Join(note, "(or is unknown)")
	case con.Red:
		note = words.Join(note, "(or either is unknown)")
	}
	return words.Join(words.Compare(op, l.of, l.plural, text), note)
}

var exclusions = map[schema.Openness]string{
	schema.OpenLow:                   "(start excluded)",
	schema.OpenHigh:                  "(end excluded)",
	schema.OpenLow | schema.OpenHigh: "(ends excluded)",
}

// interval says the ends of an interval that is written out.
func (w wording) interval(n *expr.Node) (ends string, open schema.Openness, found bool) {
	open, found = n.Function().Brackets()
	if found {
		return w.phrase(n.Args[0]) + " and " + w.phrase(n.Args[1]), open, true
	}
	if n.Kind != expr.Constant || n.Value.Kind() != schema.Interval {
		return "", 0, false
	}
	return words.List(w.items(n.Type.Elem, n.Value.Items()), "and"), n.Value.Openness(), true
}

// window says an interval of time that is set by one moment: "within 3 days after B's date". It is empty for any other.
func (w wording) window(n *expr.Node) string {
	if _, found := n.Function().Brackets(); !found {
		return ""
	}
	low, before := offset(n.Args[0], "-")
	high, after := offset(n.Args[1], "+")
	switch {
	case !low.Equal(high) || w.isCompound(low):
	case before == "" && after != "":
		return words.Join("within", after, "after", w.phrase(low))
	case before != "" && after == "":
		return words.Join("within", before, "before", w.phrase(low))
	case before != "" && before == after:
		return words.Join("within", before, "of", w.phrase(low))
	}
	return ""
}

// offset takes a fixed length of time off a moment plus or minus that.
func offset(n *expr.Node, sign string) (moment *expr.Node, length string) {
	n = withoutCoercion(n)
	if !isInfix(n) || n.Name != sign || n.Args[1].Value.Kind() != schema.Duration ||
		datatype.Micros(n.Args[1].Value) <= 0 {
		return n, ""
	}
	return withoutCoercion(n.Args[0]), duration(n.Args[1].Value)
}

// members lists the items of a collection that is written out.
func (w wording) members(n *expr.Node) []string {
	switch {
	case n.Kind == expr.Constant && n.Value.Kind().IsCollection():
		return w.items(n.Type.Elem, n.Value.Items())
	case n.Kind == expr.Call && slices.Contains([]string{"set of", "bag of", "list of"}, n.Name):
		return w.operands(n)
	}
	return nil
}

func isFolded(n *expr.Node) bool { return n != nil && n.Kind == expr.Call && n.Name == "fold" }
