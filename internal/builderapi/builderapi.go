// Package builderapi is all that the app uses of a builder. Package builder implements it, and promises only a small
// part of it to other modules.
package builderapi

import (
	"context"
	"time"

	"striate/engine"
	"striate/pattern"
	"striate/schema"
)

// Builder makes moves for one graph. It and all that it returns may be used from several goroutines.
type Builder interface {
	// Blank returns the pattern with nothing in it but its start, which is element 0.
	Blank() pattern.Pattern
	// At returns the palette for a cursor. Keep it until the pattern or the cursor changes: it remembers what it has
	// checked. In a pattern with errors it offers repairs.
	At(p pattern.Pattern, cursor pattern.ID) *Menu
	// Form returns the menu of a pattern's parameters: the constants that have been given names.
	// Each of its offers asks for another value.
	Form(p pattern.Pattern) *Menu
	// Type builds a pattern from a blank one as a person would who typed each line and took the first offer.
	// It fails at a line for which there is no offer, and if the last line leaves a question open.
	Type(ctx context.Context, lines ...string) (Outcome, error)
	// Follow returns where a cursor goes when its pattern is replaced by undo or by someone else's move:
	// the same element if it is still there, or else the nearest one on its left that is.
	Follow(before, after pattern.Pattern, cursor pattern.ID) pattern.ID

	// Delete removes an element and what hangs on it.
	Delete(p pattern.Pattern, at pattern.ID) (*Move, error)
	// Pin makes the entity with that tag one concrete entity.
	Pin(p pattern.Pattern, tag string, e engine.Entity) (*Move, error)
	// Exclude keeps one entity from matching a tag.
	Exclude(p pattern.Pattern, tag string, e engine.Entity) (*Move, error)
	// Constrain keeps the values between two ends, as a chart's bar does. at is an entity or a relationship and
	// expression is read there ("name.first"), or at is an element with a {n} and expression is empty. A null end is
	// unbounded. Equal ends give =, and two null ends give "is null".
	Constrain(
		p pattern.Pattern, at pattern.ID, expression string, low, high schema.Value, open schema.Openness,
	) (*Move, error)
	// During keeps what happened from one time to another, both included, as a span on a timeline does. Each reported
	// element that can have one of the properties gets the constraint. A path gets it for all that it passes.
	During(p pattern.Pattern, times []engine.Property, from, to time.Time) (*Move, error)
	// StartFromExample returns a new pattern that finds these entities, and others like them: of the same types, and
	// joined by the same kinds of link. Links that lead to other entities are left out.
	StartFromExample(these []engine.Entity, links []engine.Link) (Outcome, error)
	// StartFromEntity returns a new pattern of one concrete entity.
	StartFromEntity(e engine.Entity) (Outcome, error)
	// StartFromType returns a new pattern of one typed entity.
	StartFromType(eType int) (Outcome, error)
	// StartFromSet returns a new pattern of the members of one of the source's named sets.
	StartFromSet(name string) (Outcome, error)
	// StartFromLink returns a new pattern of one relationship between two typed entities.
	StartFromLink(rType, from, to int) (Outcome, error)

	// Choices lists the choices in any valid pattern, however it was made, those that mislead most often first.
	// It reads no data, so some of them make no difference: match the outcome of each move to tell.
	Choices(p pattern.Pattern) []Choice

	// WhyEmpty explains an empty answer by matching the pattern again without one part after another.
	// It prefers constraints to links, and returns no cause if the pattern's first entity alone matches nothing.
	WhyEmpty(ctx context.Context, p pattern.Checked, options engine.Options) ([]Cause, error)
}

// Choice is a place where a pattern could as well have been meant in another way, which may change its answer.
type Choice struct {
	Now   string // how the pattern reads: "A and C are different"
	Other string // the other reading: "A and C may be the same one"
	Move  *Move  // to the other reading
}

// Cause is a part of a pattern that removed the last candidates.
type Cause struct {
	Element pattern.ID
	Text    string // a sentence that says how many matches there would be without it; it may quote data, unescaped
}

// Sealed is what the public builder.Builder is made of. Only this module can open it.
type Sealed struct{ builder Builder }

// Seal hides a builder: builder.Builder(builderapi.Seal(b)).
func Seal(b Builder) Sealed { return Sealed{b} }

// Of opens a builder.Builder.
func Of[B ~struct{ builder Builder }](b B) Builder { return Sealed(b).builder }
