package results

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/pattern"
	"striate/schema"
)

// jsonWriter writes V1 result JSON, with each entity, relationship and calculated value on a line.
type jsonWriter struct {
	*exporter
	owned
	g    *graph.Graph
	line []byte
}

func (e *exporter) json(ctx context.Context) error {
	values, err := e.sortByOwner(ctx)
	if err != nil {
		return err
	}
	w := &jsonWriter{exporter: e, owned: values, g: e.result.Graph}
	e.print(`{"pattern": `, strings.TrimSpace(string(pattern.Checked(check.Seal(e.result.Report)).Canonical().JSON())), ",\n", `"calculated": [`)
	if err := w.calculated(ctx, w.global); err != nil {
		return err
	}
	e.print("],\n", `"assignments": [`)
	write := w.items
	if e.Answer == engine.AnswerUnion {
		write = w.union
	}
	if err := write(ctx); err != nil {
		return err
	}
	e.print("],\n", `"truncated": `, strconv.FormatBool(e.summary.Truncated), "}\n")
	return nil
}

// abortJSON leaves the document open, so that no reader can take it for an answer.
func (e *exporter) abortJSON(notice string) { e.print("\n", notice, "\n") }

func (w *jsonWriter) raw(text string) { w.line = append(w.line, text...) }

func (w *jsonWriter) text(before, text string) {
	w.line = valuetext.AppendJSONString(append(w.line, before...), text)
}

func (w *jsonWriter) number(before string, n int) {
	w.line = strconv.AppendInt(append(w.line, before...), int64(n), 10)
}

func (w *jsonWriter) value(before string, t *schema.Type, v schema.Value) {
	w.line = valuetext.AppendJSON(append(w.line, before...), t, v)
}

// comma separates the members of a list within the line.
func (w *jsonWriter) comma() {
	if last := w.line[len(w.line)-1]; last != '[' && last != '{' {
		w.raw(", ")
	}
}

// emit writes the line as a member of a list that has count members so far.
func (w *jsonWriter) emit(count *int) {
	if *count++; *count > 1 {
		w.print(",")
	}
	w.print("\n  ")
	_, _ = w.out.Write(w.line)
	w.line = w.line[:0]
}

// tagged opens the object of a calculated value.
func (w *jsonWriter) tagged(tag int, v schema.Value) {
	facts := w.result.Report.Values[tag]
	w.text(`{"tag": `, strconv.Itoa(tag))
	w.text(`, "name": `, w.titles[tag])
	w.value(`, "value": `, facts.Type, v)
	if facts.Units != "" {
		w.text(`, "units": `, facts.Units)
	}
}

func (w *jsonWriter) calculated(ctx context.Context, tags []int) error {
	count := 0
	for _, tag := range tags {
		err := w.result.Calculated(ctx, tag, func(c engine.Calculated) bool {
			w.tagged(tag, c.Value)
			w.raw(`, "per": {`)
			for _, o := range c.Per {
				w.comma()
				w.owner(o)
			}
			w.raw("}}")
			w.emit(&count)
			return w.alive(ctx) == nil
		})
		if err = cmp.Or(err, w.alive(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (w *jsonWriter) owner(o engine.Owner) {
	w.text("", o.Label)
	switch {
	case o.Rel != nil:
		w.text(": ", w.g.RelID(*o.Rel))
	case o.Entity != graph.NoEntity:
		w.text(": ", w.g.EntityID(o.Entity))
	default:
		w.value(": ", o.Type, o.Value)
	}
}

// properties ends an entity, which has tags, or a relationship, which has the one empty tag.
func (w *jsonWriter) properties(of things, thing uint32, tags ...string) {
	w.raw(`, "properties": [`)
	of.eachProperty(thing, func(p schema.Property, v schema.Value) {
		if !v.IsNull() {
			w.comma()
			w.text(`{"pType": `, strconv.Itoa(p.Number))
			w.text(`, "name": `, p.Name)
			w.value(`, "agg": "raw", "value": `, p.Type, v)
			w.raw("}")
		}
	})
	w.raw(`], "attachedProperties": [`)
	for _, tag := range tags {
		for _, a := range w.attachedTo(tag, thing) {
			w.comma()
			w.tagged(int(a.tag), a.value)
			w.raw("}")
		}
	}
	w.raw("]}")
}

// entity writes an entity with those of the tags, by their place in Result.Tags, that it has.
func (w *jsonWriter) entity(e graph.Entity, has func(tag int) bool) {
	var tags []string
	w.raw(`{"eTag": [`)
	for i, tag := range w.result.Tags {
		if has(i) {
			w.comma()
			w.text("", tag)
			tags = append(tags, tag)
		}
	}
	w.text(`], "eID": `, w.g.EntityID(e))
	w.number(`, "eType": `, w.g.EntityType(e))
	w.text(`, "eName": `, w.g.EntityName(e))
	w.properties(entitiesOf(w.g), e, tags...)
}

func (w *jsonWriter) relationship(r graph.Rel) {
	from, to := w.g.Ends(r)
	t := w.g.Schema.Relationship(w.g.RelType(r))
	w.text(`{"rID": `, w.g.RelID(r))
	w.number(`, "agg": false, "rType": `, t.Number)
	w.raw(`, "directional": ` + strconv.FormatBool(t.Directional))
	w.text(`, "eID1": `, w.g.EntityID(from))
	w.text(`, "eID2": `, w.g.EntityID(to))
	w.number(`, "eType1": `, w.g.EntityType(from))
	w.number(`, "eType2": `, w.g.EntityType(to))
	w.properties(relsOf(w.g), r, "")
}

func (w *jsonWriter) items(ctx context.Context) error {
	_, err := w.rows(ctx, items{w.result, w.Answer}, func(row *Row) {
		if row.Index > 0 {
			w.print(",")
		}
		w.item(row.Item)
	})
	return err
}

func (w *jsonWriter) item(item *engine.Item) {
	var entities, rels, shared int
	w.print("\n", ` {"entities": [`)
	for i, e := range item.Entities {
		if e != graph.NoEntity && slices.Index(item.Entities, e) == i {
			w.entity(e, func(tag int) bool { return item.Entities[tag] == e })
			w.emit(&entities)
		}
	}
	w.print(`], "relationships": [`)
	for _, r := range relsIn(item) {
		w.relationship(r)
		w.emit(&rels)
	}
	w.print(`], "attachedProperties": [`)
	for _, tag := range w.shared {
		for _, v := range item.Values[slices.Index(w.result.Values, tag)] {
			w.tagged(tag, v)
			w.raw("}")
			w.emit(&shared)
		}
	}
	w.print("]}")
}

// relsIn lists an item's relationships once each, in the order of its links and along its paths.
func relsIn(item *engine.Item) []graph.Rel {
	seen := map[graph.Rel]bool{}
	return slices.DeleteFunc(slices.Concat(slices.Concat(item.Links...)...), func(r graph.Rel) bool {
		repeated := seen[r]
		seen[r] = true
		return repeated
	})
}

func (w *jsonWriter) union(ctx context.Context) (err error) {
	if w.summary.Items, err = w.result.Count(ctx, engine.AnswerUnion); err != nil || w.summary.Items == 0 {
		return err
	}
	union, err := w.result.Union(ctx)
	if err != nil {
		return err
	}
	var entities, rels int
	w.print("\n", ` {"entities": [`)
	for e := range allEntities(w.g, union).All() {
		w.entity(e, func(tag int) bool { return union.Entities[tag].Has(e) })
		w.emit(&entities)
		if err := w.alive(ctx); err != nil {
			return err
		}
	}
	w.print(`], "relationships": [`)
	for r := range union.Rels.All() {
		w.relationship(r)
		w.emit(&rels)
		if err := w.alive(ctx); err != nil {
			return err
		}
	}
	w.print(`], "attachedProperties": [`)
	err = w.calculated(ctx, slices.DeleteFunc(w.shared, func(tag int) bool { return slices.Contains(w.global, tag) }))
	w.print("]}")
	return err
}
