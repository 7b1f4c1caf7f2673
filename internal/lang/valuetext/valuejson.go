package valuetext

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"striate/internal/lang/datatype"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
	"striate/internal/text/unitext"
	"striate/schema"
)

// parseJSON reads a collection from an array, a composite from an object, and any other value from a number or its
// spelling.
func parseJSON(t *schema.Type, data []byte) (schema.Value, error) {
	switch {
	case string(data) == "null":
		return schema.Value{}, nil
	case t.Kind.IsCollection():
		return parseCollection(t, data)
	case t.Kind == schema.Composite:
		return parseComposite(t, data)
	case t.Kind == schema.Null || data[0] == '[' || data[0] == '{':
		return schema.Value{}, fmt.Errorf("%s is not a single %s", safetext.Quote(string(data)), t)
	}
	text := string(data)
	if data[0] == '"' {
		if err := json.Unmarshal(data, &text); err != nil {
			return schema.Value{}, fmt.Errorf("%s is not a JSON string", safetext.Quote(string(data)))
		}
	}
	if t.Kind == schema.String {
		return schema.NewString(unitext.Normal(text)), nil
	}
	return Parse(t, text)
}

func parseCollection(t *schema.Type, data []byte) (schema.Value, error) {
	var raw []json.RawMessage
	if json.Unmarshal(data, &raw) != nil {
		return schema.Value{}, fmt.Errorf(`%s is not a %s; write a JSON array like ["a", "b"]`,
			safetext.Quote(string(data)), t)
	}
	items := make([]schema.Value, len(raw))
	for i := range raw {
		var err error
		items[i], err = parseJSON(t.Elem, raw[i])
		if err != nil {
			return schema.Value{}, err
		}
	}
	return schema.NewCollection(t.Kind, items), nil
}

func parseComposite(t *schema.Type, data []byte) (schema.Value, error) {
	var raw map[string]json.RawMessage
	if json.Unmarshal(data, &raw) != nil {
		return schema.Value{}, fmt.Errorf("%s is not a %s; write a JSON object", safetext.Quote(string(data)), t)
	}
	fields := make([]schema.Value, len(t.Fields))
	for _, name := range slices.Sorted(maps.Keys(raw)) {
		i := schema.PropertyNamed(t.Fields, name)
		if i < 0 {
			return schema.Value{}, fmt.Errorf("%s has no part %s%s", t, safetext.Quote(name),
				nearmatch.Hint(name, datatype.PropertyNames(t.Fields)))
		}
		var err error
		fields[i], err = parseJSON(t.Fields[i].Type, raw[name])
		if err != nil {
			return schema.Value{}, err
		}
	}
	if !slices.ContainsFunc(fields, func(field schema.Value) bool { return !field.IsNull() }) {
		return schema.Value{}, nil
	}
	return schema.NewCollection(schema.Composite, fields), nil
}

// AppendJSON appends a value as JSON: a finite number as itself, a collection as an array,
// a composite as an object, and anything else as the string that Spell gives.
func AppendJSON(out []byte, t *schema.Type, v schema.Value) []byte {
	switch {
	case v.IsNull():
		return append(out, "null"...)
	case v.Kind().IsNumber() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		return append(out, Spell(t, v)...)
	case v.Kind().IsCollection():
		out = append(out, '[')
		for i, item := range v.Items() {
			out = AppendJSON(appendComma(out, i), t.Elem, item)
		}
		return append(out, ']')
	case v.Kind() == schema.Composite:
		out = append(out, '{')
		for i, field := range t.Fields {
			out = append(AppendJSONString(appendComma(out, i), field.Name), ": "...)
			out = AppendJSON(out, field.Type, v.Items()[i])
		}
		return append(out, '}')
	}
	return AppendJSONString(out, Spell(t, v))
}

func appendComma(out []byte, index int) []byte {
	if index == 0 {
		return out
	}
	return append(out, ", "...)
}

// AppendJSONString appends a JSON string. Unlike encoding/json, it also escapes all that could steer a terminal.
func AppendJSONString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case safetext.Hidden(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}

// quotedPrefix returns the JSON string that text starts with, if any.
func quotedPrefix(text string) string {
	var raw json.RawMessage
	if !strings.HasPrefix(text, `"`) || json.NewDecoder(strings.NewReader(text)).Decode(&raw) != nil {
		return ""
	}
	return string(raw)
}
