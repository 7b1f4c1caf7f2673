package builder

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// frame is a place for an aggregator, with the entities on either side that its defaults speak of.
type frame struct {
	host        *ast.Element // a link, a quantifier or the start
	left, right *ast.Element // either may be nil
	below       *ast.Element // the aggregator to go right below; nil for the foot of the chain
	roams       bool         // the cursor is not on the host, so the builder may choose another
	loss        int          // of weight, against the likeliest frame
}

// frames lists the places for an aggregator that are near the cursor, the likeliest first.
func (p *place) frames() []frame {
	on := func(host *ast.Element, roams bool, loss int) frame {
		f := frame{host: host, left: p.tree.Left(host.ID), roams: roams, loss: loss}
		if starts := p.tree.Branches(host.ID); host.Kind.IsLink() {
			f.right = p.tree.Right(host.ID)
		} else if len(starts) == 1 && starts[0].Kind.IsEntity() {
			f.right = starts[0]
		}
		return f
	}
	entity := p.entity()
	if !p.cursor.Kind.IsEntity() && (p.cursor.Kind != ast.EExpr || entity == nil) {
		f := on(p.tree.Host(p.cursor.ID), false, 0)
		if p.cursor.Kind.IsAggregator() {
			f.below = p.cursor
		} else if p.cursor.Kind == ast.EExpr {
			f = on(p.tree.At(0), false, 0)
		}
		return []frame{f}
	}
	own := on(p.hostLeftOf(entity), true, 0)
	own.right = entity
	var outgoing []frame
	for _, branch := range slices.Backward(p.tree.Branches(entity.ID)) {
		if branch.Kind.IsLink() && len(outgoing) < 3 {
			outgoing = append(outgoing, on(branch, true, 2))
		}
	}
	if own.left == nil {
		own.loss = 4
	}
	return append([]frame{own}, outgoing...)
}

// furtherLeft lists the entities on the way from a frame's left entity to the start.
func (p *place) furtherLeft(f frame) []*ast.Element {
	return slices.DeleteFunc(p.tree.Lineage(f.left.ID), func(e *ast.Element) bool { return !e.Kind.IsEntity() || e == f.left })
}

// hostLeftOf returns the link into an entity, the quantifier whose branches meet at it, or the start.
func (p *place) hostLeftOf(entity *ast.Element) *ast.Element {
	var ids []ast.ID
	for _, link := range p.tree.LinksInto(entity.ID) {
		ids = append(ids, link.ID)
	}
	if len(ids) == 0 {
		return p.tree.At(0)
	}
	return p.tree.Meeting(ids...)
}

// measure is what an aggregator computes for each group, or what a rank goes by.
type measure struct {
	phrase.Subject
	words, keys string
	kind        ast.Kind // A1, A2 or A3; empty for a value as it is
	op          operator.Aggregate
	expr        string
	products    [][]string
	onLink      bool // it reads the frame's link, and so stays under it
}

var wholeNumber = phrase.Subject{Type: schema.IntType}

func (p *place) countOf(entity *ast.Element) measure {
	return measure{Subject: wholeNumber, words: p.plural(entity) + " " + entity.Tag, kind: ast.A1, products: [][]string{{entity.Tag}}}
}

// countRight counts what a frame leads to.
func (p *place) countRight(f frame) measure {
	if f.right != nil {
		return p.countOf(f.right)
	}
	return measure{Subject: wholeNumber, words: "entities on these branches", kind: ast.A1, products: [][]string{{ast.RightArrow}}}
}

func (p *place) countLinks(f frame) measure {
	m := measure{Subject: wholeNumber, words: "links on these branches", keys: "times relationships", kind: ast.A2, onLink: true}
	switch f.host.Kind {
	case ast.Path:
		m.words = "paths"
	case ast.Rel:
		m.words = strings.TrimPrefix(p.linkName(f.host)+" links", "link ")
	default:
	}
	return m
}

// quantities lists the values that can be aggregated in a frame: of its link, of the entity on its right, and every {n}.
func (p *place) quantities(f frame) []measure {
	var all []measure
	if f.right != nil {
		for _, prop := range p.properties(f.right) {
			all = append(all, measure{Subject: prop.Subject, words: prop.words + " of " + f.right.Tag, expr: prop.of(f.right)})
		}
	}
	if f.host.Kind == ast.Rel {
		for _, prop := range p.properties(f.host) {
			all = append(all, measure{Subject: prop.Subject, words: prop.words, keys: p.linkName(f.host), expr: prop.expr, onLink: true})
		}
	}
	for _, e := range p.tree.Elements() {
		t, units := valueType(p.report, e)
		if e.ValueTag == 0 || t == nil || e.Kind.IsRank() {
			continue
		}
		words := p.valueWords(e)
		if tag := "{" + strconv.Itoa(e.ValueTag) + "}"; !strings.HasSuffix(words, tag) {
			words += " " + tag
		}
		all = append(all, measure{Subject: phrase.Subject{Type: t, Units: units}, words: words, expr: valueTag(e.ValueTag)})
	}
	return all
}

// summaries are the words for A3's operators, the one that is shown first.
var summaries = map[operator.Aggregate]string{
	operator.Sum: "total,sum", operator.Avg: "average,avg,mean", operator.Min: "lowest,min,earliest", operator.Max: "highest,max,latest",
	operator.Distinct: "distinct", operator.Set: "set of,collect", operator.Bag: "bag of", operator.Union: "union of", operator.Intersection: "intersection of",
}

func summaryWords(op operator.Aggregate) string {
	words, _, _ := strings.Cut(summaries[op], ",")
	return cmp.Or(words, string(op))
}

// summary is an A3 over a quantity.
func (m measure) summary(op operator.Aggregate) measure {
	if a, err := expr.CompileAggregation(op, &expr.Node{Type: m.Type, Units: m.Units}); err == nil {
		m.Subject = phrase.Subject{Type: a.Type, Units: a.Units}
	}
	m.kind, m.op, m.words, m.keys = ast.A3, op, summaryWords(op)+" "+m.words, m.keys+" "+summaries[op]
	return m
}

// summariesOf lists the A3s over a frame's quantities whose operators are wanted.
func (p *place) summariesOf(f frame, wanted func(op operator.Aggregate) bool) []measure {
	var all []measure
	for _, quantity := range p.quantities(f) {
		for _, op := range expr.AggregationsFor(quantity.Type) {
			if wanted(op) {
				all = append(all, quantity.summary(op))
			}
		}
	}
	return all
}

// cutSummary takes an A3 operator from the start of a text.
func cutSummary(text string) (op operator.Aggregate, rest string) {
	for op, spellings := range summaries {
		for spelling := range strings.SplitSeq(spellings+","+string(op), ",") {
			if rest, ok := strings.CutPrefix(text, spelling+" "); ok {
				return op, strings.TrimPrefix(strings.TrimSpace(rest), "of ")
			}
		}
	}
	return "", text
}

// spelledMeasure reads a measure that is written out: "B×C + D×E", "sum {1} * 2" or an expression.
func (p *place) spelledMeasure(text string) (measure, bool) {
	if products := p.readProducts(strings.TrimPrefix(strings.TrimPrefix(text, "count "), "number of ")); products != nil {
		var shown []string
		for _, product := range products {
			shown = append(shown, keyWords(ast.Key{Tags: product}, "×"))
		}
		return measure{Subject: wholeNumber, words: strings.Join(shown, " ∪ "), kind: ast.A1, products: products}, true
	}
	op, rest := cutSummary(text)
	if !looksLikeFormula(rest) || len(rest) > maxSearch {
		return measure{}, false
	}
	m := measure{words: rest, expr: rest, onLink: true}
	if op != "" {
		m.kind, m.op, m.words = ast.A3, op, summaryWords(op)+" "+rest
	}
	return m, true
}

func (p *place) readProducts(text string) [][]string {
	var products [][]string
	for _, product := range phrase.Fields(text, "+", "∪") {
		var tags []string
		for _, item := range phrase.Fields(product, "*", "×", ",") {
			if tags = append(tags, cmp.Or(arrowTags[item], item)); arrowTags[item] == "" && p.tagged(item) == nil {
				return nil
			}
		}
		products = append(products, tags)
	}
	return products
}

var summaryOperators = slices.Sorted(maps.Keys(summaries))
