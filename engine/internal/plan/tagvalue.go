package plan

import (
	"slices"

	"striate/internal/lang/check"
	"striate/schema"
)

// tagTerm reads {n}.
func (f *frame) tagTerm(tag int) *Term { return f.tagValue(tag).value }

// tagValue is a {n} in the rows of one scope.
type tagValue struct {
	value   *Term
	present *Term // null in rows that do not bind the tag, as against those that bind it to null
}

func (f *frame) tagValue(tag int) tagValue {
	facts := f.definition(tag)
	choice, present, yes := &Term{Kind: Choice}, &Term{Kind: Choice}, &Term{Value: schema.NewInt(1)}
	offer := func(guard Var, term *Term) {
		choice.Guards, choice.Args = append(choice.Guards, guard), append(choice.Args, term)
		present.Guards, present.Args = choice.Guards, append(present.Args, yes)
	}
	if b, ok := f.names[valueOf(tag)]; ok && !facts.Element.Kind.IsAggregator() {
		offer(b.v, f.term(facts.Expr, f.valuePosition(facts, false)))
	}
	for i, aggregate := range f.plan.Aggregates {
		source := f.Elements[aggregate.Element]
		if b, ok := f.names[name{kind: aggregateName, number: i}]; ok && source.Element.ValueTag == tag {
			offer(b.v, &Term{Kind: Lookup, Aggregate: aggregate, Args: termsOf(f.key(source, source.Per))})
		}
	}
	if i := slices.Index(choice.Guards, Always); i >= 0 {
		return tagValue{choice.Args[i], yes}
	}
	for _, fb := range f.fallbacks[tag] {
		if facts.Element.Kind.IsAggregator() {
			offer(fb.guard, &Term{Value: defaultOf(facts, fb)})
			if !fb.optional {
				present.Args[len(present.Args)-1] = &Term{}
			}
		}
	}
	return tagValue{choice, present}
}

// agrees holds unless a row gives a tag two values, as an aggregator that a combiner repeats in several scopes may.
func (r tagValue) agrees(other tagValue) Cond {
	return atLeast(1, not(&SameValue{A: r.present, B: other.present}), &SameValue{r.value, other.value, true})
}

func defaultOf(aggregator *check.Facts, fb fallback) schema.Value {
	switch {
	case !fb.optional:
		return schema.Value{}
	case aggregator.Aggregation != nil:
		return aggregator.Aggregation.Empty
	default:
		return schema.NewInt(0)
	}
}
