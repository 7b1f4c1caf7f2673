package schema

import "strings"

// MembershipType is the type of the property that tells whether an entity is in a named set. It is never null.
var MembershipType = &Type{Kind: Categorical, Name: "membership", Categories: []Category{{0, "no"}, {1, "yes"}}}

const setPrefix = "in "

// SetProperty returns the name of the property that stands for a set, such as "in suspects".
func SetProperty(set string) string { return setPrefix + set }

// Set returns the name of the set that a property stands for, if it does.
func (p Property) Set() (name string, ok bool) {
	return strings.TrimPrefix(p.Name, setPrefix), p.Type == MembershipType
}
