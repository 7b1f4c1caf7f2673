package v1json

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"striate/internal/lang/ast"
	"striate/internal/text/safetext"
)

// value is valid JSON that knows its place, so that reading it wrongly records a fault and goes on.
type value struct {
	raw         json.RawMessage
	place, name string
	faults      *[]error
}

// object holds the members of a value that have not been taken yet.
type object struct {
	value
	members map[string]json.RawMessage // nil if the value is no object
}

func (v value) absent() bool { return len(v.raw) == 0 || string(v.raw) == "null" }

func (v value) fault(format string, args ...any) {
	*v.faults = append(*v.faults, fmt.Errorf("%s%s", v.place, fmt.Sprintf(format, args...)))
}

func (v value) expected(what string) {
	if v.absent() {
		v.fault("%s is missing: it must be %s", v.name, what)
		return
	}
	found := []rune(string(compact(v.raw)))
	if len(found) > 40 {
		found = append(found[:39], '…')
	}
	v.fault("%s must be %s, not %s", v.name, what, string(found))
}

// text also takes a number, since ids and constants are often written bare.
func (v value) text() string {
	if v.absent() {
		return ""
	}
	if c := v.raw[0]; c == '-' || '0' <= c && c <= '9' {
		return string(v.raw)
	}
	var text string
	if json.Unmarshal(v.raw, &text) != nil {
		v.expected("text")
	}
	return text
}

func (v value) number() int {
	if v.absent() {
		return 0
	}
	f, err := strconv.ParseFloat(string(v.raw), 64)
	if err != nil || f != math.Trunc(f) {
		v.expected("a whole number")
		return 0
	}
	if math.Abs(f) > math.MaxInt32 {
		v.expected(fmt.Sprintf("no further from zero than %d", math.MaxInt32))
		return 0
	}
	return int(f)
}

func (v value) flag() bool {
	if !v.absent() && string(v.raw) != "true" && string(v.raw) != "false" {
		v.expected("true or false")
	}
	return string(v.raw) == "true"
}

// list takes a lone value as a list of one.
func (v value) list() []value {
	if v.absent() {
		return nil
	}
	var raws []json.RawMessage
	if json.Unmarshal(v.raw, &raws) != nil {
		return []value{v}
	}
	if len(raws) > ast.MaxItems {
		v.fault("%s has %d items; the limit is %d", v.name, len(raws), ast.MaxItems)
		return nil
	}
	items := make([]value, len(raws))
	for i, raw := range raws {
		items[i] = value{raw, v.place, "item " + strconv.Itoa(i+1) + " of " + v.name, v.faults}
	}
	return items
}

func each[T any](v value, read func(value) T) []T {
	var out []T
	for _, item := range v.list() {
		out = append(out, read(item))
	}
	return out
}

func (v value) object() object {
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		v.expected("a JSON object")
		return object{value: v}
	}
	members := map[string]json.RawMessage{}
	for decoder.More() {
		var raw json.RawMessage
		token, err := decoder.Token()
		err = cmp.Or(err, decoder.Decode(&raw))
		if err != nil {
			v.fault("%s: %v", v.name, err)
			break
		}
		key, _ := token.(string)
		if _, repeated := members[key]; repeated {
			v.fault("%s has the key %q twice", v.name, key)
		}
		members[key] = raw
	}
	return object{v, members}
}

func (o object) take(key string) value {
	member := value{o.members[key], o.place, strconv.Quote(key), o.faults}
	if o.name != "" {
		member.name += " of " + o.name
	}
	delete(o.members, key)
	return member
}

func (o object) rest() map[string]json.RawMessage {
	if len(o.members) == 0 {
		return nil
	}
	for key, raw := range o.members {
		o.members[key] = compact(raw)
	}
	return o.members
}

func (o object) extra() ast.Extra {
	if len(o.members) == 0 {
		return ""
	}
	var m members
	m.addUnknown(o.rest())
	return ast.Extra(m.inline())
}

// compact drops the spaces from JSON, and escapes what a terminal would obey.
func compact(raw json.RawMessage) json.RawMessage {
	var out bytes.Buffer
	if json.Compact(&out, raw) != nil {
		return json.RawMessage("null")
	}
	var safe []byte
	for _, r := range out.String() {
		if safetext.Hidden(r) { // it is inside a string, as there is no space between the tokens
			safe = append(safe, strings.Trim(quote(string(r)), `"`)...)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}
