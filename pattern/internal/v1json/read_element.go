package v1json

import (
	"cmp"
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// The author's earliest files spell some things differently.
var (
	earlyKinds      = map[ast.Kind]ast.Kind{"EConcrete": ast.Concrete, "ETyped": ast.Typed, "EUntyped": ast.Untyped}
	earlyDirections = map[ast.Direction]ast.Direction{"R": ast.Out, "L": ast.In}
)

func readElement(v value) ast.Element {
	o := v.object()
	if o.members == nil {
		return ast.Element{}
	}
	number := o.take("elNum")
	if number.absent() && o.members["eNum"] != nil {
		number = o.take("eNum")
	}
	if number.absent() {
		v.fault(`%s has no "elNum"`, v.name)
		return ast.Element{}
	}
	e := ast.Element{ID: number.id()}
	o.name, o.place = "", fmt.Sprintf("element %d: ", e.ID)
	kind := ast.Kind(o.take("type").text())
	e.Kind = cmp.Or(earlyKinds[kind], kind)
	// Every kind may hold these, so that the checker refuses a misplaced one rather than ignore it.
	e.Next = each(o.take("next"), value.id)
	e.Chained = each(o.take("chained"), value.id)
	e.Wrapper = ast.Wrapper(o.take("wrapper").text())
	e.Con = o.take("con").constraint()
	readFields(&e, o)
	e.Unknown = o.rest()
	return e
}

func readFields(e *ast.Element, o object) {
	switch {
	case e.Kind.IsEntity():
		readEntity(e, o)
	case e.Kind == ast.Rel:
		e.Dir = o.take("dir").direction()
		e.Type = o.take("rType").optionalType()
		readTypeConstraints(e, o, "r")
	case e.Kind == ast.Path:
		readPath(e, o)
	case e.Kind == ast.PathSeg:
		e.Left, e.Right = o.take("left").text(), o.take("right").text()
	case e.Kind.IsExpression():
		e.ValueTag, e.Expr = o.take("EAtag").number(), o.take("expr").text()
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		e.Quantifier = readQuantifier(o)
	case e.Kind.IsAggregator():
		readAggregator(e, o)
	}
}

func readEntity(e *ast.Element, o object) {
	e.Tag, e.Latent = o.take("eTag").text(), o.take("expLatent").flag()
	if e.Kind == ast.Concrete {
		e.EntityID, e.EntityName = o.take("eID").text(), o.take("eName").text()
	}
	e.Type = o.take("eType").optionalType()
	readTypeConstraints(e, o, "e")
}

func readTypeConstraints(e *ast.Element, o object, prefix string) {
	e.TypeTag = o.take(prefix + "tt").number()
	e.Types = each(o.take(prefix+"Types"), value.typeRef)
	e.TypeTags = each(o.take(prefix+"tts"), value.number)
	valid := o.take("valid")
	e.Exclude = !valid.absent() && !valid.flag()
}

func readPath(e *ast.Element, o object) {
	e.Shortest, e.Other = o.take("shortest").flag(), o.take("other").flag()
	e.PathRels = each(o.take("rTypes"), func(v value) ast.PathItem { return v.pathItem("rType") })
	e.PathEntities = each(o.take("eTypes"), func(v value) ast.PathItem { return v.pathItem("eType") })
	e.Segments = each(o.take("segments"), func(v value) ast.Segment {
		row := v.object()
		con, patterns := row.take("con").constraint(), each(row.take("patterns"), value.id)
		return ast.Segment{Con: con, Patterns: patterns, Extra: row.extra()}
	})
}

func readQuantifier(o object) ast.Quantifier {
	q := ast.Quantifier{Kind: ast.QuantifierKind(o.take("qType").text())}
	wanted := q.Kind.Numbers()
	if wanted == 0 {
		return q
	}
	given := o.take("qVal")
	switch numbers := each(given, value.number); {
	case len(numbers) != wanted && wanted == 1:
		given.expected("one number")
	case len(numbers) != wanted:
		given.expected("two numbers such as [2, 3]")
	case wanted == 1:
		q.N = numbers[0]
	default:
		q.N, q.M = numbers[0], numbers[1]
	}
	return q
}

func readAggregator(e *ast.Element, o object) {
	e.Per = o.take("per").key()
	// A rank has no tag, but some of the author's files give it one.
	if tag := o.take("EAtag").number(); e.Kind.IsRank() {
		e.K, e.Op = o.take("k").number(), operator.Aggregate(o.take("op").text())
	} else {
		e.ValueTag = tag
	}
	if e.Kind == ast.A3 {
		e.Op = operator.Aggregate(o.take("aggOp").text())
	}
	if ranksKeys(e.Kind) {
		e.Els = o.take("els").key()
	}
	if countsEntities(e.Kind) {
		e.Counted = each(o.take("eTags"), func(v value) []string { return each(v, value.text) })
	}
	if aggregatesExpr(e.Kind) {
		e.Expr = o.take("expr").text()
	}
}

func ranksKeys(k ast.Kind) bool      { return k == ast.M1 || k == ast.M2 || k == ast.M3 }
func countsEntities(k ast.Kind) bool { return k == ast.A1 || k == ast.M1 }
func aggregatesExpr(k ast.Kind) bool { return k == ast.A3 || k == ast.M3 || k == ast.R1 }

func (v value) id() ast.ID { return ast.ID(v.number()) }

func (v value) direction() ast.Direction {
	dir := ast.Direction(v.text())
	return cmp.Or(earlyDirections[dir], dir)
}

func (v value) typeRef() ast.TypeRef {
	if !v.absent() && v.raw[0] != '"' {
		return ast.TypeRef{Number: v.number()}
	}
	name := v.text()
	if name == "" {
		v.expected("a type's number or name")
	}
	return ast.TypeRef{Name: name}
}

func (v value) optionalType() *ast.TypeRef {
	if v.absent() {
		return nil
	}
	return new(v.typeRef())
}

func (v value) constraint() *ast.Constraint {
	if v.absent() {
		return nil
	}
	o := v.object()
	con := &ast.Constraint{
		Op: operator.Comparison(o.take("op").text()), Expr: o.take("expr").text(), Red: o.take("null").flag(),
	}
	con.Extra = o.extra()
	return con
}

func (v value) pathItem(typeKey string) ast.PathItem {
	if v.absent() || v.raw[0] != '{' {
		return ast.PathItem{Type: v.typeRef()}
	}
	o := v.object()
	item := ast.PathItem{
		Type: o.take(typeKey).typeRef(), Dir: o.take("dir").direction(), Con: o.take("con").constraint(),
	}
	item.Extra = o.extra()
	return item
}

func (v value) key() ast.Key {
	if v.absent() {
		return ast.Key{}
	}
	var k ast.Key
	o := v.object()
	for _, item := range o.take("eTags").list() {
		k.Tags = append(k.Tags, each(item, value.text)...) // the author sometimes nests them
	}
	k.Exprs = each(o.take("exprs"), value.text)
	k.EntityTypes, k.RelTypes = each(o.take("etts"), value.number), each(o.take("rtts"), value.number)
	k.Extra = o.extra()
	return k
}
