// Package measures takes a network measure of a graph or of an answer, says how it was taken, and keeps it in a case.
package measures

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/cases/sets"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/measure"
	"striate/internal/text/nearmatch"
	"striate/pattern"
	"striate/schema"
)

// Spec says which measure is taken, of what and how.
type Spec struct {
	Kind      measure.Kind      `json:"measure"`
	Links     []string          `json:"links,omitempty"`     // types, by name; none for all
	Direction measure.Direction `json:"direction,omitempty"` // empty for the measure's usual one
	Weight    string            `json:"weight,omitempty"`    // a property of the links
	Samples   int               `json:"samples,omitempty"`   // as in measure.Options
	Question  json.RawMessage   `json:"question,omitempty"`  // a saved pattern; if set, only its answer is measured
}

// Check refuses what makes no sense on any graph.
func (s Spec) Check() error {
	switch {
	case !slices.Contains(measure.Kinds, s.Kind):
		return fmt.Errorf("there is no measure %q: choose %s", s.Kind, oneOf(measure.Kinds))
	case s.Direction != "" && !slices.Contains(s.Kind.Directions(), s.Direction):
		return fmt.Errorf("%s takes the direction %s", s.Kind, oneOf(s.Kind.Directions()))
	case s.Weight != "" && s.Kind == measure.Component:
		return errors.New("a weight makes no difference to components")
	case s.Samples < 0 || s.Samples > 0 && s.Kind != measure.Betweenness:
		return errors.New("only betweenness is worked out from a sample")
	}
	return nil
}

func oneOf[T ~string](choices []T) string {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	return words.List(names, "or")
}

// LinkTypes lists the types of link that a graph has any of, by name.
func LinkTypes(c *engine.Catalog) (types []*schema.RelationshipType) {
	for _, kind := range c.Links {
		types = append(types, c.Schema.Relationship(kind.Type))
	}
	return byName(types)
}

func byName(types []*schema.RelationshipType) []*schema.RelationshipType {
	slices.SortFunc(types, func(a, b *schema.RelationshipType) int { return strings.Compare(a.Name, b.Name) })
	return slices.Compact(types)
}

// linkTypes finds the spec's types of link among those that there are.
func (s Spec) linkTypes(
	in *schema.Schema, among []*schema.RelationshipType,
) (types []*schema.RelationshipType, _ error) {
	if len(among) == 0 {
		return nil, fmt.Errorf("%s has no links to measure", s.subject())
	}
	if len(s.Links) == 0 {
		return among, nil
	}
	for _, name := range s.Links {
		t := in.RelationshipNamed(name)
		if !slices.Contains(among, t) {
			return nil, fmt.Errorf("%s has no links of a type %q%s", s.subject(), name, hint(name, namesOf(among)))
		}
		types = append(types, t)
	}
	return byName(types), nil
}

func hint(name string, known []string) string {
	if near := nearmatch.Hint(name, known); near != "" || len(known) == 0 {
		return near
	}
	return "; choose " + words.List(known, "or")
}

func (s Spec) subject() string {
	if s.Question != nil {
		return "the answer"
	}
	return "the graph"
}

func namesOf(types []*schema.RelationshipType) (names []string) {
	for _, t := range types {
		names = append(names, t.Name)
	}
	return names
}

// Weights lists the properties that could weigh links of all these types.
func Weights(types []*schema.RelationshipType) (weights []schema.Property) {
	for _, p := range types[0].Properties {
		lacks := func(t *schema.RelationshipType) bool {
			return !slices.ContainsFunc(t.Properties, func(q schema.Property) bool {
				return q.Name == p.Name && q.Units == p.Units && canWeigh(q) &&
					q.Type.Kind.IsNumber() == p.Type.Kind.IsNumber()
			})
		}
		if !slices.ContainsFunc(types, lacks) {
			weights = append(weights, p)
		}
	}
	return weights
}

func canWeigh(p schema.Property) bool {
	return p.Type.Kind.IsNumber() || p.Type.Kind == schema.Duration
}

// weight finds the spec's weight, which is the zero Property if it has none.
func (s Spec) weight(types []*schema.RelationshipType) (schema.Property, error) {
	if s.Weight == "" {
		return schema.Property{}, nil
	}
	weights := Weights(types)
	if i := schema.PropertyNamed(weights, s.Weight); i >= 0 {
		return weights[i], nil
	}
	for _, t := range types {
		own := Weights([]*schema.RelationshipType{t})
		if schema.PropertyNamed(own, s.Weight) < 0 {
			return schema.Property{}, fmt.Errorf("%s links have no number or duration %q to weigh them by%s",
				t.Label(), s.Weight, hint(s.Weight, datatype.PropertyNames(own)))
		}
	}
	return schema.Property{}, fmt.Errorf("%q is not in the same units on all these types of link", s.Weight)
}

// HasArrow reports whether links of a type are one way. One that is meant both ways, as "knows" is, is not.
func HasArrow(t *schema.RelationshipType) bool { return t.Directional && !words.IsMutual(t) }

// direction is the one that is taken on links of some types.
func (s Spec) direction(types []*schema.RelationshipType) measure.Direction {
	switch {
	case !slices.ContainsFunc(types, HasArrow):
		return measure.Both
	case s.Direction == "":
		return s.Kind.Directions()[0]
	}
	return s.Direction
}

var unusualDirections = map[measure.Direction]string{
	measure.Out: " along arrows", measure.In: " against arrows", measure.Both: " ignoring arrows",
}

// Name is that of the measure's property. It says all that was chosen, so that a saved pattern cannot come to read a
// measure that was taken in another way.
func (s Spec) Name() string {
	const longestList = 60
	over := strings.Join(s.Links, ", ")
	switch {
	case s.Question != nil:
		over = "answer " + digest(string(compact(s.Question))+over)
	case over == "":
		over = "all links"
	case len(over) > longestList:
		over = fmt.Sprintf("%d link types %s", len(s.Links), digest(over))
	}
	name := string(s.Kind) + measure.Over + over
	if s.Weight != "" {
		name += " by " + s.Weight
	}
	return name + unusualDirections[s.Direction]
}

func digest(text string) string { return fmt.Sprintf("%.3x", sha256.Sum256([]byte(text))) }

// compact gives JSON as a measure's file holds it.
func compact(data json.RawMessage) []byte {
	line, _ := json.Marshal(data) // it was read or written as JSON before
	return line
}

// QuestionOf returns the Question for measuring a pattern's answer. Its sets are written out as they are now.
func QuestionOf(ctx context.Context, source engine.Source, checked pattern.Checked) (json.RawMessage, error) {
	if err := checked.Err(); err != nil {
		return nil, err
	}
	plain, err := sets.WriteOut(ctx, source, checked)
	return compact(plain.Encode("", "")), err
}
