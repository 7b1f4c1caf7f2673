package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

// face says what an element's box shows. An element that has no box, and is out of place, shows its kind.
func (l *layout) face(e *ast.Element) face {
	role := scene.RoleOf(e.Kind)
	var c face
	switch set, in, testsSet := l.Facts(e).SetTest(); {
	case e.Kind.IsEntity():
		c = l.entityFace(e, role)
	case testsSet:
		test := data(strings.TrimSpace(words.InSet("", in)), scene.Operator)
		c = face{rounded: true, lines: l.rows(spaced(test, bold(data(set, role))))}
	case e.Kind.IsAggregator():
		c = l.aggregatorFace(e, role)
	case e.Kind == ast.EExpr || e.Kind == ast.RExpr:
		value := l.Value(e)
		c = face{rounded: true, lines: l.rows(bold(l.label(value.Text, role)), l.tested(value))}
	default:
		c = face{lines: l.rows(data(string(e.Kind), scene.Fault))}
	}
	if !e.Kind.IsEntity() && !e.Kind.IsRank() && e.ValueTag != 0 {
		c.tag = data(notation.ValueTag(e.ValueTag), role)
		if value, found := l.Values[e.ValueTag]; found {
			c.lines = append(c.lines, l.wrapped(spaced(l.label("▸", role), bold(data(value, scene.Ink))))...)
		}
	}
	c.role, c.marks = l.role(e, role), append(c.marks, l.fault(e))
	return c
}

func (l *layout) entityFace(e *ast.Element, role scene.Role) face {
	c := face{tag: bold(l.shortened(data(e.Tag, l.tagRole(e.Tag, role)))), marks: l.entityMarks(e)}
	var kind []scene.Label
	if e.Type != nil {
		kind = []scene.Label{bold(data(l.EntityName(*e.Type), role))}
	} else {
		kind = l.typeLines(e, l.EntityName, notation.EntityTypeTag)
	}
	name := l.Names[e.Tag]
	if e.Kind == ast.Concrete {
		name = l.Parameters(e, ast.InEntity) + cmp.Or(name, e.EntityName, e.EntityID, "?")
	}
	if name != "" {
		c.title, c.lines = l.shortened(spaced(kind...)), l.rows(bold(data(name, role)))
		for i := range c.title {
			c.title[i].Bold = false
		}
	} else {
		c.lines = l.rows(kind...)
	}
	if count, found := l.Counts[e.Tag]; found && !l.Facts(e).Hidden && l.segment == nil {
		c.foot = data(words.Figure(count), scene.Ink)
	}
	return c
}

// tagRole is green for a tag that is used twice, and red for one that another must differ from.
func (l *layout) tagRole(tag string, plain scene.Role) scene.Role {
	paired := func(pair ast.TagPair) bool { return pair.A == tag || pair.B == tag }
	switch {
	case l.places[tag] > 1:
		return scene.Repeated
	case slices.ContainsFunc(l.Pattern.Nonidentical, paired) || slices.ContainsFunc(l.Pattern.Order, paired):
		return scene.Red
	}
	return plain
}

func (l *layout) entityMarks(e *ast.Element) []scene.Label {
	marks := []scene.Label{l.shortened(l.pairMarks(e.Tag))}
	if l.endsSegment(e) && len(e.Next) > 0 {
		marks = append(marks, l.label("→●", scene.Path))
	}
	if l.segment != nil && l.segment.Left == e.Tag && l.First(l.segment.Next) != e {
		marks = append(marks, l.label("●→", scene.Path))
	}
	switch {
	case l.Facts(e).Hidden:
		marks = append(marks, l.label("⊖", scene.Faint))
	case e.Latent:
		marks = append(marks, l.label("⊘", scene.Red))
	}
	return marks
}

// pairMarks are the ≠ and < marks of a tag. A ≠ stands on the later of its tags, unless that is a concrete entity.
func (l *layout) pairMarks(tag string) scene.Label {
	var marks []scene.Label
	add := func(op, other string) {
		marks = append(marks, append(l.label(op, scene.Red), data(other, scene.Red)...))
	}
	for _, pair := range l.Pattern.Nonidentical {
		bearer, other := max(pair.A, pair.B), min(pair.A, pair.B)
		if l.concrete[bearer] {
			bearer, other = other, bearer
		}
		if bearer == tag {
			add("≠", other)
		}
	}
	for _, pair := range l.Pattern.Order {
		if pair.A == tag {
			add(map[bool]string{false: "<", true: "≤"}[pair.OrEqual], pair.B)
		}
	}
	return scene.Join(scene.Span{Text: ",", Role: scene.Red}, marks...)
}

// typeLines are the type tag and the type constraint of an untyped entity or relationship.
func (l *layout) typeLines(e *ast.Element, name func(ast.TypeRef) string, typeTag func(int) string) []scene.Label {
	var lines, types []scene.Label
	if e.TypeTag != 0 {
		lines = append(lines, bold(l.label(typeTag(e.TypeTag), scene.Untyped)))
	}
	for _, ref := range e.Types {
		types = append(types, data(name(ref), scene.Untyped))
	}
	for _, n := range e.TypeTags {
		types = append(types, l.label(typeTag(n), scene.Untyped))
	}
	equal, among := "=", "∈"
	if e.Exclude {
		equal, among = "≠", "∉"
	}
	switch {
	case len(types) == 1:
		lines = append(lines, spaced(l.label(equal, scene.Operator), types[0]))
	case len(types) > 1:
		lines = append(lines, spaced(l.label(among, scene.Operator), braced(types, scene.Untyped)))
	case lines == nil:
		lines = append(lines, data("any", scene.Untyped))
	}
	return lines
}

func (l *layout) aggregatorFace(e *ast.Element, role scene.Role) face {
	per, els := l.Keys(e)
	var c face
	if parts := per.Parts(); len(parts) > 0 {
		c.header = l.shortened(l.label("per "+strings.Join(parts, " × "), role))
	}
	value := l.Value(e)
	measure := value.Text
	switch e.Kind {
	case ast.A1, ast.M1:
		var products []string
		for _, product := range l.Counted(e) {
			products = append(products, strings.Join(product, " × "))
		}
		measure = "count " + strings.Join(products, " ∪ ")
	case ast.A2, ast.M2:
		measure = "count ↑"
	case ast.A3:
		measure = string(e.Op) + " " + measure
	default:
	}
	if !e.Kind.IsRank() {
		c.lines = l.rows(bold(l.label(measure, role)), l.tested(value))
		return c
	}
	kept := l.Parameters(e, ast.InRank) + fmt.Sprint(max(e.K, -e.K))
	if e.K < 0 {
		kept = "all but " + kept
	}
	ranked := strings.Join(els.Parts(), " × ")
	if e.Kind == ast.R1 {
		ranked = "↑"
	}
	c.lines = l.rows(spaced(bold(l.label(kept+" "+ranked, role)), data("with "+string(e.Op), scene.Operator)),
		bold(l.label(measure, role)))
	return c
}

// tested is a value's constraint and units.
func (l *layout) tested(value notation.Value) scene.Label {
	if value.Units == "" || (value.Con != nil && value.Con.Right == "") {
		return l.constraint(value.Con, scene.Ink)
	}
	return spaced(l.constraint(value.Con, scene.Ink), data("["+value.Units+"]", scene.Faint))
}

// constraint has a blue sign, or a red one with a question mark: it lets the unknown pass.
func (l *layout) constraint(con *notation.Constraint, role scene.Role) scene.Label {
	if con == nil {
		return nil
	}
	sign := l.label(string(con.Op), cmp.Or(role, scene.Operator))
	if con.Red {
		sign = bold(l.label(string(con.Op)+"?", scene.Red))
	}
	return spaced(sign, l.label(words.Bounds(con.Op, con.Right), role))
}
