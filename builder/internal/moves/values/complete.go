package values

import (
	"cmp"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// complete offers ways to go on with an expression that may name the properties of an element.
func complete(q *menu.Query, at *ast.Element, expected *schema.Type) {
	p := q.Place
	if at == nil || len(q.Text) > phrase.MaxSearch || q.Text == "" && (expected != nil || p.IsFaulty()) {
		return
	}
	start := 0
	if _, c := SplitFormula(q); c.Op != "" {
		start = strings.LastIndex(q.Text, c.Value)
	}
	var tags []int
	for _, e := range p.Tree.Elements() {
		if e.ValueTag != 0 && e != at {
			tags = draft.Union(tags, e.ValueTag)
		}
	}
	fill := func(from int, text, help string) {
		c := &menu.Candidate{
			Words: text, Detail: phrase.Brief(help), Help: cmp.Or(help, "Go on with this."),
			Fill: q.Text[:start+from] + text,
		}
		if c.Fill != q.Text {
			q.Offer(c, phrase.Scattered)
		}
	}
	source := q.Text[start:]
	for _, c := range expr.Complete(source, len(source), expected, scopeOf(p, at), tags...) {
		fill(c.Start, c.Text, c.Help)
	}
	word := strings.LastIndexAny(source, " ([{,+-*/") + 1
	for _, entity := range p.Tree.Entities() {
		for _, prop := range p.Properties(entity) {
			if source[word:] != "" && strings.HasPrefix(prop.On(entity), source[word:]) {
				fill(word, prop.On(entity), prop.Type.String()+" of "+p.Describe(entity))
			}
		}
	}
}

// scopeOf returns what an expression may name if it belongs to an element, or is put on it.
func scopeOf(p *draft.Place, at *ast.Element) expr.Scope {
	if !at.Kind.IsEntity() && at.Kind != ast.Rel && at.Kind != ast.Start {
		return p.Report.Scope(at.ID)
	}
	slot := p.Beside(at)
	if at.Kind == ast.Rel {
		slot = p.Under(at)
	}
	var box ast.ID
	d, _ := p.Attempt(draft.Adding(func(d *draft.Draft) { box = slot.Box(d, "1").ID })) // refused, it still has one
	return d.Report.Scope(box)
}
