package ast

// Parameter is the name of one of an element's constants. The constant stays where it is, and is the default.
type Parameter struct {
	Name string `json:"name"`
	Type string `json:"type"` // as a schema spells it, or EntityParameter
	Site
}

// EntityParameter is the type of a parameter that is a concrete entity.
const EntityParameter = "entity"

// Site says which of an element's constants is meant, however the element is spelt.
type Site struct {
	In    Field `json:"in"`
	Index int   `json:"index"` // among the field's constants, from the left
	Of    int   `json:"of"`    // how many the field has, which shows an edit made in another tool
}

// Field is a key of an element's V1 JSON, with an item's place after it if it is a list, as in "rTypes/0".
type Field string

// The fields that are no list.
const (
	InEntity     Field = "eID"
	InExpression Field = "expr"
	InConstraint Field = "con"
	InRank       Field = "k"
	InQuantifier Field = "qVal"
)
