package edit

import (
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
)

// NewTag returns the first of A to Z, AA, AB and so on that no entity has.
func (t *Tree) NewTag() string {
	for n := 0; ; n++ {
		tag := ""
		for rest := n; rest >= 0; rest = rest/26 - 1 {
			tag = string(rune('A'+rest%26)) + tag
		}
		if !slices.Contains(t.takenTags, tag) {
			t.takenTags = append(t.takenTags, tag)
			return tag
		}
	}
}

// NewValueTag returns an unused {n}.
func (t *Tree) NewValueTag() int {
	t.lastValue++
	return t.lastValue
}

// TypeTag returns the ⟨n⟩ or ⟪n⟫ of an untyped element, giving it one if it has none.
func (t *Tree) TypeTag(id ast.ID) int {
	e := t.At(id)
	if e.TypeTag == 0 {
		e.TypeTag = t.lastTypeTag(e.Kind) + 1
	}
	return e.TypeTag
}

func (t *Tree) lastTypeTag(kind ast.Kind) int {
	last := 0
	for _, e := range t.elements {
		if e.Kind == kind {
			last = max(last, e.TypeTag)
		}
	}
	return last
}

// Tagged lists the entities with a tag.
func (t *Tree) Tagged(tag string) []*ast.Element {
	var found []*ast.Element
	for _, e := range t.elements {
		if e.Kind.IsEntity() && e.Tag == tag {
			found = append(found, e)
		}
	}
	return found
}

// Entities lists the first entity of each tag, left to right.
func (t *Tree) Entities() []*ast.Element {
	var found []*ast.Element
	for _, e := range t.Below(0) {
		if e.Kind.IsEntity() && !slices.ContainsFunc(found, func(f *ast.Element) bool { return f.Tag == e.Tag }) {
			found = append(found, e)
		}
	}
	return found
}

// Unpair removes the ≠ and < marks that drop accepts, notes them in Unpaired, and reports whether there were any.
func (t *Tree) Unpair(drop func(ast.TagPair) bool) bool {
	before := len(t.Unpaired)
	without := func(pairs []ast.TagPair, ordered bool) []ast.TagPair {
		var kept []ast.TagPair
		for _, pair := range pairs {
			if drop(pair) {
				t.Unpaired = append(t.Unpaired, WritePair(pair, ordered))
			} else {
				kept = append(kept, pair)
			}
		}
		return kept
	}
	t.Nonidentical, t.Order = without(t.Nonidentical, false), without(t.Order, true)
	return len(t.Unpaired) > before
}

// WritePair writes a pair of tags as A ≠ B, A < B or A ≤ B.
func WritePair(pair ast.TagPair, ordered bool) string {
	switch {
	case !ordered:
		return pair.A + " ≠ " + pair.B
	case pair.OrEqual:
		return pair.A + " ≤ " + pair.B
	}
	return pair.A + " < " + pair.B
}

// IsRead reports whether another element reads an element's {n}.
func (t *Tree) IsRead(e *ast.Element) bool {
	return e.ValueTag != 0 && slices.ContainsFunc(t.elements, func(other *ast.Element) bool {
		return other != e && slices.Contains(Mentions(other), numbered("{}", e.ValueTag))
	})
}

// Retag makes every mention of one entity tag a mention of another.
func (t *Tree) Retag(from, to string) {
	for _, e := range t.elements {
		Rename(e, map[Name]Name{Name(from): Name(to)})
	}
	for _, pairs := range [][]ast.TagPair{t.Nonidentical, t.Order} {
		for i := range pairs {
			for _, tag := range []*string{&pairs[i].A, &pairs[i].B} {
				if *tag == from {
					*tag = to
				}
			}
		}
	}
}

// Name is a tag of any sort as a diagram shows it: A, {1}, ⟨1⟩ or ⟪1⟫.
type Name string

func numbered(brackets string, n int) Name {
	pair := []rune(brackets)
	return Name(string(pair[0]) + strconv.Itoa(n) + string(pair[1]))
}

func (n Name) number() int {
	number, _ := strconv.Atoi(strings.Trim(string(n), "{}⟨⟩⟪⟫")) // only numbered names are asked
	return number
}

func typeBrackets(kind ast.Kind) string {
	if kind == ast.Rel {
		return "⟪⟫"
	}
	return "⟨⟩"
}

// Defines lists the tags that an element gives a meaning.
func Defines(e *ast.Element) []Name {
	var names []Name
	if e.Kind.IsEntity() {
		names = append(names, Name(e.Tag))
	}
	if e.ValueTag != 0 {
		names = append(names, numbered("{}", e.ValueTag))
	}
	if e.TypeTag != 0 {
		names = append(names, numbered(typeBrackets(e.Kind), e.TypeTag))
	}
	return names
}

// Mentions lists the tags that an element defines or reads.
func Mentions(e *ast.Element) []Name {
	var names []Name
	visitNames(e, func(n Name) Name {
		names = append(names, n)
		return n
	})
	return names
}

// Rename replaces the tags that an element defines or reads.
func Rename(e *ast.Element, names map[Name]Name) {
	visitNames(e, func(n Name) Name {
		if to, ok := names[n]; ok {
			return to
		}
		return n
	})
}

// Quoted matches a string or a backquoted name of an expression, inside which nothing is a tag.
const Quoted = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|` + "`[^`]*`"

var tagInText = lazy.Regexp(Quoted + `|\{\d+\}|⟨\d+⟩|⟪\d+⟫`)

// visitNames writes only what visit changes, so that it can read an element that others are reading.
func visitNames(e *ast.Element, visit func(Name) Name) {
	tag := func(tag *string) {
		if *tag != "" {
			update(tag, string(visit(Name(*tag))))
		}
	}
	number := func(brackets string, n *int) {
		if *n != 0 {
			update(n, visit(numbered(brackets, *n)).number())
		}
	}
	numbers := func(brackets string, list []int) {
		for i := range list {
			number(brackets, &list[i])
		}
	}
	for _, t := range []*string{&e.Tag, &e.Left, &e.Right} {
		tag(t)
	}
	for _, tags := range append([][]string{e.Per.Tags, e.Els.Tags}, e.Counted...) {
		for i := range tags {
			tag(&tags[i])
		}
	}
	number("{}", &e.ValueTag)
	number(typeBrackets(e.Kind), &e.TypeTag)
	numbers(typeBrackets(e.Kind), e.TypeTags)
	for _, key := range []ast.Key{e.Per, e.Els} {
		numbers("⟨⟩", key.EntityTypes)
		numbers("⟪⟫", key.RelTypes)
	}
	for _, text := range texts(e) {
		if !mayHoldTag(*text) {
			continue
		}
		update(text, tagInText().ReplaceAllStringFunc(*text, func(found string) string {
			if strings.ContainsAny(found[:1], "'\"`") {
				return found
			}
			return string(visit(Name(found)))
		}))
	}
}

// mayHoldTag spares a pasted list of many thousand values the regular expression.
func mayHoldTag(text string) bool {
	for after := range strings.SplitSeq(text, "{") {
		if rest := strings.TrimLeft(after, "0123456789"); rest != after && strings.HasPrefix(rest, "}") {
			return true
		}
	}
	return strings.Contains(text, "⟨") || strings.Contains(text, "⟪")
}

func update[T comparable](field *T, value T) {
	if *field != value {
		*field = value
	}
}

// texts lists every expression of an element.
func texts(e *ast.Element) (all []*string) {
	for _, source := range e.Sources() {
		all = append(all, source.Text)
	}
	return all
}

// Joins reports whether a pair is of two tags, in either order.
func Joins(pair ast.TagPair, a, b string) bool {
	return pair.A == a && pair.B == b || pair.A == b && pair.B == a
}
