package schema

import (
	"math"
	"strconv"
	"strings"
)

// Show writes a value for people to read. Null is empty, and "null" inside another value.
// Text is left as it is: pass the result through safetext.Visible before it reaches a terminal.
func Show(t *Type, v Value) string {
	switch v.kind {
	case Float:
		return showFloat(v.Float())
	case DateTime:
		return showDateTime(v)
	case Duration:
		return showDuration(v.num)
	case Composite:
		return showComposite(t, v.Items())
	case Set, Bag, List, Interval:
		return Enclose(v, func(item Value) string { return showInner(t.Elem, item) })
	}
	return Spell(t, v)
}

func showInner(t *Type, v Value) string {
	switch {
	case v.IsNull():
		return "null"
	case v.kind == String && (v.num == 0 || v.Text() == "null" || strings.Contains(v.Text(), ",")):
		return `"` + v.Text() + `"`
	}
	return Show(t, v)
}

// showFloat shows in full what someone could have typed, and rounds the endless decimals of a calculation.
func showFloat(f float64) string {
	rounded := func(format byte, digits int) float64 {
		r, _ := strconv.ParseFloat(strconv.FormatFloat(f, format, digits, 64), 64)
		return r
	}
	switch {
	case rounded('g', 15) == f:
		return spellFloat(f)
	case math.Abs(f) >= 1:
		return spellFloat(rounded('f', 5))
	}
	return spellFloat(rounded('g', 6))
}

// showComposite joins the parts of a name with spaces, and labels the parts of anything else.
func showComposite(t *Type, fields []Value) string {
	if t.IsFrame() {
		return showInner(t.Fields[0].Type, fields[0]) + " .. " + showInner(t.Fields[1].Type, fields[1])
	}
	var bare, labelled []string
	allText := true
	for i, field := range t.Fields {
		allText = allText && field.Type.Kind == String
		if !fields[i].IsNull() {
			bare = append(bare, fields[i].Text())
			labelled = append(labelled, strings.TrimSpace(field.Label()+": "+showInner(field.Type, fields[i])+" "+field.Units))
		}
	}
	if allText {
		return strings.Join(bare, " ")
	}
	return "(" + strings.Join(labelled, ", ") + ")"
}
