package v1json

import (
	"strconv"

	"striate/internal/lang/ast"
)

func spellElement(e ast.Element) string {
	var m members
	m.add("elNum", spellID(e.ID))
	m.add("type", quote(e.Kind))
	spellFields(&e, &m)
	m.add("con", spellConstraint(e.Con))
	m.addIf(e.Wrapper != "", "wrapper", quote(e.Wrapper))
	m.add("next", spellPointers(e.Next, e.Kind == ast.Quant))
	m.add("chained", spellPointers(e.Chained, e.Kind == ast.HQuant))
	m.addUnknown(e.Unknown)
	return block("{", m, "}")
}

func spellFields(e *ast.Element, m *members) {
	switch {
	case e.Kind.IsEntity():
		m.add("eTag", quote(e.Tag))
		m.addIf(e.Kind == ast.Concrete, "eID", quote(e.EntityID))
		spellTypes(e, m, "e")
		m.addIf(e.Kind == ast.Concrete, "eName", quote(e.EntityName))
		m.addIf(e.Latent, "expLatent", "true")
	case e.Kind == ast.Rel:
		spellTypes(e, m, "r")
		m.addIf(e.Dir != "", "dir", quote(e.Dir))
	case e.Kind == ast.Path:
		m.addIf(e.Shortest, "shortest", "true")
		m.add("rTypes", spellList(e.PathRels, func(i ast.PathItem) string { return spellPathItem(i, "rType") }))
		m.add("eTypes", spellList(e.PathEntities, func(i ast.PathItem) string { return spellPathItem(i, "eType") }))
		m.add("segments", spellList(e.Segments, spellSegment))
		m.addIf(e.Other || len(e.Segments) > 0, "other", strconv.FormatBool(e.Other))
	case e.Kind == ast.PathSeg:
		m.add("left", quote(e.Left))
		m.add("right", quote(e.Right))
	case e.Kind.IsExpression():
		m.add("EAtag", strconv.Itoa(e.ValueTag))
		m.add("expr", quote(e.Expr))
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		q := e.Quantifier
		m.add("qType", quote(q.Kind))
		m.addIf(q.Kind.Numbers() == 1, "qVal", strconv.Itoa(q.N))
		m.addIf(q.Kind.Numbers() == 2, "qVal", spellArray([]int{q.N, q.M}, strconv.Itoa))
	case e.Kind.IsAggregator():
		spellAggregator(e, m)
	}
}

func spellTypes(e *ast.Element, m *members, prefix string) {
	if e.Type != nil {
		m.add(prefix+"Type", spellType(*e.Type))
	}
	m.addIf(e.TypeTag != 0, prefix+"tt", strconv.Itoa(e.TypeTag))
	m.addIf(e.Exclude, "valid", "false")
	m.add(prefix+"Types", spellList(e.Types, spellType))
	m.add(prefix+"tts", spellList(e.TypeTags, strconv.Itoa))
}

func spellAggregator(e *ast.Element, m *members) {
	m.addIf(!e.Kind.IsRank(), "EAtag", strconv.Itoa(e.ValueTag))
	m.add("per", spellKey(e.Per))
	m.addIf(e.Kind.IsRank(), "k", strconv.Itoa(e.K))
	m.addIf(ranksKeys(e.Kind), "els", spellKey(e.Els))
	m.addIf(e.Kind.IsRank(), "op", quote(e.Op))
	m.addIf(e.Kind == ast.A3, "aggOp", quote(e.Op))
	m.addIf(countsEntities(e.Kind), "eTags", spellArray(e.Counted, spellTags))
	m.addIf(aggregatesExpr(e.Kind), "expr", quote(e.Expr))
}

func spellPointers(ids []ast.ID, branches bool) string {
	switch {
	case branches || len(ids) > 1:
		return spellArray(ids, spellID)
	case len(ids) == 1:
		return spellID(ids[0])
	default:
		return ""
	}
}

func spellType(t ast.TypeRef) string {
	if t.Name != "" {
		return quote(t.Name)
	}
	return strconv.Itoa(t.Number)
}

func spellConstraint(con *ast.Constraint) string {
	if con == nil {
		return ""
	}
	var m members
	m.add("op", quote(con.Op))
	m.addIf(con.Expr != "", "expr", quote(con.Expr))
	m.addIf(con.Red, "null", "true")
	m.addUnknown(con.Extra.Keys())
	return m.inline()
}

func spellPathItem(i ast.PathItem, typeKey string) string {
	var m members
	m.add(typeKey, spellType(i.Type))
	m.addIf(i.Dir != "", "dir", quote(i.Dir))
	m.add("con", spellConstraint(i.Con))
	m.addUnknown(i.Extra.Keys())
	return m.inline()
}

func spellSegment(s ast.Segment) string {
	var m members
	m.add("con", spellConstraint(s.Con))
	m.add("patterns", spellArray(s.Patterns, spellID))
	m.addUnknown(s.Extra.Keys())
	return m.inline()
}

func spellKey(k ast.Key) string {
	var m members
	m.add("eTags", spellList(k.Tags, quote))
	m.add("exprs", spellList(k.Exprs, quote))
	m.add("etts", spellList(k.EntityTypes, strconv.Itoa))
	m.add("rtts", spellList(k.RelTypes, strconv.Itoa))
	m.addUnknown(k.Extra.Keys())
	if len(m) == 0 {
		return ""
	}
	return m.inline()
}
