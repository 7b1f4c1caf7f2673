// Package hits keeps in a case what a screening found: a set, and each member's score and listed name as properties.
package hits

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sets"
	"striate/internal/resolve/screening"
	"striate/schema"
)

const version = 1

// head is the first line of a list's file.
type head struct {
	casefile.Versioned
	From  string `json:"from"`
	Graph string `json:"graph"` // the checksum of the graph that was screened
}

// item is a name on the list, with or without hits, so that the list can be screened again.
type item struct {
	screening.Query
	Hits []hit `json:"hits,omitempty"`
}

type hit struct {
	attach.Key
	Score float64 `json:"score"`
	Why   string  `json:"why"`
}

// Properties returns the names of the properties that a kept list adds.
func Properties(name string) (score, listed string) { return name + " score", name + " name" }

// Put returns the change that keeps the candidates for each of a list's names. It replaces an earlier screening of
// that name, but no other set.
func Put(
	ctx context.Context, source engine.Source, name string, list screening.List, found [][]screening.Candidate,
) (casefile.Change, error) {
	checksum, err := source.Checksum(ctx)
	if err != nil {
		return nil, err
	}
	s, items := source.Catalog().Schema, make([]item, len(list.Queries))
	var members []engine.Entity
	for i, q := range list.Queries {
		items[i].Query = q
		for _, c := range found[i] {
			items[i].Hits = append(items[i].Hits, hit{attach.KeyOf(s, c.Ref), c.Score, c.Why})
			members = append(members, engine.Entity{Ref: c.Ref, Name: c.Name})
		}
	}
	set := sets.Of("screening "+list.From, s, members)
	set.Name = name
	data := casefile.EncodeLines(head{casefile.Versioned{Version: version}, list.From, checksum}, items)
	return func(d *casefile.Draft) error {
		keep := set.Put
		if d.Get(casefile.Lists, name) == nil {
			keep = set.Add
		}
		if err := keep(d); err != nil {
			return err
		}
		return d.Put(casefile.Lists, name, data)
	}, nil
}

func read(files casefile.Files, name string) (head, []item, error) {
	data, err := files.Need(casefile.Lists, name)
	if err != nil {
		return head{}, nil, err
	}
	file := casefile.Lists.Path(name)
	h, items, err := casefile.DecodeLines[head, item](file, data, version)
	if err == nil && slices.ContainsFunc(items, func(it item) bool { return it.Name == "" }) {
		err = casefile.Fault(file, errors.New(`each line needs a "name"`))
	}
	return h, items, err
}

// List returns a list that was kept.
func List(files casefile.Files, name string) (screening.List, error) {
	h, items, err := read(files, name)
	list := screening.List{From: h.From}
	for _, it := range items {
		list.Queries = append(list.Queries, it.Query)
	}
	return list, err
}

// Layer adds the properties of each list whose set is still there, and warns if it was screened against other data.
func Layer(ctx context.Context, under engine.Source, files casefile.Files) (engine.Source, error) {
	var attachments []*engine.Attachment
	var warnings []string
	for _, name := range files.Names(casefile.Lists) {
		if files.Get(casefile.Sets, name) == nil {
			continue
		}
		h, items, err := read(files, name)
		if err != nil {
			return nil, err
		}
		checksum, err := under.Checksum(ctx)
		if err != nil {
			return nil, err
		}
		about := "from screening " + h.From
		if checksum != h.Graph {
			about += ", before the graph changed"
			const stale = "the graph has changed since the list %q was screened (data or merges): screen it again"
			warnings = append(warnings, fmt.Sprintf(stale, name))
		}
		both, err := attachmentsOf(ctx, under, name, about, items)
		if err != nil {
			return nil, err
		}
		attachments = append(attachments, both...)
	}
	return attach.Add(ctx, under, attachments, warnings)
}

// attachmentsOf gives each entity its best hit, also where it has since been merged with another.
func attachmentsOf(
	ctx context.Context, source engine.Source, name, about string, items []item,
) ([]*engine.Attachment, error) {
	type listedHit struct {
		hit
		listed string
	}
	var all []listedHit
	for _, it := range items {
		for _, h := range it.Hits {
			all = append(all, listedHit{h, it.Name})
		}
	}
	slices.SortStableFunc(all, func(a, b listedHit) int { return cmp.Compare(b.Score, a.Score) })
	refs := make([]engine.Ref, len(all))
	for i, h := range all {
		refs[i] = h.Ref(source.Catalog().Schema)
	}
	now, err := attach.Named(ctx, source, refs)
	if err != nil {
		return nil, err
	}
	scoreName, listedName := Properties(name)
	score := &engine.Attachment{Name: scoreName, About: "the best score " + about, Type: schema.FloatType}
	listed := &engine.Attachment{Name: listedName, About: "the listed name " + about, Type: schema.StringType}
	seen := map[engine.Ref]bool{{}: true} // the set reports those that the graph lacks
	for i, e := range now {
		if !seen[e.Ref] {
			seen[e.Ref], score.Refs = true, append(score.Refs, e.Ref)
			score.Values = append(score.Values, schema.NewFloat(all[i].Score))
			listed.Values = append(listed.Values, schema.NewString(all[i].listed))
		}
	}
	listed.Refs = score.Refs
	return []*engine.Attachment{score, listed}, nil
}
