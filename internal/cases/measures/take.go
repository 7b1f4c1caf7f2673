package measures

import (
	"cmp"
	"context"
	"slices"

	"striate/engine"
	"striate/internal/measure"
	"striate/schema"
)

// Measure is a spec's values on one graph.
type Measure struct {
	Spec       // as the schema spells its names, and with no direction if that is the usual one
	Attachment *engine.Attachment
}

// plan is a spec resolved against the links that there are.
type plan struct {
	Spec
	links     []*schema.RelationshipType
	weight    schema.Property
	direction measure.Direction
	unknown   int64 // links that are left out for having an unknown party at an end
}

func (s Spec) plan(in *schema.Schema, among []*schema.RelationshipType) (p plan, err error) {
	if p.links, err = s.linkTypes(in, among); err != nil {
		return p, err
	}
	if p.weight, err = s.weight(p.links); err != nil {
		return p, err
	}
	p.Spec, p.direction = s, s.direction(p.links)
	p.Weight = p.weight.Name
	if s.Links != nil {
		p.Links = namesOf(p.links)
	}
	if p.direction == (Spec{Kind: s.Kind}).direction(p.links) {
		p.Direction = ""
	}
	return p, nil
}

// Take works out a measure. The options bound the match of its question, and the progress may be nil.
func Take(
	ctx context.Context, source engine.Source, s Spec, options engine.Options, progress func(percent int),
) (m Measure, err error) {
	if err := s.Check(); err != nil {
		return m, err
	}
	take := func(p plan, n measure.Network, refs []engine.Ref) error {
		r, err := measure.Of(ctx, s.Kind, n, measure.Options{
			Direction: p.direction, Samples: s.Samples, Progress: progress,
		})
		if err == nil {
			m = Measure{p.Spec, p.attachment(r, n, refs)}
		}
		return err
	}
	if s.Question != nil {
		err = readAnswer(ctx, source, s, options, take)
	} else {
		err = readGraph(ctx, source, s, take)
	}
	return m, err
}

func (p plan) attachment(r measure.Result, n measure.Network, refs []engine.Ref) *engine.Attachment {
	a := &engine.Attachment{Name: p.Name(), About: p.about(r), Type: schema.FloatType, Refs: refs, Types: []int{}}
	a.Values = make([]schema.Value, len(refs))
	if r.Whole {
		a.Type = schema.IntType
	}
	for i, v := range r.Values {
		a.Values[i] = valueOf(a.Type, v)
	}
	first := 0
	for _, count := range n.Types {
		if count > 0 {
			a.Types, first = append(a.Types, refs[first].Type), first+count
		}
	}
	return a
}

func valueOf(t *schema.Type, v float64) schema.Value {
	if t.Kind == schema.Int {
		return schema.NewInt(int64(v))
	}
	return schema.NewFloat(v)
}

// Ranked lists places in the attachment: the greatest values first, or group by group, and then by type and id.
func (m Measure) Ranked(s *schema.Schema) []int {
	a, sign := m.Attachment, -1
	if m.Kind.Groups() {
		sign = 1
	}
	places := make([]int, len(a.Refs))
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(i, j int) int {
		if by := cmp.Compare(a.Values[i].Float(), a.Values[j].Float()); by != 0 {
			return sign * by
		}
		if x, y := a.Refs[i].Type, a.Refs[j].Type; x != y {
			return cmp.Compare(s.Entity(x).Name, s.Entity(y).Name)
		}
		return cmp.Compare(a.Refs[i].ID, a.Refs[j].ID)
	})
	return places
}
