package builder_test

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// rebuilder builds a given pattern from a blank one by typing into menus and taking offers, and in no other way.
// It lays out the entities, links, boxes and quantifiers first. Whatever may read something else it leaves as a chore,
// and does the chores in whatever order the builder allows.
type rebuilder struct {
	*user
	report *check.Report
	target *edit.Tree
	ids    map[ast.ID]ast.ID // of the target, and as built
	names  map[edit.Name]edit.Name
	chores [3][]func() error // types, then values, then what could hide a value from its readers
}

func rebuild(u *user, target *ast.Pattern) *rebuilder {
	u.Helper()
	report := check.Check(check.Check(target, u.graph.Schema).Canonical(), u.graph.Schema)
	r := &rebuilder{
		user: u, report: report, target: edit.Open(report.Pattern), ids: map[ast.ID]ast.ID{0: 0},
		names: map[edit.Name]edit.Name{},
	}
	r.growFrom(r.target.At(0))
	for _, pair := range report.Pattern.Nonidentical {
		r.pair(pair, "≠")
	}
	for _, pair := range report.Pattern.Order {
		r.pair(pair, map[bool]string{false: "<", true: "≤"}[pair.OrEqual])
	}
	for _, chores := range r.chores {
		r.finish(chores)
	}
	return r
}

func (r *rebuilder) finish(chores []func() error) {
	r.Helper()
	for len(chores) > 0 {
		var reasons []string
		left := slices.DeleteFunc(slices.Clone(chores), func(chore func() error) bool {
			err := chore()
			if err != nil {
				reasons = append(reasons, err.Error())
			}
			return err == nil
		})
		if len(left) == len(chores) {
			r.Fatalf("stuck at %s\n%s", r, strings.Join(reasons, "\n"))
		}
		chores = left
	}
}

// try types texts at an element and takes the first offer that removes nothing and gives what is wanted.
// wanted sees the new elements or, if there are none, the element at the cursor.
func (r *rebuilder) try(at ast.ID, texts string, wanted func(...ast.Element) bool) ([]ast.Element, error) {
	r.at(at)
	steps := strings.Split(texts, "⏎")
	if len(steps) > 1 {
		r.keys(strings.Join(steps[:len(steps)-1], "⏎"))
	}
	listing := r.search(steps[len(steps)-1])
	for _, offer := range listing.Offers {
		if offer.Move == nil || len(offer.Move.Removes) > 0 {
			continue
		}
		after, err := offer.Move.Apply(sealed(r.pattern))
		if err != nil {
			return nil, err
		}
		added := slices.DeleteFunc(slices.Clone(ast.Of(after.Pattern).Elements), func(e ast.Element) bool {
			return r.pattern.Element(e.ID) != nil || e.Kind == ast.HComb
		})
		if e := ast.Of(after.Pattern).Element(at); len(added) == 0 && e != nil {
			added = append(added, *e)
		}
		if wanted(added...) {
			r.take(offer)
			return added, nil
		}
	}
	return nil, fmt.Errorf("%q at element %d gives\n%s", texts, at, show(listing))
}

func (r *rebuilder) must(at ast.ID, texts string, wanted func(...ast.Element) bool) []ast.Element {
	r.Helper()
	added, err := r.try(at, texts, wanted)
	if err != nil {
		r.Fatalf("in %s, %v", r, err)
	}
	return added
}

func first(...ast.Element) bool { return true }

func only(wanted func(ast.Element) bool) func(...ast.Element) bool {
	return func(added ...ast.Element) bool { return len(added) == 1 && wanted(added[0]) }
}

func ofKind(kind ast.Kind) func(...ast.Element) bool {
	return only(func(e ast.Element) bool { return e.Kind == kind })
}

func (r *rebuilder) growFrom(e *ast.Element) {
	for _, next := range e.Next {
		r.grow(r.ids[e.ID], r.target.At(next))
	}
	r.growChain(e)
}

func (r *rebuilder) grow(holder ast.ID, e *ast.Element) {
	switch {
	case e.Kind.IsEntity():
		r.placed(e, r.must(holder, r.entityText(e), only(func(built ast.Element) bool {
			return r.isNew(built) && sameSort(built, e)
		}))[0])
	case e.Kind.IsLink():
		r.growLink(holder, e)
	case e.Kind == ast.EExpr:
		r.growBox(holder, e)
	case e.Kind == ast.Quant:
		r.grow(holder, r.target.At(e.Next[0]))
		r.ids[e.ID] = r.must(r.ids[e.Next[0]], "wrap all", ofKind(ast.Quant))[0].ID
		for _, branch := range e.Next[1:] {
			r.grow(r.ids[e.ID], r.target.At(branch))
		}
		r.growChain(e)
		r.quantifyLater(e)
		r.wrapLater(e)
	}
}

func (r *rebuilder) isNew(e ast.Element) bool {
	return len(edit.Open(r.pattern).Tagged(e.Tag)) == 0
}

func sameSort(built ast.Element, e *ast.Element) bool {
	return built.Kind == e.Kind && built.EntityID == e.EntityID && (built.Type == nil) == (e.Type == nil) &&
		(e.Type == nil || *built.Type == *e.Type)
}

func (r *rebuilder) entityText(e *ast.Element) string {
	switch e.Kind {
	case ast.Concrete:
		return e.EntityID
	case ast.Typed:
		return r.graph.Schema.Entity(e.Type.Number).Name
	default:
		return "anything"
	}
}

func (r *rebuilder) growLink(holder ast.ID, link *ast.Element) {
	right := r.target.Right(link.ID)
	text, dir := "linked", link.Dir
	switch {
	case link.Kind == ast.Path && link.Shortest:
		text = "connection"
	case link.Kind == ast.Path:
		text = "connected 3"
	case link.Type != nil:
		t := r.graph.Schema.Relationship(link.Type.Number)
		text = t.Name
		if !t.Directional {
			dir = ast.Either
		}
	}
	added := r.must(holder, text+" "+r.entityText(right), func(added ...ast.Element) bool {
		return len(added) == 2 && sameSort(added[0], link) && added[0].Dir == dir && added[0].Wrapper == "" &&
			sameSort(added[1], right) && r.isNew(added[1])
	})
	r.ids[link.ID] = added[0].ID
	for len(r.pattern.Nonidentical) > 0 { // those of the target come last
		r.must(added[1].ID, "remove different", first)
	}
	if _, combined := r.ids[right.ID]; combined {
		r.must(added[1].ID, "same as "+r.tag(right.Tag), first)
		if r.pattern.Element(added[1].ID) != nil {
			r.Fatalf("no combiner was made in %s", r)
		}
	} else {
		r.placed(right, added[1])
	}
	r.growChain(link)
	r.growPathTable(link)
	r.limitLater(link)
	r.shapePathLater(link)
	r.wrapLater(link)
}

func (r *rebuilder) growPathTable(path *ast.Element) {
	for _, row := range path.Segments {
		at, lead := r.ids[path.ID], "pattern "
		for _, id := range row.Patterns {
			seg := r.target.At(id)
			head := r.target.At(seg.Next[0])
			added := r.must(at, lead+r.entityText(head), func(added ...ast.Element) bool {
				return len(added) == 2 && sameSort(added[0], head)
			})
			r.placed(head, added[0])
			for _, e := range r.target.Below(id) {
				for text, tag := range map[string]string{"left terminal": seg.Left, "right terminal": seg.Right} {
					if e.Tag == tag && e != head {
						r.must(r.ids[e.ID], text, first)
					}
				}
			}
			at, lead = added[1].ID, "or "
		}
		if row.Con == nil {
			r.must(at, "any number of times", first)
		} else {
			r.must(at, string(row.Con.Op)+" "+row.Con.Expr, first)
		}
	}
	if len(path.Segments) > 0 && !path.Other {
		r.must(r.ids[path.ID], "nothing but", first)
	}
}

func (r *rebuilder) tag(tag string) string { return string(r.names[edit.Name(tag)]) }

func (r *rebuilder) placed(e *ast.Element, built ast.Element) {
	r.ids[e.ID] = built.ID
	if tag := r.tag(e.Tag); tag != "" {
		r.must(built.ID, "same as "+tag+" apart", only(func(e ast.Element) bool { return e.Tag == tag }))
	} else {
		r.names[edit.Name(e.Tag)] = edit.Name(built.Tag)
	}
	r.limitLater(e)
	if e.Latent {
		r.later(2, e, func() string { return "hide" }, only(func(e ast.Element) bool { return e.Latent }))
	}
	r.growFrom(e)
}

func (r *rebuilder) growBox(holder ast.ID, e *ast.Element) {
	r.ids[e.ID] = r.must(holder, "formula⏎0", ofKind(e.Kind))[0].ID
	written := false
	r.chores[1] = append(r.chores[1], func() error {
		own, err := r.asBuilt(e, false)
		if err == nil {
			_, err = r.try(r.ids[e.ID], "edit⏎"+own.Expr, first)
		}
		written = err == nil
		if written {
			r.define(e, r.ids[e.ID])
		}
		return err
	})
	r.constrainLater(e, &written)
}

// growChain lays out the expressions below a link and leaves its aggregators as chores, each after the one above it.
func (r *rebuilder) growChain(host *ast.Element) {
	at, above := r.ids[host.ID], new(true)
	for stage := r.growFilters(at, host.Chained); stage != nil; stage = r.growFilters(at, stage.Chained) {
		if stage.Kind.IsAggregator() {
			above = r.aggregateLater(host, stage, above)
		}
	}
}

// growFilters lays out a run of expressions and horizontal quantifiers, and returns the combiner or aggregator that
// ends it.
func (r *rebuilder) growFilters(at ast.ID, chained []ast.ID) *ast.Element {
	if len(chained) == 0 {
		return nil
	}
	e := r.target.At(chained[0])
	switch e.Kind {
	case ast.RExpr:
		r.growBox(at, e)
		return r.growFilters(r.ids[e.ID], e.Chained)
	case ast.HQuant:
		head := r.target.At(e.Chained[0])
		r.growBox(at, head)
		r.ids[e.ID] = r.must(r.ids[head.ID], "wrap any", ofKind(ast.HQuant))[0].ID
		end := r.growFilters(r.ids[head.ID], head.Chained)
		for _, branch := range e.Chained[1:] {
			r.growFilters(r.ids[e.ID], []ast.ID{branch})
		}
		r.quantifyLater(e)
		return end
	default:
		return e
	}
}
