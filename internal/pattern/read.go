package pattern

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"striate/internal/textfile"
)

// The limits of a pattern file.
const (
	MaxBytes    = 16 << 20
	MaxElements = 1000
	MaxItems    = 5000 // of any other list
	MaxNesting  = 64   // of JSON lists and objects
)

const maxFaults = 100

// Read reads V1 JSON. It refuses only what a Pattern cannot hold; the rules of the language are the checker's.
// Its error lists the faults, one a line.
func Read(data []byte) (*Pattern, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("the file is larger than %d MiB, the limit for a pattern", MaxBytes>>20)
	}
	data = textfile.Decode(data)
	if err := checkSyntax(data); err != nil {
		return nil, err
	}
	var faults []error
	p := readPattern(value{raw: bytes.TrimSpace(data), name: "a pattern", faults: &faults})
	if len(faults) > maxFaults {
		faults = append(faults[:maxFaults], fmt.Errorf("and %d more faults", len(faults)-maxFaults))
	}
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return p, nil
}

func checkSyntax(data []byte) error {
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New("the file is empty; a pattern is a JSON object with \"elements\"")
	}
	if at := tooDeep(data); at >= 0 {
		return fmt.Errorf("%s: lists and objects are nested more than %d deep, the limit for a pattern", position(data, at), MaxNesting)
	}
	if json.Valid(data) {
		return nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s: not valid JSON: %w", position(data, int(syntax.Offset)-1), err)
	}
	return err
}

// tooDeep returns the offset of the first bracket beyond the nesting limit, or -1.
func tooDeep(data []byte) int {
	depth, quoted := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case !quoted && (c == ']' || c == '}'):
			depth--
		case !quoted && (c == '[' || c == '{'):
			if depth++; depth > MaxNesting {
				return i
			}
		}
	}
	return -1
}

func position(data []byte, offset int) string {
	before := data[:max(0, min(offset, len(data)))]
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, column)
}

func readPattern(v value) *Pattern {
	o := v.object()
	if o.members == nil {
		return nil
	}
	o.name = ""
	elements := o.take("elements")
	if elements.absent() {
		v.fault(`this is not a V1 pattern: it has no "elements"`)
		return nil
	}
	items := elements.list()
	if len(items) > MaxElements {
		v.fault("the pattern has %d elements; the limit is %d", len(items), MaxElements)
		return nil
	}
	p := &Pattern{Schema: o.take("schema").text(), Name: o.take("name").text()}
	for _, item := range items {
		p.Elements = append(p.Elements, readElement(item))
	}
	p.Nonidentical = each(o.take("nonidentical"), func(v value) TagPair { return readPair(v, false) })
	p.Order = each(o.take("order"), func(v value) TagPair { return readPair(v, true) })
	p.Unknown = o.rest()
	return p
}

func readPair(v value, ordered bool) TagPair {
	switch items := each(v, value.text); {
	case len(items) == 2, ordered && len(items) == 3 && items[2] == "<":
		return TagPair{A: items[0], B: items[1]}
	case ordered && len(items) == 3 && (items[2] == "≤" || items[2] == "<="):
		return TagPair{A: items[0], B: items[1], OrEqual: true}
	}
	v.expected(`a pair of entity tags such as ["A", "B"]`)
	return TagPair{}
}
