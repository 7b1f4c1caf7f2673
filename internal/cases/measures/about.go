package measures

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/words"
	"striate/internal/measure"
	"striate/schema"
)

// about says how a measure was taken. Direction, weight and sampling come first, where a narrow screen shows them.
func (p plan) about(r measure.Result) string {
	first := []string{p.directionWords(), p.weightWords()}
	if p.Kind == measure.Betweenness && r.Sampled == r.Sources {
		first = append(first, "exact")
	} else if p.Kind == measure.Betweenness {
		first = append(first, fmt.Sprintf("estimated from a sample of %s of %s starting points",
			words.Figure(r.Sampled), words.Figure(r.Sources)))
	}
	parts := []string{strings.Join(first, ", "), p.extent(r), p.method(r)}
	if both := p.bothWays(); both != nil && p.direction != measure.Both {
		parts = append(parts, words.List(both, "and")+" taken both ways")
	}
	if r.Unweighed > 0 {
		parts = append(parts, words.Count(r.Unweighed, "link")+" with no "+p.weight.Label()+" left out")
	}
	if p.unknown > 0 {
		parts = append(parts, words.Count(p.unknown, "link")+" with an unknown party left out")
	}
	return strings.Join(parts, "; ")
}

func (p plan) bothWays() (labels []string) {
	for _, t := range p.links {
		if !HasArrow(t) {
			labels = append(labels, t.Label())
		}
	}
	return labels
}

func (p plan) directionWords() string {
	switch {
	case !slices.ContainsFunc(p.links, func(t *schema.RelationshipType) bool { return t.Directional }):
		return "undirected"
	case p.direction == measure.Both:
		return "undirected (arrows ignored)"
	case p.Kind == measure.Degree && p.direction == measure.Out:
		return "directed (outgoing links)"
	case p.Kind == measure.Degree:
		return "directed (incoming links)"
	case p.direction == measure.Out:
		return "directed (along arrows)"
	}
	return "directed (against arrows)"
}

func (p plan) weightWords() string {
	if p.Weight == "" {
		return "unweighted"
	}
	text := "weighted by " + p.weight.Label()
	if p.weight.Type.Kind == schema.Duration {
		text += " in seconds"
	}
	if p.Kind == measure.Betweenness {
		text += " as a length"
	}
	return text
}

func (p plan) extent(r measure.Result) string {
	var labels []string
	for _, t := range p.links {
		labels = append(labels, t.Label())
	}
	return fmt.Sprintf("over %s's %s (%s) and %s", p.subject(), words.Count(r.Links, "link"),
		strings.Join(labels, ", "), words.Count(len(r.Values), "entity"))
}

func (p plan) method(r measure.Result) string {
	switch p.Kind {
	case measure.Degree:
		return "parallel links each count"
	case measure.PageRank:
		return fmt.Sprintf("damping %g, and parallel links each count", measure.Damping)
	case measure.Betweenness:
		if p.direction == measure.Both {
			return "not normalised, each pair once, and parallel links as one"
		}
		return "not normalised, each ordered pair once, and parallel links as one"
	case measure.Community:
		return fmt.Sprintf("%s by the Leiden method, the largest first, with modularity %.3f",
			words.Count(r.Groups, "community"), r.Modularity)
	}
	if p.direction == measure.Both {
		return words.Count(r.Groups, "component") + ", the largest first"
	}
	return words.Count(r.Groups, "strong component") + ", the largest first"
}
