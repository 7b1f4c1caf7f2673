package recognise

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/format/delimited"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/schema"
)

// amongOthers recognises a link table, now that the entity tables are known, and names its type and ends.
func (r *recogniser) amongOthers(t *table.Table, layouts []*layout.Layout) []*layout.Layout {
	if layouts == nil {
		l := r.linkTable(t)
		if l == nil {
			return nil
		}
		layouts = []*layout.Layout{l}
	}
	for _, l := range layouts {
		if l.IsLinks() {
			r.nameLinks(l)
		}
	}
	return layouts
}

func (r *recogniser) linkTable(t *table.Table) *layout.Layout {
	ends, format := ldbcEnds(t), "LDBC"
	p, paired := findPair(t)
	headerless := layout.StartsWithData(t) && !r.dialects.IsHeader(t.Header)
	onlyEnds := len(t.Header) == 2 || len(t.Header) == 3 && layout.ColumnNamed(t.Header, "weight") >= 0
	switch {
	case headerless || t.Delimiter == ' ' && !paired && delimited.IsTableName(t.File.Path):
		return edgeList(t)
	case ends != nil:
	case paired && (p.isBare() || onlyEnds || (r.hasEntities || nameOf(t).links) && !p.isMismatched()):
		ends, format = []int{p.from.column, p.to.column}, linkTable
	default:
		ends, format = r.mentioningColumns(t), linkTable
		if len(ends) != 2 {
			return nil
		}
	}
	l := layout.Typed(t, format)
	l.Assign(layout.ColumnNamed(t.Header, "id"), layout.RoleID)
	i := layout.ColumnNamed(t.Header, "type")
	if i >= 0 && (areDirections(layout.SampleOf(t, i)) || len(t.Sample) == 0) {
		l.Assign(i, layout.RoleDirection)
		l.Format = "Gephi"
	}
	names := []string{"reltype", "relationshiptype", "edgetype", "linktype", "relationship", "relation"}
	if typeFromName(t, r.names) == "" {
		names = append(names, "type", "kind")
	}
	l.Assign(typeColumn(t, names...), layout.RoleType)
	for i, role := range []layout.Role{layout.RoleFrom, layout.RoleTo} {
		l.Assign(ends[i], role)
		l.Columns[ends[i]].Split = splitOf(t, ends[i])
	}
	if from, to := endTypeColumns(t, p); from >= 0 && r.mayNameTypes(t, from) && r.mayNameTypes(t, to) {
		l.Assign(from, layout.RoleFromType)
		l.Assign(to, layout.RoleToType)
	}
	return l
}

// mayNameTypes reports whether a column holds only the types of entity tables, if there are any.
func (r *recogniser) mayNameTypes(t *table.Table, column int) bool {
	isUnknown := func(cell string) bool { return r.mentionedType(cell) == "" }
	return !r.hasEntities || !slices.ContainsFunc(layout.SampleOf(t, column), isUnknown)
}

// edgeList reads two ids and perhaps a weight, with no header.
func edgeList(t *table.Table) *layout.Layout {
	if len(t.Header) < 2 || len(t.Header) > 3 {
		return nil
	}
	header := []string{"source", "target", "value"}[:len(t.Header)]
	data := t.WithHeader(header)
	anyText := !t.File.Named && !delimited.IsTableName(t.File.Path)
	if holds(schema.Date, data, 0) || anyText && !holds(schema.Float, data, 0) || isTriples(data) {
		return nil
	}
	if len(header) == 3 && layout.Mostly(schema.Float, layout.SampleOf(data, 2)) {
		header[2] = "weight"
	}
	l := layout.New(data, "edge list with no header")
	l.Assign(0, layout.RoleFrom)
	l.Assign(1, layout.RoleTo)
	return l
}

// ldbcEnds finds the ends in a table such as Person_knows_Person: its first two ids, at least one named by its type.
func ldbcEnds(t *table.Table) (ends []int) {
	from, _, to := tripleOf(layout.StemOf(t), nil)
	for i, cell := range t.Header {
		if name := layout.Plain(layout.SplitHeading(cell).Name); strings.HasSuffix(name, "id") && name != "id" {
			ends = append(ends, i)
		}
	}
	if len(ends) == 1 && ends[0] < len(t.Header)-1 && len(t.Header) <= 3 && layout.ColumnNamed(t.Header, "id") < 0 {
		ends = append(ends, ends[0]+1) // an attribute with several values, as in person_speaks_language
	}
	if from == "" || len(ends) < 2 || !mentions(t.Header[ends[0]], from) && !mentions(t.Header[ends[1]], to) {
		return nil
	}
	return ends[:2]
}

// mentioningColumns finds those named after entity tables, as in a join table.
func (r *recogniser) mentioningColumns(t *table.Table) (columns []int) {
	for i, cell := range t.Header {
		if name := r.mentionedType(cell); name != "" && name != typeFromName(t, r.names) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (r *recogniser) mentionedType(heading string) string {
	if i := slices.IndexFunc(r.entityTypes, func(name string) bool { return mentions(heading, name) }); i >= 0 {
		return r.entityTypes[i]
	}
	return ""
}

// ldbcSupertypes hold the entities of types that LDBC names in link files but may give no file of their own.
var ldbcSupertypes = map[string]string{
	"university": "organisation", "company": "organisation",
	"city": "place", "country": "place", "continent": "place",
}

// knownType returns the entity table that holds a type, or nothing.
func (r *recogniser) knownType(name string) string {
	return cmp.Or(r.mentionedType(name), r.mentionedType(ldbcSupertypes[layout.Plain(name)]))
}

func (r *recogniser) nameLinks(l *layout.Layout) {
	t := l.Table
	from, verb, to := tripleOf(layout.StemOf(t), r.entityTypes)
	byHeader := l.From.Space != "" && l.From.Space == layout.Plain(from)
	if l.Format != "LDBC" && !byHeader && (r.knownType(from) == "" || r.knownType(to) == "") {
		from, verb, to = "", "", ""
	}
	l.TypeName = cmp.Or(l.TypeName, verb, typeFromName(t, r.names), layout.PlainLink)
	name := func(e *layout.End, role layout.Role, fromFile string) {
		if heading := t.Header[l.Find(role)]; e.Space == "" {
			e.TypeName = cmp.Or(e.TypeName, r.knownType(fromFile), fromFile)
			if e.TypeName == "" && !strings.Contains(heading, ":") {
				e.TypeName = r.mentionedType(heading)
			}
		}
	}
	name(&l.From, layout.RoleFrom, from)
	name(&l.To, layout.RoleTo, to)
}
