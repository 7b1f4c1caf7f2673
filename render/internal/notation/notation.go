// Package notation reads a checked pattern's parts as people see them, for the diagram and its English alike.
package notation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
	"striate/schema"
)

// Reader answers from a report where it can, and from what the file says where the pattern is faulty.
type Reader struct {
	*check.Report
	ShowsParameters bool // expressions have the names of their parameters in them

	byID map[ast.ID]*ast.Element
}

// Read wraps a report.
func Read(report *check.Report) *Reader {
	r := &Reader{Report: report, byID: map[ast.ID]*ast.Element{}}
	for i := range slices.Backward(report.Pattern.Elements) {
		r.byID[report.Pattern.Elements[i].ID] = &report.Pattern.Elements[i]
	}
	return r
}

// Element returns the element with that number, or nil.
func (r *Reader) Element(id ast.ID) *ast.Element { return r.byID[id] }

// Blank reports whether the pattern is only a start, which is no fault while it is being built.
func (r *Reader) Blank() bool {
	all := r.Pattern.Elements
	return len(all) == 1 && all[0].Kind == ast.Start && len(all[0].Next)+len(all[0].Chained) == 0
}

// First returns the element that a next or chained list starts with, or nil.
func (r *Reader) First(ids []ast.ID) *ast.Element {
	if len(ids) == 0 || ids[0] == 0 {
		return nil
	}
	return r.byID[ids[0]]
}

// Facts returns what the checker knows of an element, and is never nil.
func (r *Reader) Facts(e *ast.Element) *check.Facts {
	return cmp.Or(r.Elements[e.ID], &check.Facts{Element: e})
}

// EntityType returns the entity type that a pattern names, or nil.
func (r *Reader) EntityType(ref ast.TypeRef) *schema.EntityType {
	return ref.EntityIn(r.Schema)
}

// RelType returns the relationship type that a pattern names, or nil.
func (r *Reader) RelType(ref ast.TypeRef) *schema.RelationshipType {
	return ref.RelationshipIn(r.Schema)
}

// EntityName returns the name of an entity type, or what the file calls an unknown one.
func (r *Reader) EntityName(ref ast.TypeRef) string {
	if t := r.EntityType(ref); t != nil {
		return t.Label()
	}
	return words.UnknownType(ref)
}

// RelName returns the name of a relationship type, or what the file calls an unknown one.
func (r *Reader) RelName(ref ast.TypeRef) string {
	if t := r.RelType(ref); t != nil {
		return t.Label()
	}
	return words.UnknownType(ref)
}

// Value is an expression and what is asked of it.
type Value struct {
	Text  string
	Type  *schema.Type // of what the constraint tests; nil if unknown
	Units string
	Con   *Constraint
}

// Constraint is an operator, as the paper's symbol, and its right side.
type Constraint struct {
	Op    operator.Comparison
	Right string
	Red   bool
}

// Value reads the expression and constraint of an expression box, an aggregator or a path.
func (r *Reader) Value(e *ast.Element) Value {
	facts := r.Facts(e)
	value := Value{Text: r.readable(e, &e.Expr, nil)}
	switch {
	case facts.Aggregation != nil:
		value.Type, value.Units = facts.Aggregation.Type, facts.Aggregation.Units
	case facts.Expr != nil:
		value.Type, value.Units = facts.Expr.Type, facts.Expr.Units
	}
	value.Con = r.Constraint(e, e.Con, facts.Con, value.Type)
	return value
}

var durationCall = lazy.Regexp(`(^|[^.\w])(second|minute|hour|day|week|month|year)s\((\d+)\)($|[^.]|\.\.)`)

// readable also writes minutes(10) as "10 minutes", in an expression that quotes nothing.
func (r *Reader) readable(e *ast.Element, source *string, expected *schema.Type) string {
	if *source == "" {
		return ""
	}
	text := expr.ReadableWith(*source, expected, r.Scope(e.ID), r.labelsIn(e, source))
	if strings.ContainsAny(text, "'\"`") {
		return text
	}
	return durationCall().ReplaceAllStringFunc(text, func(call string) string {
		parts := durationCall().FindStringSubmatch(call)
		if parts[3] != "1" {
			parts[2] += "s"
		}
		return parts[1] + parts[3] + " " + parts[2] + parts[4]
	})
}

// Constraint reads a constraint on a value of type left. typed and left may be nil.
func (r *Reader) Constraint(
	e *ast.Element, con *ast.Constraint, typed *expr.Constraint, left *schema.Type,
) *Constraint {
	if con == nil {
		return nil
	}
	read := &Constraint{Op: con.Op, Right: r.readable(e, &con.Expr, left), Red: con.Red}
	if typed != nil {
		read.Op = typed.Op
	}
	return read
}

// PathItem is an item of a path's list of relationship or entity types.
type PathItem struct {
	ast.PathItem
	Con *Constraint
}

// PathItems reads a path's two lists.
func (r *Reader) PathItems(e *ast.Element) (rels, entities []PathItem) {
	read := func(items []ast.PathItem, typed []check.PathItem) []PathItem {
		list := make([]PathItem, len(items))
		for i, item := range items {
			var con *expr.Constraint
			if len(typed) == len(items) {
				con = typed[i].Con
			}
			list[i] = PathItem{PathItem: item, Con: r.Constraint(e, item.Con, con, nil)}
		}
		return list
	}
	return read(e.PathRels, r.Facts(e).PathRels), read(e.PathEntities, r.Facts(e).PathEntities)
}

// Segment reads the constraint of a row of a path's table, which may be nil.
func (r *Reader) Segment(e *ast.Element, row int) *Constraint {
	var typed *expr.Constraint
	if all := r.Facts(e).Segments; row < len(all) {
		typed = all[row]
	}
	return r.Constraint(e, e.Segments[row].Con, typed, nil)
}

// Key is an aggregator's per or els.
type Key struct {
	Tags   []string
	Values []string // expressions and type tags
}

// Parts returns the entity tags, then the values.
func (k Key) Parts() []string { return slices.Concat(k.Tags, k.Values) }

// Keys reads an aggregator's per and els, with tags for arrows.
func (r *Reader) Keys(e *ast.Element) (per, els Key) {
	read := func(written ast.Key, resolved check.Key) Key {
		key := Key{Tags: resolved.Tags}
		if len(key.Tags) == 0 {
			key.Tags = arrows(written.Tags)
		}
		for i := range written.Exprs {
			key.Values = append(key.Values, r.readable(e, &written.Exprs[i], nil))
		}
		for _, n := range written.EntityTypes {
			key.Values = append(key.Values, EntityTypeTag(n))
		}
		for _, n := range written.RelTypes {
			key.Values = append(key.Values, RelTypeTag(n))
		}
		return key
	}
	return read(e.Per, r.Facts(e).Per), read(e.Els, r.Facts(e).Els)
}

// Counted reads the products of entity tags that an A1 or M1 counts.
func (r *Reader) Counted(e *ast.Element) [][]string {
	if resolved := r.Facts(e).Counted; len(resolved) > 0 {
		return resolved
	}
	var products [][]string
	for _, product := range e.Counted {
		products = append(products, arrows(product))
	}
	return products
}

func arrows(tags []string) []string {
	var shown []string
	for _, tag := range tags {
		shown = append(shown, cmp.Or(map[string]string{"<": "←", ">": "→", "<>": "↔"}[tag], tag))
	}
	return shown
}

// ValueTag spells {n}.
func ValueTag(n int) string { return fmt.Sprintf("{%d}", n) }

// EntityTypeTag spells ⟨n⟩.
func EntityTypeTag(n int) string { return fmt.Sprintf("⟨%d⟩", n) }

// RelTypeTag spells ⟪n⟫.
func RelTypeTag(n int) string { return fmt.Sprintf("⟪%d⟫", n) }
