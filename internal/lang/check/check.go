package check

import (
	"cmp"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/text/unitext"
	"striate/schema"
)

// checker is the state of one call of Check.
type checker struct {
	*Report
	*layout
}

// rules run in this order. Each may rely on the facts that those before it filled in, but not on their passing.
var rules = []func(*checker){
	(*checker).checkFields,
	(*checker).connect,
	(*checker).layOut,
	(*checker).checkQuantifiers,
	(*checker).bindTags,
	(*checker).checkTagPairs,
	(*checker).resolveAggregators,
	(*checker).resolvePaths,
	(*checker).inferTypes,
	(*checker).checkTypeTags,
	(*checker).compileExpressions,
	(*checker).checkPaths,
	(*checker).checkAggregations,
	(*checker).checkCycles,
	(*checker).checkReported,
	(*checker).resolveParameters,
	(*checker).warnOfOtherSchema,
	(*checker).warnOfImpossible,
	(*checker).warnOfUnlikeUnits,
	(*checker).warnOfBranchOrder,
	(*checker).warnOfUnsavedTypes,
}

// Check lists every fault of a pattern and resolves what it can. It never panics, whatever the pattern.
func Check(p *ast.Pattern, s *schema.Schema) *Report {
	r := applyRules(p, s).withSavedMeaning()
	r.sortProblems()
	return r
}

func applyRules(p *ast.Pattern, s *schema.Schema) *Report {
	r := &Report{
		Pattern: p, Schema: s, layout: &layout{},
		Elements: make(map[ast.ID]*Facts, len(p.Elements)), Values: map[int]*ValueFacts{},
	}
	c := &checker{r, r.layout}
	for _, rule := range rules {
		rule(c)
	}
	return r
}

// Lookup returns the name of a graph's entity, and whether the graph has it. An empty name is unknown.
type Lookup func(eType int, id string) (name string, found bool)

// OnGraph is Check, and also warns of each concrete entity that the graph lacks or calls otherwise.
func OnGraph(p *ast.Pattern, s *schema.Schema, lookUp Lookup) *Report {
	r := Check(p, s)
	for _, n := range r.layout.nodes {
		e := n.Element
		if e.Kind != ast.Concrete || e.Type == nil || e.EntityID == "" {
			continue
		}
		t := e.Type.EntityIn(s)
		if t == nil {
			continue
		}
		switch name, found := lookUp(t.Number, e.EntityID); {
		case found && renamed(e, name):
			const moved = "the %s with id %q was %q when this was saved, and is now %q: it may be another"
			r.warn(e.ID, moved, t.Label(), e.EntityID, e.EntityName, name)
		case found:
		case e.EntityName == "":
			r.warn(e.ID, "the graph has no %s with id %q", t.Label(), e.EntityID)
		default:
			r.warn(e.ID, "the graph has no %s %q (id %q)", t.Label(), e.EntityName, e.EntityID)
		}
	}
	r.sortProblems()
	return r
}

// renamed ignores case and accents, and an entity that went by its id.
func renamed(e *ast.Element, name string) bool {
	hadName := e.EntityName != "" && e.EntityName != e.EntityID
	return hadName && name != "" && unitext.Fold(name) != unitext.Fold(e.EntityName)
}

func (r *Report) sortProblems() {
	slices.SortStableFunc(r.Problems, func(a, b Problem) int { return cmp.Compare(a.Element, b.Element) })
}

func (c *checker) checkReported() {
	reports := func(p *place) bool {
		e := p.Element
		shown := e.Kind.IsEntity() && !e.Latent || e.Kind.IsAggregator() && !e.Kind.IsRank()
		return shown && !p.Hidden && p.Segment == 0
	}
	if c.broken || slices.ContainsFunc(c.places, reports) {
		return
	}
	at := ast.ID(0)
	if i := slices.IndexFunc(c.places, func(p *place) bool { return p.Element.Latent }); i >= 0 {
		at = c.places[i].id()
	}
	c.fail(at, "the pattern reports nothing: it needs an entity that is not latent, or an aggregation tag")
}

// Types are stored by number, and the numbers of another schema would quietly ask another question.
func (c *checker) warnOfOtherSchema() {
	made, given := c.Pattern.Schema, c.Schema.Name
	numbered := func(n *node) bool { return n.Element.Type != nil && n.Element.Type.Name == "" }
	if made != "" && given != "" && !strings.EqualFold(made, given) && slices.ContainsFunc(c.nodes, numbered) {
		c.warn(0, "the pattern was made for the schema %q, and this graph's is %q: "+
			"its type numbers may mean other types here",
			made, given)
	}
}
