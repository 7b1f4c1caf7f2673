package existing

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/tables"
	"striate/internal/lang/datatype"
	"striate/internal/load/infer"
	"striate/schema"
)

const noText = "CAST(NULL AS varchar)"

func (r *reader) describe() (*tables.Graph, error) {
	name := r.client.Address.Schema
	s := &schema.Schema{Name: name}
	g := &tables.Graph{Name: name, Schema: s, KeyType: r.keyType(), Entities: map[int]tables.Entities{}}
	for _, own := range r.entities {
		t := &schema.EntityType{Number: own.number, Name: own.name, Display: own.name, Properties: own.properties}
		rows := tables.Rows{From: r.entityRows(own), Key: "key", ID: r.asText("key"), Origin: noText, Count: own.count}
		rows.Properties = own.columnNames()
		s.EntityTypes = append(s.EntityTypes, t)
		g.Entities[t.Number] = tables.Entities{Rows: rows, Name: nameOf(t, rows)}
	}
	for _, own := range r.links {
		r.describeLinks(g, own)
	}
	g.Entities[schema.NullEntity] = r.unknownParties(g)
	for _, own := range slices.Concat(r.entities, r.links) {
		if slices.ContainsFunc(own.properties, func(p schema.Property) bool {
			return p.Type == infer.Boolean || p.Type.Elem == infer.Boolean
		}) {
			s.DataTypes = []*schema.Type{infer.Boolean}
		}
	}
	// The rows are not read for it, so the checksum sees a change only in what the tables are and in their sizes.
	described, err := json.Marshal(g)
	g.Checksum = fmt.Sprintf("%x", xxh3.Hash128(described).Bytes())
	return g, err
}

func (r *reader) asText(key string) string {
	if r.textKeys {
		return key
	}
	return "CAST(" + key + " AS varchar)"
}

// columnNames are those of the properties in the group's rows.
func (g *group) columnNames() []string {
	names := make([]string, len(g.properties))
	for i := range names {
		names[i] = fmt.Sprint("p", i+1)
	}
	return names
}

// selectProperties lists the group's properties as a part has them, each after a comma.
func (g *group) selectProperties(p *part) (list string) {
	for i, name := range g.columnNames() {
		sql := sqltext.Literal(g.properties[i].Type, schema.Value{})
		at := slices.IndexFunc(p.properties, func(c column) bool { return c.name == g.properties[i].Name })
		if at >= 0 {
			sql = p.properties[at].sql
		}
		list += ", " + sql + " AS " + name
	}
	return list
}

func union(selects []string) string { return "(" + strings.Join(selects, " UNION ALL ") + ")" }

func (r *reader) entityRows(g *group) string {
	var selects []string
	for _, p := range g.parts {
		selects = append(selects, "SELECT "+r.key(*p.id)+" AS key"+g.selectProperties(p)+" FROM "+p.from)
	}
	if selects != nil {
		return union(selects)
	}
	for _, links := range r.links {
		for _, p := range links.parts {
			var ends []string
			for _, e := range p.ends {
				if e.among[0] == g {
					ends = append(ends, r.key(e.column))
				}
			}
			if ends != nil { // in one pass, where both ends are of the type
				selects = append(selects, fmt.Sprintf("SELECT made.key FROM (SELECT ARRAY[%s] AS ends FROM %s) "+
					"CROSS JOIN UNNEST(ends) AS made (key)", strings.Join(ends, ", "), p.from))
			}
		}
	}
	return "(SELECT DISTINCT key FROM " + union(selects) + " WHERE NOT (" + r.isEmpty("key") + "))"
}

// nameOf makes an entity's name as the embedded store does.
func nameOf(t *schema.EntityType, rows tables.Rows) string {
	var words []string
	for _, i := range datatype.NameProperties(t) {
		word := rows.Properties[i]
		if t.Properties[i].Type.Elem != nil {
			word = "element_at(" + word + ", 1)"
		}
		words = append(words, "nullif(CAST("+word+" AS varchar), '')")
	}
	if words == nil {
		return rows.ID
	}
	return fmt.Sprintf("coalesce(nullif(concat_ws(' ', %s), ''), %s)", strings.Join(words, ", "), rows.ID)
}

func (r *reader) describeLinks(g *tables.Graph, own *group) {
	t := &schema.RelationshipType{
		Number: own.number, Name: own.name, Display: own.name, Directional: !own.undirected, Properties: own.properties,
	}
	if mutual, chosen := r.Mapping.Mutual[t.Name]; chosen {
		t.Mutual = &mutual
	}
	g.Schema.RelationshipTypes = append(g.Schema.RelationshipTypes, t)
	selects, counts := map[schema.Pair][]string{}, map[schema.Pair]int64{}
	for i, p := range own.parts {
		for _, o := range p.outcomes {
			if !o.isSound() {
				continue
			}
			pair := schema.Pair{From: o.types[0], To: o.types[1]}
			if selects[pair] == nil {
				t.Pairs = append(t.Pairs, pair)
			}
			selects[pair] = append(selects[pair], "SELECT * FROM "+r.linkRows(own, i)+r.narrow(p, o))
			counts[pair] += o.count
		}
	}
	id := r.asText("key")
	if !own.idsAreKeys {
		id = fmt.Sprintf("coalesce(nullif(id, ''), %s || CAST(bitwise_right_shift("+
			"from_big_endian_64(xxhash64(to_utf8(key))), 1) AS varchar))", sqltext.Text(t.Name+"#"))
	}
	for _, pair := range t.Pairs {
		rows := tables.Rows{From: union(selects[pair]), Key: "key", ID: id, Origin: noText, Count: counts[pair]}
		rows.Properties = own.columnNames()
		links := tables.Links{Rows: rows, Type: t.Number, FromType: pair.From, ToType: pair.To, Source: "e0",
			Target: "e1"}
		unknown := fmt.Sprintf("'null#%d.' || key", t.Number) // each unknown party is an entity of its own
		if pair.From == schema.NullEntity {
			links.Source = unknown
		} else if pair.To == schema.NullEntity {
			links.Target = unknown
		}
		g.Links = append(g.Links, links)
	}
}

// linkRows is a query of a part's key, ends and properties. A link that has no id of its own is known by all that it
// holds, and by its place among those that hold the same, which nothing else tells apart.
func (r *reader) linkRows(g *group, place int) string {
	p := g.parts[place]
	list := fmt.Sprintf("%s AS e0, %s AS e1%s FROM %s",
		r.key(p.ends[0].column), r.key(p.ends[1].column), g.selectProperties(p), p.from)
	if g.idsAreKeys {
		return "(SELECT " + r.key(*p.id) + " AS key, " + list + ")"
	}
	id := noText
	if p.id != nil {
		id = p.id.text()
	}
	names, texts := append([]string{"id", "e0", "e1"}, g.columnNames()...), []string{"id", "e0", "e1"}
	for i, name := range g.columnNames() {
		texts = append(texts, column{sql: name, of: g.properties[i].Type}.text())
	}
	return fmt.Sprintf("(SELECT '%d.' || to_hex(md5(to_utf8(json_format(CAST(ARRAY[%s] AS json))))) || '.' || "+
		"CAST(row_number() OVER (PARTITION BY %s) AS varchar) AS key, * FROM (SELECT %s AS id, %s))",
		place, strings.Join(texts, ", "), strings.Join(names, ", "), id, list)
}

// narrow keeps the links of one outcome. An end that is the same in every outcome needs no test.
func (r *reader) narrow(p *part, o outcome) string {
	var tests []string
	for i, t := range o.types {
		end := fmt.Sprint("e", i)
		switch {
		case !slices.ContainsFunc(p.outcomes, func(other outcome) bool { return other.types[i] != t }):
		case t == schema.NullEntity:
			tests = append(tests, r.isEmpty(end))
		case r.entities[t-1].parts == nil:
			tests = append(tests, "NOT ("+r.isEmpty(end)+")")
		default:
			tests = append(tests, end+" IN ("+r.ids(r.entities[t-1])+")")
		}
	}
	if tests == nil {
		return ""
	}
	return " WHERE " + strings.Join(tests, " AND ")
}

func (r *reader) unknownParties(g *tables.Graph) tables.Entities {
	rows := tables.Rows{Key: "key", ID: r.asText("key"), Origin: noText}
	selects := []string{"SELECT " + sqltext.Literal(g.KeyType, schema.Value{}) + " AS key WHERE false"}
	for _, links := range g.Links {
		end := links.Source
		if links.ToType == schema.NullEntity {
			end = links.Target
		} else if links.FromType != schema.NullEntity {
			continue
		}
		selects, rows.Count = append(selects, "SELECT "+end+" AS key FROM "+links.From), rows.Count+links.Count
	}
	rows.From = union(selects)
	return tables.Entities{Rows: rows, Name: "VARCHAR 'unknown'"}
}
