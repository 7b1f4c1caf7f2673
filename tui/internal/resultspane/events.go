package resultspane

import (
	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Event is what the pane asks of the app around it. Update returns it at once, to keep its place among the keys.
type Event interface{ event() }

type isEvent struct{}

func (isEvent) event() {}

// Selected says that the selected column now belongs to another element.
type Selected struct {
	isEvent
	Element ast.ID
}

// Pin asks to fix a tag to one entity.
type Pin struct {
	isEvent
	Tag    string
	Entity engine.Entity
}

// Exclude asks to keep an entity from matching a tag.
type Exclude struct {
	isEvent
	Tag    string
	Entity engine.Entity
}

// StartFrom asks for a new pattern that starts at an entity.
type StartFrom struct {
	isEvent
	Entity engine.Entity
}

// StartFromExample asks for a new pattern that finds others like some entities with their links.
type StartFromExample struct {
	isEvent
	Entities []engine.Entity
	Links    []engine.Link
}

// During asks to keep what happened within a span of the timeline.
type During struct {
	isEvent
	Times []engine.Property
	network.Span
}

// Constrain asks for the constraint that a chart's bar stands for, as builder.Constrain takes it.
type Constrain struct {
	isEvent
	At         ast.ID
	Expression string
	Low, High  schema.Value
	Open       schema.Openness
}

// Copy asks to put a cell on the clipboard. Its text can neither steer a terminal nor run as a formula.
type Copy struct {
	isEvent
	Text string
}

// CopyPattern asks to put the pattern on the clipboard.
type CopyPattern struct{ isEvent }

// Export asks for the export prompt.
type Export struct{ isEvent }

// Notice is a sentence for the user.
type Notice struct {
	isEvent
	Text  string
	Fault bool
}

// Unused says that the pane had no use for a key or a paste.
type Unused struct{ isEvent }
