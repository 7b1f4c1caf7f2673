package existing

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/datatype"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/schema"
)

const mostParts = 50 // of one table

// group is an entity type or a relationship type.
type group struct {
	name       string
	number     int
	properties []schema.Property
	parts      []*part // none for an entity type that only the ends of links make
	count      int64
	undirected bool
	idsAreKeys bool // of links: each has an id, and no two the same
}

// part is the rows of one table that are of one type, and whose ends are looked for in the same types.
type part struct {
	layout     *layout.Layout
	from       string // the table, with any condition
	id         *column
	properties []column // named as in the group
	ends       [2]end
	outcomes   []outcome
}

type end struct {
	column
	among []*group
}

// divide makes parts of the layouts. Entities come first, since ends name their types.
func (r *reader) divide(ctx context.Context) error {
	for _, links := range []bool{false, true} {
		listed := slices.Clone(r.entities)
		for _, l := range r.Layouts {
			if l.IsLinks() != links {
				continue
			}
			if err := r.checkRoles(l); err != nil {
				return err
			}
			labels, err := r.labels(ctx, l)
			for i := 0; i < len(labels) && err == nil; i++ {
				err = r.addPart(l, labels[i], listed)
			}
			if err != nil {
				return err
			}
		}
	}
	return r.checkChoices()
}

var rolesInPlace = []layout.Role{
	layout.RoleProperty, layout.RoleID, layout.RoleType, layout.RoleFrom, layout.RoleTo,
	layout.RoleFromType, layout.RoleToType, layout.RoleIgnore,
}

func (r *reader) checkRoles(l *layout.Layout) error {
	const remedy = "Choose another role, or make a view on the cluster that has it as a plain column."
	own := r.columns[l.Table.File.Name]
	if len(l.Table.Header) != len(own) || l.Table.Header[0] != own[0].name {
		return r.refuse(l, "The first row of a table on a cluster is never its header.")
	}
	for i, c := range l.Columns {
		switch name := own[i].name; {
		case !slices.Contains(rolesInPlace, c.Role):
			return r.refuse(l, "The column %q cannot be read in place as %q. %s", name, c.Role, remedy)
		case c.Split != "":
			return r.refuse(l, "The column %q cannot be split in place. %s", name, remedy)
		case c.Role == layout.RoleIgnore:
		case c.Role == layout.RoleProperty && own[i].of == nil:
			r.Ledger.Warn("%s.%s is left out: a graph has no type for it", l.Table.Name(), name)
		case c.Role != layout.RoleProperty && (own[i].of == nil || own[i].of.Elem != nil):
			return r.refuse(l, "The column %q holds neither text nor numbers. %s", name, remedy)
		}
	}
	return nil
}

// column returns the one with a role, or nil.
func (r *reader) column(l *layout.Layout, role layout.Role) *column {
	if i := l.Find(role); i >= 0 {
		return &r.columns[l.Table.File.Name][i]
	}
	return nil
}

// label is what some rows have in the columns that name types.
type label map[layout.Role]string

var labelRoles = []layout.Role{layout.RoleType, layout.RoleFromType, layout.RoleToType}

func (r *reader) labelOf(l *layout.Layout, role layout.Role) string {
	if c := r.column(l, role); c != nil {
		return "coalesce(" + c.text() + ", '')"
	}
	return "''"
}

func (r *reader) labels(ctx context.Context, l *layout.Layout) (labels []label, err error) {
	if !slices.ContainsFunc(labelRoles, func(role layout.Role) bool { return l.Find(role) >= 0 }) {
		return []label{{}}, nil
	}
	statement := fmt.Sprintf("SELECT DISTINCT %s, %s, %s FROM %s ORDER BY 1, 2, 3 LIMIT %d",
		r.labelOf(l, labelRoles[0]),
		r.labelOf(l, labelRoles[1]), r.labelOf(l, labelRoles[2]), r.client.Table(l.Table.File.Name), mostParts+1)
	err = r.client.Query(ctx, statement, func(row client.Row) error {
		labels = append(labels,
			label{labelRoles[0]: row.Text(0), labelRoles[1]: row.Text(1), labelRoles[2]: row.Text(2)})
		return nil
	})
	if len(labels) > mostParts {
		return nil, r.refuse(l, "Its rows are of more than %d kinds. Read the column of types as a property.",
			mostParts)
	}
	return labels, err
}

func (r *reader) addPart(l *layout.Layout, cells label, listed []*group) error {
	p := &part{layout: l, from: r.client.Table(l.Table.File.Name)}
	var conditions []string
	for _, role := range labelRoles {
		if c := r.column(l, role); c != nil && cells[role] != "" {
			conditions = append(conditions, c.text()+" = "+sqltext.Text(cells[role]))
		} else if c != nil {
			conditions = append(conditions, r.labelOf(l, role)+" = ''")
		}
	}
	if conditions != nil {
		p.from = "(SELECT * FROM " + p.from + " WHERE " + strings.Join(conditions, " AND ") + ")"
	}
	name := cmp.Or(strings.TrimSpace(cells[layout.RoleType]), l.TypeName)
	if p.id = r.column(l, layout.RoleID); p.id != nil {
		p.id = new(prefixed(l, *p.id))
	}
	groups := &r.entities
	if l.IsLinks() {
		groups = &r.links
		p.ends[0] = r.endOf(l, l.From, layout.RoleFrom, cells[layout.RoleFromType], listed)
		p.ends[1] = r.endOf(l, l.To, layout.RoleTo, cells[layout.RoleToType], listed)
	}
	g := groupNamed(groups, name)
	directed, chosen := r.Mapping.Directed[name]
	undirected := chosen && !directed || !chosen && l.Undirected
	if g.parts != nil && g.undirected != undirected {
		return r.refuse(l, "Another table has links of type %q, and only one of them has a direction.", name)
	}
	g.parts, g.undirected = append(g.parts, p), undirected
	return r.addProperties(g, p)
}

func prefixed(l *layout.Layout, c column) column {
	if l.IDPrefix == "" {
		return c
	}
	return column{name: c.name, sql: sqltext.Text(l.IDPrefix) + " || nullif(" + c.text() + ", '')",
		of: schema.StringType}
}

func groupNamed(groups *[]*group, name string) *group {
	if name == "Null" { // the type of the unknown parties
		name += "_"
	}
	if i := slices.IndexFunc(*groups, func(g *group) bool { return g.name == name }); i >= 0 {
		return (*groups)[i]
	}
	*groups = append(*groups, &group{name: name, number: len(*groups) + 1})
	return (*groups)[len(*groups)-1]
}

// endOf looks for an end where the loader would: in the type that is named, or else in all that tables list. A type
// that no table lists is made of the ends themselves.
func (r *reader) endOf(l *layout.Layout, given layout.End, role layout.Role, cell string, listed []*group) end {
	e := end{column: constant(given.Fixed)}
	if c := r.column(l, role); c != nil {
		e.column = *c
	}
	e.column = prefixed(l, e.column)
	name := cmp.Or(cell, given.TypeName)
	at := slices.IndexFunc(listed, func(g *group) bool { return g.name == name })
	if at < 0 {
		at = slices.IndexFunc(listed, func(g *group) bool {
			return strings.EqualFold(g.name, name) ||
				cell != "" && layout.Singular(layout.Plain(g.name)) == layout.Singular(layout.Plain(cell))
		})
	}
	switch {
	case at >= 0:
		e.among = listed[at : at+1]
	case name == "" && len(listed) > 0:
		e.among = listed
	default:
		e.among = []*group{groupNamed(&r.entities, cmp.Or(name, layout.PlainEntity))}
	}
	return e
}

func (r *reader) addProperties(g *group, p *part) error {
	l := p.layout
	l.NumberRepeatedNames()
	for i, given := range l.Columns {
		c := r.columns[l.Table.File.Name][i]
		if given.Name == "" || c.of == nil || given.Role != layout.RoleProperty && given.Role != layout.RoleID {
			continue
		}
		chosen, _ := mapping.TypeNamed(r.Mapping.Types[g.name+"."+given.Name]) // checked when the file was read
		wanted := cmp.Or(chosen, given.Declared)
		c, ok := c.as(wanted)
		if !ok {
			return r.refuse(l, "The column %q is of type %s, and cannot be read in place as %s.", c.name, c.of, wanted)
		}
		c.name = given.Name
		p.properties = append(p.properties, c)
		at := slices.IndexFunc(g.properties, func(p schema.Property) bool { return p.Name == c.name })
		if at < 0 {
			g.properties = append(g.properties,
				schema.Property{Number: len(g.properties) + 1, Name: c.name, Display: c.name, Type: c.of})
		} else if other := g.properties[at].Type; !datatype.Same(other, c.of) {
			return r.refuse(l, "%s.%s is of type %s here, and %s in another table.", g.name, c.name, c.of, other)
		}
	}
	return nil
}

// checkChoices refuses a mapping whose types or directions name nothing, since a slip would pass unseen.
func (r *reader) checkChoices() error {
	var properties, links []string
	for _, g := range slices.Concat(r.entities, r.links) {
		for _, p := range g.properties {
			properties = append(properties, g.name+"."+p.Name)
		}
	}
	for _, g := range r.links {
		links = append(links, g.name)
	}
	return r.Mapping.CheckNames(properties, links)
}
