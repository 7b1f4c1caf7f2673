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
	"striate/internal/engineapi"
	"striate/internal/lang/check"
	"striate/pattern"
	"striate/schema"
)

// Refusal serves [engineapi.Refusal].
func (s *cluster) Refusal(report *check.Report) error {
	if !report.Valid() {
		return nil
	}
	lowering, err := lower(context.Background(), report, s.tables, time.Time{})
	if err != nil {
		return nil //nolint:nilerr // it is too large for any source, which a run will say
	}
	return lowering.Check()
}

func refusals(s Source, report *check.Report) []check.Problem {
	if refusal, ok := errors.AsType[*trinosql.Refusal](engineapi.Refusal(s, report)); ok {
		return []check.Problem{{Element: refusal.Element, Message: refusal.Reason}}
	}
	return nil
}

// SQL serves builtin.SQL.
func (builtIn) SQL(
	ctx context.Context, s Source, p pattern.Checked, l Listing, count bool, options Options,
) (string, error) {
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
	add := func(title string, field engineapi.Field, link bool, index int) {
		column := trinosql.Column{Field: field, Link: link, Index: index, Type: schema.StringType}
		headings = append(headings, trinosql.Heading{Title: title, Column: column})
	}
	if l != Matches && l != Assignments {
		add("matches", engineapi.FieldElements, false, 0)
		add("type", engineapi.FieldType, l != Entities, 0)
		add("id", engineapi.FieldID, l != Entities, 0)
		return headings
	}
	for i, tag := range reported.Tags {
		add(tag, engineapi.FieldID, false, i)
		if len(outline.Entity(report, tag).Types) > 1 {
			add(tag+" type", engineapi.FieldType, false, i)
		}
	}
	for i, link := range reported.Links {
		add(outline.Label(report, report.Elements[link]), engineapi.FieldID, true, i)
	}
	for i, tag := range reported.Values {
		add(outline.ValueLabel(tag), engineapi.FieldValue, false, i)
	}
	return headings
}
