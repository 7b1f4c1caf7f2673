package load

import (
	"context"
	"errors"

	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/load/table"
)

// InPlace says what the columns of some tables are for, where their rows are not loaded but stay in a database.
type InPlace struct {
	Mapping *mapping.Mapping // all the user's choices
	Layouts []*layout.Layout
	Tables  []*recognise.Mappable
	Ledger  *ledger.Ledger

	loader *loader
}

// NewInPlace reads the mappings: those that are named, or else the one beside a path that stands for the database.
func NewInPlace(path string, mappings []string, options Options) (*InPlace, error) {
	l := &loader{options: options, ledger: &ledger.Ledger{}}
	l.listing.Files = []*table.File{{OnDisk: path}}
	for _, source := range mappings {
		if !mapping.Is(source) {
			return nil, errors.New("a graph on a cluster cannot be opened together with other data")
		}
		l.options.MappingFile = source
	}
	if err := l.readNamedMappings(mappings); err != nil {
		return nil, err
	}
	if err := l.readMappingsBeside(); err != nil {
		return nil, err
	}
	return &InPlace{Mapping: &l.mapping, Ledger: l.ledger, loader: l}, nil
}

// LayOut recognises and maps tables that hold only their first rows. The error may be a *recognise.NeedsMappingError.
func (p *InPlace) LayOut(ctx context.Context, tables []*table.Table) (err error) {
	o := p.loader.options
	p.Layouts, p.Tables, err = recognise.Job{
		Tables: tables, Dialects: func(*table.Table) []*layout.Layout { return nil }, Samples: true,
		Mapping: p.Mapping, MappingFile: o.MappingFile, Ask: o.Ask, Ledger: p.Ledger,
	}.LayOut(ctx)
	return err
}

// MappingFile returns where choices about the whole graph belong.
func (p *InPlace) MappingFile() string { return p.loader.mappingFile() }
