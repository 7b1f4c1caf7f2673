// Package existing reads tables that are already on a cluster as a graph. The loader says what their columns are for,
// from their first rows and a mapping. Nothing is copied or written.
package existing

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"

	"striate/internal/cluster/client"
	"striate/internal/cluster/tables"
	"striate/internal/lang/words"
	"striate/internal/load"
	"striate/internal/load/layout"
	"striate/internal/load/recognise"
	"striate/internal/load/shape"
	"striate/schema"
)

// reader is one call of Open.
type reader struct {
	*load.InPlace
	client  *client.Client
	options load.Options
	columns map[string][]column // by table

	entities, links []*group
	textKeys        bool // some key is not a whole number
}

// Open describes the tables of the client's schema. Mappings are files. What a user can answer comes back as a
// *recognise.NeedsMappingError.
func Open(
	ctx context.Context, c *client.Client, mappings []string, options load.Options,
) (*tables.Graph, *load.Report, error) {
	r := &reader{client: c, options: options}
	var err error
	if r.InPlace, err = load.NewInPlace(r.standIn(), mappings, options); err != nil {
		return nil, nil, err
	}
	if len(r.Mapping.Joins) > 0 || r.Mapping.SeparateIDs || options.RejectsFile != "" {
		return nil, nil, errors.New("tables on a cluster are read in place, with no joins, separate ids or rejects " +
			"file: say the same in a view there")
	}
	steps := []struct {
		words string
		do    func(context.Context) error
	}{
		{"looking at the tables", r.layOut}, {"finding the types", r.divide},
		{"counting the entities", r.countEntities}, {"following the links", r.countLinks},
	}
	for i, step := range steps {
		if options.Progress != nil {
			options.Progress(load.Progress{Step: step.words, Done: int64(i), Total: int64(len(steps))})
		}
		if err := step.do(ctx); err != nil {
			return nil, nil, err
		}
	}
	g, err := r.describe()
	if err != nil {
		return nil, nil, err
	}
	return g, r.report(g), nil
}

// standIn is a path in the working folder, beside which the schema's mapping is found.
func (r *reader) standIn() string {
	return "trino-" + url.QueryEscape(r.client.Address.Catalog) + "-" + url.QueryEscape(r.client.Address.Schema)
}

func (r *reader) layOut(ctx context.Context) error {
	samples, err := r.sample(ctx)
	if err != nil {
		return err
	}
	if err := r.LayOut(ctx, samples); err != nil {
		return err
	}
	if len(r.Layouts) == 0 {
		return fmt.Errorf("no table of %s holds entities or links", r.client.Address)
	}
	return nil
}

// refuse sends the user back to a table's mapping.
func (r *reader) refuse(l *layout.Layout, format string, args ...any) error {
	reason := fmt.Sprintf(format, args...)
	if i := slices.IndexFunc(r.Tables, func(m *recognise.Mappable) bool { return m.File == l.Table.Name() }); i >= 0 {
		return &recognise.NeedsMappingError{Mappable: r.Tables[i], Reason: reason}
	}
	return errors.New(l.Table.Name() + ": " + reason)
}

func (r *reader) report(g *tables.Graph) *load.Report {
	review := &load.Review{Tables: r.Tables, MappingFile: r.MappingFile(), Warnings: r.Ledger.Warnings}
	for _, t := range g.Schema.EntityTypes {
		count := int(g.Entities[t.Number].Count)
		review.Shape.Entities += count
		review.Shape.Types = append(review.Shape.Types, shape.Count{Name: t.Name, Count: count})
	}
	counts := map[int]int{}
	for _, links := range g.Links {
		review.Shape.Links += int(links.Count)
		counts[links.Type] += int(links.Count)
	}
	for _, t := range g.Schema.RelationshipTypes {
		if t.Directional {
			review.Links = append(review.Links,
				load.LinkType{Name: t.Name, Count: counts[t.Number], Mutual: words.IsMutual(t)})
		}
	}
	r.Ledger.InPlace = true
	r.Ledger.Loaded = r.Ledger.Read - r.Ledger.Rejected
	g.Notes = slices.Concat([]string{r.Ledger.Counts()}, r.Ledger.Warnings, r.Ledger.Notes)
	report := &load.Report{Summary: r.Ledger.Summary}
	if r.options.Review {
		report.Review = review
	}
	return report
}

func (r *reader) keyType() *schema.Type {
	if r.textKeys {
		return schema.StringType
	}
	return schema.IntType
}
