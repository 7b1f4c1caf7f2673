package resultspane

import (
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Event is what the pane asks of the app around it: one of those below, or a request.
// Update returns it at once, to keep its place among the keys.
type Event = tea.Msg

// Selected says that the selected column now belongs to another element.
type Selected struct {
	Element ast.ID
}

// Pin asks to fix a tag to one entity.
type Pin struct {
	Tag    string
	Entity engine.Entity
}

// Exclude asks to keep an entity from matching a tag.
type Exclude struct {
	Tag    string
	Entity engine.Entity
}

// StartFrom asks for a new pattern that starts at an entity.
type StartFrom struct {
	Entity engine.Entity
}

// StartFromExample asks for a new pattern that finds others like some entities with their links.
type StartFromExample struct {
	Entities []engine.Entity
	Links    []engine.Link
}

// During asks to keep what happened within a span of the timeline.
type During struct {
	Times []engine.Property
	network.Span
}

// Constrain asks for the constraint that a chart's bar stands for, as builder.Constrain takes it.
type Constrain struct {
	At         ast.ID
	Expression string
	Low, High  schema.Value
	Open       schema.Openness
}

// Unused says that the pane had no use for a key or a paste.
type Unused struct{}
