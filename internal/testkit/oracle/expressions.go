package oracle

import (
	"slices"
	"strconv"

	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/schema"
)

// formula is an expression at an element.
type formula struct {
	*matcher
	root *expr.Node
	at   *check.Facts
	// label tells its picks from those of others. Expressions that share a tag share their picks.
	label string
}

func (m *matcher) formulaOf(at *check.Facts) formula {
	return formula{m, at.Expr, at, strconv.Itoa(at.Element.ValueTag)}
}

func (m *matcher) definition(tag int) *check.Facts { return m.Elements[m.Values[tag].DefinedBy[0]] }

// parts lists an expression's nodes, each after its arguments.
func parts(e *expr.Node) []*expr.Node {
	if e == nil {
		return nil
	}
	return append(flatMap(e.Args, parts), e)
}

var tagKinds = map[expr.NodeKind]nameKind{
	expr.Tag: valueTag, expr.EntityTypeTag: entityTypeTag, expr.RelTypeTag: relTypeTag,
}

func tagReads(e *expr.Node) []name {
	return flatMap(parts(e), func(part *expr.Node) []name {
		if kind, isTag := tagKinds[part.Kind]; isTag {
			return []name{numbered(kind, part.Tag)}
		}
		return nil
	})
}

func constraintReads(con *expr.Constraint) []name {
	if con == nil {
		return nil
	}
	return tagReads(con.Right)
}

func (m *matcher) expressionSteps(e *ast.Element) []*step {
	facts, tag := m.Elements[e.ID], numbered(valueTag, e.ValueTag)
	f, reads := m.formulaOf(facts), tagReads(facts.Expr)
	if e.Kind == ast.RExpr {
		reads = append(reads, linkName(facts.Host))
	}
	define := &step{phase: joining, reads: reads, binds: []name{tag}, prepare: eachRow(func(r *row) []*row {
		return flatMap(f.pick(r), func(r *row) []*row { return only(m.bind(r, tag, f.value(r))) })
	})}
	compared := slices.Concat(reads, constraintReads(facts.Con), []name{tag})
	constrain := &step{phase: joining, reads: compared, prepare: eachRow(func(r *row) []*row {
		return keepIf(m.holds(facts.Con, r.get(tag), r, facts), r)
	})}
	if facts.OnlyConstrains {
		return []*step{constrain}
	}
	return []*step{define, constrain}
}

// holds reports whether a value passes a constraint, if there is one, for some pick on its right side.
func (m *matcher) holds(con *expr.Constraint, left schema.Value, r *row, at *check.Facts) bool {
	if con == nil {
		return true
	}
	right := formula{m, con.Right, at, "right"}
	return slices.ContainsFunc(right.pick(r), func(r *row) bool { return con.Holds(left, right.value(r)) })
}

func (f formula) pickName(fan *expr.Node) name {
	return name{picked, int32(slices.Index(parts(f.root), fan)), f.label}
}

// pick fans a row out, once for each choice of every el, subset and subbag.
func (f formula) pick(r *row) []*row {
	rows := []*row{r}
	for _, fan := range parts(f.root) {
		if fan.Kind != expr.Fan {
			continue
		}
		rows = flatMap(rows, func(r *row) (chosen []*row) {
			for choice := range fan.Each(f.evaluate(fan.Args[0], r)) {
				chosen = append(chosen, only(f.bind(r, f.pickName(fan), choice))...)
			}
			return chosen
		})
	}
	return rows
}

func (f formula) value(r *row) schema.Value {
	if f.root == nil {
		return schema.Value{}
	}
	return f.evaluate(f.root, r)
}

func (f formula) evaluate(e *expr.Node, r *row) schema.Value {
	switch e.Kind {
	case expr.Constant:
		return e.Value
	case expr.Now:
		return calendar.NewDateTime(f.Now)
	case expr.Fan:
		return r.get(f.pickName(e))
	case expr.Property:
		return f.property(e, r)
	case expr.Call:
		value, err := e.Apply(slice.Map(e.Args, func(arg *expr.Node) schema.Value { return f.evaluate(arg, r) }))
		if err != nil {
			panic(ErrTooLarge)
		}
		return value
	default:
		return r.get(numbered(tagKinds[e.Kind], e.Tag))
	}
}

// subject is the entity or relationship whose properties the formula reads.
func (f formula) subject() name {
	if f.at.Element.Kind == ast.EExpr {
		return entityName(f.at.LeftTag)
	}
	return linkName(f.at.Host)
}

func (f formula) property(e *expr.Node, r *row) schema.Value {
	var column *graph.Column
	var index uint32
	switch g, subject := f.graph, f.subject(); {
	case !r.has(subject):
		return schema.Value{}
	case subject.kind == entityTag:
		entity := r.entity(subject.tag)
		column, index = g.EntityColumn(g.EntityType(entity), e.Property), entity-g.Entities(g.EntityType(entity)).Lo
	default:
		rel := r.rels(f.at.Host)[0]
		column, index = g.RelColumn(g.RelType(rel), e.Property), rel-g.Rels(g.RelType(rel)).Lo
	}
	for _, field := range e.Fields {
		column = column.Fields[field]
	}
	return column.Value(index)
}

// Owner is one part of what a value belongs to: an entity, a relationship or a value.
type Owner struct {
	Entity *graph.Entity
	Rel    *graph.Rel
	Type   *schema.Type
	Value  schema.Value

	name name // of an entity or a relationship
}

// owners lists what the formula's value belongs to in a row.
func (f formula) owners(r *row) []Owner {
	return flatMap(parts(f.root), func(part *expr.Node) []Owner {
		switch part.Kind {
		case expr.Property:
			return []Owner{ownerNamed(f.subject(), r)}
		case expr.Fan:
			return []Owner{{Type: part.Type, Value: r.get(f.pickName(part))}}
		case expr.Tag:
			return f.tagOwners(part.Tag, r)
		default:
			return nil
		}
	})
}

func ownerNamed(n name, r *row) Owner {
	owner := Owner{name: n, Value: r.get(n)}
	if r.has(n) && n.kind == entityTag {
		owner.Entity = new(r.entity(n.tag))
	} else if r.has(n) {
		owner.Rel = &r.rels(ast.ID(n.number))[0]
	}
	return owner
}

func (m *matcher) tagOwners(tag int, r *row) []Owner {
	facts := m.definition(tag)
	if facts.Element.Kind.IsExpression() {
		return m.formulaOf(facts).owners(r)
	}
	return m.keyOwners(facts, facts.Per, r)
}

func (m *matcher) keyOwners(at *check.Facts, key check.Key, r *row) []Owner {
	return slices.Concat(
		slice.Map(key.Tags, func(tag string) Owner { return ownerNamed(entityName(tag), r) }),
		slice.Map(key.Exprs, func(e *expr.Node) Owner { return m.valueOwner(e, formula{m, e, at, ""}.value(r)) }))
}

// valueOwner gives a type tag's value as the type's name.
func (m *matcher) valueOwner(e *expr.Node, v schema.Value) Owner {
	switch {
	case e.Kind == expr.EntityTypeTag && !v.IsNull():
		return Owner{Type: schema.StringType, Value: schema.NewString(m.Schema.Entity(int(v.Whole())).Name)}
	case e.Kind == expr.RelTypeTag && !v.IsNull():
		return Owner{Type: schema.StringType, Value: schema.NewString(m.Schema.Relationship(int(v.Whole())).Name)}
	default:
		return Owner{Type: e.Type, Value: v}
	}
}

// identity is the same for two lists of owners exactly when they are bound alike, and says whether none is null.
func identity(owners []Owner) (key string, whole bool) {
	values := slice.Map(owners, func(o Owner) schema.Value { return o.Value })
	return keyOf(values...), !slices.ContainsFunc(values, schema.Value.IsNull)
}
