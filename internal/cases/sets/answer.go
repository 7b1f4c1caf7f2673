package sets

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
)

// mostMembers keeps a set's file within what a case holds.
const mostMembers = 2_000_000

// OfAnswer makes a set of the entities that one of an answer's tags takes or, with no tag, that any does.
// English is the reading of its pattern.
func OfAnswer(ctx context.Context, answer engine.Answer, tag, english string) (Set, error) {
	const longest = 120
	var entities []engine.Entity
	tags := answer.Reported().Tags
	if len(tags) == 0 {
		return Set{}, errors.New("the pattern reports no entities")
	}
	if tag != "" && !slices.Contains(tags, tag) {
		return Set{}, fmt.Errorf("the pattern reports no entity %q: choose %s", tag, words.List(tags, "or"))
	}
	_, err := sheet.Each(ctx, answer, engine.View{Listing: engine.Entities}, 0, func(row *engine.Row) error {
		if e := row.Entities[0]; tag == "" || slices.Contains(row.Tags[0], tag) {
			entities = append(entities, engine.Entity{Ref: e.Ref, Name: e.Name})
		}
		if len(entities) > mostMembers {
			return fmt.Errorf("a set holds at most %s: narrow the pattern", words.Count(mostMembers, "entity"))
		}
		return nil
	})
	from := "the answer to: " + safetext.Truncate(strings.TrimSuffix(safetext.RunOn(english), "."), longest, "…")
	if tag != "" && len(tags) > 1 {
		from = tag + " in " + from
	}
	return Of(from, answer.Source().Catalog().Schema, entities), err
}
