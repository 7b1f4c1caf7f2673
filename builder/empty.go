package builder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/answer/pace"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/pattern"
)

const (
	mostCauses = 3
	// trialTime bounds each trial match, since a pattern may explode once a constraint is gone.
	trialTime = 3 * time.Second
)

// causeText names the parts that must go, where no one part is to blame.
func causeText(parts []string, matches int64) string {
	noun := "matches"
	if matches == 1 {
		noun = "match"
	}
	without := strings.Join(parts, `" and "`)
	return fmt.Sprintf(`Without "%s" there would be %s %s.`, without, words.Figure(matches), noun)
}

// loosening is one way to make a pattern ask for less.
type loosening struct {
	element ast.ID
	words   string
	pattern *ast.Pattern
}

type explainer struct {
	builder *maker
	options engine.Options
}

func (b *maker) WhyEmpty(ctx context.Context, p pattern.Checked, options engine.Options) ([]builderapi.Cause, error) {
	x := explainer{b, options}
	causes, err := x.search(ctx, check.Of(p), x.withoutConstraints, mostCauses)
	if len(causes) > 0 || err != nil {
		return causes, err
	}
	return x.search(ctx, check.Of(p), x.withoutElements, 1)
}

// search tries each way to loosen a pattern. While none alone brings matches, it takes the first and tries the rest.
func (x explainer) search(
	ctx context.Context, report *check.Report, loosen func(*check.Report) []loosening, most int,
) ([]builderapi.Cause, error) {
	var along []string
	for range 2*len(report.Elements) + len(report.Pattern.Nonidentical) + len(report.Pattern.Order) {
		ways := loosen(report)
		causes, err := x.try(ctx, ways, most, along)
		if len(causes) > 0 || err != nil || len(ways) == 0 {
			return causes, err
		}
		along, report = slices.Insert(along, 0, ways[0].words), check.Check(ways[0].pattern, report.Schema)
	}
	return nil, nil
}

func (x explainer) try(
	ctx context.Context, ways []loosening, most int, along []string,
) (causes []builderapi.Cause, err error) {
	for _, way := range ways {
		matches, err := x.count(ctx, way.pattern)
		if err != nil {
			return nil, err
		}
		if matches == 0 {
			continue
		}
		text := causeText(append([]string{way.words}, along...), matches)
		causes = append(causes, builderapi.Cause{Element: way.element, Text: text})
		if len(causes) == most {
			break
		}
	}
	return causes, nil
}

// count is zero for a trial that hits a limit of its own.
func (x explainer) count(ctx context.Context, p *ast.Pattern) (n int64, err error) {
	trial, cancel := context.WithTimeout(ctx, pace.Budget(x.builder.graph.Source, trialTime))
	defer cancel()
	answer, err := x.builder.graph.Source.Match(trial, x.check(p), x.options)
	if err == nil {
		n, err = sheet.Count(trial, answer, engine.Matches)
	}
	if _, limited := errors.AsType[*engine.LimitError](err); limited || errors.Is(err, context.DeadlineExceeded) {
		return 0, ctx.Err()
	}
	return n, err
}

func (x explainer) check(p *ast.Pattern) pattern.Checked {
	return pattern.Check(pattern.Pattern(ast.Seal(p)), x.builder.graph.Schema)
}

func (x explainer) valid(ways []loosening) []loosening {
	return slices.DeleteFunc(ways, func(way loosening) bool { return x.check(way.pattern).Err() != nil })
}

// withoutConstraints drops each tag pair, then each constraint and each choice of a concrete entity, the last first.
func (x explainer) withoutConstraints(report *check.Report) []loosening {
	var ways []loosening
	loosen := func(at ast.ID, words string, edit func(*ast.Pattern)) {
		p := report.Pattern.Clone()
		edit(p)
		ways = append(ways, loosening{at, words, p})
	}
	for i, pair := range report.Pattern.Nonidentical {
		at := outline.Entity(report, pair.B).Element.ID
		loosen(at, pair.A+" ≠ "+pair.B, func(p *ast.Pattern) {
			p.Nonidentical = slices.Delete(p.Nonidentical, i, i+1)
		})
	}
	for i, pair := range report.Pattern.Order {
		at := outline.Entity(report, pair.B).Element.ID
		loosen(at, pair.A+" before "+pair.B, func(p *ast.Pattern) { p.Order = slices.Delete(p.Order, i, i+1) })
	}
	for _, facts := range slices.Backward(outline.InOrder(report)) {
		switch e := facts.Element; {
		case e.Kind == ast.Concrete:
			loosen(e.ID, x.builder.describe(sealed(report), e.ID), func(p *ast.Pattern) { makeTyped(p, e.Tag) })
		case e.Con != nil && e.Kind != ast.Path:
			loosen(e.ID, x.builder.describe(sealed(report), e.ID), func(p *ast.Pattern) { p.Element(e.ID).Con = nil })
		}
	}
	return x.valid(ways)
}

func sealed(r *check.Report) pattern.Pattern { return pattern.Pattern(ast.Seal(r.Pattern)) }

func makeTyped(p *ast.Pattern, tag string) {
	for i := range p.Elements {
		if e := &p.Elements[i]; e.Kind == ast.Concrete && e.Tag == tag {
			e.Kind, e.EntityID, e.EntityName = ast.Typed, "", ""
		}
	}
}

// withoutElements deletes each link, quantifier, expression and aggregator with what hangs on it, the last first.
func (x explainer) withoutElements(report *check.Report) []loosening {
	var ways []loosening
	for _, facts := range slices.Backward(outline.InOrder(report)) {
		e := facts.Element
		if e.Kind.IsEntity() || e.Kind == ast.Start {
			continue
		}
		if move, err := x.builder.Delete(sealed(report), e.ID); err == nil {
			if outcome, err := move.Apply(sealed(report)); err == nil {
				part := x.builder.describe(sealed(report), e.ID)
				ways = append(ways, loosening{e.ID, part, ast.Of(outcome.Pattern)})
			}
		}
	}
	return x.valid(ways)
}
