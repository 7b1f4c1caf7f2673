package pattern

import (
	"cmp"
	"fmt"
)

// The author's earliest files spell some things differently.
var (
	earlyKinds      = map[Kind]Kind{"EConcrete": Concrete, "ETyped": Typed, "EUntyped": Untyped}
	earlyDirections = map[Direction]Direction{"R": Out, "L": In}
)

func readElement(v value) Element {
	o := v.object()
	if o.members == nil {
		return Element{}
	}
	number := o.take("elNum")
	if number.absent() && o.members["eNum"] != nil {
		number = o.take("eNum")
	}
	if number.absent() {
		v.fault(`%s has no "elNum"`, v.name)
		return Element{}
	}
	e := Element{ID: number.id()}
	o.name, o.place = "", fmt.Sprintf("element %d: ", e.ID)
	kind := Kind(o.take("type").text())
	e.Kind = cmp.Or(earlyKinds[kind], kind)
	// Every kind may hold these, so that the checker refuses a misplaced one rather than ignore it.
	e.Next = each(o.take("next"), value.id)
	e.Chained = each(o.take("chained"), value.id)
	e.Wrapper = Wrapper(o.take("wrapper").text())
	e.Con = o.take("con").constraint()
	e.readFields(o)
	e.Unknown = o.rest()
	return e
}

func (e *Element) readFields(o object) {
	switch {
	case e.Kind.IsEntity():
		e.readEntity(o)
	case e.Kind == Rel:
		e.Dir = o.take("dir").direction()
		e.Type = o.take("rType").optionalType()
		e.readTypeConstraints(o, "r")
	case e.Kind == Path:
		e.readPath(o)
	case e.Kind == PathSeg:
		e.Left, e.Right = o.take("left").text(), o.take("right").text()
	case e.Kind.IsExpression():
		e.ValueTag, e.Expr = o.take("EAtag").number(), o.take("expr").text()
	case e.Kind == Quant || e.Kind == HQuant:
		e.Quantifier = readQuantifier(o)
	case e.Kind.IsAggregator():
		e.readAggregator(o)
	}
}

func (e *Element) readEntity(o object) {
	e.Tag, e.Latent = o.take("eTag").text(), o.take("expLatent").flag()
	if e.Kind == Concrete {
		e.EntityID, e.EntityName = o.take("eID").text(), o.take("eName").text()
	}
	e.Type = o.take("eType").optionalType()
	e.readTypeConstraints(o, "e")
}

func (e *Element) readTypeConstraints(o object, prefix string) {
	e.TypeTag = o.take(prefix + "tt").number()
	e.Types = each(o.take(prefix+"Types"), value.typeRef)
	e.TypeTags = each(o.take(prefix+"tts"), value.number)
	valid := o.take("valid")
	e.Exclude = !valid.absent() && !valid.flag()
}

func (e *Element) readPath(o object) {
	e.Shortest, e.Other = o.take("shortest").flag(), o.take("other").flag()
	e.PathRels = each(o.take("rTypes"), func(v value) PathItem { return v.pathItem("rType") })
	e.PathEntities = each(o.take("eTypes"), func(v value) PathItem { return v.pathItem("eType") })
	e.Segments = each(o.take("segments"), func(v value) Segment {
		row := v.object()
		con, patterns := row.take("con").constraint(), each(row.take("patterns"), value.id)
		return Segment{Con: con, Patterns: patterns, Extra: row.extra()}
	})
}

func readQuantifier(o object) Quantifier {
	q := Quantifier{Kind: QuantifierKind(o.take("qType").text())}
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

func (e *Element) readAggregator(o object) {
	e.Per = o.take("per").key()
	// A rank has no tag, but some of the author's files give it one.
	if tag := o.take("EAtag").number(); e.Kind.IsRank() {
		e.K, e.Op = o.take("k").number(), o.take("op").text()
	} else {
		e.ValueTag = tag
	}
	if e.Kind == A3 {
		e.Op = o.take("aggOp").text()
	}
	if e.Kind.ranksKeys() {
		e.Els = o.take("els").key()
	}
	if e.Kind.countsEntities() {
		e.Counted = each(o.take("eTags"), func(v value) []string { return each(v, value.text) })
	}
	if e.Kind.aggregatesExpr() {
		e.Expr = o.take("expr").text()
	}
}

func (k Kind) ranksKeys() bool      { return k == M1 || k == M2 || k == M3 }
func (k Kind) countsEntities() bool { return k == A1 || k == M1 }
func (k Kind) aggregatesExpr() bool { return k == A3 || k == M3 || k == R1 }

func (v value) id() ID { return ID(v.number()) }

func (v value) direction() Direction {
	dir := Direction(v.text())
	return cmp.Or(earlyDirections[dir], dir)
}

func (v value) typeRef() TypeRef {
	if !v.absent() && v.raw[0] != '"' {
		return TypeRef{Number: v.number()}
	}
	name := v.text()
	if name == "" {
		v.expected("a type's number or name")
	}
	return TypeRef{Name: name}
}

func (v value) optionalType() *TypeRef {
	if v.absent() {
		return nil
	}
	return new(v.typeRef())
}

func (v value) constraint() *Constraint {
	if v.absent() {
		return nil
	}
	o := v.object()
	con := &Constraint{Op: o.take("op").text(), Expr: o.take("expr").text(), Red: o.take("null").flag()}
	con.Extra = o.extra()
	return con
}

func (v value) pathItem(typeKey string) PathItem {
	if v.absent() || v.raw[0] != '{' {
		return PathItem{Type: v.typeRef()}
	}
	o := v.object()
	item := PathItem{Type: o.take(typeKey).typeRef(), Dir: o.take("dir").direction(), Con: o.take("con").constraint()}
	item.Extra = o.extra()
	return item
}

func (v value) key() Key {
	if v.absent() {
		return Key{}
	}
	var k Key
	o := v.object()
	for _, item := range o.take("eTags").list() {
		k.Tags = append(k.Tags, each(item, value.text)...) // the author sometimes nests them
	}
	k.Exprs = each(o.take("exprs"), value.text)
	k.EntityTypes, k.RelTypes = each(o.take("etts"), value.number), each(o.take("rtts"), value.number)
	k.Extra = o.extra()
	return k
}
