package results

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/store/graph"
	"striate/schema"
)

// mostAttached bounds the calculated values that a JSON export holds in memory, at 32 bytes each.
const mostAttached = 16_000_000

// owned is the calculated values of a match, sorted by what they belong to.
type owned struct {
	titles   map[int]string
	attached map[string][]attachment // by entity tag, or "" for relationships; in the order of their owners
	global   []int                   // the tags of aggregators and of global expressions
	shared   []int                   // the tags that belong to no one entity or relationship
}

type attachment struct {
	owner uint32
	tag   int32
	value schema.Value
}

// sortByOwner reads the values that belong to one exported entity or relationship, and classifies the other tags.
func (e *exporter) sortByOwner(ctx context.Context) (o owned, err error) {
	o = owned{titles: map[int]string{}, attached: map[string][]attachment{}}
	var only *engine.Union
	if e.isLimited() && len(e.result.Values) > 0 {
		if only, _, err = e.firstItems(ctx); err != nil {
			return o, err
		}
	}
	held := 0
	for _, tag := range e.result.Values {
		var per []engine.Owner
		isAttached := false
		err := e.result.Calculated(ctx, tag, func(c engine.Calculated) bool {
			var entityTag string
			var owner uint32
			per = c.Per
			if entityTag, owner, isAttached = e.soleOwner(per); isAttached && (only == nil || e.holds(only, entityTag, owner)) {
				o.attached[entityTag], held = append(o.attached[entityTag], attachment{owner, int32(tag), c.Value}), held+1
			}
			return isAttached && held <= mostAttached
		})
		if err != nil {
			return o, err
		}
		if held > mostAttached {
			reason := fmt.Sprintf("JSON can attach at most %d calculated values; set a limit, or export CSV", mostAttached)
			return o, &engine.LimitError{Element: definer(e.result.Report, tag).Element.ID, Reason: reason}
		}
		o.titles[tag] = valueTitle(e.result.Report, tag)
		if isAggregation(e.result, tag) || len(per) == 0 {
			o.global = append(o.global, tag)
		}
		if len(per) > 0 && !isAttached {
			o.shared = append(o.shared, tag)
		}
	}
	for _, list := range o.attached {
		slices.SortStableFunc(list, func(a, b attachment) int { return cmp.Compare(a.owner, b.owner) })
	}
	return o, nil
}

// soleOwner returns the one reported entity, with its tag, or the one relationship that a value belongs to.
func (e *exporter) soleOwner(per []engine.Owner) (tag string, owner uint32, ok bool) {
	switch {
	case len(per) != 1:
		return "", 0, false
	case per[0].Rel != nil:
		return "", *per[0].Rel, true
	}
	return per[0].Label, per[0].Entity, per[0].Entity != graph.NoEntity && slices.Contains(e.result.Tags, per[0].Label)
}

func (e *exporter) holds(union *engine.Union, tag string, owner uint32) bool {
	if tag == "" {
		return union.Rels.Has(owner)
	}
	return union.Entities[slices.Index(e.result.Tags, tag)].Has(owner)
}

func (o owned) attachedTo(tag string, owner uint32) []attachment {
	place := func(owner uint32) int {
		i, _ := slices.BinarySearchFunc(o.attached[tag], owner, func(a attachment, owner uint32) int { return cmp.Compare(a.owner, owner) })
		return i
	}
	return o.attached[tag][place(owner):place(owner+1)]
}
