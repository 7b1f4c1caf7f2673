package stage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/schema"
)

// maxTypes bounds the types that one table may name. A column with more values is not a column of types.
const maxTypes = 5000

const labelsProperty = "labels"

var labelsType = schema.Of(schema.Set, schema.StringType)

// target is where the rows with one label go.
type target struct {
	name       string
	labels     string // those after the first
	undirected bool
	fields     []field
	checked    []field // those whose cells can be refused

	group *group // set by attach
}

// field is a column as a property of one type.
type field struct {
	column int
	name   string
	spare  bool
	origin *infer.Origin
	place  int // among the group's properties; set by attach
}

// targetKey is a type cell and a direction.
type targetKey struct {
	label      string
	undirected bool
}

// target may be called from any goroutine.
func (r *reader) target(key targetKey) (*target, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if t := r.targets[key]; t != nil {
		return t, nil
	}
	if len(r.targets) == maxTypes {
		return nil, &table.LimitError{File: r.Table.Name(), Problem: fmt.Sprintf("it names more than the limit of %d types", maxTypes)}
	}
	key.label = strings.Clone(key.label)
	labels := strings.FieldsFunc(key.label, func(c rune) bool { return !r.IsLinks() && strings.ContainsRune(r.Labels, c) })
	for i := range labels {
		labels[i] = strings.TrimSpace(labels[i])
	}
	if labels = slices.DeleteFunc(labels, func(label string) bool { return label == "" }); len(labels) == 0 {
		labels = []string{r.TypeName}
	}
	t := r.newTarget(labels[0], layout.RoleProperty)
	if t.labels = strings.Join(labels[1:], ";"); r.IsLinks() {
		directed, chosen := r.stage.mapping.Directed[t.name]
		t.undirected = chosen && !directed || !chosen && key.undirected
	}
	r.targets[key] = t
	return t, nil
}

// newTarget takes the columns with a role as the properties of a type.
func (r *reader) newTarget(name string, role layout.Role) *target {
	t := &target{name: name}
	for i, c := range r.Columns {
		spare := role == layout.RoleProperty && (c.Role == layout.RoleFromProperty || c.Role == layout.RoleToProperty)
		if spare {
			c.Name = r.spareName(i)
		} else if c.Name == "" || c.Role != role && (c.Role != layout.RoleID || role != layout.RoleProperty) {
			continue
		}
		chosen, _ := mapping.TypeNamed(r.stage.mapping.Types[name+"."+c.Name]) // the mapping has been checked
		f := field{column: i, name: c.Name, spare: spare, origin: &infer.Origin{Column: r.sources[i], Type: cmp.Or(chosen, c.Declared), Exact: r.Exact && chosen == nil, Allow: c.Allow}}
		if t.fields = append(t.fields, f); f.origin.CanFail() && (!spare || chosen != nil) {
			t.checked = append(t.checked, f)
		}
	}
	return t
}

// spareName is the name under which a link keeps a column that describes one of its ends.
func (r *reader) spareName(i int) string {
	name := layout.ColumnKeys(r.Table.Header)[i]
	for slices.ContainsFunc(r.Columns, func(c layout.Column) bool { return c.Role == layout.RoleProperty && c.Name == name }) {
		name += "_"
	}
	return name
}

// keepWhatVaries leaves on the links any column that gave one entity several values, so that none is lost.
func (r *reader) keepWhatVaries() {
	for i, varies := range r.varies {
		if !varies || !r.IsLinks() {
			continue
		}
		r.stage.ledger.Warn("%s: the column %q varies for one entity, so each link keeps its own value too", r.Table.Name(), r.sources[i].Name)
		for _, t := range r.targets {
			if at := slices.IndexFunc(t.fields, func(f field) bool { return f.column == i }); t.group != nil {
				t.group.properties[t.fields[at].place].spare = false
			}
		}
	}
}

// attach finds a target's group. It runs in turn, so that types and properties keep the order of the files.
func (r *reader) attach(t *target, links bool) *group {
	if t.group != nil {
		return t.group
	}
	t.group = r.stage.group(t.name, links, t.undirected)
	oneType := r.typeColumn < 0
	for i, f := range t.fields {
		_, known := t.group.places[f.name]
		t.fields[i].place = t.group.property(f.name)
		p := t.group.properties[t.fields[i].place]
		if p.spare = f.spare && (p.spare || !known); oneType && r.Table.Header[f.column] != "" {
			p.ifEmpty = cmp.Or(p.ifEmpty, f.origin.Type, schema.StringType)
		}
	}
	return t.group
}

// describe gives an entity the values in a row.
func (r *reader) describe(number uint32, t *target, b *table.Batch, row int) {
	e := r.stage.entities[number]
	for _, f := range t.fields {
		place := f.place
		if e.piece.group != t.group {
			place = e.piece.group.property(f.name)
		}
		if !e.set(place, f.origin, b.Cell(row, f.column)) {
			r.varies[f.column] = true
		}
	}
}

// label adds to the labels that an entity has besides its type.
func (r *reader) label(number uint32, labels string) {
	if e := r.stage.entities[number]; labels != "" {
		name := labelsProperty
		if slices.ContainsFunc(r.Columns, func(c layout.Column) bool { return c.Name == name }) {
			name = "other_" + name
		}
		e.set(e.piece.group.property(name), r.labelsOrigin, labels)
	}
}
