package check

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/nearmatch"
)

// checkFields checks each element on its own.
func (c *checker) checkFields() {
	c.byID = make(map[ast.ID]*node, len(c.Pattern.Elements))
	nodes := make([]node, len(c.Pattern.Elements))
	for i := range nodes {
		e := &c.Pattern.Elements[i]
		if c.byID[e.ID] != nil {
			c.failStructure(e.ID, "two elements have this number")
			continue
		}
		n := &nodes[i]
		n.Element = e
		c.byID[e.ID], c.Elements[e.ID], c.nodes = n, &n.Facts, append(c.nodes, n)
		if !slices.Contains(ast.Kinds, e.Kind) {
			c.failStructure(e.ID, "unknown element type %q%s", e.Kind, nearmatch.Hint(string(e.Kind), texts(ast.Kinds)))
			continue
		}
		c.checkWrapper(e)
		c.checkOwnFields(e)
		for _, key := range e.UnknownKeys() {
			c.warn(e.ID, "the key %q means nothing here and is ignored", key)
		}
	}
}

func (c *checker) checkWrapper(e *ast.Element) {
	switch {
	case e.Wrapper == "":
	case !slices.Contains(ast.Wrappers, e.Wrapper):
		c.fail(e.ID, "unknown wrapper %q: use %s", e.Wrapper, alternatives(texts(ast.Wrappers)))
	case e.Kind == ast.Quant && e.Wrapper != ast.O:
		c.fail(e.ID, "a quantifier takes no wrapper but O; to negate its branches, use none or notall")
	case e.Kind != ast.Quant && !e.Kind.IsLink():
		c.fail(e.ID, "%s takes no wrapper: put the %s on a relationship or a path", noun(e.Kind), e.Wrapper)
	}
}

func (c *checker) checkOwnFields(e *ast.Element) {
	if e.Kind.HasValueTag() && e.ValueTag < 1 {
		c.fail(e.ID, "%s needs a tag (EAtag) of 1 or more", noun(e.Kind))
	}
	if e.Con != nil && !e.Kind.HasValueTag() && e.Kind != ast.Path {
		c.fail(e.ID, "an element of type %s takes no constraint", e.Kind)
	}
	switch {
	case e.Kind.IsEntity():
		c.checkEntityFields(e)
	case e.Kind == ast.Rel:
		c.checkDirection(e.ID, e.Dir)
		c.checkTypeFields(e)
	case e.Kind.IsRank():
		if e.K == 0 {
			c.fail(e.ID, "k cannot be 0: keep at least 1, or give a negative k for \"all but\"")
		}
		if e.Op != operator.Min && e.Op != operator.Max {
			c.fail(e.ID, "op must be min or max, not %q", e.Op)
		}
	}
}

func (c *checker) checkEntityFields(e *ast.Element) {
	if strings.TrimSpace(e.Tag) == "" || ast.IsArrow(e.Tag) {
		c.fail(e.ID, "an entity needs a tag (eTag) such as \"A\"")
	}
	if e.Kind == ast.Concrete && e.EntityID == "" {
		c.fail(e.ID, "a concrete entity needs an id (eID)")
	}
	switch untyped := e.Kind == ast.Untyped; {
	case untyped && e.Type != nil:
		c.fail(e.ID, "an untyped entity has no eType: list its types in eTypes, or make it Typed")
	case !untyped && e.Type == nil:
		c.fail(e.ID, "a %s entity needs a type (eType)", strings.ToLower(string(e.Kind)))
	default:
		c.checkTypeFields(e)
	}
}

func (c *checker) checkTypeFields(e *ast.Element) {
	if e.Type != nil && (e.TypeTag != 0 || len(e.Types)+len(e.TypeTags) > 0 || e.Exclude) {
		c.fail(e.ID, "%s with a type takes no type tag and no type constraint", noun(e.Kind))
	}
	if e.TypeTag < 0 {
		c.fail(e.ID, "a type tag must be 1 or more")
	}
}

func (c *checker) checkDirection(at ast.ID, dir ast.Direction) {
	if dir != ast.Out && dir != ast.In && dir != ast.Either {
		c.fail(at, `dir must be "O" (right), "I" (left) or "-" (either), not %q`, dir)
	}
}
