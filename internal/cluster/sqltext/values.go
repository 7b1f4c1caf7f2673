package sqltext

import (
	"strings"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Values gathers rows for a statement. They travel as one JSON text, since the cluster plans a VALUES list cell by
// cell, which takes seconds for a few thousand.
type Values struct {
	row  *schema.Type
	json []byte
}

// NewValues starts rows with these columns, of which only the types count.
func NewValues(columns []schema.Property) *Values {
	return &Values{row: &schema.Type{Kind: schema.Composite, Fields: columns}}
}

// Add appends a row.
func (v *Values) Add(row []schema.Value) {
	if len(v.json) > 0 {
		v.json = append(v.json, ',')
	}
	v.json = appendParts(v.json, v.row, row)
}

// Size returns about how long the SQL of the rows is.
func (v *Values) Size() int { return len(v.json) }

// Take returns a call of UNNEST that gives the rows, and forgets them.
func (v *Values) Take() string {
	rows := schema.Of(schema.List, v.row)
	asText := TypeOver(rows, func(*schema.Type) string { return "varchar" })
	// JSON has escaped the control characters, so the quotes are all that is left.
	text := "'[" + strings.ReplaceAll(strings.ToValidUTF8(string(v.json), "\ufffd"), "'", "''") + "]'"
	v.json = v.json[:0]
	return "UNNEST(CAST(CAST(json_parse(" + text + ") AS " + asText + ") AS " + Type(rows) + "))"
}

func appendParts(out []byte, t *schema.Type, parts []schema.Value) []byte {
	out = append(out, '[')
	fields := Fields(t)
	for i, part := range parts {
		if i > 0 {
			out = append(out, ',')
		}
		of := t.Elem
		if fields != nil {
			of = fields[i].Type
		}
		switch {
		case part.IsNull():
			out = append(out, "null"...)
		case of.Kind < schema.Composite:
			out = valuetext.AppendJSONString(out, Spell(of, part))
		default:
			out = appendParts(out, of, Parts(of, part))
		}
	}
	return append(out, ']')
}
