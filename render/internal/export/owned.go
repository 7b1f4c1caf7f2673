package export

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/schema"
)

// mostAttached bounds the calculated values that a JSON export holds in memory, at about 70 bytes each.
const mostAttached = 16_000_000

// owned is the calculated values of an answer, sorted by what they belong to.
type owned struct {
	titles   map[int]string
	attached map[string][]attachment // by entity tag, or "" for relationships; in the order of their owners
	global   []int                   // the tags of aggregators and of global expressions
	shared   []int                   // the tags that belong to no one entity or relationship
}

// identity tells entities apart, or relationships.
type identity struct {
	typeNumber int
	id         string
	key        uint64
}

func entityIdentity(e *engine.Entity) identity { return identity{typeNumber: e.Type, id: e.ID} }

func linkIdentity(l *engine.Link) identity { return identity{typeNumber: l.Type, key: l.Key} }

func (a identity) compare(b identity) int {
	return cmp.Or(a.typeNumber-b.typeNumber, cmp.Compare(a.key, b.key), cmp.Compare(a.id, b.id))
}

type attachment struct {
	owner identity
	tag   int
	value schema.Value
}

// sortByOwner reads the values that belong to one exported entity or relationship, and classifies the other tags.
func (e *exporter) sortByOwner(ctx context.Context) (o owned, err error) {
	o = owned{titles: map[int]string{}, attached: map[string][]attachment{}}
	var only *firstMatches
	if e.isLimited() && len(e.Values) > 0 {
		only, err = e.readFirstMatches(ctx)
		if err != nil {
			return o, err
		}
	}
	held := 0
	for _, tag := range e.Values {
		var hasOwners, isAttached bool
		err := e.answer.Calculated(ctx, tag, func(per []engine.Owner, v schema.Value) bool {
			entityTag, owner, sole := e.soleOwner(per)
			hasOwners, isAttached = len(per) > 0, sole
			if sole && (only == nil || only.holds(entityTag, owner)) {
				o.attached[entityTag], held = append(o.attached[entityTag], attachment{owner, tag, v}), held+1
			}
			return sole && held <= mostAttached
		})
		if err != nil {
			return o, err
		}
		if held > mostAttached {
			const tooMany = "JSON can attach at most %d calculated values; set a limit, or export CSV"
			reason := fmt.Sprintf(tooMany, mostAttached)
			return o, &engine.LimitError{Element: outline.Definer(e.report, tag).Element.ID, Reason: reason}
		}
		o.titles[tag] = outline.ValueTitle(e.report, tag)
		if outline.IsAggregation(e.report, tag) || !hasOwners {
			o.global = append(o.global, tag)
		}
		if hasOwners && !isAttached {
			o.shared = append(o.shared, tag)
		}
	}
	for _, list := range o.attached {
		slices.SortFunc(list, func(a, b attachment) int {
			if order := cmp.Or(a.owner.compare(b.owner), a.tag-b.tag); order != 0 {
				return order
			}
			return schema.Compare(a.value, b.value)
		})
	}
	return o, nil
}

// soleOwner returns the one reported entity, with its tag, or the one relationship that a value belongs to.
func (e *exporter) soleOwner(per []engine.Owner) (tag string, owner identity, ok bool) {
	switch {
	case len(per) != 1:
		return "", identity{}, false
	case per[0].Link != nil:
		return "", linkIdentity(per[0].Link), true
	}
	o := &per[0]
	return o.Label, entityIdentity(&o.Entity), o.Entity.ID != "" && slices.Contains(e.Tags, o.Label)
}

func (o owned) attachedTo(tag string, owner identity) []attachment {
	list := o.attached[tag]
	first, _ := slices.BinarySearchFunc(list, owner, func(a attachment, b identity) int { return a.owner.compare(b) })
	end := first
	for end < len(list) && list[end].owner == owner {
		end++
	}
	return list[first:end]
}
