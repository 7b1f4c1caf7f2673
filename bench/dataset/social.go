package dataset

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"striate/internal/store/graph"
	"striate/schema"
)

// The part of the LSQB schema that its nine queries touch. Sizes are at full scale.
var (
	socialEntities = []struct {
		name  string
		count int
		fixed bool // whatever the scale
	}{
		{"Country", 111, true}, {"City", 1343, true}, {"TagClass", 71, true}, {"Tag", 16_080, true},
		{"Person", 20_000, false}, {"Forum", 80_000, false}, {"Post", 400_000, false}, {"Comment", 700_000, false},
	}
	socialLinks = []socialLink{
		{"City", "isPartOf", "Country", oneEach}, {"Person", "isLocatedIn", "City", oneEach},
		{"Tag", "hasType", "TagClass", oneEach},
		{"Person", "knows", "Person", 300_000}, {"Person", "hasInterest", "Tag", 240_000},
		{"Forum", "hasMember", "Person", 1_000_000}, {"Forum", "containerOf", "Post", oneEach},
		{"Post", "hasCreator", "Person", oneEach}, {"Comment", "replyOf", "Post", oneEach},
		{"Comment", "replyOf", "Comment", oneEach},
		{"Comment", "hasCreator", "Person", oneEach}, {"Post", "hasTag", "Tag", 300_000},
		{"Comment", "hasTag", "Tag", 800_000},
		{"Person", "likes", "Post", 300_000}, {"Person", "likes", "Comment", 400_000},
	}
)

const oneEach = 0

type socialLink struct {
	from, name, to string
	count          int
}

func (l socialLink) file() string { return l.from + "_" + l.name + "_" + l.to + ".csv" }

// Social is a network with LSQB's schema. At 100 percent it has about 5.6 million links.
func Social(cache string, percent int) *Dataset {
	name := fmt.Sprintf("social-v1-%d", percent)
	d := &Dataset{
		Name: name, Dir: filepath.Join(cache, name),
		generate: func(dir string) (*graph.Graph, error) { return generateSocial(dir, percent) },
	}
	describeSocial(d)
	return d
}

// describeSocial gives the peers the tables that suit them: posts and comments are one type, Message,
// and a link that a query needs for only one of the two also has a table of its own.
func describeSocial(d *Dataset) {
	node := strings.NewReplacer("Post", "Message", "Comment", "Message").Replace
	for _, e := range socialEntities {
		d.Ladybug = append(d.Ladybug, fmt.Sprintf("CREATE NODE TABLE IF NOT EXISTS %s(id INT64 PRIMARY KEY)",
			node(e.name)),
			fmt.Sprintf("COPY %s FROM '%s.csv' (header = true)", node(e.name), e.name))
	}
	var names []string
	tables := map[string][]socialLink{}
	add := func(name string, l socialLink) {
		tables[name] = append(tables[name], l)
		if len(tables[name]) == 1 {
			names = append(names, name)
		}
	}
	for _, l := range socialLinks {
		add(l.name, l)
		if l.name == "replyOf" && l.to == "Post" {
			add("replyOfPost", l)
		}
	}
	for _, name := range names {
		var files []string
		for _, l := range tables[name] {
			files = append(files, "'"+l.file()+"'")
		}
		list, l := "["+strings.Join(files, ", ")+"]", tables[name][0]
		const create = "CREATE TABLE %s AS FROM read_csv(%s, header = true, columns = {src: 'INTEGER', dst: 'INTEGER'})"
		d.DuckDB = append(d.DuckDB, fmt.Sprintf(create, name, list))
		d.Ladybug = append(d.Ladybug, fmt.Sprintf("CREATE REL TABLE %s(FROM %s TO %s)", name, node(l.from), node(l.to)),
			fmt.Sprintf("COPY %s FROM %s (header = true)", name, list))
	}
	d.DuckDB = append(d.DuckDB, "INSERT INTO knows SELECT dst, src FROM knows")
}

type social struct {
	random  *rand.Rand
	percent int
	spans   map[string]graph.Span
	popular map[string]skew
	friends map[graph.Ref][]graph.Ref
	creator map[graph.Ref]graph.Ref // of each message
	parent  map[graph.Ref]graph.Ref // of each comment
}

func generateSocial(dir string, percent int) (*graph.Graph, error) {
	s := &social{
		random: rand.New(rand.NewPCG(8, 2)), percent: percent, spans: map[string]graph.Span{},
		popular: map[string]skew{},
		friends: map[graph.Ref][]graph.Ref{}, creator: map[graph.Ref]graph.Ref{}, parent: map[graph.Ref]graph.Ref{},
	}
	types := &schema.Schema{Name: "social"}
	b := graph.NewBuilder("social", types)
	b.InferPairs = true
	if err := s.addEntities(dir, b, types); err != nil {
		return nil, err
	}
	for _, l := range socialLinks {
		isIt := func(t *schema.RelationshipType) bool { return t.Name == l.name }
		number := 1 + slices.IndexFunc(types.RelationshipTypes, isIt)
		if number == 0 {
			number = len(types.RelationshipTypes) + 1
			types.RelationshipTypes = append(types.RelationshipTypes, &schema.RelationshipType{
				Number: number, Name: l.name, Display: l.name, Directional: l.name != "knows",
			})
		}
		from, to := s.draw(l)
		header := fmt.Sprintf(":START_ID(%s),:END_ID(%s)", l.from, l.to)
		ends := func(line []byte, row int) []byte { return appendEnds(line, from[row], to[row]) }
		if err := writeCSV(filepath.Join(dir, l.file()), header, len(from), ends); err != nil {
			return nil, err
		}
		if err := b.AddRels(number, nil, from, to, nil); err != nil {
			return nil, err
		}
	}
	return b.Build()
}

func (s *social) addEntities(dir string, b *graph.Builder, types *schema.Schema) error {
	var next uint32
	for i, e := range socialEntities {
		if !e.fixed {
			e.count = e.count * s.percent / 100
		}
		types.EntityTypes = append(types.EntityTypes, &schema.EntityType{Number: i + 1, Name: e.name, Display: e.name})
		s.spans[e.name] = graph.Span{Lo: next, Hi: next + uint32(e.count)}
		s.popular[e.name] = newSkew(s.random, e.count)
		ids := &graph.Texts{}
		path := filepath.Join(dir, e.name+".csv")
		err := writeCSV(path, "id:ID("+e.name+")", e.count, func(line []byte, row int) []byte {
			ids.Append(strconv.Itoa(int(next) + row))
			return append(line, ids.At(uint32(row))...)
		})
		if err != nil {
			return err
		}
		if _, err := b.AddEntities(i+1, ids, nil); err != nil {
			return err
		}
		next += uint32(e.count)
	}
	return nil
}

func (s *social) someOf(eType string) graph.Ref { return s.spans[eType].Lo + s.popular[eType].draw() }

func (s *social) draw(l socialLink) (from, to []graph.Ref) {
	switch {
	case l.count != oneEach:
		return s.drawDistinct(l)
	case l.name == "containerOf":
		to, from = s.drawOneEach(socialLink{from: l.to, to: l.from})
		return from, to
	default:
		return s.drawOneEach(l)
	}
}

// drawDistinct repeats no pair. A third of acquaintances are made through a common friend, which closes triangles.
func (s *social) drawDistinct(l socialLink) (from, to []graph.Ref) {
	seen := map[[2]graph.Ref]bool{}
	for len(from) < l.count*s.percent/100 {
		a, b := s.someOf(l.from), s.someOf(l.to)
		if l.name == "knows" && s.random.IntN(3) == 0 {
			b = s.friendOf(s.friendOf(a))
		}
		if pair := [2]graph.Ref{min(a, b), max(a, b)}; a != b && !seen[pair] {
			seen[pair], from, to = true, append(from, a), append(to, b)
			if l.name == "knows" {
				s.friends[a], s.friends[b] = append(s.friends[a], b), append(s.friends[b], a)
			}
		}
	}
	return from, to
}

func (s *social) friendOf(person graph.Ref) graph.Ref {
	if friends := s.friends[person]; len(friends) > 0 {
		return friends[s.random.IntN(len(friends))]
	}
	return person
}

// drawOneEach gives each source one target. Even comments reply to posts and odd ones to earlier comments,
// and half of all replies are by a friend of the author.
func (s *social) drawOneEach(l socialLink) (from, to []graph.Ref) {
	span := s.spans[l.from]
	for a := span.Lo; a < span.Hi; a++ {
		b := s.someOf(l.to)
		switch l.name {
		case "replyOf":
			if ((a-span.Lo)%2 == 0) != (l.to == "Post") {
				continue
			}
			if l.to == "Comment" {
				b = span.Lo + (b-span.Lo)%(a-span.Lo)
			}
			s.parent[a] = b
		case "hasCreator":
			if parent, isReply := s.parent[a]; isReply && s.random.IntN(2) == 0 {
				b = s.friendOf(s.creator[parent])
			}
			s.creator[a] = b
		}
		from, to = append(from, a), append(to, b)
	}
	return from, to
}
