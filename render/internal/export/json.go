package export

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/files/jsonfile"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// jsonWriter writes V1 result JSON, with each entity, relationship and calculated value on a line.
type jsonWriter struct {
	*exporter
	owned
	line []byte
}

func (e *exporter) json(ctx context.Context) error {
	values, err := e.sortByOwner(ctx)
	if err != nil {
		return err
	}
	w := &jsonWriter{exporter: e, owned: values}
	v1 := strings.TrimSpace(string(e.answer.Pattern().Canonical().JSON()))
	e.print(`{"pattern": `, v1, ",\n")
	if about := e.attached(); about != nil {
		e.print(`"attached": `, string(about), ",\n")
	}
	e.print(`"calculated": [`)
	if err := w.calculated(ctx, w.global); err != nil {
		return err
	}
	e.print("],\n", `"assignments": [`)
	write := w.items
	if e.Union {
		write = w.union
	}
	if err := write(ctx); err != nil {
		return err
	}
	e.print("],\n", `"truncated": `, strconv.FormatBool(e.summary.Truncated), "}\n")
	return nil
}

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
	*count++
	if *count > 1 {
		w.print(",")
	}
	w.print("\n  ")
	_, _ = w.out.Write(w.line)
	w.line = w.line[:0]
}

// tagged opens the object of a calculated value.
func (w *jsonWriter) tagged(tag int, v schema.Value) {
	facts := w.report.Values[tag]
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
		err := w.answer.Calculated(ctx, tag, func(per []engine.Owner, v schema.Value) bool {
			w.tagged(tag, v)
			w.raw(`, "per": {`)
			for _, o := range per {
				w.comma()
				w.owner(o)
			}
			w.raw("}}")
			w.emit(&count)
			return w.alive(ctx) == nil
		})
		if err := cmp.Or(err, w.alive(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (w *jsonWriter) owner(o engine.Owner) {
	w.text("", o.Label)
	switch {
	case o.Link != nil:
		w.text(": ", o.Link.ID)
	case o.Entity.ID != "":
		w.text(": ", o.Entity.ID)
	default:
		w.value(": ", o.Type, o.Value)
	}
}

func (w *jsonWriter) properties(origin string, properties []schema.Property, values []schema.Value) {
	if origin != "" {
		w.text(`, "origin": `, origin)
	}
	w.raw(`, "properties": [`)
	for i, v := range values {
		if p := &properties[i]; !v.IsNull() {
			w.comma()
			w.text(`{"pType": `, strconv.Itoa(p.Number))
			w.text(`, "name": `, p.Name)
			w.value(`, "agg": "raw", "value": `, p.Type, v)
			w.raw("}")
		}
	}
	w.raw("]")
}

// attachments ends an entity, which has tags, or a relationship, which has the one empty tag.
func (w *jsonWriter) attachments(owner identity, tags ...string) {
	w.raw(`, "attachedProperties": [`)
	for _, tag := range tags {
		for _, a := range w.attachedTo(tag, owner) {
			w.comma()
			w.tagged(a.tag, a.value)
			w.raw("}")
		}
	}
	w.raw("]}")
}

func (w *jsonWriter) entity(e *engine.Entity, tags []string) {
	w.raw(`{"eTag": [`)
	for _, tag := range tags {
		w.comma()
		w.text("", tag)
	}
	w.text(`], "eID": `, e.ID)
	w.number(`, "eType": `, e.Type)
	w.text(`, "eName": `, e.Name)
	w.properties(e.Origin, w.report.Schema.Entity(e.Type).Properties, e.Properties)
	w.attachments(entityIdentity(e), tags...)
}

func (w *jsonWriter) relationship(link *engine.Link) {
	t := w.report.Schema.Relationship(link.Type)
	w.text(`{"rID": `, link.ID)
	w.number(`, "agg": false, "rType": `, t.Number)
	w.raw(`, "directional": ` + strconv.FormatBool(t.Directional))
	w.text(`, "eID1": `, link.From.ID)
	w.text(`, "eID2": `, link.To.ID)
	w.number(`, "eType1": `, link.From.Type)
	w.number(`, "eType2": `, link.To.Type)
	w.properties(link.Origin, t.Properties, link.Properties)
	w.attachments(linkIdentity(link), "")
}

func (w *jsonWriter) items(ctx context.Context) error {
	_, err := w.rows(ctx, w.matches(), func(row *engine.Row) {
		if w.summary.Items > 0 {
			w.print(",")
		}
		w.item(row)
	})
	return err
}

// tagsOf returns all the tags that a row's entity has there, or none if it is unbound or came earlier in the row.
func (w *jsonWriter) tagsOf(row *engine.Row, entity int) (tags []string) {
	ref := row.Entities[entity].Ref
	for i := range row.Entities {
		if row.Entities[i].Ref != ref {
			continue
		}
		if i < entity || ref.ID == "" {
			return nil
		}
		tags = append(tags, w.Tags[i])
	}
	return tags
}

func (w *jsonWriter) item(row *engine.Row) {
	var entities, links, shared int
	w.print("\n", ` {"entities": [`)
	for i := range row.Entities {
		if tags := w.tagsOf(row, i); tags != nil {
			w.entity(&row.Entities[i], tags)
			w.emit(&entities)
		}
	}
	w.print(`], "relationships": [`)
	for _, link := range linksIn(row) {
		w.relationship(link)
		w.emit(&links)
	}
	w.print(`], "attachedProperties": [`)
	for _, tag := range w.shared {
		for _, v := range row.Values[slices.Index(w.Values, tag)] {
			w.tagged(tag, v)
			w.raw("}")
			w.emit(&shared)
		}
	}
	w.print("]}")
}

func (w *jsonWriter) union(ctx context.Context) error {
	if err := w.countUnion(ctx); err != nil || w.summary.Items == 0 {
		return err
	}
	var entities, links int
	all := allMatches{w.exporter}
	w.print("\n", ` {"entities": [`)
	err := all.eachEntity(ctx, func(e *engine.Entity, tags []string) {
		w.entity(e, tags)
		w.emit(&entities)
	})
	if err != nil {
		return err
	}
	w.print(`], "relationships": [`)
	err = all.eachLink(ctx, false, func(link *engine.Link) {
		w.relationship(link)
		w.emit(&links)
	})
	if err != nil {
		return err
	}
	w.print(`], "attachedProperties": [`)
	err = w.calculated(ctx, slices.DeleteFunc(w.shared, func(tag int) bool { return slices.Contains(w.global, tag) }))
	w.print("]}")
	return err
}

// attached is a JSON object that says how each property was got that is not part of the data, or nil if there is none.
func (e *exporter) attached() []byte {
	about := map[string]string{}
	for _, a := range e.answer.Source().Catalog().Attached {
		about[a.Name] = a.About
	}
	if len(about) == 0 {
		return nil
	}
	return jsonfile.Line(about)
}
