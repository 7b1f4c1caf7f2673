package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/internal/text/nearmatch"
)

// variable is an entity tag. One that only a path pattern uses is local to it.
type variable struct {
	tag     string
	segment ast.ID
	places  []*place

	types              []int     // what all its places declare
	typings            []*typing // outer parts first
	unknown            bool      // its type could not be resolved, and that has been reported
	paired, aggregated bool
}

// valueTag is an {n}, an ⟨n⟩ or an ⟪n⟫.
type valueTag struct {
	family tagFamily
	number int
}

type tagFamily string

const (
	expressionTag tagFamily = "{%d}"
	entityTypeTag tagFamily = "⟨%d⟩"
	relTypeTag    tagFamily = "⟪%d⟫"
)

func (t valueTag) String() string { return fmt.Sprintf(string(t.family), t.number) }

func typeTagOf(e *ast.Element, number int) valueTag {
	if e.Kind == ast.Rel {
		return valueTag{relTypeTag, number}
	}
	return valueTag{entityTypeTag, number}
}

func (c *checker) bindTags() {
	c.definers, c.byTag = map[valueTag][]*place{}, map[string][]*variable{}
	for _, p := range c.places {
		e := p.Element
		if e.Kind.IsEntity() {
			c.bindEntity(p)
		}
		if e.TypeTag > 0 {
			tag := typeTagOf(e, e.TypeTag)
			c.definers[tag] = append(c.definers[tag], p)
		}
		p.OnlyConstrains = e.Kind.IsExpression() && isTagAlone(e.Expr, e.ValueTag)
		if e.Kind.HasValueTag() && e.ValueTag > 0 && !p.OnlyConstrains {
			tag := valueTag{expressionTag, e.ValueTag}
			c.definers[tag] = append(c.definers[tag], p)
			if c.Values[e.ValueTag] == nil {
				c.Values[e.ValueTag] = &ValueFacts{}
			}
			c.Values[e.ValueTag].DefinedBy = appendNew(c.Values[e.ValueTag].DefinedBy, e.ID)
		}
	}
}

func isTagAlone(source string, n int) bool {
	return strings.Contains(source, "{") && !strings.Contains(source, ",") &&
		strings.TrimPrefix(strings.Join(strings.Fields(source), ""), "$") == valueTag{expressionTag, n}.String()
}

func (c *checker) bindEntity(p *place) {
	v := c.variableAt(p, p.Element.Tag)
	if v == nil {
		v = &variable{tag: p.Element.Tag, segment: p.Segment}
		c.variables, c.byTag[v.tag] = append(c.variables, v), append(c.byTag[v.tag], v)
	}
	p.variable, v.places = v, append(v.places, p)
}

// variableAt finds what an entity tag means at a place, or nil.
func (l *layout) variableAt(p *place, tag string) *variable {
	for segment := p.Segment; ; segment = l.byID[segment].places[0].parent.Segment {
		for _, v := range l.tagged(tag) {
			if v.segment == segment {
				return v
			}
		}
		if segment == 0 {
			return nil
		}
	}
}

func (c *checker) failUnknownTag(at ast.ID, tag, where string) {
	if !c.broken {
		known := slice.Map(c.variables, func(v *variable) string { return v.tag })
		c.fail(at, "%s names %q, and no entity has that tag%s", where, tag, nearmatch.Hint(tag, known))
	}
}

func (c *checker) checkTagPairs() {
	for _, key := range slices.Sorted(maps.Keys(c.Pattern.Unknown)) {
		if hint := nearmatch.Hint(key, []string{"nonidentical", "order"}); hint != "" {
			c.warn(0, "the pattern's key %q is ignored%s", key, hint)
		}
	}
	for _, pair := range c.Pattern.Nonidentical {
		c.checkTagPair(pair, "nonidentical")
	}
	for _, pair := range c.Pattern.Order {
		c.checkTagPair(pair, "order")
	}
}

// tagged lists the variables with a tag: more than one only if several path patterns use it.
func (l *layout) tagged(tag string) []*variable { return l.byTag[tag] }

func (c *checker) checkTagPair(pair ast.TagPair, list string) {
	at := ast.ID(0)
	for _, v := range slices.Concat(c.tagged(pair.A), c.tagged(pair.B)) {
		v.paired, at = true, v.places[0].id()
	}
	for _, tag := range []string{pair.A, pair.B} {
		if len(c.tagged(tag)) == 0 {
			c.failUnknownTag(at, tag, list)
		}
	}
	if pair.A == pair.B {
		c.fail(at, "%s compares %s with itself", list, pair.A)
	}
}

func (c *checker) checkTypeTags() {
	for _, p := range c.places {
		e := p.Element
		if e.TypeTag > 0 {
			tag := typeTagOf(e, e.TypeTag)
			first := c.definers[tag][0]
			if first.node != p.node && (p.variable == nil || first.variable != p.variable) {
				c.fail(e.ID, "%s is already defined by element %d", tag, first.id())
			}
		}
		for _, number := range e.TypeTags {
			if number == e.TypeTag {
				c.fail(e.ID, "%s refers to itself", typeTagOf(e, number))
			} else {
				c.readTypeTag(p, typeTagOf(e, number))
			}
		}
	}
}

func (c *checker) readTypeTag(reader *place, tag valueTag) {
	sources, err := c.sources(reader, tag)
	if err != nil && !c.broken {
		c.fail(reader.id(), "%v", err)
	}
	for _, source := range sources {
		if reader.kind().IsAggregator() {
			waitFor(reader, &reader.value, source, &source.value)
		}
	}
}
