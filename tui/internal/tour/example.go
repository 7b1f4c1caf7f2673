package tour

import (
	"context"
	"slices"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/schema"
)

// mostTried is how many sentences are tried, since each is a query.
const mostTried = 4

// Example is a question to ask of a graph.
type Example struct {
	Sentence string
	Noun     string // for what it finds, in the plural
	value    string // that narrows it down; may be empty
}

func (e Example) narrowing() string {
	if e.value == "" {
		return "a link or a property from the list"
	}
	return "`" + e.value + "`"
}

// Find returns a question about a type that is read in one way and has matches. The last resort is the type alone.
func Find(ctx context.Context, source engine.Source, options engine.Options, about *schema.EntityType) Example {
	b, noun := builder.New(source), plural(about)
	hasMatches := func(lines ...string) bool {
		made, err := b.Type(ctx, lines...)
		if err != nil {
			return false
		}
		answer, err := source.Match(ctx, made.Checked, options)
		if err != nil {
			return false
		}
		empty, err := answer.Empty(ctx)
		return err == nil && !empty
	}
	e, tried := Example{Sentence: noun, Noun: noun}, sentences(source.Catalog(), about)
	if i := slices.IndexFunc(tried[:min(len(tried), mostTried)], func(s string) bool { return hasMatches(s) }); i >= 0 {
		e.Sentence = tried[i]
	}
	if value := firstCategory(about); value != "" && hasMatches(e.Sentence, value) {
		e.value = value
	}
	return e
}

// sentences has one for each link from a type, those first that say more about where it leads.
func sentences(catalog *engine.Catalog, from *schema.EntityType) []string {
	var narrow, wide []string
	for _, kind := range catalog.Links {
		to := catalog.Schema.Entity(kind.To)
		if kind.From != from.Number || to.Number == schema.NullEntity {
			continue
		}
		link := words.Link(catalog.Schema, catalog.Schema.Relationship(kind.Type), ast.Out)
		say := func(object string) string {
			return plural(from) + " that " + link.Say(words.Voice{Plural: true}, object)
		}
		if value := firstCategory(to); value != "" && to != from {
			narrow = append(narrow, say("at least 3 "+value+" "+plural(to)))
		}
		wide = append(wide, say(plural(to)))
	}
	return slices.Concat(narrow[:min(len(narrow), mostTried/2)], wide)
}

func plural(t *schema.EntityType) string { return words.Plural(words.EntityNoun(t)) }

func firstCategory(t *schema.EntityType) string {
	for _, p := range t.Properties {
		if len(p.Type.Categories) > 0 {
			return p.Type.Categories[0].Display
		}
	}
	return ""
}
