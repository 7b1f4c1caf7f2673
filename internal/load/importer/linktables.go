package importer

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/load/table"
	"striate/schema"
)

// amongOthers recognises a link table, now that the entity tables are known, and names its type and ends.
func (r *recogniser) amongOthers(t *table.Table, layouts []*layout) []*layout {
	if layouts == nil {
		l := r.linkTable(t)
		if l == nil {
			return nil
		}
		layouts = []*layout{l}
	}
	for _, l := range layouts {
		if l.isLinks() {
			r.nameLinks(l)
		}
	}
	return layouts
}

func (r *recogniser) linkTable(t *table.Table) *layout {
	ends, format := ldbcEnds(t), "LDBC"
	p, paired := findPair(t)
	headerless := startsWithData(t) && !isHeader(t.Header)
	switch {
	case headerless || t.Delimiter == ' ' && !paired && isTableName(t.File.Path):
		return edgeList(t)
	case ends != nil:
	case paired && (p.isBare() || r.hasEntities || nameOf(t).links || len(t.Header) == 2 || len(t.Header) == 3 && columnNamed(t.Header, "weight") >= 0):
		ends, format = []int{p.from.column, p.to.column}, "link table"
	default:
		if ends, format = r.mentioningColumns(t), "link table"; len(ends) != 2 {
			return nil
		}
	}
	l := typedLayout(t, format)
	l.assign(columnNamed(t.Header, "id"), RoleID)
	if i := columnNamed(t.Header, "type"); i >= 0 && (areDirections(sampleOf(t, i)) || len(t.Sample) == 0) {
		l.assign(i, RoleDirection)
		l.format = "Gephi"
	}
	names := []string{"reltype", "relationshiptype", "edgetype", "linktype", "relationship", "relation"}
	if typeFromName(t, r.names) == "" {
		names = append(names, "type", "kind")
	}
	l.assign(typeColumn(t, names...), RoleType)
	l.assign(ends[0], RoleFrom)
	l.assign(ends[1], RoleTo)
	return l
}

// edgeList reads two ids and perhaps a weight, with no header.
func edgeList(t *table.Table) *layout {
	if len(t.Header) < 2 || len(t.Header) > 3 {
		return nil
	}
	header := []string{"source", "target", "value"}[:len(t.Header)]
	data := t.WithHeader(header)
	if mostly(schema.Date, sampleOf(data, 0)) || !t.File.Named && !isTableName(t.File.Path) && !mostly(schema.Float, sampleOf(data, 0)) {
		return nil
	}
	if len(header) == 3 && mostly(schema.Float, sampleOf(data, 2)) {
		header[2] = "weight"
	}
	l := newLayout(data, "edge list with no header")
	l.assign(0, RoleFrom)
	l.assign(1, RoleTo)
	return l
}

// ldbcEnds finds the ends in a table such as Person_knows_Person: its first two ids, one at least named after its type.
func ldbcEnds(t *table.Table) (ends []int) {
	from, _, to := tripleOf(stemOf(t), nil)
	for i, cell := range t.Header {
		if name := splitHeading(cell).name; strings.HasSuffix(plain(name), "id") && plain(name) != "id" {
			ends = append(ends, i)
		}
	}
	if len(ends) == 1 && ends[0] < len(t.Header)-1 && len(t.Header) <= 3 && columnNamed(t.Header, "id") < 0 {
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
	"university": "organisation", "company": "organisation", "city": "place", "country": "place", "continent": "place",
}

// knownType returns the entity table that holds a type, or nothing.
func (r *recogniser) knownType(name string) string {
	return cmp.Or(r.mentionedType(name), r.mentionedType(ldbcSupertypes[plain(name)]))
}

func (r *recogniser) nameLinks(l *layout) {
	t := l.table
	from, verb, to := tripleOf(stemOf(t), r.entityTypes)
	byHeader := l.from.space != "" && l.from.space == plain(from)
	if l.format != "LDBC" && !byHeader && (r.knownType(from) == "" || r.knownType(to) == "") {
		from, verb, to = "", "", ""
	}
	l.typeName = cmp.Or(l.typeName, verb, typeFromName(t, r.names), plainLink)
	name := func(e *end, role Role, fromFile string) {
		if heading := t.Header[l.find(role)]; e.space == "" {
			e.typeName = cmp.Or(r.knownType(fromFile), fromFile)
			if e.typeName == "" && !strings.Contains(heading, ":") {
				e.typeName = r.mentionedType(heading)
			}
		}
	}
	name(&l.from, RoleFrom, from)
	name(&l.to, RoleTo, to)
}
