package expr

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/datatype"
	"striate/internal/lang/expr/internal/syntax"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// style is one of the three ways to spell an expression.
type style int

const (
	canonicalStyle style = iota
	namedStyle
	readableStyle
)

// spelling is how one piece of the source is written in each style.
type spelling struct {
	syntax.Span
	texts [3]string
}

// respell records a piece's spellings. They override those of the pieces inside it.
func (c *compiler) respell(at syntax.Span, canonical, named, readable string) {
	c.spellings = append(c.spellings, spelling{at, [3]string{canonical, named, readable}})
}

func rewrite(source string, expected *schema.Type, scope Scope, s style) string {
	c := newCompiler(source, expected, scope)
	c.run()
	if c.kept != nil {
		return c.kept.texts[s]
	}
	return c.spelledIn(s)
}

func (c *compiler) spelledIn(s style) string {
	source := c.source
	slices.SortStableFunc(c.spellings, func(a, b spelling) int { return a.Start - b.Start })
	var out strings.Builder
	done := 0
	for _, piece := range c.spellings {
		if piece.Start >= done {
			out.WriteString(source[done:piece.Start])
			out.WriteString(piece.texts[s])
			done = piece.End
		}
	}
	if rewritten := strings.TrimSpace(out.String() + source[done:]); rewritten != source {
		return rewritten
	}
	return source // not a copy, so that the steps of a history share a long list
}

// Canonical rewrites a valid expression in the V1 author's spelling, with numbers for names.
// expected, which may be nil, is the type of a constraint's left side: it tells what a bare "white" is.
func Canonical(source string, expected *schema.Type, scope Scope) string {
	return rewrite(source, expected, scope, canonicalStyle)
}

// Named rewrites an expression for a person to edit: with names for numbers, but so that it means the same when
// compiled.
func Named(source string, expected *schema.Type, scope Scope) string {
	return rewrite(source, expected, scope, namedStyle)
}

// Readable rewrites an expression as a diagram shows it: names for numbers, {1} for ${1}, bare dates.
// What it cannot resolve stays as written.
func Readable(source string, expected *schema.Type, scope Scope) string {
	return rewrite(source, expected, scope, readableStyle)
}

// Tags lists the {n} that an expression reads, once each, without typing it.
func Tags(source string) []int {
	if keptList(source) != nil {
		return nil
	}
	var tags []int
	seen := map[int]bool{}
	for token := range syntax.Tokens(source) {
		if token.Kind == syntax.Tag && !seen[token.Number] {
			tags, seen[token.Number] = append(tags, token.Number), true
		}
	}
	return tags
}

// Quote writes text as a string literal.
func Quote(text string) string {
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// Name writes the name of a property or a categorical value, in backquotes if it needs them.
func Name(name string) string {
	for token := range syntax.Tokens(name) {
		if _, reserved := keywords[name]; token.Kind == syntax.Name && token.Text == name && !reserved {
			return name
		}
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

// Literal writes a value as a canonical expression. It reports false for a composite, which has no literal,
// unless it is a frame with both its ends.
func Literal(t *schema.Type, v schema.Value) (string, bool) {
	switch text := valuetext.Spell(t, v); v.Kind() {
	case schema.Null:
		return "null", true
	case schema.Int:
		return text, true
	case schema.Float:
		if !strings.ContainsAny(text, ".eN") {
			text += "."
		}
		return text, true
	case schema.String:
		return Quote(text), true
	case schema.Categorical:
		return fmt.Sprintf("#%s(%d)", Name(t.Name), v.Whole()), true
	case schema.Composite:
		if !datatype.IsFrame(t) || hasNullEnd(v) {
			return "", false
		}
		return Literal(asInterval(t), converter(t, asInterval(t))(v))
	case schema.Set, schema.Bag, schema.List, schema.Interval:
		return itemsLiteral(t, v)
	default:
		return fmt.Sprintf("%s('%s')", t, text), true
	}
}

func itemsLiteral(t *schema.Type, v value) (string, bool) {
	all := true
	text := valuetext.Enclose(v, func(item value) string {
		literal, ok := Literal(t.Elem, item)
		all = all && ok
		if len(v.Items()) == 1 && v.Kind() != schema.Bag {
			literal += ","
		}
		return literal
	})
	return text, all
}
