package engine

import (
	"context"

	"striate/engine/internal/matcher"
	"striate/internal/lang/check"
	"striate/pattern"
)

// embeddedAnswer is an answer of the embedded source.
type embeddedAnswer struct {
	source *embedded
	result *matcher.Result
}

func (s *embedded) Match(ctx context.Context, p pattern.Checked, options Options) (Answer, error) {
	return reading(ctx, s, func() (Answer, error) {
		result, err := Match(ctx, s.graph, check.Of(p), options)
		if err != nil {
			return nil, err
		}
		return &embeddedAnswer{s, result}, nil
	})
}

func (a *embeddedAnswer) Source() Source { return a.source }

func (a *embeddedAnswer) Pattern() pattern.Checked {
	return pattern.Checked(check.Seal(a.result.Report))
}

func (a *embeddedAnswer) Explain() string { return a.result.Explain() }

func (a *embeddedAnswer) Count(ctx context.Context, element pattern.ID) (int64, error) {
	return reading(ctx, a.source, func() (int64, error) {
		if facts := a.result.Report.Elements[element]; facts != nil && facts.Element.Kind.IsEntity() {
			set, err := a.result.Entities(ctx, facts.Element.Tag)
			return int64(set.Count()), err
		}
		set, err := a.result.Rels(ctx, element)
		return int64(set.Count()), err
	})
}
