package builder_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

func (r *rebuilder) later(round int, e *ast.Element, text func() string, wanted func(...ast.Element) bool) {
	r.chores[round] = append(r.chores[round], func() error {
		_, err := r.try(r.ids[e.ID], text(), wanted)
		return err
	})
}

// define notes the {n} or type tag that an element of the target has been given.
func (r *rebuilder) define(e *ast.Element, built ast.ID) {
	wanted, given := edit.Defines(e), edit.Defines(r.pattern.Element(built))
	if name := wanted[len(wanted)-1]; r.names[name] == "" {
		r.names[name] = given[len(given)-1]
	}
}

// asBuilt gives an element as a person would type it, with names in its expressions and the tags that were handed out.
func (r *rebuilder) asBuilt(e *ast.Element, withConstraint bool) (ast.Element, error) {
	own, scope := e.Clone(), r.report.Scope(e.ID)
	own.ValueTag = 0
	if !withConstraint {
		own.Con = nil
	}
	for _, name := range edit.Mentions(&own) {
		if r.names[name] == "" && !strings.ContainsAny(string(name), "<>") {
			return own, fmt.Errorf("element %d waits for %s", e.ID, name)
		}
	}
	own.Expr = expr.Named(own.Expr, nil, scope)
	for _, exprs := range [][]string{own.Per.Exprs, own.Els.Exprs} {
		for i := range exprs {
			exprs[i] = expr.Named(exprs[i], nil, scope)
		}
	}
	if own.Con != nil {
		var left *schema.Type
		if facts := r.report.Values[e.ValueTag]; facts != nil {
			left = facts.Type
		}
		own.Con.Expr = expr.Named(own.Con.Expr, left, scope)
	}
	edit.Rename(&own, r.names)
	return own, nil
}

func (r *rebuilder) constrainLater(e *ast.Element, ready *bool) {
	if e.Con == nil {
		return
	}
	r.chores[1] = append(r.chores[1], func() error {
		own, err := r.asBuilt(e, true)
		if err != nil || !*ready {
			return cmp.Or(err, errors.New("a constraint waits for its value"))
		}
		text := string(own.Con.Op) + " " + own.Con.Expr
		if own.Con.Red {
			text += " or unknown"
		}
		_, err = r.try(r.ids[e.ID], text, only(func(built ast.Element) bool {
			return built.ID == r.ids[e.ID] && built.Con != nil
		}))
		return err
	})
}

var arrowWords = strings.NewReplacer("<>", "↔", "<", "←", ">", "→")

func keyText(key ast.Key) string {
	items := []string{arrowWords.Replace(strings.Join(key.Tags, ", "))}
	items = append(items, key.Exprs...)
	for _, n := range key.EntityTypes {
		items = append(items, fmt.Sprintf("⟨%d⟩", n))
	}
	for _, n := range key.RelTypes {
		items = append(items, fmt.Sprintf("⟪%d⟫", n))
	}
	return strings.TrimPrefix(strings.Join(items, ", "), ", ")
}

func aggregatorText(e ast.Element) string {
	var products []string
	for _, product := range e.Counted {
		products = append(products, arrowWords.Replace(strings.Join(product, "*")))
	}
	rank := fmt.Sprint(map[string]string{"max": "top ", "min": "bottom "}[string(e.Op)], max(e.K, -e.K), " ",
		cmp.Or(keyText(e.Els), "links"), " by ")
	if e.K < 0 {
		rank = "all but " + rank
	}
	text := map[ast.Kind]string{
		ast.A1: "count " + strings.Join(products, " + "), ast.A2: "count times", ast.A3: string(e.Op) + " " + e.Expr,
		ast.M1: rank + strings.Join(products, " + "), ast.M2: rank + "times", ast.M3: rank + e.Expr,
		ast.R1: rank + e.Expr,
	}[e.Kind]
	if e.Per.IsEmpty() {
		return text + " overall"
	}
	return text + " per " + keyText(e.Per)
}

func (r *rebuilder) aggregateLater(host, e *ast.Element, above *bool) (placed *bool) {
	placed = new(false)
	r.chores[1] = append(r.chores[1], func() error {
		own, err := r.asBuilt(e, false)
		if err != nil || !*above {
			return cmp.Or(err, errors.New("an aggregator waits for the one above it"))
		}
		added, err := r.try(r.ids[host.ID], aggregatorText(own), only(func(built ast.Element) bool {
			return built.Kind == e.Kind && built.Op == e.Op
		}))
		*placed = err == nil
		if *placed {
			r.ids[e.ID] = added[0].ID
			if !e.Kind.IsRank() {
				r.define(e, added[0].ID)
			}
		}
		return err
	})
	r.constrainLater(e, placed)
	return placed
}

func (r *rebuilder) quantifyLater(e *ast.Element) {
	q := e.Quantifier
	if q.Kind == ast.All || q.Kind == ast.Some && e.Kind == ast.HQuant {
		return
	}
	text := cmp.Or(map[ast.QuantifierKind]string{
		ast.Exactly: "=n", ast.More: ">n", ast.AtLeast: ">=n", ast.Fewer: "<n", ast.AtMost: "<=n", ast.NotEqual: "!=n",
		ast.Range: "N..M", ast.NotRange: "∉ N..M",
	}[q.Kind], "these")
	text = strings.NewReplacer("n", fmt.Sprint(q.N), "N", fmt.Sprint(q.N), "M", fmt.Sprint(q.M)).Replace(text)
	r.later(2, e, func() string { return text }, only(func(built ast.Element) bool {
		return built.ID == r.ids[e.ID] && built.Quantifier == q
	}))
}

func (r *rebuilder) wrapLater(e *ast.Element) {
	if e.Wrapper != "" {
		r.later(2, e, func() string {
			return map[bool]string{true: "optional", false: "instead"}[e.Kind == ast.Quant]
		}, only(func(built ast.Element) bool { return built.Wrapper == e.Wrapper }))
	}
}

func (r *rebuilder) pair(pair ast.TagPair, sign string) {
	r.later(2, r.target.Tagged(pair.A)[0], func() string {
		return sign + r.tag(pair.B)
	}, only(func(e ast.Element) bool { return e.Kind.IsEntity() }))
}

func (r *rebuilder) typeName(ref ast.TypeRef, link bool) string {
	if link {
		return r.graph.Schema.Relationship(ref.Number).Label()
	}
	return r.graph.Schema.Entity(ref.Number).Label()
}

func (r *rebuilder) limitLater(e *ast.Element) {
	if e.TypeTag != 0 {
		r.must(r.ids[e.ID], "tag the type", only(func(built ast.Element) bool { return built.TypeTag != 0 }))
		r.define(e, r.ids[e.ID])
	}
	if len(e.Types) > 0 {
		var names []string
		for _, ref := range e.Types {
			names = append(names, r.typeName(ref, e.Kind == ast.Rel))
		}
		text := map[bool]string{false: "limit ", true: "keep "}[e.Exclude] + strings.Join(names, ", ")
		r.later(0, e, func() string { return text }, only(func(built ast.Element) bool {
			return slices.Equal(built.Types, e.Types)
		}))
	}
	if len(e.TypeTags) > 0 {
		r.later(0, e, func() string { return "has type" }, only(func(built ast.Element) bool {
			own, _ := r.asBuilt(e, false) // every type tag is known by now
			return built.Exclude == e.Exclude && slices.Equal(built.TypeTags, own.TypeTags)
		}))
	}
}

func (r *rebuilder) shapePathLater(path *ast.Element) {
	if path.Kind != ast.Path {
		return
	}
	r.constrainLater(path, new(true))
	for i, item := range slices.Concat(path.PathRels, path.PathEntities) {
		text := r.typeName(item.Type, i < len(path.PathRels)) +
			map[ast.Direction]string{ast.Out: " forwards", ast.In: " backwards"}[item.Dir]
		if item.Con == nil {
			text = "only " + text
		} else {
			text = "along " + text + " " + string(item.Con.Op) + " " + item.Con.Expr
		}
		r.later(0, path, func() string { return text }, ofKind(ast.Path))
	}
}
