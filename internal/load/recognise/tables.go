package recognise

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"striate/internal/load/format/delimited"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

// Job is the tables of one load.
type Job struct {
	Tables      []*table.Table   // whose columns have no roles yet
	Given       []*layout.Layout // by their formats
	Dialects    Dialects
	Mapping     *mapping.Mapping
	MappingFile string // if the user named one
	Ask         bool   // someone can answer, so a table that looks like a party's records or a register is asked about
	Samples     bool   // the tables hold only their first rows, so an id may be among the rest
	Ledger      *ledger.Ledger
}

// reading is what is known of one table.
type reading struct {
	table   *table.Table
	layouts []*layout.Layout
	entries []mapping.Table
	doubt   string // why what was recognised does not hold

	recognisedLinks bool // before the mapping was applied
}

func (r *reading) isUnknown() bool { return len(r.layouts)+len(r.entries) == 0 }

// LayOut gives every table a layout, and lists those that a user may map. The error may be a *NeedsMappingError.
func (j Job) LayOut(ctx context.Context) ([]*layout.Layout, []*Mappable, error) {
	j.Tables = j.Dialects.joinHeaders(j.Tables)
	readings := j.recognise()
	for _, r := range readings {
		if err := j.applyMapping(r); err != nil {
			return nil, nil, err
		}
	}
	if err := j.checkEnds(ctx, readings); err != nil {
		return nil, nil, err
	}
	all := j.layoutsOf(readings)
	if ask := j.leaveOut(readings, len(all) > 0); ask != nil {
		m := j.mappable(ask, all)
		if err := m.learnIDs(ctx, all); err != nil {
			return nil, nil, err
		}
		return nil, nil, &NeedsMappingError{m, ask.doubt}
	}
	var mappables []*Mappable
	for _, r := range readings {
		if len(r.layouts) <= 1 && len(r.entries) <= 1 && (!r.isUnknown() || mayBeATable(r.table)) {
			mappables = append(mappables, j.mappable(r, all))
		}
	}
	return all, mappables, nil
}

func (j Job) layoutsOf(readings []*reading) []*layout.Layout {
	all := slices.Clone(j.Given)
	for _, r := range readings {
		all = append(all, r.layouts...)
	}
	return all
}

func (j Job) recognise() []*reading {
	r := &recogniser{dialects: j.Dialects}
	for _, t := range j.Tables {
		p, paired := findPair(t)
		r.names = append(r.names, nameOf(t))
		r.hasEdgeList = r.hasEdgeList || paired && p.isBare() || ldbcEnds(t) != nil
	}
	var readings []*reading
	for _, t := range j.Tables {
		own := &reading{table: t, layouts: r.byItself(t)}
		if _, mapped := j.Mapping.Like(t); (mapped || j.Ask && looksLikeRecords(t)) && own.isPlain(entityTable) {
			own.doubt = "It has ids of its own, but its rows look like payments or calls."
		}
		if own.doubt != "" && j.Mapping.EntriesFor(t, true, j.Tables) == nil {
			own.layouts = nil
		}
		readings = append(readings, own)
	}
	r.learnEntities(append(j.layoutsOf(readings), j.Mapping.Entities(j.Tables)...))
	for _, own := range readings {
		if r.isJoinTable(own.layouts) {
			own.layouts = nil
		}
	}
	for _, own := range readings {
		own.layouts = r.amongOthers(own.table, own.layouts)
	}
	return readings
}

// isPlain reports whether the table was recognised as one of some formats, and by no mapping.
func (r *reading) isPlain(formats ...string) bool {
	return len(r.entries) == 0 && len(r.layouts) == 1 && slices.Contains(formats, r.layouts[0].Format)
}

func (j Job) applyMapping(r *reading) error {
	r.entries = j.Mapping.EntriesFor(r.table, r.layouts != nil, j.Tables)
	if r.entries == nil {
		return nil
	}
	recognised := r.layouts
	r.layouts = nil
	for _, entry := range r.entries {
		layouts, err := entry.Apply(r.table, recognised)
		if err != nil {
			return err
		}
		r.layouts = append(r.layouts, layouts...)
	}
	r.recognisedLinks = slices.ContainsFunc(recognised, (*layout.Layout).IsLinks)
	if r.layouts == nil {
		j.Ledger.Warn("%s is left out, as the mapping says", r.table.Name())
	}
	return nil
}

func mayBeATable(t *table.Table) bool {
	return t.File.Named || delimited.IsTableName(t.File.Path) || t.Delimiter == 0
}

// leaveOut passes over tables that merely lie beside a graph, and returns one of the others to ask about.
// Registers come first, since the proposals for links go by the ids that are known.
func (j Job) leaveOut(readings []*reading, anyLayout bool) (ask *reading) {
	holdsLinks := func(r *reading) bool {
		return r.recognisedLinks || r.entries == nil && slices.ContainsFunc(r.layouts, (*layout.Layout).IsLinks)
	}
	besideAGraph := anyLayout && (j.MappingFile != "" || slices.ContainsFunc(readings, holdsLinks))
	best := 0
	for _, r := range readings {
		if !r.isUnknown() {
			continue
		}
		t, name := r.table, nameOf(r.table)
		_, paired := findPair(t)
		_, mapped := j.Mapping.Like(t)
		wanted := paired || mapped || r.doubt != "" || name.links || name.entities || t.File.Named && t.Sheet == "" ||
			j.Ask && (looksLikeRecords(t) || registerKey(t) >= 0)
		rank := 1
		if paired {
			rank = 2
		} else if registerKey(t) >= 0 {
			rank = 3
		}
		switch {
		case !mayBeATable(t):
			j.Ledger.Note("%s is not a table", t.Name())
		case (besideAGraph || anyLayout && t.Delimiter == 0 && !t.Rows) && !wanted: // JSON may be any program's
			j.Ledger.Warn("%s is left out: it has neither ids nor links among %s", t.Name(), layout.QuoteAll(t.Header))
		case rank > best || rank == best && paired:
			ask, best = r, rank
		}
	}
	return ask
}

func (j Job) mappable(r *reading, all []*layout.Layout) *Mappable {
	t := r.table
	m := &Mappable{
		File: t.Name(), MappingFile: j.MappingFile, pattern: path.Base(t.File.Path),
		start: &table.Table{File: t.File, Sheet: t.Sheet, Header: t.Header, Sample: t.Sample},
	}
	namesake := func(other *table.Table) bool { return other.File != t.File && path.Base(other.File.Path) == m.pattern }
	sameFolder := func(other *table.Table) bool {
		return namesake(other) && mapping.FolderOf(other.File) == mapping.FolderOf(t.File)
	}
	if j.MappingFile != "" && slices.ContainsFunc(j.Tables, namesake) || slices.ContainsFunc(j.Tables, sameFolder) {
		m.pattern = fmt.Sprint(filepath.Base(filepath.Dir(t.File.Name)), "/", m.pattern)
	}
	if m.MappingFile == "" {
		m.MappingFile = mapping.Beside(t.File.OnDisk)
	}
	for _, l := range all {
		if !l.IsLinks() && !slices.Contains(m.listed, l.TypeName) {
			m.listed = append(m.listed, l.TypeName)
		}
	}
	if len(r.layouts) > 0 {
		made := append(r.entries, mapping.Table{})[0]
		made.NoHeader = made.NoHeader || len(r.layouts[0].Table.Sample) > len(t.Sample)
		m.Current = new(mapping.Describe(r.layouts[0], made))
	} else if like, ok := j.Mapping.Like(t); ok {
		m.takeAfter(like)
	}
	m.LeftOut = len(r.layouts) == 0 && len(r.entries) > 0
	return m
}

// takeAfter proposes the roles of another party's file, but not its party.
func (m *Mappable) takeAfter(entry mapping.Table) {
	if l, err := m.apply(entry); err == nil {
		m.like = new(mapping.Describe(l, entry))
		m.like.FixedFrom, m.like.FixedTo, m.like.IDPrefix = "", "", ""
	}
}
