package sheet

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Annotator is an answer that has more to say of its rows than its source does.
type Annotator interface {
	engine.Answer
	// Annotate changes the columns of a sheet that is being opened.
	Annotate(ctx context.Context, s *Sheet) error
}

// Computed makes a column of text that the source knows nothing of, and so can neither sort nor filter by.
// A cell whose text is empty is blank.
func Computed(title string, text func(*engine.Row) string) *Column {
	c := &Column{Key: title, Title: title, computed: true}
	c.Column = engine.Column{Field: engine.FieldElements, Type: schema.StringType} // for which a source reads nothing
	c.read = func(out []schema.Value, row *engine.Row) []schema.Value {
		if said := text(row); said != "" {
			return append(out, schema.NewString(said))
		}
		return out
	}
	return c
}

// Join lets the sheet read the rows of another too: the same listing of the same pattern, on another graph.
// Columns go together by their headings. One whose type differs between the two becomes text.
func (s *Sheet) Join(other *Sheet, isOthers func(*engine.Row) bool) {
	s.partial = true
	unpaired := slices.Clone(other.Columns)
	for _, c := range s.Columns {
		theirs := &Column{Column: c.Column, read: readNothing}
		fits := func(o *Column) bool { return o.Key == c.Key || o.Heading() == c.Heading() && o.Element == c.Element }
		if i := slices.IndexFunc(unpaired, fits); i >= 0 {
			theirs = unpaired[i]
			unpaired = slices.Delete(unpaired, i, i+1)
		}
		c.readEither(*c, *theirs, isOthers)
	}
	for _, theirs := range unpaired {
		c := new(*theirs)
		c.readEither(Column{Column: c.Column, read: readNothing}, *theirs, isOthers)
		s.Columns = append(s.Columns, c)
	}
}

func readNothing(out []schema.Value, _ *engine.Row) []schema.Value { return out }

func (c *Column) readEither(ours, theirs Column, isTheirs func(*engine.Row) bool) {
	// The numbers behind categories differ from graph to graph, also inside collections.
	a, b := ours.Type.Kind, theirs.Type.Kind
	alike := a == b && ours.Type.Elem == nil && a != schema.Categorical && a != schema.Composite
	asText := ours.Type != theirs.Type && !alike && (!a.IsNumber() || !b.IsNumber())
	if asText {
		c.Type = schema.StringType
	}
	c.read = func(out []schema.Value, row *engine.Row) []schema.Value {
		side, start := &ours, len(out)
		if isTheirs(row) {
			side = &theirs
		}
		out = side.read(out, row)
		for i := start; asText && i < len(out); i++ {
			if !out[i].IsNull() {
				out[i] = schema.NewString(valuetext.Spell(side.Type, out[i]))
			}
		}
		return out
	}
}
