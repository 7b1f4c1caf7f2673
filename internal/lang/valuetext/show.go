package valuetext

import (
	"math"
	"strconv"
	"strings"

	"striate/internal/lang/datatype"
	"striate/schema"
)

// Show writes a value for people to read. Null is empty, and "null" inside another value.
// Text is left as it is: pass the result through safetext.Visible before it reaches a terminal.
func Show(t *schema.Type, v schema.Value) string {
	switch v.Kind() {
	case schema.Float:
		return showFloat(v.Float())
	case schema.DateTime:
		return showDateTime(v)
	case schema.Duration:
		return showDuration(v.Whole())
	case schema.Composite:
		return showComposite(t, v.Items())
	case schema.Set, schema.Bag, schema.List, schema.Interval:
		return Enclose(v, func(item schema.Value) string { return showInner(t.Elem, item) })
	}
	return Spell(t, v)
}

func showInner(t *schema.Type, v schema.Value) string {
	switch {
	case v.IsNull():
		return "null"
	case v.Kind() == schema.String && (v.Text() == "" || v.Text() == "null" || strings.Contains(v.Text(), ",")):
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
func showComposite(t *schema.Type, fields []schema.Value) string {
	if datatype.IsFrame(t) {
		return showInner(t.Fields[0].Type, fields[0]) + " .. " + showInner(t.Fields[1].Type, fields[1])
	}
	var bare, labelled []string
	allText := true
	for i, field := range t.Fields {
		allText = allText && field.Type.Kind == schema.String
		if !fields[i].IsNull() {
			bare = append(bare, fields[i].Text())
			shown := showInner(field.Type, fields[i]) + " " + field.Units
			labelled = append(labelled, strings.TrimSpace(field.Label()+": "+shown))
		}
	}
	if allText {
		return strings.Join(bare, " ")
	}
	return "(" + strings.Join(labelled, ", ") + ")"
}
