package load

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/words"
	"striate/internal/load/join"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/load/shape"
	"striate/internal/load/stage"
	"striate/internal/store/graph"
	"striate/internal/text/safetext"
)

// Report says what a load did.
type Report struct {
	ledger.Summary
	Review *Review // nil unless Options.Review is set
}

// Review is what a user needs in order to judge a graph and to change its mapping.
type Review struct {
	stage.Joined
	Shape       shape.Shape
	Splits      []string // warnings of ends that split the network
	Warnings    []string // the others, less those about joins
	Tables      []*recognise.Mappable
	Links       []LinkType // the directed ones
	MappingFile string     // where choices about the whole load belong; empty if there is no such place
}

// LinkType is a type of link that has arrows.
type LinkType struct {
	Name   string
	Count  int
	Mutual bool
}

// FaultsError lists the faulty rows that stopped a load, with the tables whose mappings may be the cause.
type FaultsError struct {
	*ledger.FaultsError
	Tables      []*recognise.Mappable
	MappingFile string // as in a Review
}

// describeJoins says what each of the mapping's joins did. One that names nothing stops the load if it is in a named
// mapping. A mapping that lies beside a file has joins to others, which may not be among the sources.
func (l *loader) describeJoins(outcomes []join.Outcome) (lines []string, err error) {
	for _, o := range outcomes {
		switch {
		case o.Proposed || o.Skip:
		case o.Problem != "" && slices.ContainsFunc(l.binding.Joins, o.SamePair):
			return nil, fmt.Errorf("the mapping's join of %s to %s cannot be made: %s", o.From, o.To, o.Problem)
		default:
			lines = append(lines, "the join "+o.String())
		}
	}
	return lines, nil
}

func (l *loader) review(g *graph.Graph, joined stage.Joined, tables []*recognise.Mappable) *Review {
	r := &Review{
		Joined: joined, Shape: shape.Of(g), Splits: l.stage.Splits(g), Tables: tables, MappingFile: l.mappingFile(),
		Warnings: slices.Clone(l.ledger.Warnings),
	}
	l.ledger.Warnings = append(l.ledger.Warnings, r.Splits...)
	for _, t := range g.Schema.RelationshipTypes {
		if t.Directional {
			r.Links = append(r.Links, LinkType{t.Name, g.Rels(t.Number).Len(), words.IsMutual(t)})
		}
	}
	return r
}

// Proposed returns the joins that the mapping does not have.
func (r *Review) Proposed() []join.Outcome {
	return slices.DeleteFunc(slices.Clone(r.Outcomes), func(o join.Outcome) bool { return !o.Proposed })
}

// String gives the graph's shape, and the joins that are proposed with the mapping that would make them.
func (r *Review) String() string {
	lines := []string{r.Shape.Size()}
	if len(r.Shape.Hubs) > 0 {
		lines = append(lines, "most links: "+shape.List(r.Shape.Hubs))
	}
	var proposal mapping.Mapping
	for _, o := range r.Proposed() {
		lines, proposal.Joins = append(lines, "not joined, but could be: "+o.String()), append(proposal.Joins, o.Join)
	}
	if proposal.Joins != nil {
		lines = append(lines, "Choose in the app, or put the joins that are right in a mapping file:",
			strings.TrimSpace(string(proposal.Encode())))
	}
	return safetext.VisibleLines(strings.Join(lines, "\n"))
}
