package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"striate/engine/internal/trinosql"
	"striate/internal/answer/outline"
	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/stored"
	"striate/internal/cluster/tables"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/schema"
)

// Refusal returns why a source cannot answer a valid pattern, or nil. A cluster refuses what its SQL cannot compute
// exactly. The error names the element. Nothing is read for it, so it may be asked at every keystroke.
func Refusal(s Source, p pattern.Checked) error {
	remote, ok := s.(*cluster)
	if !ok || !check.Of(p).Valid() {
		return nil
	}
	lowering, err := lower(context.Background(), check.Of(p), remote.tables, time.Time{})
	if err != nil {
		return nil //nolint:nilerr // it is too large for any source, which a run will say
	}
	return lowering.Check()
}

func refusals(s Source, report *check.Report) []check.Problem {
	if refusal, ok := errors.AsType[*trinosql.Refusal](Refusal(s, pattern.Checked(check.Seal(report)))); ok {
		return []check.Problem{{Element: refusal.Element, Message: refusal.Reason}}
	}
	return nil
}

// SQL returns a query in Trino's SQL for a listing other than Totals, or for the number of its rows. The listing has
// ids for entities and links. For a graph that is not on a cluster, the query reads the tables that an import makes.
// A cluster is asked how far any path without a limit must be followed.
func SQL(ctx context.Context, s Source, p pattern.Checked, l Listing, count bool, options Options) (string, error) {
	if l < Matches || l >= Totals {
		return "", fmt.Errorf("there is no SQL for listing %d", l)
	}
	lowering, err := loweringFor(ctx, s, p, options)
	if err != nil {
		return "", limitOf(err)
	}
	reported := reportedBy(lowering.Plan)
	view := listingOf(check.Of(p), reported, l)
	if count {
		q, err := lowering.Count(view)
		return q.SQL, limitOf(err)
	}
	text, err := lowering.Select(view, headingsOf(check.Of(p), reported, l))
	return text, limitOf(err)
}

func loweringFor(ctx context.Context, s Source, p pattern.Checked, options Options) (*trinosql.Lowering, error) {
	if remote, ok := s.(*cluster); ok {
		answer, err := remote.Match(ctx, p, options)
		if err != nil {
			return nil, err
		}
		return answer.(*clusterAnswer).sql(ctx), nil
	}
	lowering, err := lower(ctx, check.Of(p), importedTables(s.Catalog()), options.Now)
	return &lowering, err
}

func importedTables(c *Catalog) *tables.Graph {
	m := &stored.Manifest{Generation: 1, Entities: c.Entities}
	for _, links := range c.Links {
		m.Links = append(m.Links, stored.Kind{Type: links.Type, From: links.From, To: links.To, Count: links.Count})
	}
	return m.Graph(c.Schema, sqltext.Name)
}

func headingsOf(report *check.Report, reported Reported, l Listing) (headings []trinosql.Heading) {
	add := func(title string, field trinosql.Field, link bool, index int) {
		column := trinosql.Column{Field: field, Link: link, Index: index, Type: schema.StringType}
		headings = append(headings, trinosql.Heading{Title: title, Column: column})
	}
	if l != Matches && l != Assignments {
		add("matches", trinosql.FieldElements, false, 0)
		add("type", trinosql.FieldType, l != Entities, 0)
		add("id", trinosql.FieldID, l != Entities, 0)
		return headings
	}
	for i, tag := range reported.Tags {
		add(tag, trinosql.FieldID, false, i)
		if len(outline.Entity(report, tag).Types) > 1 {
			add(tag+" type", trinosql.FieldType, false, i)
		}
	}
	for i, link := range reported.Links {
		add(outline.Label(report, report.Elements[link]), trinosql.FieldID, true, i)
	}
	for i, tag := range reported.Values {
		add(outline.ValueLabel(tag), trinosql.FieldValue, false, i)
	}
	return headings
}
