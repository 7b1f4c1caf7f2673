package english

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
	"striate/schema"
)

// wording says the expressions of one element.
type wording struct {
	r       *reader
	e       *ast.Element
	owner   subject // of the element's properties, if the clause is about it
	ofForm  bool    // "the height of A" rather than "A's height"
	amounts bool    // numbers have their thousands apart
}

func (r *reader) wording(e *ast.Element, owner subject) wording {
	return wording{r: r, e: e, owner: owner}
}

// calls words the functions for which "the NAME of X" would not do, by name and number of arguments.
var calls = map[string]string{
	"-/1": "minus %s", "+/1": "%s", "trunc/1": "%s without its fraction", "round/1": "%s rounded",
	"mRound/2": "%s rounded to a multiple of %s", "abs/1": "the absolute value of %s",
	"toLower/1": "%s in lower case", "fold/1": "%s without case or accents",
	"date/3": "the date (%s, %s, %s)", "month/1": "the month number of %s",
	"day/1": "the day of the month of %s", "sec/1": "the second of %s", "span/2": "the time between %s and %s",
	"count/1": "the number of items in %s", "distinct/1": "the number of different items in %s",
	"multiplicity/2": "the number of times that %s includes %s", "at/2": "the item of %s at place %s",
	"min/1": "the lowest of %s", "max/1": "the highest of %s", "avg/1": "the average of %s", "sum/1": "the total of %s",
	"sort/1": "%s in rising order", "invsort/1": "%s in falling order",
	"low/1": "the lower end of %s", "high/1": "the upper end of %s",
	"dist/2": "the distance between %s and %s", "point/2": "the point at longitude %s and latitude %s",
	"el/1": "one of %s", "subset/1": "any selection from %s", "subbag/1": "any selection from %s",
}

var infixes = map[string]string{
	"+": "plus", "-": "minus", "*": "times", "/": "divided by", "%": "modulo",
	"∪": "together with", "∩": "intersected with", "△": "not shared with", "‖": "followed by",
}

// phrase says an expression as a noun phrase.
func (w wording) phrase(n *expr.Node) string {
	n = withoutCoercion(n)
	if noun, isOwn := w.ownNoun(n); isOwn {
		return w.owned(noun)
	}
	switch n.Kind {
	case expr.Constant:
		return w.constant(n.Type, n.Value)
	case expr.Tag:
		return w.tag(n.Tag)
	case expr.EntityTypeTag:
		return "the type of " + w.r.typeOwner(n.Tag)
	case expr.RelTypeTag:
		return w.r.linkType(n.Tag)
	case expr.Now:
		return "now"
	default:
	}
	if isInfix(n) {
		return w.infix(n)
	}
	return w.call(n)
}

func (w wording) infix(n *expr.Node) string {
	sides := w.operands(n)
	first, second := withoutCoercion(n.Args[0]), n.Args[1]
	if isInfix(first) && first.Name == n.Name {
		sides[0] = w.phrase(first)
	}
	moment := n.Type.Kind == schema.Date || n.Type.Kind == schema.DateTime
	switch {
	case moment && second.Kind == expr.Constant && second.Type.Kind == schema.Duration:
		return words.Join(sides[1], map[string]string{"+": "after", "-": "before"}[n.Name], sides[0])
	case n.Name == "/" && n.Type.Kind == schema.Int:
		return words.Join(sides[0], "divided by", sides[1], "(dropping the fraction)")
	case n.Name == "-" && n.Type.Kind.IsCollection():
		return words.Join(sides[0], "without", sides[1])
	}
	return words.Join(sides[0], infixes[n.Name], sides[1])
}

func (w wording) call(n *expr.Node) string {
	if ends, open, found := w.interval(n); found {
		return words.Join("the range between", ends, exclusions[open])
	}
	if inner := n.Args[0]; n.Name == "sum" && inner.Name == "set of" && len(inner.Args) == 1 {
		return w.operands(inner)[0] + " (0 if there is none)" // V1's way to give a missing total a value
	}
	if moment := weekOf(n); moment != nil {
		return "the calendar week of " + w.phrase(moment)
	}
	args, name := w.operands(n), strings.TrimPrefix(n.Name, ".")
	unit, sinceEpoch := strings.CutSuffix(name, "SinceEpoch")
	template := calls[fmt.Sprint(name, "/", len(args))]
	ofOne := calls[name+"/1"]
	switch {
	case template != "":
		return fill(template, args)
	case sinceEpoch:
		return words.Join("the", strings.Replace(unit, "mins", "minutes", 1), "from 1970 to", args[0])
	case isTimeUnit(name) && n.Type.Kind == schema.Duration:
		return args[0] + " " + name
	case isTimeUnit(name):
		return args[0] + " in " + name
	case (name == "min" || name == "max") && len(args) == 2 && n.Args[0].Type.Kind.IsCollection():
		return "the " + args[1] + fill(strings.TrimPrefix(ofOne, "the"), args[:1])
	case ofOne != "":
		return fill(ofOne, []string{words.List(args, "and")})
	}
	if name != n.Name && datatype.IsFrame(n.Args[0].Type) {
		name = frameEnds[name]
	}
	return "the " + words.Noun(strings.TrimSuffix(name, " of")) + " of " + words.List(args, "and")
}

// weekOf returns x of trunc((daysSinceEpoch(x) + n) / 7), if n makes those weeks start on a Monday.
// V1 has no function for a week.
func weekOf(n *expr.Node) *expr.Node {
	const epochWeekday = 3 // 1970 began on a Thursday
	operand := func(n *expr.Node, name string, fits func(float64) bool) *expr.Node {
		if n == nil || !isInfix(n) || n.Name != name || n.Args[1].Kind != expr.Constant ||
			!n.Args[1].Type.Kind.IsNumber() || !fits(n.Args[1].Value.Float()) {
			return nil
		}
		return n.Args[0]
	}
	if n.Name != "trunc" {
		return nil
	}
	sum := operand(n.Args[0], "/", func(days float64) bool { return days == 7 })
	days := operand(sum, "+", func(days float64) bool { return math.Mod(days, 7) == epochWeekday })
	if days == nil || days.Name != "daysSinceEpoch" {
		return nil
	}
	return days.Args[0]
}

// fill puts arguments in the places of a template. Users' text in an argument is never taken for a place.
func fill(template string, args []string) string {
	var text strings.Builder
	for i, piece := range strings.Split(template, "%s") {
		if i > 0 {
			text.WriteString(args[i-1])
		}
		text.WriteString(piece)
	}
	return text.String()
}

func isTimeUnit(name string) bool {
	return slices.Contains([]string{"years", "months", "weeks", "days", "hours", "minutes", "seconds"}, name)
}

// operands says a call's arguments, in brackets where the words alone would not show how they group.
func (w wording) operands(n *expr.Node) []string {
	var texts []string
	for _, arg := range n.Args {
		text := w.phrase(arg)
		if w.isCompound(arg) {
			text = "(" + text + ")"
		}
		texts = append(texts, text)
	}
	return texts
}

func (w wording) isCompound(n *expr.Node) bool {
	n = withoutCoercion(n)
	if n.Kind == expr.Tag {
		box := w.r.inlinedBox(n.Tag)
		return box != nil && w.isCompound(w.r.Facts(box).Expr)
	}
	return isInfix(n)
}

// fan introduces the tag that el, subset or subbag defines: "a selection {3} from {2}".
func (w wording) fan(n *expr.Node, tag int) string {
	if n.Name == "el" {
		return words.Join("an item", notation.ValueTag(tag), "of", w.operands(n)[0])
	}
	return words.Join("a selection", notation.ValueTag(tag), "from", w.operands(n)[0])
}

func isInfix(n *expr.Node) bool {
	return n.Kind == expr.Call && len(n.Args) == 2 && infixes[n.Name] != ""
}

func withoutCoercion(n *expr.Node) *expr.Node {
	for n.Kind == expr.Call && strings.HasPrefix(n.Name, "as ") {
		n = n.Args[0]
	}
	return n
}

func hasFan(n *expr.Node) bool { return n.Kind == expr.Fan || slices.ContainsFunc(n.Args, hasFan) }

func readsProperty(n *expr.Node) bool {
	return n != nil && (n.Kind == expr.Property || slices.ContainsFunc(n.Args, readsProperty))
}
