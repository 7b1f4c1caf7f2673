package duplicates

import (
	"context"
	"hash/maphash"
	"math"
	"slices"
	"strings"
	"unicode"

	"striate/engine"
	"striate/internal/resolve/entities"
	"striate/internal/resolve/merges"
	"striate/internal/resolve/names"
	"striate/schema"
)

// table is the entities of one type, with each value as a number.
type table struct {
	kind    names.Kind
	ids     []string
	names   []string
	columns []*column
	cells   []cell // a row at a time, since a pair is compared all at once
}

// cell is a value, and enough of its letters to tell that another is nothing like it.
type cell struct {
	code   uint32 // 0 for none
	digest [2]uint32
}

func (t *table) row(r uint32) []cell { return t.cells[int(r)*len(t.columns):][:len(t.columns)] }

// column is the distinct values of one field.
type column struct {
	entities.Field
	isID bool // it holds the ids, of a type that has no other name

	codes   map[string]uint32 // until all have been read
	values  []string          // without case, accents or punctuation; the items of a collection are divided by a bar
	written []string          // of whole names
	counts  []uint32
	chances []float32 // that another entity has the value by chance

	same    float64 // that any two have one value
	sampled float64 // what chances that are measured on so few rows are scaled by
	words   float64 // in the average value
	unique  bool    // no value repeats, so the field may belong to the row and not to the thing
	naming  int     // how many entities go by its value
	leader  int     // a column whose value all but settles this one's, as a postcode does the town, or -1
	partner int     // the column that values are put in by mistake, or -1
}

// Fields lists the properties of a type that are compared.
func Fields(t *schema.EntityType) []entities.Field {
	return slices.DeleteFunc(entities.Fields(t), func(f entities.Field) bool {
		return merges.IsIDs(t.Properties[f.Path[0]]) || f.Label == merges.SourcesProperty
	})
}

func readTable(ctx context.Context, source engine.Source, options engine.Options, of *schema.EntityType) (
	*table, error,
) {
	const bytesEach, bytesOfCell = 300, 60
	fields, size := Fields(of), source.Catalog().Entities[of.Number]
	if err := entities.Fit(options, size, bytesEach+bytesOfCell*int64(len(fields))); err != nil {
		return nil, err
	}
	t := &table{kind: entities.KindOf(of.Name), ids: make([]string, 0, size), names: make([]string, 0, size)}
	for _, f := range fields {
		t.columns = append(t.columns, newColumn(f))
	}
	named := slices.DeleteFunc(slices.Clone(fields), func(f entities.Field) bool { return !f.Role.IsName() })
	if len(named) == 0 {
		t.columns = append(t.columns, newColumn(entities.Field{Label: "name", Type: schema.StringType,
			Role: entities.Name}))
		t.columns[len(fields)].isID = true
	}
	t.cells = make([]cell, 0, int(size)*len(t.columns))
	var items, all []string
	var texts entities.Texts
	err := entities.Each(ctx, source, options, of, fields, func(e *engine.Entity) {
		for _, c := range t.columns {
			if items = items[:0]; !c.isID {
				items = c.AppendTexts(items, e)
			} else if e.Name == e.ID && isName(e.ID) {
				items = append(items, e.ID)
			}
			if len(items) == 1 && items[0] == e.Name {
				c.naming++
			}
			t.cells = append(t.cells, c.add(items))
		}
		texts.Read(e, named)
		all = texts.AppendNames(all[:0])
		t.ids, t.names = append(t.ids, e.ID), append(t.names, entities.NameOf(e, all))
	})
	if err != nil {
		return nil, err
	}
	for i, c := range t.columns {
		c.measure()
		c.partner = t.partnerOf(i)
	}
	t.findLeaders()
	return t, nil
}

// isName tells an id that is a name, as those of an edge list often are, from a code.
func isName(id string) bool { return len(id) > 4 && !strings.ContainsFunc(id, unicode.IsDigit) }

func newColumn(f entities.Field) *column {
	return &column{Field: f, codes: map[string]uint32{"": 0}, values: []string{""}, written: []string{""},
		counts: []uint32{0}}
}

func (c *column) isText() bool {
	return c.Type.Kind == schema.String || c.Type.Kind.IsCollection() && c.Type.Elem.Kind == schema.String
}

func (c *column) isWholeName() bool { return c.Role == entities.Name || c.Role == entities.Alias }

func (c *column) add(items []string) cell {
	var written string
	if c.isWholeName() {
		written = strings.Join(items, "\n")
	}
	for i := 0; i < len(items) && c.isText(); i++ {
		items[i] = names.Plain(items[i])
	}
	slices.Sort(items)
	value := strings.Join(items, "|")
	code, known := c.codes[value]
	if !known {
		code = uint32(len(c.values))
		c.codes[value], c.values, c.counts = code, append(c.values, value), append(c.counts, 0)
		if c.isWholeName() {
			c.written = append(c.written, written)
		}
	}
	c.counts[code]++
	return cell{code, digestOf(value)}
}

// digestOf sets a bit for each pair of neighbouring letters.
func digestOf(value string) (digest [2]uint32) {
	last := uint32(' ')
	for i := range len(value) + 1 {
		next := uint32(' ')
		if i < len(value) {
			next = uint32(value[i])
		}
		bit := (last<<8 | next) * 0x9e3779b1 >> 26
		digest[bit>>5] |= 1 << (bit & 31)
		last = next
	}
	return digest
}

var seed = maphash.MakeSeed()

// wordCounts counts the entities that have each word, by its hash.
func (c *column) wordCounts() map[uint64]uint32 {
	counts := map[uint64]uint32{}
	for code, value := range c.values {
		for word := range strings.FieldsFuncSeq(value, isGap) {
			counts[maphash.String(seed, word)] += c.counts[code]
		}
	}
	return counts
}

func isGap(r rune) bool { return r == ' ' || r == '|' }

func (c *column) isWordy() bool { return c.isText() && c.words >= 1.5 }

// measure works out how likely each value is to be shared by chance.
func (c *column) measure() {
	const few, enoughToTell, unseen = 5, 50, 100
	c.codes, c.chances = nil, make([]float32, len(c.values))
	var n, once, pairs float64
	for code := 1; code < len(c.values); code++ {
		count := float64(c.counts[code])
		n, pairs = n+count, pairs+count*(count-1)
		c.words += count * float64(1+strings.Count(c.values[code], " "))
		if count == 1 {
			once++
		}
	}
	if n < 2 {
		c.same, c.sampled = 1, 1
		return
	}
	// A short column of varied values makes each look commoner than it is, so it counts as a part of a longer one.
	varied := float64(len(c.values)-1) / n
	c.sampled = n / (n + unseen*varied*varied)
	c.words, c.same = c.words/n, c.sampled*max(pairs, 1)/(n*(n-1))
	c.unique = once == n && n >= enoughToTell && !c.Role.IsName() && c.Role != entities.Birth
	var words map[uint64]uint32
	if c.isWordy() {
		words = c.wordCounts()
	}
	// Where most values occur once, they are drawn from many more than are here, and each is rarer than it looks.
	seen := 1 - 0.98*once/n
	for code := 1; code < len(c.values); code++ {
		chance := c.sampled * float64(max(c.counts[code]-1, 1)) / (n - 1)
		if c.counts[code] <= few {
			chance *= seen
			product := 1.0
			for word := range strings.FieldsFuncSeq(c.values[code], isGap) {
				if words != nil {
					product *= float64(max(words[maphash.String(seed, word)]-1, 1)) / n
				}
			}
			chance = min(chance, max(product, chance/100))
		}
		c.chances[code] = float32(chance)
	}
}

// bits is how much it says, on average, that two entities have one value.
func (c *column) bits() float64 { return -math.Log2(c.same) }

// partnerOf pairs a given name with the surname, and else neighbours whose labels differ only in a digit.
func (t *table) partnerOf(i int) int {
	c := t.columns[i]
	stem := func(c *column) string { return strings.TrimRightFunc(c.Label, unicode.IsDigit) }
	return slices.IndexFunc(t.columns, func(other *column) bool {
		roles := []entities.Role{c.Role, other.Role}
		return other != c && (stem(c) == stem(other) ||
			slices.Contains(roles, entities.Given) && slices.Contains(roles, entities.Family))
	})
}
