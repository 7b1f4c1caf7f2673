package aggregates

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
)

// arrowTags are the ways to type the tags that stand for an aggregator's neighbours.
var arrowTags = map[string]string{
	"←": ast.LeftArrow, "→": ast.RightArrow, "↔": ast.BothArrows,
	"left": ast.LeftArrow, "right": ast.RightArrow, "pair": ast.BothArrows, "pairs": ast.BothArrows,
}

var arrowSigns = strings.NewReplacer(ast.BothArrows, "pair", ast.LeftArrow, "←", ast.RightArrow, "→")

func keyOf(entities ...*ast.Element) ast.Key {
	var key ast.Key
	for _, e := range entities {
		if e != nil {
			key.Tags = append(key.Tags, e.Tag)
		}
	}
	return key
}

func valueKey(text string) ast.Key { return ast.Key{Exprs: []string{text}} }

func joinKeys(a, b ast.Key) ast.Key {
	return ast.Key{
		Tags: slices.Concat(a.Tags, b.Tags), Exprs: slices.Concat(a.Exprs, b.Exprs),
		EntityTypes: slices.Concat(a.EntityTypes, b.EntityTypes), RelTypes: slices.Concat(a.RelTypes, b.RelTypes),
	}
}

// keyWords writes a key as readKey reads it.
func keyWords(key ast.Key, separator string) string {
	var items []string
	for _, tag := range key.Tags {
		items = append(items, arrowSigns.Replace(tag))
	}
	for _, text := range key.Exprs {
		items = append(items, strings.ReplaceAll(text, "${", "{"))
	}
	for _, n := range key.EntityTypes {
		items = append(items, "⟨"+strconv.Itoa(n)+"⟩")
	}
	for _, n := range key.RelTypes {
		items = append(items, "⟪"+strconv.Itoa(n)+"⟫")
	}
	return strings.Join(items, separator)
}

func perWords(per ast.Key) string {
	if per.IsEmpty() {
		return ""
	}
	return " per " + keyWords(per, ", ")
}

var typeTagForm = lazy.Regexp(`^(?:⟨(\d+)⟩|⟪(\d+)⟫)$`)

// readKey runs a reader for each key that a list of tags, type names, properties and expressions may be.
// Where there are several, none is taken unasked.
func (at position) readKey(q *menu.Query, text string, read func(ast.Key)) {
	const mostKeys = 6
	keys := []ast.Key{{}}
	for _, item := range phrase.Fields(text, ",", "×", " and ") {
		var longer []ast.Key
		for _, next := range at.keysNamed(item) {
			for _, key := range keys {
				longer = append(longer, joinKeys(key, next))
			}
		}
		keys = longer[:min(len(longer), mostKeys)]
	}
	doubt := ""
	if len(keys) > 1 {
		doubt = fmt.Sprintf("%q may be %s or %s", text, keyWords(keys[0], ", "), keyWords(keys[1], ", "))
	}
	for _, key := range keys {
		q.Doubting(func() { read(key) }, func(*menu.Candidate) string { return doubt })
	}
}

// keysNamed finds the entities or values that fit some words best. What it cannot find it leaves for the checker
// to refuse.
func (at position) keysNamed(item string) (keys []ast.Key) {
	switch typeTag := typeTagForm().FindStringSubmatch(item); {
	case arrowTags[item] != "" || at.Tagged(item) != nil:
		return []ast.Key{{Tags: []string{cmp.Or(arrowTags[item], item)}}}
	case typeTag != nil && typeTag[1] != "":
		n, _ := phrase.Whole(typeTag[1])
		return []ast.Key{{EntityTypes: []int{n}}}
	case typeTag != nil:
		n, _ := phrase.Whole(typeTag[2])
		return []ast.Key{{RelTypes: []int{n}}}
	case phrase.LooksLikeFormula(item):
		return []ast.Key{valueKey(item)}
	}
	best, seen := phrase.Inside+1, map[string]bool{}
	for _, option := range at.keyOptions() {
		fit := phrase.Fit(item, option.words, option.synonyms)
		if fit > best {
			keys, best = nil, fit
		}
		// A property and the box that shows it are one value.
		name := strings.TrimSuffix(option.words, " of "+at.OwnerWords(at.host))
		if fit == best && !seen[name] {
			keys, seen[name] = append(keys, option.key), true
		}
	}
	if periods := at.periods(item); periods != nil && best < phrase.Exact {
		return periods
	}
	if keys == nil {
		return []ast.Key{valueKey(item)}
	}
	return keys
}

// periods gives the key for "month" of each time that the link, or the entity on the right, has.
func (at position) periods(word string) (keys []ast.Key) {
	for _, quantity := range at.quantities() {
		values := phrase.Periods(word, quantity.Type.Kind, quantity.expr)
		if values != nil && !strings.HasPrefix(quantity.expr, "$") {
			keys = append(keys, ast.Key{Exprs: values})
		}
	}
	return keys
}

type keyOption struct {
	words, synonyms string
	key             ast.Key
}

// keyOptions lists the entities and values that can be grouped by, the nearest first.
func (at position) keyOptions() []keyOption {
	entities := append([]*ast.Element{at.left, at.right}, at.Tree.Entities()...)
	entities = slices.DeleteFunc(entities, func(e *ast.Element) bool { return e == nil })
	var options []keyOption
	for _, e := range entities {
		options = append(options, keyOption{at.Describe(e), at.Plural(e), keyOf(e)})
	}
	for _, quantity := range at.quantities() {
		options = append(options, keyOption{quantity.words, quantity.synonyms, valueKey(quantity.expr)})
	}
	for _, e := range entities {
		for _, prop := range at.Properties(e) {
			options = append(options, keyOption{prop.Words + " of " + e.Tag, "", valueKey(prop.On(e))})
		}
		if e.Kind == ast.Untyped {
			options = append(options, keyOption{"type of " + e.Tag, "", valueKey(e.Tag + typeSuffix)})
		}
	}
	if at.host.Kind == ast.Rel && at.host.Type == nil {
		options = append(options, keyOption{"type of the link", "", valueKey(linkType)})
	}
	return options
}

// B.type and link.type stand for the type tag of an untyped entity, or of the link that an aggregator is under.
const (
	typeSuffix = ".type"
	linkType   = "link" + typeSuffix
)

// typeTagOf gives the key for B.type or link.type, adding the tag if need be.
func typeTagOf(d *draft.Draft, text string, host ast.ID) (ast.Key, bool) {
	if text == linkType && d.At(host).Kind == ast.Rel && d.At(host).Type == nil {
		return ast.Key{RelTypes: []int{d.TypeTag(host)}}, true
	}
	tag, found := strings.CutSuffix(text, typeSuffix)
	if entity := d.Base.Tagged(tag); found && entity != nil && entity.Kind == ast.Untyped {
		return ast.Key{EntityTypes: []int{d.TypeTag(entity.ID)}}, true
	}
	return ast.Key{}, false
}

// resolveKey gives a key the boxes and type tags that it reads, and arrows for the two ends of a link.
func resolveKey(d *draft.Draft, key ast.Key, host ast.ID) ast.Key {
	exprs := key.Exprs
	key = joinKeys(key, ast.Key{})
	key.Tags, key.Exprs = withArrows(d, key.Tags, host), nil
	for _, text := range exprs {
		if tag, ok := typeTagOf(d, text, host); ok {
			key = joinKeys(key, tag)
		} else {
			key.Exprs = append(key.Exprs, d.Resolve(text))
		}
	}
	return key
}

func withArrows(d *draft.Draft, tags []string, host ast.ID) []string {
	left, right := d.Left(host), d.Right(host)
	switch {
	case !d.At(host).Kind.IsLink() || left == nil || right == nil || left.Tag == right.Tag:
	case slices.Equal(tags, []string{left.Tag}):
		return []string{ast.LeftArrow}
	case slices.Equal(tags, []string{right.Tag}):
		return []string{ast.RightArrow}
	case slices.Equal(tags, []string{left.Tag, right.Tag}):
		return []string{ast.BothArrows}
	}
	return slices.Clone(tags)
}

var pairForm = lazy.Regexp(`^(?:(.* times) (?:each|apiece)|(.+) (?:to|from|with) (?:each|the same|a single) (\S+))$`)

// withPerPair spells out "5 times each" and "to the same bank" as "per pair".
func (at position) withPerPair(text string) string {
	parts := pairForm().FindStringSubmatch(text)
	if parts == nil || at.left == nil || at.right == nil {
		return text
	}
	if noun := parts[3]; noun != "one" && phrase.Fit(noun, at.Describe(at.right), "") < phrase.Prefix {
		return text
	}
	return parts[1] + parts[2] + " per pair"
}

// cutPer takes "per A, color" or "overall" out of a text. What follows the key, a comparison, stays.
func cutPer(text string) (rest, per string, found bool) {
	if before, after, ok := phrase.Cut(text, "overall"); ok {
		return strings.TrimSpace(before + " " + after), "", true
	}
	before, after, ok := phrase.Cut(text, "per")
	if !ok || after == "" {
		return before, "", false
	}
	for _, c := range phrase.Comparisons(after) {
		if c.Subject != "" {
			return strings.TrimSpace(before + " " + after[len(c.Subject):]), c.Subject, true
		}
	}
	return before, after, true
}
