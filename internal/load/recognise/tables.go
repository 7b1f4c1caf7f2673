package recognise

import (
	"slices"

	"striate/internal/load/format/delimited"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

// Job is the tables of one load.
type Job struct {
	Tables   []*table.Table   // whose columns have no roles yet
	Given    []*layout.Layout // by their formats
	Dialects Dialects
	Mapping  *mapping.Mapping
	Named    bool // the user named a mapping file, so a table that it leaves unclear is passed over
	Ledger   *ledger.Ledger
}

// LayOut gives every table a layout. The error may be a *NeedsMappingError.
func (j Job) LayOut() ([]*layout.Layout, error) {
	tables := j.Dialects.joinHeaders(j.Tables)
	r := &recogniser{dialects: j.Dialects}
	for _, t := range tables {
		p, paired := findPair(t)
		r.names = append(r.names, nameOf(t))
		r.hasEdgeList = r.hasEdgeList || paired && p.isBare() || ldbcEnds(t) != nil
	}
	found := make([][]*layout.Layout, len(tables))
	for i, t := range tables {
		found[i] = r.byItself(t)
	}
	r.learnEntities(slices.Concat(j.Given, slices.Concat(found...), j.Mapping.Entities(tables)))
	for i := range found {
		if r.isJoinTable(found[i]) {
			found[i] = nil
		}
	}
	var unknown []*table.Table
	all, sure := j.Given, j.Named
	for i, t := range tables {
		found[i] = r.amongOthers(t, found[i])
		sure = sure || slices.ContainsFunc(found[i], (*layout.Layout).IsLinks)
		layouts, mapped, err := j.Mapping.Apply(t, found[i], tables)
		switch {
		case err != nil:
			return nil, err
		case mapped && len(layouts) == 0:
			j.Ledger.Warn("%s is left out, as the mapping says", t.Name())
		case len(layouts) == 0:
			unknown = append(unknown, t)
		}
		all = append(all, layouts...)
	}
	if ask := j.leaveOut(unknown, sure && len(all) > 0); ask != nil {
		return nil, &NeedsMappingError{
			File: ask.Name(), MappingFile: mapping.Beside(ask.File.OnDisk),
			table: ask, hasEntities: r.hasEntities, typesByID: typesByID(all),
		}
	}
	return all, nil
}

// leaveOut passes over tables that merely lie beside a graph, and returns one of the others to ask about.
func (j Job) leaveOut(unknown []*table.Table, besideAGraph bool) (ask *table.Table) {
	for _, t := range unknown {
		_, paired := findPair(t)
		name := nameOf(t)
		switch {
		case !t.File.Named && !delimited.IsTableName(t.File.Path) && t.Delimiter != 0:
			j.Ledger.Note("%s is not a table", t.Name())
		case besideAGraph && !paired && (!t.File.Named || t.Sheet != "") && !name.links && !name.entities:
			j.Ledger.Warn("%s is left out: it has neither ids nor links among %s", t.Name(), layout.QuoteAll(t.Header))
		case ask == nil || paired:
			ask = t
		}
	}
	return ask
}
