// Package v1json reads and writes a pattern as V1 JSON.
package v1json

import (
	"bytes"
	"errors"
	"fmt"

	"striate/internal/files/jsonfile"
	"striate/internal/files/textfile"
	"striate/internal/lang/ast"
)

const maxFaults = 100

// maxValues is the most that a whole file may hold.
const maxValues = 200_000

// Read reads V1 JSON. It refuses only what a Pattern cannot hold; the rules of the language are the checker's.
// Its error lists the faults, one a line.
func Read(data []byte) (*ast.Pattern, error) {
	if len(data) > ast.MaxBytes {
		return nil, fmt.Errorf("the file is larger than %d MiB, the limit for a pattern", ast.MaxBytes>>20)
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
	if err := jsonfile.CheckSize(data, maxValues); err != nil {
		return err
	}
	return jsonfile.CheckSyntax(data)
}

func readPattern(v value) *ast.Pattern {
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
	if len(items) > ast.MaxElements {
		v.fault("the pattern has %d elements; the limit is %d", len(items), ast.MaxElements)
		return nil
	}
	p := &ast.Pattern{Schema: o.take("schema").text(), Name: o.take("name").text()}
	for _, item := range items {
		p.Elements = append(p.Elements, readElement(item))
	}
	p.Nonidentical = each(o.take("nonidentical"), func(v value) ast.TagPair { return readPair(v, false) })
	p.Order = each(o.take("order"), func(v value) ast.TagPair { return readPair(v, true) })
	p.Unknown = o.rest()
	return p
}

func readPair(v value, ordered bool) ast.TagPair {
	switch items := each(v, value.text); {
	case len(items) == 2, ordered && len(items) == 3 && items[2] == "<":
		return ast.TagPair{A: items[0], B: items[1]}
	case ordered && len(items) == 3 && (items[2] == "≤" || items[2] == "<="):
		return ast.TagPair{A: items[0], B: items[1], OrEqual: true}
	}
	v.expected(`a pair of entity tags such as ["A", "B"]`)
	return ast.TagPair{}
}
