package records

import (
	"encoding/json"
	"slices"

	"striate/internal/lang/valuetext"
)

// Kind is what a Value is.
type Kind uint8

// The kinds. True and false are text.
const (
	Null Kind = iota
	Text
	Number
	List
	Object
)

// Limits on one record.
const (
	MaxDepth  = 64
	MaxValues = 250_000
)

// Value is a record or a part of one. The zero Value is null, and has no members.
type Value struct {
	Kind  Kind
	Key   string // in the object that holds it
	Text  string
	Items []Value // of a list, or an object's members in their order
	Line  int
}

// TextOrNumber makes a member, which is a number if JSON would write it so.
func TextOrNumber(key, text string) Value {
	if isNumber(text) && json.Valid([]byte(text)) {
		return Value{Kind: Number, Key: key, Text: text}
	}
	return Value{Kind: Text, Key: key, Text: text}
}

// Get follows a path of keys.
func (v Value) Get(path ...string) Value {
	for _, key := range path {
		i := slices.IndexFunc(v.Items, func(member Value) bool { return member.Key == key })
		if i < 0 {
			return Value{}
		}
		v = v.Items[i]
	}
	return v
}

// Has reports whether an object has a value for each key.
func (v Value) Has(keys ...string) bool {
	return !slices.ContainsFunc(keys, func(key string) bool { return v.Get(key).Kind == Null })
}

// Without returns an object less some members.
func (v Value) Without(keys ...string) Value {
	v.Items = slices.DeleteFunc(slices.Clone(v.Items), func(m Value) bool { return slices.Contains(keys, m.Key) })
	return v
}

// Inline returns an object in which a member that is an object has given way to its own members.
func (v Value) Inline(key string) Value {
	inner := v.Get(key)
	if inner.Kind == Object {
		v.Items = slices.Concat(v.Without(key).Items, inner.Items)
	}
	return v
}

// Each returns the items of a list, or else the value alone unless it is null.
func (v Value) Each() []Value {
	switch v.Kind {
	case List:
		return v.Items
	case Null:
		return nil
	default:
		return []Value{v}
	}
}

// String writes the value as JSON.
func (v Value) String() string { return string(v.appendJSON(nil)) }

func (v Value) appendJSON(out []byte) []byte {
	switch v.Kind {
	case Null:
		return append(out, "null"...)
	case Number:
		return append(out, v.Text...)
	case Text:
		return valuetext.AppendJSONString(out, v.Text)
	default:
	}
	brackets := map[Kind]string{List: "[]", Object: "{}"}[v.Kind]
	out = append(out, brackets[0])
	for i, item := range v.Items {
		if i > 0 {
			out = append(out, ", "...)
		}
		if v.Kind == Object {
			out = append(valuetext.AppendJSONString(out, item.Key), ": "...)
		}
		out = item.appendJSON(out)
	}
	return append(out, brackets[1])
}

// Fields flattens an object. A member of a member is named by its path, as in address.city. A list of objects gives a
// list for each of their keys, with null where one lacks it, so that the items at one place go together.
// What is deeper in a list, or too uneven for that, stays JSON text.
func (v Value) Fields() []Field { return v.appendMembers(nil, "", false) }

// longestPrefix keeps one long key from being copied into the names of thousands of members.
const longestPrefix = 256

func (v Value) appendMembers(fields []Field, prefix string, inList bool) []Field {
	for _, member := range v.Items {
		switch name := prefix + member.Key; {
		case member.Kind == Object && len(name) < longestPrefix:
			fields = member.appendMembers(fields, name+".", inList)
		case member.Kind == List && !inList && len(name) < longestPrefix:
			fields = member.appendLists(fields, name)
		default:
			fields = append(fields, member.single(name))
		}
	}
	return fields
}

func (v Value) single(name string) Field {
	if len(v.Items) > 0 {
		return Field{Name: name, Text: v.String()}
	}
	return Field{Name: name, Text: v.Text, Number: v.Kind == Number}
}

func (v Value) appendLists(fields []Field, name string) []Field {
	const mostNulls = 20 // for each value
	var names []string
	lists, values := map[string][]Field{}, 0
	rows := make([][]Field, len(v.Items))
	for i, item := range v.Items {
		rows[i] = []Field{item.single(name)}
		if item.Kind == Object {
			rows[i] = item.appendMembers(nil, name+".", true)
		}
		for _, f := range rows[i] {
			if _, known := lists[f.Name]; !known && f.Text != "" {
				names, lists[f.Name] = append(names, f.Name), nil
			}
			values++
		}
	}
	if len(names)*len(rows) > mostNulls*values {
		return append(fields, v.single(name))
	}
	for i, row := range rows {
		for _, f := range row {
			if list, known := lists[f.Name]; known {
				lists[f.Name] = append(append(list, make([]Field, max(0, i-len(list)))...), f)
			}
		}
	}
	for _, name := range names {
		fields = append(fields, Joined(name, lists[name]))
	}
	return fields
}
