package results

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/store/graph"
	"striate/pattern"
)

const (
	mostCauses = 3
	// trialTime bounds each trial match, since a pattern may explode once a constraint is gone.
	trialTime = 3 * time.Second
)

// Cause is a part of a pattern that removed the last candidates.
type Cause struct {
	Element ast.ID
	Words   string   // the part, unescaped
	Along   []string // later parts that must go too, where no one part is to blame
	Matches int64    // how many assignments there would be without it
}

func (c Cause) String() string {
	without, matches := `Without "`+c.Words+`"`, "matches"
	if len(c.Along) > 0 {
		without += ` and "` + strings.Join(c.Along, `" and "`) + `"`
	}
	if c.Matches == 1 {
		matches = "match"
	}
	return fmt.Sprintf("%s there would be %s %s.", without, words.Figure(c.Matches), matches)
}

// loosening is one way to make a pattern ask for less.
type loosening struct {
	element ast.ID
	words   string
	pattern *ast.Pattern
}

type explainer struct {
	graph   *graph.Graph
	builder *builder.Builder
	options engine.Options
}

// WhyEmpty explains an empty answer by matching the pattern again without one part after another.
// It prefers constraints to links, and returns no cause if the pattern's first entity alone matches nothing.
func WhyEmpty(ctx context.Context, result *engine.Result, options engine.Options) ([]Cause, error) {
	x := explainer{result.Graph, builder.New(engine.FromGraph(result.Graph)), options}
	causes, err := x.search(ctx, result.Report, x.withoutConstraints, mostCauses)
	if len(causes) > 0 || err != nil {
		return causes, err
	}
	return x.search(ctx, result.Report, x.withoutElements, 1)
}

// search tries each way to loosen a pattern. While none alone brings matches, it takes the first and tries the rest again.
func (x explainer) search(ctx context.Context, report *check.Report, loosen func(*check.Report) []loosening, most int) ([]Cause, error) {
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

func (x explainer) try(ctx context.Context, ways []loosening, most int, along []string) (causes []Cause, err error) {
	for _, way := range ways {
		matches, err := x.count(ctx, way.pattern)
		if err != nil {
			return nil, err
		}
		if matches == 0 {
			continue
		}
		if causes = append(causes, Cause{way.element, way.words, along, matches}); len(causes) == most {
			break
		}
	}
	return causes, nil
}

// count is zero for a trial that hits a limit of its own.
func (x explainer) count(ctx context.Context, p *ast.Pattern) (n int64, err error) {
	trial, cancel := context.WithTimeout(ctx, trialTime)
	defer cancel()
	result, err := engine.Match(trial, x.graph, check.Check(p, x.graph.Schema), x.options)
	if err == nil {
		n, err = result.Count(trial, engine.AnswerEntities)
	}
	if _, limited := errors.AsType[*engine.LimitError](err); limited || errors.Is(err, context.DeadlineExceeded) {
		return 0, ctx.Err()
	}
	return n, err
}

func (x explainer) valid(ways []loosening) []loosening {
	return slices.DeleteFunc(ways, func(way loosening) bool { return !check.Check(way.pattern, x.graph.Schema).Valid() })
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
		loosen(placeOf(report, pair.B).Element.ID, pair.A+" ≠ "+pair.B, func(p *ast.Pattern) { p.Nonidentical = slices.Delete(p.Nonidentical, i, i+1) })
	}
	for i, pair := range report.Pattern.Order {
		loosen(placeOf(report, pair.B).Element.ID, pair.A+" before "+pair.B, func(p *ast.Pattern) { p.Order = slices.Delete(p.Order, i, i+1) })
	}
	for _, facts := range slices.Backward(inOrder(report)) {
		switch e := facts.Element; {
		case e.Kind == ast.Concrete:
			loosen(e.ID, x.builder.Describe(sealed(report), e.ID), func(p *ast.Pattern) { makeTyped(p, e.Tag) })
		case e.Con != nil && e.Kind != ast.Path:
			loosen(e.ID, x.builder.Describe(sealed(report), e.ID), func(p *ast.Pattern) { p.Element(e.ID).Con = nil })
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
	for _, facts := range slices.Backward(inOrder(report)) {
		e := facts.Element
		if e.Kind.IsEntity() || e.Kind == ast.Start {
			continue
		}
		if move, err := x.builder.Delete(sealed(report), e.ID); err == nil {
			if outcome, err := move.Apply(sealed(report)); err == nil {
				ways = append(ways, loosening{e.ID, x.builder.Describe(sealed(report), e.ID), ast.Of(outcome.Pattern)})
			}
		}
	}
	return x.valid(ways)
}
