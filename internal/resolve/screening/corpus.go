package screening

import (
	"context"
	"math"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/parallel"
	"striate/internal/resolve/entities"
	"striate/internal/resolve/names"
	"striate/schema"
)

// corpus is every name in a graph, as the numbers of its words.
type corpus struct {
	owners []owner
	names  []entry
	tokens []uint32 // of all the names, end to end

	numbers map[string]uint32 // by how a word is written
	words   []names.Word
	counts  []int32        // beside words: how often each is written so
	spelt   map[string]int // how often a word occurs, however it is written
}

type owner struct {
	engine.Ref
	name string
}

// entry is one of an entity's names.
type entry struct {
	text       string
	owner, end uint32 // end is in corpus.tokens
}

func (c *corpus) tokensOf(name int) []uint32 {
	if name == 0 {
		return c.tokens[:c.names[0].end]
	}
	return c.tokens[c.names[name-1].end:c.names[name].end]
}

func readCorpus(ctx context.Context, source engine.Source, options engine.Options, types []*schema.EntityType) (
	*corpus, error,
) {
	const bytesEach = 250
	var size int64
	for _, t := range types {
		size += source.Catalog().Entities[t.Number]
	}
	if err := entities.Fit(options, size, bytesEach); err != nil {
		return nil, err
	}
	c := &corpus{
		owners: make([]owner, 0, size), names: make([]entry, 0, size), tokens: make([]uint32, 0, 3*size),
		numbers: make(map[string]uint32, size/4),
	}
	for _, t := range types {
		fields := slices.DeleteFunc(entities.Fields(t), func(f entities.Field) bool { return !f.Role.IsName() })
		var texts entities.Texts
		var all []string
		err := entities.Each(ctx, source, options, t, fields, func(e *engine.Entity) {
			texts.Read(e, fields)
			all = texts.AppendNames(all[:0])
			c.owners = append(c.owners, owner{e.Ref, entities.NameOf(e, all)})
			if len(all) == 0 {
				all = append(all, names.Aliases(e.Name)...)
			}
			for _, name := range all {
				c.add(name)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	c.weighWords()
	return c, nil
}

func (c *corpus) add(name string) {
	for token := range names.Tokens(name) {
		n, known := c.numbers[token.Text]
		if !known {
			n = uint32(len(c.counts))
			c.numbers[strings.Clone(token.Text)], c.counts = n, append(c.counts, 0)
		}
		c.counts[n]++
		c.tokens = append(c.tokens, n)
	}
	c.names = append(c.names, entry{name, uint32(len(c.owners) - 1), uint32(len(c.tokens))})
}

func (c *corpus) weighWords() {
	c.words, c.spelt = make([]names.Word, len(c.counts)), make(map[string]int, len(c.counts))
	for token, n := range c.numbers {
		c.words[n].Written = token
	}
	parallel.Each(chunks(len(c.words)), func(chunk int) {
		for n := chunk * chunkSize; n < min(len(c.words), (chunk+1)*chunkSize); n++ {
			c.words[n] = names.WordOf(c.words[n].Written)
		}
	})
	for n := range c.words {
		c.spelt[c.words[n].Text] += int(c.counts[n])
	}
	for n := range c.words {
		c.words[n].Rarity = c.rarity(c.words[n].Text)
	}
}

const chunkSize = 4096

func chunks(n int) int { return (n + chunkSize - 1) / chunkSize }

// rarity is 1 for a word that at most one name in 10,000 has, and a quarter less for each ten times as many.
// A small graph says little of how common a word is, so it counts as a part of a larger one.
func (c *corpus) rarity(word string) float64 {
	const unseen, least = 2000, 0.2
	share := float64(max(c.spelt[word]-1, 0)) / float64(len(c.names)+unseen)
	return min(1, max(least, -math.Log10(share)/4))
}

// word reads a token of the graph or of the list.
func (c *corpus) word(token string) names.Word {
	if n, known := c.numbers[token]; known {
		return c.words[n]
	}
	w := names.WordOf(token)
	w.Rarity = c.rarity(w.Text)
	return w
}
