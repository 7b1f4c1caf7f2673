package expr

import (
	"slices"

	"striate/internal/text/unitext"
	"striate/schema"
)

// Limits on a computed value, past which evaluation fails with ErrTooLarge.
const (
	maxItems = 1 << 20
	maxText  = 16 << 20 // bytes
)

// folding makes forms that look only at the items of their one argument.
func folding(signatures string, fold func(items []value) value) formList {
	return unary(signatures, func(v value) value { return fold(v.Items()) })
}

// present copies the items that are not null.
func present(items []value) []value { return slices.DeleteFunc(slices.Clone(items), value.IsNull) }

// distinct may reorder the items.
func distinct(items []value) value {
	return count(len(schema.NewCollection(schema.Set, items).Items()))
}

func multiplicity(collection, wanted value) value {
	times := 0
	for _, item := range collection.Items() {
		if schema.Equal(item, wanted) {
			times++
		}
	}
	return count(times)
}

func elementAt(list, place value) value {
	if items := list.Items(); place.Whole() >= 1 && place.Whole() <= int64(len(items)) {
		return items[place.Whole()-1]
	}
	return null
}

func joinText(args []value) (value, error) {
	if len(args[0].Text())+len(args[1].Text()) > maxText {
		return null, ErrTooLarge
	}
	return schema.NewString(unitext.Normal(args[0].Text() + args[1].Text())), nil
}

func joinLists(a, b []value) (value, error) {
	if len(a)+len(b) > maxItems {
		return null, ErrTooLarge
	}
	return schema.NewCollection(schema.List, slices.Concat(a, b)), nil
}

func prependItem(args []value) (value, error) {
	if args[1].IsNull() {
		return null, nil
	}
	return joinLists(args[:1], args[1].Items())
}

func appendItem(args []value) (value, error) {
	if args[0].IsNull() {
		return null, nil
	}
	return joinLists(args[0].Items(), args[1:])
}

// tally says how many times an element is kept, from how many times each side has it.
type tally func(a, b int) int

func unite(a, b int) int { return a + b }

func intersect(a, b int) int { return min(a, b) }

// run counts the items at the start of a sorted slice that equal v.
func run(items []value, v value) int {
	n := 0
	for n < len(items) && schema.Equal(items[n], v) {
		n++
	}
	return n
}

// merge walks two sorted slices together.
func merge(a, b []value, keep tally) []value {
	var merged []value
	for len(a)+len(b) > 0 {
		lead := a
		if len(a) == 0 || len(b) > 0 && schema.Compare(b[0], a[0]) < 0 {
			lead = b
		}
		inA, inB := run(a, lead[0]), run(b, lead[0])
		for range keep(inA, inB) {
			merged = append(merged, lead[0])
		}
		a, b = a[inA:], b[inB:]
	}
	return merged
}

func bounded(v value) (value, error) {
	if len(v.Items()) > maxItems {
		return null, ErrTooLarge
	}
	return v, nil
}

func merging(keep tally) formList {
	return fallible("set|bag(T), C(T) → C(T)", func(args []value) (value, error) {
		return bounded(schema.NewCollection(args[0].Kind(), merge(args[0].Items(), args[1].Items(), keep)))
	})
}

// combine merges any number of sets or bags. It halves them, since one at a time would take quadratic time.
func combine(kind schema.Kind, members []value, keep tally) value {
	switch len(members) {
	case 0:
		return schema.NewCollection(kind, nil)
	case 1:
		return members[0]
	}
	half := len(members) / 2
	return schema.NewCollection(kind, merge(combine(kind, members[:half], keep).Items(),
		combine(kind, members[half:], keep).Items(), keep))
}

func combining(keep tally) formList {
	const signatures = "set(set|bag(T)) → C(T); bag(set|bag(T)) → C(T)"
	return typed(signatures, func(b binding) evaluator {
		return func(args []value) (value, error) { return bounded(combine(b.result.Kind, args[0].Items(), keep)) }
	})
}

func collecting(kind schema.Kind) *entry {
	name := kind.String()
	return define(name, "The elements as a "+name+", or every value in an interval.", firstUnits,
		folding("set|bag|list(T) → "+name+"(T)", func(items []value) value {
			return schema.NewCollection(kind, slices.Clone(items))
		}).sqlBy(collectSQL),
		typed("interval(D) → "+name+"(D)", func(b binding) evaluator {
			return func(args []value) (value, error) {
				s := stepsOf(b.result.Elem, args[0])
				if s.exceeds(maxItems) {
					return null, ErrTooLarge
				}
				return schema.NewCollection(kind, slices.Collect(s.all)), nil
			}
		}).sqlBy(stepsSQL))
}

// order compares two values, the better first.
type order func(a, b value) int

func ascending(a, b value) int { return schema.Compare(a, b) }

func descending(a, b value) int { return schema.Compare(b, a) }

// best returns the first item in this order that is not null, or null.
func (o order) best(items []value) value {
	found := null
	for _, item := range items {
		if !item.IsNull() && (found.IsNull() || o(item, found) < 0) {
			found = item
		}
	}
	return found
}

func (o order) sorted(items []value) []value {
	items = present(items)
	slices.SortFunc(items, o)
	return items
}

func extreme(name, adjective string, o order) *entry {
	help := "The " + adjective + " element, or the n " + adjective + ", without nulls. Of several arguments, the " +
		adjective + ", or null if any is."
	return define(name, help, sameUnits,
		folding("set|bag|list(O) → O", o.best).sqlBy(o.bestSQL),
		binary("set|bag|list(O), int → C(O)", func(collection, n value) value {
			items := o.sorted(collection.Items())
			return schema.NewCollection(collection.Kind(), items[:min(max(n.Whole(), 0), int64(len(items)))])
		}).sqlBy(o.bestFewSQL),
		fallible("O, … → O", func(args []value) (value, error) { return o.best(args), nil }).sqlBy(o.bestArgumentSQL))
}

func sorting(o order) formList {
	return folding("list(O) → list(O)", func(items []value) value {
		sorted := o.sorted(items)
		return schema.NewCollection(schema.List, append(sorted, make([]value, len(items)-len(sorted))...))
	}).sqlBy(o.sortListSQL)
}
