package builder_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/internal/builder/internal/edit"
	"striate/internal/expr"
	"striate/internal/pattern"
	"striate/internal/schema"
)

func (r *rebuilder) later(round int, e *pattern.Element, text func() string, wanted func(...pattern.Element) bool) {
	r.chores[round] = append(r.chores[round], func() error {
		_, err := r.try(r.ids[e.ID], text(), wanted)
		return err
	})
}

// define notes the {n} or type tag that an element of the target has been given.
func (r *rebuilder) define(e *pattern.Element, built pattern.ID) {
	wanted, given := edit.Defines(e), edit.Defines(r.pattern.Element(built))
	if name := wanted[len(wanted)-1]; r.names[name] == "" {
		r.names[name] = given[len(given)-1]
	}
}

// asBuilt gives an element as a person would type it, with names in its expressions and the tags that were handed out.
func (r *rebuilder) asBuilt(e *pattern.Element, withConstraint bool) (pattern.Element, error) {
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

func (r *rebuilder) constrainLater(e *pattern.Element, ready *bool) {
	if e.Con == nil {
		return
	}
	r.chores[1] = append(r.chores[1], func() error {
		own, err := r.asBuilt(e, true)
		if err != nil || !*ready {
			return cmp.Or(err, errors.New("a constraint waits for its value"))
		}
		text := own.Con.Op + " " + own.Con.Expr
		if own.Con.Red {
			text += " or unknown"
		}
		_, err = r.try(r.ids[e.ID], text, only(func(built pattern.Element) bool { return built.ID == r.ids[e.ID] && built.Con != nil }))
		return err
	})
}

var arrowWords = strings.NewReplacer("<>", "↔", "<", "←", ">", "→")

func keyText(key pattern.Key) string {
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

func aggregatorText(e pattern.Element) string {
	var products []string
	for _, product := range e.Counted {
		products = append(products, arrowWords.Replace(strings.Join(product, "*")))
	}
	rank := fmt.Sprint(map[string]string{"max": "top ", "min": "bottom "}[e.Op], max(e.K, -e.K), " ", cmp.Or(keyText(e.Els), "links"), " by ")
	if e.K < 0 {
		rank = "all but " + rank
	}
	text := map[pattern.Kind]string{
		pattern.A1: "count " + strings.Join(products, " + "), pattern.A2: "count times", pattern.A3: e.Op + " " + e.Expr,
		pattern.M1: rank + strings.Join(products, " + "), pattern.M2: rank + "times", pattern.M3: rank + e.Expr, pattern.R1: rank + e.Expr,
	}[e.Kind]
	if e.Per.IsEmpty() {
		return text + " overall"
	}
	return text + " per " + keyText(e.Per)
}

func (r *rebuilder) aggregateLater(host, e *pattern.Element, above *bool) (placed *bool) {
	placed = new(false)
	r.chores[1] = append(r.chores[1], func() error {
		own, err := r.asBuilt(e, false)
		if err != nil || !*above {
			return cmp.Or(err, errors.New("an aggregator waits for the one above it"))
		}
		added, err := r.try(r.ids[host.ID], aggregatorText(own), only(func(built pattern.Element) bool { return built.Kind == e.Kind && built.Op == e.Op }))
		if *placed = err == nil; *placed {
			if r.ids[e.ID] = added[0].ID; !e.Kind.IsRank() {
				r.define(e, added[0].ID)
			}
		}
		return err
	})
	r.constrainLater(e, placed)
	return placed
}

func (r *rebuilder) quantifyLater(e *pattern.Element) {
	q := e.Quantifier
	if q.Kind == pattern.All || q.Kind == pattern.Some && e.Kind == pattern.HQuant {
		return
	}
	text := cmp.Or(map[pattern.QuantifierKind]string{
		pattern.Exactly: "=n", pattern.More: ">n", pattern.AtLeast: ">=n", pattern.Fewer: "<n", pattern.AtMost: "<=n", pattern.NotEqual: "!=n",
		pattern.Range: "N..M", pattern.NotRange: "∉ N..M",
	}[q.Kind], "these")
	text = strings.NewReplacer("n", fmt.Sprint(q.N), "N", fmt.Sprint(q.N), "M", fmt.Sprint(q.M)).Replace(text)
	r.later(2, e, func() string { return text }, only(func(built pattern.Element) bool { return built.ID == r.ids[e.ID] && built.Quantifier == q }))
}

func (r *rebuilder) wrapLater(e *pattern.Element) {
	if e.Wrapper != "" {
		r.later(2, e, func() string { return map[bool]string{true: "optional", false: "instead"}[e.Kind == pattern.Quant] }, only(func(built pattern.Element) bool { return built.Wrapper == e.Wrapper }))
	}
}

func (r *rebuilder) pair(pair pattern.TagPair, sign string) {
	r.later(2, r.target.Tagged(pair.A)[0], func() string { return sign + r.tag(pair.B) }, only(func(e pattern.Element) bool { return e.Kind.IsEntity() }))
}

func (r *rebuilder) typeName(ref pattern.TypeRef, link bool) string {
	if link {
		return r.graph.Schema.Relationship(ref.Number).Label()
	}
	return r.graph.Schema.Entity(ref.Number).Label()
}

func (r *rebuilder) limitLater(e *pattern.Element) {
	if e.TypeTag != 0 {
		r.must(r.ids[e.ID], "tag the type", only(func(built pattern.Element) bool { return built.TypeTag != 0 }))
		r.define(e, r.ids[e.ID])
	}
	if len(e.Types) > 0 {
		var names []string
		for _, ref := range e.Types {
			names = append(names, r.typeName(ref, e.Kind == pattern.Rel))
		}
		text := map[bool]string{false: "limit ", true: "keep "}[e.Exclude] + strings.Join(names, ", ")
		r.later(0, e, func() string { return text }, only(func(built pattern.Element) bool { return slices.Equal(built.Types, e.Types) }))
	}
	if len(e.TypeTags) > 0 {
		r.later(0, e, func() string { return "has type" }, only(func(built pattern.Element) bool {
			own, _ := r.asBuilt(e, false) // every type tag is known by now
			return built.Exclude == e.Exclude && slices.Equal(built.TypeTags, own.TypeTags)
		}))
	}
}

func (r *rebuilder) shapePathLater(path *pattern.Element) {
	if path.Kind != pattern.Path {
		return
	}
	r.constrainLater(path, new(true))
	for i, item := range slices.Concat(path.PathRels, path.PathEntities) {
		text := r.typeName(item.Type, i < len(path.PathRels)) + map[pattern.Direction]string{pattern.Out: " forwards", pattern.In: " backwards"}[item.Dir]
		if item.Con == nil {
			text = "only " + text
		} else {
			text = "along " + text + " " + item.Con.Op + " " + item.Con.Expr
		}
		r.later(0, path, func() string { return text }, ofKind(pattern.Path))
	}
}
