package agreement

import (
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/engine/internal/matcher"
	"striate/engine/internal/search"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/internal/testkit/oracle"
	"striate/schema"
)

// outcome is the answers of either matcher as sorted lines, so that the two can be compared.
type outcome map[string][]string

var aspects = []string{"union", "entities", "all", "counts", "values", "calculated"}

// differsFrom names the first aspect in which two outcomes differ, and says how.
func (o outcome) differsFrom(want outcome) (aspect, how string) {
	for _, aspect := range aspects {
		if how := difference(sorted(o[aspect]), sorted(want[aspect])); how != "" {
			return aspect, how
		}
	}
	return "", ""
}

// speller writes the parts of an answer by their ids.
type speller struct {
	*graph.Graph
	report *check.Report
}

func (s speller) entity(e graph.Entity) string {
	if s.EntityType(e) == schema.NullEntity {
		return fmt.Sprint("null", e-s.Entities(schema.NullEntity).Lo)
	}
	return s.EntityID(e)
}

// value rounds a float, whose last digits depend on the order of a sum.
func (s speller) value(t *schema.Type, v schema.Value) string {
	if v.Kind() == schema.Float {
		return strconv.FormatFloat(v.Float()+0, 'g', 10, 64)
	}
	return valuetext.Show(t, v)
}

func (s speller) item(item *oracle.Item) (bindings, values string) {
	var bound, spelled []string
	for tag, e := range item.Entities {
		bound = append(bound, tag+"="+s.entity(e))
	}
	for _, link := range slices.Sorted(maps.Keys(item.Links)) {
		matches := slice.Map(
			item.Links[link],
			func(path []graph.Rel) string { return strings.Join(slice.Map(path, s.RelID), "+") },
		)
		bound = append(bound, fmt.Sprintf("link%d%v", link, sorted(matches)))
	}
	for tag, all := range item.Values {
		for _, v := range all {
			if s.compares(tag, v) {
				spelled = append(spelled, fmt.Sprintf("{%d}=%s", tag, s.value(s.report.Values[tag].Type, v)))
			}
		}
	}
	return strings.Join(sorted(bound), " "), strings.Join(slices.Compact(sorted(spelled)), " ")
}

// compares leaves out what the language does not say is reported: nulls, and tags in a horizontal quantifier's branch.
func (s speller) compares(tag int, v schema.Value) bool {
	return !v.IsNull() && !slices.ContainsFunc(s.report.Pattern.Elements, func(e ast.Element) bool {
		return e.Kind == ast.HQuant &&
			slices.ContainsFunc(
				e.Chained,
				func(id ast.ID) bool { return s.defines(id, s.report.Elements[e.ID].Join, tag) },
			)
	})
}

func (s speller) defines(stage, end ast.ID, tag int) bool {
	e := s.report.Elements[stage].Element
	return stage != end &&
		(e.ValueTag == tag || slices.ContainsFunc(e.Chained, func(id ast.ID) bool { return s.defines(id, end, tag) }))
}

func (s speller) calculated(tag int, c oracle.Calculated) string {
	var owners []string
	for _, owner := range c.Per {
		switch {
		case owner.Entity != nil:
			owners = append(owners, s.entity(*owner.Entity))
		case owner.Rel != nil:
			owners = append(owners, s.RelID(*owner.Rel))
		case !owner.Value.IsNull():
			owners = append(owners, s.value(owner.Type, owner.Value))
		}
	}
	return fmt.Sprintf("{%d}%v=%s", tag, slices.Compact(sorted(owners)), s.value(s.report.Values[tag].Type, c.Value))
}

func (s speller) outcome(a *oracle.Answers) outcome {
	o := outcome{"union": slice.Map(a.Rels, s.RelID)}
	for tag, entities := range a.Tagged {
		o["union"] = append(
			o["union"],
			slice.Map(entities, func(e graph.Entity) string { return tag + "=" + s.entity(e) })...)
	}
	for answer, items := range map[string][]*oracle.Item{"entities": a.Entities, "all": a.All} {
		for _, item := range items {
			bindings, values := s.item(item)
			o[answer], o["values"] = append(o[answer], bindings), append(o["values"], answer+": "+bindings+" "+values)
		}
	}
	for tag, all := range a.Calculated {
		for _, c := range all {
			if s.compares(tag, c.Value) {
				o["calculated"] = append(o["calculated"], s.calculated(tag, c))
			}
		}
	}
	o["calculated"] = slices.Compact(sorted(o["calculated"]))
	return o
}

// panicAsError lets a case that panics be shrunk like any other.
func panicAsError(err *error) {
	if problem := recover(); problem != nil {
		cause, isError := problem.(error)
		if !isError {
			cause = fmt.Errorf("%v", problem)
		}
		*err = fmt.Errorf("%w\n%s", cause, debug.Stack())
	}
}

func oracleOutcome(g *graph.Graph, report *check.Report) (o outcome, err error) {
	defer panicAsError(&err)
	answers, err := oracle.Match(g, report, oracle.Options{Effort: 100_000})
	if err != nil {
		return nil, err
	}
	o = speller{g, report}.outcome(answers)
	o["counts"] = []string{fmt.Sprint(len(answers.Entities), " entities, ", len(answers.All), " all")}
	return o, nil
}

func engineOutcome(g *graph.Graph, report *check.Report, skip ...search.Rule) (o outcome, err error) {
	defer panicAsError(&err)
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result := must.Get(matcher.Match(ctx, g, report, matcher.Options{Skip: skip}))
	counts := fmt.Sprint(
		must.Get(result.Count(ctx, matcher.AnswerEntities)),
		" entities, ",
		must.Get(result.Count(ctx, matcher.AnswerAll)),
		" all",
	)
	union := must.Get(result.Union(ctx))
	answers := &oracle.Answers{
		Tagged:     map[string][]graph.Entity{},
		Rels:       slices.Collect(union.Rels.All()),
		Calculated: map[int][]oracle.Calculated{},
		Entities:   engineItems(ctx, result, matcher.AnswerEntities),
		All:        engineItems(ctx, result, matcher.AnswerAll),
	}
	for i, tag := range result.Tags {
		answers.Tagged[tag] = slices.Collect(union.Entities[i].All())
	}
	for _, tag := range result.Values {
		must.Do(result.Calculated(ctx, tag, func(c matcher.Calculated) bool {
			answers.Calculated[tag] = append(
				answers.Calculated[tag],
				oracle.Calculated{Per: slice.Map(c.Per, engineOwner), Value: c.Value},
			)
			return true
		}))
	}
	o = speller{g, report}.outcome(answers)
	o["counts"] = []string{counts}
	return o, nil
}

func engineOwner(o matcher.Owner) oracle.Owner {
	owner := oracle.Owner{Rel: o.Rel, Type: o.Type, Value: o.Value}
	if o.Entity != graph.NoEntity {
		owner.Entity = &o.Entity
	}
	return owner
}

func engineItems(ctx context.Context, result *matcher.Result, answer matcher.Answer) (items []*oracle.Item) {
	cursor := result.Cursor(answer)
	defer cursor.Close()
	for next := must.Get(cursor.Next(ctx)); next != nil; next = must.Get(cursor.Next(ctx)) {
		item := &oracle.Item{
			Entities: map[string]graph.Entity{},
			Links:    map[ast.ID][][]graph.Rel{},
			Values:   map[int][]schema.Value{},
		}
		for i, e := range next.Entities {
			if e != graph.NoEntity {
				item.Entities[result.Tags[i]] = e
			}
		}
		for i, matches := range next.Links {
			if len(matches) > 0 {
				item.Links[result.Links[i]] = matches
			}
		}
		for i, values := range next.Values {
			item.Values[result.Values[i]] = values
		}
		items = append(items, item)
	}
	return items
}
