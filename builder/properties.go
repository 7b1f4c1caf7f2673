package builder

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/edit"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// property is a property, a part of one, or a time frame's duration.
type property struct {
	phrase.Subject
	words, expr string
	columns     []*graph.Column // one for each type that the owner may have; none for a duration
}

// properties lists what an entity or a link has in every type that it may take.
func (b *base) properties(owner *ast.Element) []property {
	var common []property
	for i, t := range slices.DeleteFunc(slices.Clone(b.typesOf(owner)), func(t int) bool { return t == schema.NullEntity && owner.Kind.IsEntity() }) {
		own := b.propertiesOf(t, owner.Kind == ast.Rel)
		if i == 0 {
			common = own
			continue
		}
		var kept []property
		for _, c := range common {
			if j := slices.IndexFunc(own, func(o property) bool { return o.expr == c.expr && o.Type.Same(c.Type) }); j >= 0 {
				c.columns = slices.Concat(c.columns, own[j].columns)
				kept = append(kept, c)
			}
		}
		common = kept
	}
	return common
}

func (b *Builder) propertiesOf(t int, link bool) []property {
	var all []property
	if link {
		for _, p := range b.schema.Relationship(t).Properties {
			all = append(all, withParts(p, property{}, b.graph.RelColumn(t, p.Name))...)
		}
		return all
	}
	for _, p := range b.schema.Entity(t).Properties {
		all = append(all, withParts(p, property{}, b.graph.EntityColumn(t, p.Name))...)
	}
	return all
}

// withParts lists a property's parts and then the property.
func withParts(p schema.Property, whole property, column *graph.Column) []property {
	own := property{Subject: phrase.Subject{Type: p.Type, Units: p.Units}, words: p.Label(), expr: expr.Name(p.Name)}
	if whole.expr != "" {
		own.words, own.expr = whole.words+"."+own.words, whole.expr+"."+own.expr
	}
	var all []property
	for i, field := range p.Type.Fields {
		all = append(all, withParts(field, own, column.Fields[i])...)
	}
	if p.Type.IsFrame() {
		all = append(all, property{phrase.Subject{Type: schema.DurationType}, own.words + ".duration", own.expr + ".duration", nil})
	}
	if p.Type.Kind != schema.Composite {
		own.columns = []*graph.Column{column}
	}
	return append(all, own)
}

// of is the property as an expression that can be read anywhere: B.color.
func (p property) of(entity *ast.Element) string { return entity.Tag + "." + p.expr }

// offerProperties offers conditions on each property of a site's owner.
func (p *place) offerProperties(m *Menu, s site, loss int) {
	var subjects []subject
	properties := p.properties(s.owner)
	for _, prop := range properties {
		sub := boxed(s, prop.expr, prop.Subject)
		sub.words, sub.columns, sub.weight = prop.words, prop.columns, weightProperty-loss
		if s.owner.Kind == ast.Rel && p.cursor.Kind.IsEntity() {
			sub.words = p.linkName(s.owner) + " " + sub.words
		}
		if prop.Type.Kind == schema.Composite {
			sub.weight, sub.named = weightRare, true
		}
		subjects = append(subjects, sub)
	}
	p.offerSubjects(m, subjects)
	if s.owner.Kind.IsEntity() {
		p.offerLikenesses(m, s, properties)
		p.explainMissingProperties(m, s, properties)
	}
}

// boxed is the subject of a new expression box.
func boxed(s site, text string, value phrase.Subject) subject {
	return subject{
		Subject: value, words: text, symbol: "{n}", help: "Keep only the matches for which this holds.", scope: s.owner,
		apply: func(d *draft, con *ast.Constraint) {
			box := s.box(d, text)
			box.Con, d.valued = con, box.ID
		},
	}
}

// offerLikenesses reads "same color as A" and "different color from A".
func (p *place) offerLikenesses(m *Menu, s site, own []property) {
	m.read(func(q *query) {
		if rest, ok := q.after("same", "different"); !ok || rest == "" {
			return
		}
		for _, other := range slices.Backward(p.tree.Entities()) {
			for _, prop := range p.properties(other) {
				if other.Tag == s.owner.Tag || !slices.ContainsFunc(own, func(o property) bool { return o.expr == prop.expr }) {
					continue
				}
				for _, way := range []struct {
					op    operator.Comparison
					words string
				}{{operator.Equal, "same " + prop.words + " as "}, {operator.NotEqual, "different " + prop.words + " from "}} {
					c := boxed(s, prop.expr, prop.Subject).meeting(phrase.Reading{Constraint: ast.Constraint{Op: way.op, Expr: prop.of(other)}})
					c.words, c.weight = way.words+p.describe(other), weightRare
					q.match(c)
				}
			}
		}
	})
}

// explainMissingProperties proposes the properties of other types, for the checker to say that this one lacks them.
func (p *place) explainMissingProperties(m *Menu, s site, own []property) {
	seen := map[string]bool{}
	for _, prop := range own {
		seen[prop.words] = true
	}
	for _, t := range p.schema.EntityTypes {
		for _, prop := range t.Properties {
			if !seen[prop.Label()] {
				seen[prop.Label()] = true
				m.add(&candidate{words: prop.Label(), quiet: true, change: adding(func(d *draft) { s.box(d, expr.Name(prop.Name)) })})
			}
		}
	}
}

var reference = phrase.Form(edit.Quoted + `|[\pL\pN_.]+(?:` + "`[^`]*`" + `[\pL\pN_.]*)*`)

// resolve replaces each B.color in an expression with the tag of a box on B, which it adds if B has none.
func (d *draft) resolve(text string) string {
	if !strings.Contains(text, ".") {
		return text
	}
	return reference().ReplaceAllStringFunc(text, func(found string) string {
		tag, path, _ := strings.Cut(found, ".")
		entity := d.from.tagged(tag)
		if entity == nil {
			return found
		}
		for _, prop := range d.from.properties(entity) {
			if rest, ok := strings.CutPrefix(path, prop.expr); ok && (rest == "" || rest[0] == '.') {
				return valueTag(d.boxOn(entity.ID, prop.expr)) + rest
			}
		}
		return found
	})
}

func valueTag(n int) string { return "${" + strconv.Itoa(n) + "}" }

// boxOn returns the {n} of an expression of an entity that holds in all its matches.
func (d *draft) boxOn(entity ast.ID, text string) int {
	for _, box := range d.Branches(entity) {
		always := !slices.ContainsFunc(d.Lineage(box.ID), func(e *ast.Element) bool {
			return e.Kind == ast.Quant && d.Left(e.ID) == d.At(entity) && (e.Quantifier.Kind != ast.All || e.Wrapper != "")
		})
		if box.Kind == ast.EExpr && box.Expr == text && always {
			return box.ValueTag
		}
	}
	box := d.Add(ast.Element{Kind: ast.EExpr, Expr: text, ValueTag: d.NewValueTag()})
	d.Attach(entity, box.ID)
	return box.ValueTag
}

// showUnder gives a link a box for an expression, unless it has one that holds in all its matches.
func (d *draft) showUnder(link *ast.Element, text string) {
	for e := d.At(link.ID); len(e.Chained) == 1 && d.At(e.Chained[0]).Kind == ast.RExpr; {
		if e = d.At(e.Chained[0]); e.Expr == text {
			return
		}
	}
	d.from.at(link.ID).under(link).box(d, text)
}
