package ftm

import (
	"slices"
	"strings"
	"sync"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
)

// propertyKind is what the model says that a property holds.
type propertyKind uint8

const (
	text propertyKind = iota
	reference
	reverse
	date
	number
)

// schemaFacts is a definition with all that it inherits.
type schemaFacts struct {
	definition
	ancestors  map[string]bool // itself included
	properties map[string]propertyKind
}

func (f schemaFacts) isLink() bool { return f.from != "" }

var schemas = sync.OnceValue(func() map[string]schemaFacts {
	all := map[string]schemaFacts{}
	for name, own := range model {
		all[name] = schemaFacts{own, map[string]bool{}, map[string]propertyKind{}}
		all[name].inherit(name)
	}
	return all
})

func (f schemaFacts) inherit(name string) {
	own := model[name]
	f.ancestors[name] = true
	for parent := range strings.FieldsSeq(own.extends) {
		f.inherit(parent)
	}
	kinds := map[propertyKind]string{
		reference: own.entities, reverse: own.reverses, date: own.dates, number: own.numbers,
	}
	for kind, properties := range kinds {
		for property := range strings.FieldsSeq(properties) {
			f.properties[property] = kind
		}
	}
}

func extends(schema, ancestor string) bool {
	return schema == ancestor || schemas()[schema].ancestors[ancestor]
}

// declare keeps the model's many kinds of identifier from being taken for numbers or dates.
func declare(schema string, c *layout.Column, _ bool) {
	readings := map[propertyKind]infer.Readings{date: infer.Dates, number: infer.Numbers}
	c.Allow = readings[schemas()[schema].properties[c.Name]]
	if slices.Contains(quantities, c.Name) {
		c.Allow = infer.Numbers
	}
}

// quantities are text in the model, which allows for values such as "25-50%". They are numbers if all values are.
var quantities = strings.Fields("percentage sharesCount sharesValue")
