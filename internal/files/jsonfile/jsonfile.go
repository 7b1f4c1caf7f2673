// Package jsonfile reads JSON that people have edited, and says where it is wrong in their terms, not Go's.
package jsonfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"strings"
	"unicode/utf8"
)

// position names the place of a byte.
func position(data []byte, offset int) string {
	before := data[:max(0, min(offset, len(data)))]
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, column)
}

// CheckSyntax returns the first fault.
func CheckSyntax(data []byte) error {
	if json.Valid(data) {
		return nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s: not valid JSON: %w", position(data, int(syntax.Offset)-1), err)
	}
	return err
}

// Decode reads data into a value, passing over keys that it has no field for.
func Decode[T any](data []byte, into *T) error { return decode(data, into, false) }

// DecodeStrictly refuses such keys.
func DecodeStrictly[T any](data []byte, into *T) error { return decode(data, into, true) }

var wanted = map[reflect.Kind]string{
	reflect.Int: "a whole number", reflect.String: "text", reflect.Bool: "true or false", reflect.Slice: "a list",
}

func decode[T any](data []byte, into *T, strict bool) error {
	if err := CheckSyntax(data); err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(withoutZeroFractions(data)))
	if strict {
		decoder.DisallowUnknownFields()
	}
	err := decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field, kind := cmp.Or(wrong.Field, "the file"), cmp.Or(wanted[wrong.Type.Kind()], "an object")
		return fmt.Errorf("%s: %s must be %s", position(data, int(wrong.Offset)-1), field, kind)
	}
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

// withoutZeroFractions turns 1.0, as some tools rewrite 1, back into a whole number. Every other byte keeps its place.
func withoutZeroFractions(data []byte) []byte {
	data = bytes.Clone(data)
	for at := range outsideText(data) {
		if data[at] != '.' {
			continue
		}
		rest := bytes.TrimLeft(data[at+1:], "0")
		if len(rest) == 0 || !strings.ContainsRune("123456789eE", rune(rest[0])) {
			copy(data[at:], bytes.Repeat([]byte{' '}, len(data)-at-len(rest)))
		}
	}
	return data
}

// maxNesting is the most levels of lists and objects.
const maxNesting = 64

// CheckSize refuses JSON that nests too deeply or has too many values. It comes before any decoding,
// where a value of two bytes can take hundreds.
func CheckSize(data []byte, maxValues int) error {
	depth, values := 0, 1
	for at := range outsideText(data) {
		switch data[at] {
		case ']', '}':
			depth--
		case '[', '{':
			depth++
		case ',':
			values++
		}
		switch {
		case depth > maxNesting:
			return fmt.Errorf("%s: lists and objects are nested more than %d deep, which is the limit",
				position(data, at), maxNesting)
		case values > maxValues:
			return fmt.Errorf("%s: the file has more than the limit of %d values", position(data, at), maxValues)
		}
	}
	return nil
}

// outsideText yields the offsets of the bytes that are in no string.
func outsideText(data []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		quoted := false
		for at := 0; at < len(data); at++ {
			switch {
			case data[at] == '"':
				quoted = !quoted
			case quoted && data[at] == '\\':
				at++
			case !quoted && !yield(at):
				return
			}
		}
	}
}

// MaxSchemaSize is the most bytes that a schema's JSON may have.
const MaxSchemaSize = 16 << 20
