package draft

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
)

var reference = lazy.Regexp(edit.Quoted + `|[\pL\pN_.]+(?:` + "`[^`]*`" + `[\pL\pN_.]*)*`)

// Resolve replaces each B.color in an expression with the tag of a box on B, which it adds if B has none.
func (d *Draft) Resolve(text string) string {
	if !strings.Contains(text, ".") {
		return text
	}
	return reference().ReplaceAllStringFunc(text, func(found string) string {
		tag, path, _ := strings.Cut(found, ".")
		entity := d.Base.Tagged(tag)
		if entity == nil {
			return found
		}
		for _, prop := range d.Base.Properties(entity) {
			if rest, ok := strings.CutPrefix(path, prop.Expr); ok && (rest == "" || rest[0] == '.') {
				return ValueTag(d.BoxOn(entity.ID, prop.Expr)) + rest
			}
		}
		return found
	})
}

// ValueTag is how an expression reads {n}.
func ValueTag(n int) string { return "${" + strconv.Itoa(n) + "}" }

// BoxOn returns the {n} of an expression of an entity that holds in all its matches. It adds a box if there is none.
func (d *Draft) BoxOn(entity ast.ID, text string) int {
	mayFail := func(e *ast.Element) bool {
		return e.Kind == ast.Quant && d.Left(e.ID) == d.At(entity) && (e.Quantifier.Kind != ast.All || e.Wrapper != "")
	}
	for _, box := range d.Branches(entity) {
		if !slices.ContainsFunc(d.Lineage(box.ID), mayFail) && box.Kind == ast.EExpr && box.Expr == text {
			return box.ValueTag
		}
	}
	box := d.Add(ast.Element{Kind: ast.EExpr, Expr: text, ValueTag: d.NewValueTag()})
	d.Attach(entity, box.ID)
	return box.ValueTag
}

// BoxUnder is BoxOn for a link.
func (d *Draft) BoxUnder(link ast.ID, text string) int {
	for e := d.At(link); len(e.Chained) == 1 && d.At(e.Chained[0]).Kind == ast.RExpr; {
		e = d.At(e.Chained[0])
		if e.Expr == text {
			return e.ValueTag
		}
	}
	foot := Slot{d.At(link), func(d *Draft, id ast.ID) { d.ChainFilter(link, id) }}
	return foot.Box(d, text).ValueTag
}

// Read returns the tag by which another element reads an expression of an entity or a link. It adds a box if need be.
func (d *Draft) Read(owner *ast.Element, text string) string {
	if owner.Kind.IsLink() {
		return ValueTag(d.BoxUnder(owner.ID, text))
	}
	return ValueTag(d.BoxOn(owner.ID, text))
}

// SpellOutArrows replaces the arrows of a host's aggregators with the tags that they stand for,
// before its neighbours change.
func (d *Draft) SpellOutArrows(host ast.ID) {
	for _, e := range d.Elements() {
		facts := d.Base.Report.Elements[e.ID]
		if !e.Kind.IsAggregator() || facts == nil || facts.Host != host || len(d.Base.Faults) > 0 {
			continue
		}
		e.Per.Tags, e.Els.Tags, e.Counted = slices.Clone(facts.Per.Tags), slices.Clone(facts.Els.Tags), nil
		for _, product := range facts.Counted {
			e.Counted = append(e.Counted, slices.Clone(product))
		}
	}
}
