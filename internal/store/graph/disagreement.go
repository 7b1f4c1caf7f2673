package graph

// Disagreement is a property for which rows gave one entity several values. The entity has the first.
type Disagreement struct {
	EntityType int         `json:"eType"`
	Property   string      `json:"property"`
	Entities   int         `json:"entities"` // how many were given several
	Example    string      `json:"example"`  // as in: "b1" keeps "Latvia", not "Russia"
	Links      []LinkValue `json:"links,omitempty"`
}

// LinkValue is the property of a relationship that holds what its own row said of the entity at one end.
type LinkValue struct {
	RelType  int    `json:"rType"`
	Property string `json:"property"`
	AtTarget bool   `json:"atTarget"`
}
