package random

import (
	"fmt"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/testkit/village"
	"striate/schema"
)

// way is a relationship type crossed from one entity type to another.
type way struct {
	*schema.RelationshipType
	to      int
	forward bool
}

func (w *draft) wayFrom(eType int) way {
	for {
		t := w.relationshipType()
		pair, forward := pick(w.dice, t.Pairs), w.chance(55)
		if !forward {
			pair.From, pair.To = pair.To, pair.From
		}
		if pair.From == eType {
			return way{t, pair.To, forward}
		}
	}
}

// link writes a link and all that is right of it, through the combiner if it can.
func (w *draft) link(eType int, shared *combiner) string {
	w.size--
	crossing := w.wayFrom(eType)
	for tries := 0; shared != nil && crossing.to != shared.eType && tries < 4; tries++ {
		crossing = w.wayFrom(eType)
	}
	var wrapper ast.Wrapper
	if w.chance(35) {
		wrapper = pick(w.dice, []ast.Wrapper{ast.X, ast.X, ast.X, ast.O, ast.O, ast.O, ast.N, ast.XN, ast.ON})
	}
	var text string
	var stages []string
	properties := crossing.Properties
	if w.chance(14) {
		text, properties = w.path(eType, wrapper), nil
	} else {
		text, stages = w.relationship(crossing), w.stages(properties, 0)
	}
	if !wrapper.Negates() && w.chance(28) {
		if wrapper.Absent() {
			properties = nil
		}
		stages = append(stages, w.aggregators(underLink, properties))
	}
	if len(stages) > 0 {
		text += "[" + strings.Join(stages, "; ") + "]"
	}
	return string(wrapper) + " " + text + " " + w.target(crossing.to, shared)
}

func (w *draft) target(eType int, shared *combiner) string {
	switch {
	case shared == nil || shared.eType != eType:
		return w.entity(eType)
	case shared.written:
		return shared.name
	default:
		shared.written = true
		return shared.name + " " + w.entity(eType)
	}
}

func (w *draft) relationship(crossing way) string {
	label := crossing.Name
	if w.chance(18) {
		label = "(" + w.typeConstraints(label, w.relationshipType().Name, anyRelType) + ")"
	}
	switch {
	case w.chance(25) || !crossing.Directional && label[0] == '(':
		return "-" + label + "-"
	case crossing.forward:
		return "-" + label + "->"
	default:
		return "<-" + label + "-"
	}
}

var pathLengths = []string{
	"≤ 2", "≤ 2", "≤ 3", "= 1", "= 2", "= 3", "< 3", "∈ [2 .. 3]", "∈ {1, 3}",
	"≤ " + anyNumber, "∈ [1 .. " + anyNumber + "]",
}

func (w *draft) path(from int, wrapper ast.Wrapper) string {
	clauses := []string{pick(w.dice, pathLengths)}
	if !wrapper.Negates() && !wrapper.Absent() && w.chance(30) {
		clauses = []string{w.oneOf("shortest", "shortest; > 1", "shortest; "+clauses[0])}
	}
	if w.chance(55) {
		rel := func() string { return w.relationshipType().Name + w.oneOf("", "", ">", "<") }
		clauses = append(clauses, "rels "+w.pathItems(rel))
	}
	if w.chance(25) {
		entity := func() string { return village.Schema.Entity(w.anyType()).Name }
		clauses = append(clauses, "entities "+w.pathItems(entity))
	}
	if w.chance(25) {
		clauses = append(clauses, w.table(from)...)
	}
	return "path(" + strings.Join(clauses, "; ") + ")"
}

func (w *draft) countConstraint() string {
	return w.oneOf(" = 0", " = 1", " ≥ 1", " ≤ 1", " < 2", " ≠ 1", " ∈ [1 .. 2]", " ≥ 0", " ≤ "+anyNumber)
}

func (w *draft) pathItems(name func() string) string {
	items, bounded := make([]string, 1+w.IntN(3)), pick(w.dice, []int{0, 0, 40, 100})
	for i := range items {
		items[i] = name() + w.maybe(bounded, w.countConstraint())
	}
	return strings.Join(items, ", ")
}

func (w *draft) table(from int) []string {
	var clauses []string
	if w.chance(60) {
		clauses = append(clauses, "other")
	}
	for range 1 + w.IntN(2) {
		count := w.oneOf(" = 0", w.countConstraint(), w.countConstraint())
		row := "row" + w.maybe(75, count) + ": " + w.pathPattern(from)
		if w.chance(30) {
			row += " or " + w.pathPattern(w.anyType())
		}
		clauses = append(clauses, row)
	}
	return clauses
}

// lines leads to a tag by some links, of which each may have an alternative or a parallel link beside it.
func (w *draft) lines(eType, links int, end string) string {
	crossing, tag, rest := w.wayFrom(eType), end, ""
	if links > 1 {
		tag, rest = w.newTag(), w.lines(crossing.to, links-1, end)
	}
	link, box := w.relationship(crossing), w.box(crossing.to, tag)
	if w.chance(10) {
		link = w.oneOf("path(= 1)", "path(≤ 2)")
	}
	other := w.wayFrom(eType)
	for tries := 0; other.to != crossing.to && tries < 4; tries++ {
		other = w.wayFrom(eType)
	}
	if other.to != crossing.to || w.chance(60) {
		return " " + w.maybe(5, "O ") + link + " " + box + rest
	}
	quantifier, beside := w.oneOf("some", "some", "all", "eq1"), w.maybe(10, "O ")+w.relationship(other)
	if w.chance(50) {
		return fmt.Sprintf(" %s(%s %s%s | %s (%s))", quantifier, link, box, rest, beside, tag)
	}
	combiner := "@" + w.newNumber("")
	return fmt.Sprintf(" %s(%s %s %s%s | %s %s)", quantifier, link, combiner, box, rest, beside, combiner)
}

// pathPattern is an entity, or one or two links drawn either way, with perhaps a side branch where it starts.
func (w *draft) pathPattern(eType int) string {
	size := w.size
	defer func() { w.size = size }()
	w.size = 0
	left := w.newTag()
	right, first, side, lines := left, w.box(eType, left), "", ""
	if w.chance(20) {
		side = w.expression(village.Schema.Entity(eType).Properties)
	} else if w.chance(25) {
		side = w.link(eType, nil)
	}
	if links := pick(w.dice, []int{0, 1, 1, 1, 2}); links > 0 {
		right = w.newTag()
		lines = w.lines(eType, links, right)
	}
	if w.chance(25) {
		left, right = right, left
	}
	if w.chance(15) {
		w.tags[anyEntity] = append(w.tags[anyEntity], left)
	}
	if side != "" && lines != "" {
		return fmt.Sprintf("%s..%s %s all(%s |%s)", left, right, first, side, lines)
	}
	return fmt.Sprintf("%s..%s %s %s%s", left, right, first, side, lines)
}
