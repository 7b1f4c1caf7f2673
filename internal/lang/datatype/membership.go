package datatype

import (
	"strings"

	"striate/schema"
)

// Membership is the type of the property that tells whether an entity is in a named set. It is never null.
var Membership = &schema.Type{Kind: schema.Categorical, Name: "membership", Categories: []schema.Category{
	{Val: 0, Display: "no"}, {Val: 1, Display: "yes"},
}}

const setPrefix = "in "

// SetProperty returns the name of the property that stands for a set, such as "in suspects".
func SetProperty(set string) string { return setPrefix + set }

// SetOf returns the name of the set that a property stands for, if it does.
func SetOf(p schema.Property) (name string, ok bool) {
	return strings.TrimPrefix(p.Name, setPrefix), p.Type == Membership
}
