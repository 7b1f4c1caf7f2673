// Package parquet reads Apache Parquet files.
package parquet

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// Format reads one table from a file.
var Format = format.Format{Extensions: []string{".parquet", ".pq"}, Magic: "PAR1\x15", Read: read}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	stored, err := openFile(in.File)
	if err != nil {
		return err
	}
	defer func() { _ = stored.Close() }()
	leaves := leavesOf(stored.File)
	if len(leaves) == 0 {
		return &format.UnreadableError{Advice: "it has no columns"}
	}
	if len(leaves) > table.MaxColumns {
		return table.TooManyColumns(in.Name, 0)
	}
	if err := guarded(in.File, func() error { return checkSizes(in.File, stored) }); err != nil {
		return err
	}
	header, columns := make([]string, len(leaves)), make([]table.Column, len(leaves))
	for i, l := range leaves {
		header[i], columns[i] = l.name, table.Column{Type: l.declared, Stored: l.fractions}
		if l.column.MaxRepetitionLevel() > 1 {
			sink.Warn("%s: the column %q has lists in lists, which are loaded as one list", in.Name, l.name)
		}
	}
	t, err := table.Columnar(in.File, header, func() (table.ColumnSource, error) { return openRuns(in.File) })
	if err != nil {
		return err
	}
	t.Columns = columns
	return sink.AddTable(ctx, t)
}

// openedFile has had its footer read.
type openedFile struct {
	*parquet.File
	io.Closer
}

func openFile(f *table.File) (opened openedFile, err error) {
	stored, size, err := f.OpenAt()
	if err != nil {
		return opened, err
	}
	opened.Closer = stored
	err = guarded(f, func() (err error) {
		opened.File, err = parquet.OpenFile(stored, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		return err
	})
	if err != nil {
		_ = stored.Close()
	}
	return opened, err
}

// guarded says what to do about a fault in the file, whether the library returns it or panics at it.
func guarded(f *table.File, run func() error) (err error) {
	defer func() {
		if panicked := recover(); panicked != nil {
			err = fmt.Errorf("%v", panicked)
		}
		if _, isLimit := errors.AsType[*table.LimitError](err); isLimit || errors.Is(err, errOutsideCalendar) {
			err = f.Wrap(err)
		} else if err != nil {
			err = fmt.Errorf("%s: it is damaged, encrypted or not Parquet (%w); copy or export it again", f.Name, err)
		}
	}()
	return run()
}
