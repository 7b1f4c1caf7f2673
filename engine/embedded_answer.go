package engine

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"striate/engine/internal/forecast"
	"striate/engine/internal/listing"
	"striate/engine/internal/matcher"
	"striate/engine/internal/search"
	"striate/internal/engineapi"
	"striate/internal/lang/check"
	"striate/internal/store/bitset"
	"striate/pattern"
	"striate/schema"
)

// embeddedAnswer is an answer of the embedded source.
type embeddedAnswer struct {
	source  *embedded
	checked pattern.Checked
	result  *matcher.Result

	mutex    sync.Mutex
	listings map[Listing]listing.Rows // kept, since a new filter or order should not list the groups again
}

func (s *embedded) Match(ctx context.Context, p pattern.Checked, options Options) (Answer, error) {
	own := matcher.Options{Now: options.Now, Memory: options.Memory}
	if progress := engineapi.ProgressOf(ctx); progress != nil {
		own.Tried = &progress.Tried
		own.Foresee = func(f search.Forecast) { progress.Slow.Store(new(forecast.Warning(check.Of(p), f))) }
	}
	return reading(ctx, s, func() (Answer, error) {
		if report := check.Of(p); report == nil || report.Schema != s.graph.Schema {
			return nil, errors.New("the pattern was not checked against this graph's schema")
		}
		result, err := matcher.Match(ctx, s.graph, check.Of(p), own)
		if err != nil {
			return nil, err
		}
		return &embeddedAnswer{source: s, checked: p, result: result, listings: map[Listing]listing.Rows{}}, nil
	})
}

func (a *embeddedAnswer) Source() Source { return a.source }

func (a *embeddedAnswer) Pattern() pattern.Checked { return a.checked }

func (a *embeddedAnswer) Reported() Reported {
	return Reported{a.result.Tags, a.result.Links, a.result.Values}
}

func (a *embeddedAnswer) Explain() string { return a.result.Explain() }

func (a *embeddedAnswer) Empty(ctx context.Context) (bool, error) {
	return reading(ctx, a.source, func() (bool, error) {
		n, err := a.result.Count(ctx, matcher.AnswerUnion)
		return n == 0, err
	})
}

// taken returns the entities that an element takes, or else the relationships.
func (a *embeddedAnswer) taken(ctx context.Context, element pattern.ID) (_ bitset.Set, entities bool, _ error) {
	if facts := a.result.Report.Elements[element]; facts != nil && facts.Element.Kind.IsEntity() {
		set, err := a.result.Entities(ctx, facts.Element.Tag)
		return set, true, err
	}
	set, err := a.result.Rels(ctx, element)
	return set, false, err
}

func (a *embeddedAnswer) Count(ctx context.Context, element pattern.ID) (int64, error) {
	return reading(ctx, a.source, func() (int64, error) {
		set, _, err := a.taken(ctx, element)
		return int64(set.Count()), err
	})
}

func (a *embeddedAnswer) Types(ctx context.Context, element pattern.ID) ([]int, error) {
	return reading(ctx, a.source, func() (types []int, _ error) {
		g := a.source.graph
		set, entities, err := a.taken(ctx, element)
		if err != nil {
			return nil, err
		}
		end, typeOf, spanOf := uint32(g.RelCount()), g.RelType, g.Rels
		if entities {
			end, typeOf, spanOf = uint32(g.EntityCount()), g.EntityType, g.Entities
		}
		for member := set.Next(0, end); member < end; member = set.Next(spanOf(typeOf(member)).Hi, end) {
			types = append(types, typeOf(member))
		}
		return types, nil
	})
}

func (a *embeddedAnswer) Calculated(ctx context.Context, tag int, yield func([]Owner, schema.Value) bool) error {
	_, err := reading(ctx, a.source, func() (bool, error) {
		lookup := a.newLookup(View{})
		return true, a.result.Calculated(ctx, tag, func(c matcher.Calculated) bool {
			return yield(lookup.owners(nil, c.Per), c.Value)
		})
	})
	return err
}

func (a *embeddedAnswer) listed(ctx context.Context, l Listing) (rows listing.Rows, err error) {
	a.mutex.Lock()
	rows = a.listings[l]
	a.mutex.Unlock()
	if rows != nil {
		return rows, nil
	}
	switch l {
	case Matches:
		rows = listing.Items(a.result, matcher.AnswerEntities)
	case Assignments:
		rows = listing.Items(a.result, matcher.AnswerAll)
	case Entities:
		rows, err = listing.Entities(ctx, a.result)
	case Links, Relationships:
		rows, err = listing.Links(ctx, a.result, l == Links)
	case Totals:
		rows, err = listing.Totals(ctx, a.result)
	default:
		err = fmt.Errorf("there is no listing %d", l)
	}
	if err != nil {
		return nil, err
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.listings[l] = rows
	return rows, nil
}
