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
	rows  [2]int // of links: those that go from From to To, and the incoming ones
}

// field is a column as a property of one type.
type field struct {
	column int
	name   string
	origin *infer.Origin
	place  int // among the group's properties; set by attach

	spare    bool // it describes an end of a link
	atTarget bool // and that is the target, in the rows that it takes
	takes    rowKind
}

// rowKind picks rows by the way that they go.
type rowKind uint8

const (
	allRows rowKind = iota
	outgoingRows
	incomingRows
)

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
		problem := fmt.Sprintf("it names more than the limit of %d types", maxTypes)
		return nil, &table.LimitError{File: r.Table.Name(), Problem: problem}
	}
	key.label = strings.Clone(key.label)
	labels := r.labelsIn(key.label)
	t := r.newTarget(labels[0], layout.RoleProperty)
	t.labels = strings.Join(labels[1:], ";")
	if r.links {
		directed, chosen := r.stage.mapping.Directed[t.name]
		t.undirected = chosen && !directed || !chosen && key.undirected
	}
	r.targets[key] = t
	return t, nil
}

// labelsIn reads a type cell. There is always a first label, which is the type.
func (r *reader) labelsIn(cell string) (labels []string) {
	divides := func(c rune) bool { return !r.links && strings.ContainsRune(r.Labels, c) }
	for label := range strings.FieldsFuncSeq(cell, divides) {
		if label := strings.TrimSpace(label); label != "" {
			labels = append(labels, label)
		}
	}
	if labels == nil {
		return []string{r.TypeName}
	}
	return labels
}

// newTarget takes the columns with a role as the properties of a type.
func (r *reader) newTarget(name string, role layout.Role) *target {
	t := &target{name: name}
	for i, c := range r.Columns {
		for _, f := range r.fieldsOf(i, role) {
			chosen, _ := mapping.TypeNamed(r.stage.mapping.Types[name+"."+f.name]) // the mapping has been checked
			f.origin = &infer.Origin{
				Column: r.sources[i], Type: cmp.Or(chosen, c.Declared), Exact: r.Exact && chosen == nil, Allow: c.Allow,
			}
			t.fields = append(t.fields, f)
			if f.origin.CanFail() && (!f.spare || chosen != nil) {
				t.checked = append(t.checked, f)
			}
		}
	}
	return t
}

// fieldsOf returns the properties that a column gives. A link also takes those that describe its ends. Where rows go
// both ways it has one for each end, since the party that a column describes is now its source and now its target.
func (r *reader) fieldsOf(i int, role layout.Role) []field {
	c := r.Columns[i]
	atTarget := c.Role == layout.RoleToProperty
	describesAnEnd := role == layout.RoleProperty && (atTarget || c.Role == layout.RoleFromProperty)
	switch {
	case describesAnEnd && r.incoming >= 0:
		name := func(atTarget bool) string {
			return r.freeName(map[bool]string{false: "from_", true: "to_"}[atTarget] + c.Name)
		}
		return []field{
			{column: i, name: name(atTarget), spare: true, atTarget: atTarget, takes: outgoingRows},
			{column: i, name: name(!atTarget), spare: true, atTarget: !atTarget, takes: incomingRows},
		}
	case describesAnEnd:
		name := r.freeName(layout.ColumnKeys(r.Table.Header)[i])
		return []field{{column: i, name: name, spare: true, atTarget: atTarget}}
	case c.Name != "" && (c.Role == role || c.Role == layout.RoleID && role == layout.RoleProperty):
		return []field{{column: i, name: c.Name}}
	}
	return nil
}

// freeName returns a name that no property of the row itself has.
func (r *reader) freeName(name string) string {
	taken := func(c layout.Column) bool { return c.Role == layout.RoleProperty && c.Name == name }
	for slices.ContainsFunc(r.Columns, taken) {
		name += "_"
	}
	return name
}

// recordFeeds tells each type of link which of its properties describe its ends, and keeps those that gave an
// entity a second value, or had no entity to give theirs to.
func (r *reader) recordFeeds() {
	for _, t := range r.attached {
		t.group.oneParty = t.group.oneParty || r.IsOneParty()
		for _, f := range t.fields {
			if !f.spare {
				continue
			}
			own, c := t.group.properties[f.place], r.Columns[f.column]
			own.spare = own.spare && !r.varies[f.column]
			if own.spare && r.orphaned[f.column] {
				own.spare, own.late = false, true
			}
			end := r.ends[0]
			if c.Role == layout.RoleToProperty {
				end = r.ends[1]
			}
			rows := [...]int{allRows: t.rows[0] + t.rows[1], outgoingRows: t.rows[0], incomingRows: t.rows[1]}[f.takes]
			t.group.feeds = append(t.group.feeds, feed{own, end.only, c.Name, f.atTarget, rows})
		}
	}
}

// attach finds a target's group. It runs in turn, so that types and properties keep the order of the files.
func (r *reader) attach(t *target, links bool) *group {
	if t.group != nil {
		return t.group
	}
	t.group = r.stage.group(t.name, links, t.undirected)
	if links {
		r.attached = append(r.attached, t)
	}
	oneType := r.typeColumn < 0
	for i, f := range t.fields {
		_, known := t.group.places[f.name]
		t.fields[i].place = t.group.property(f.name)
		p := t.group.properties[t.fields[i].place]
		p.spare = f.spare && (p.spare || !known)
		if oneType && r.Table.Header[f.column] != "" {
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
		if !r.stage.set(number, place, f.origin, b.Cell(row, f.column)) {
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
		r.stage.set(number, e.piece.group.property(name), r.labelsOrigin, labels)
	}
}
