// Package oracle is a brute-force matcher for tests to hold the engine against. It lists every row, shares no
// code with the engine, and follows docs/language.md step by step.
package oracle

import (
	"errors"
	"time"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
	"striate/schema"
)

// ErrTooLarge says that a pattern has too many rows to list.
var ErrTooLarge = errors.New("too many rows for the oracle")

// Options bound a run.
type Options struct {
	Now    time.Time
	Effort int // how many bindings may be tried
}

type matcher struct {
	*check.Report
	Options
	graph     *graph.Graph
	crossings map[graph.Entity][]crossing
	narrowed  []check.TagTypes // by the parts whose scopes are being made
}

// Match gives every answer of a valid pattern.
func Match(g *graph.Graph, report *check.Report, options Options) (answers *Answers, err error) {
	defer func() {
		if problem := recover(); problem == any(ErrTooLarge) {
			err = ErrTooLarge
		} else if problem != nil {
			panic(problem)
		}
	}()
	m := &matcher{Report: report, Options: options, graph: g, crossings: allCrossings(g)}
	whole := m.newScope([]root{{id: 0}}, nil)
	return m.answers(whole.run([]*row{{}})), nil
}

func (m *matcher) spend() {
	m.Effort--
	if m.Effort < 0 {
		panic(ErrTooLarge)
	}
}

func (m *matcher) element(id ast.ID) *ast.Element { return m.Elements[id].Element }

// row is a list of bindings. A row that extends another shares its tail.
type row struct {
	name  name
	value schema.Value
	rest  *row
}

// name is something that a row can bind.
type name struct {
	kind   nameKind
	number int32
	tag    string
}

type nameKind uint8

const (
	entityTag     nameKind = iota + 1
	shownTag               // bound where an entity tag was matched at a place that is not latent
	linkMatch              // a list of relationships
	valueTag               // {n}
	entityTypeTag          // ⟨n⟩
	relTypeTag             // ⟪n⟫
	picked                 // what an el, subset or subbag chose
	extendable             // bound where a quantifier could have matched a further branch
)

func entityName(tag string) name              { return name{kind: entityTag, tag: tag} }
func linkName(id ast.ID) name                 { return numbered(linkMatch, int(id)) }
func numbered(kind nameKind, n int) name      { return name{kind: kind, number: int32(n)} }
func whole(n uint32) schema.Value             { return schema.NewInt(int64(n)) }
func (r *row) has(n name) bool                { return r.find(n) != nil }
func (r *row) entity(tag string) graph.Entity { return graph.Entity(r.get(entityName(tag)).Whole()) }

func (r *row) find(n name) *row {
	for r != nil && r.name != n {
		r = r.rest
	}
	return r
}

// get returns null for a name that is not bound.
func (r *row) get(n name) schema.Value {
	if found := r.find(n); found != nil {
		return found.value
	}
	return schema.Value{}
}

// bind extends a row. It returns nil if the row is nil, binds the name otherwise, or would break a ≠ or a <.
func (m *matcher) bind(r *row, n name, value schema.Value) *row {
	m.spend()
	if r == nil {
		return nil
	}
	if found := r.find(n); found != nil {
		if schema.Equal(found.value, value) {
			return r
		}
		return nil
	}
	r = &row{n, value, r}
	if n.kind == entityTag && !m.pairsHold(r) {
		return nil
	}
	return r
}

func (m *matcher) pairsHold(r *row) bool {
	bound := func(pair ast.TagPair) bool { return r.has(entityName(pair.A)) && r.has(entityName(pair.B)) }
	for _, pair := range m.Pattern.Nonidentical {
		if bound(pair) && r.entity(pair.A) == r.entity(pair.B) {
			return false
		}
	}
	for _, pair := range m.Pattern.Order {
		if a, b := r.entity(pair.A), r.entity(pair.B); bound(pair) && (a > b || a == b && !pair.OrEqual) {
			return false
		}
	}
	return true
}

// merge extends a row by what a match added to its base, or returns nil if they disagree.
func (m *matcher) merge(r, match, base *row) *row {
	for ; match != base && r != nil; match = match.rest {
		r = m.bind(r, match.name, match.value)
	}
	return r
}

// only is the rows that are not nil.
func only(r *row) []*row {
	if r == nil {
		return nil
	}
	return []*row{r}
}

func keepIf(passes bool, r *row) []*row {
	if !passes {
		return nil
	}
	return []*row{r}
}

func flatMap[T, U any](items []T, expand func(T) []U) []U {
	var all []U
	for _, item := range items {
		all = append(all, expand(item)...)
	}
	return all
}

// keyOf is the same for two lists exactly when their values are equal.
func keyOf(values ...schema.Value) string {
	return string(schema.NewCollection(schema.List, values).AppendKey(nil))
}
