// Package sqlite reads the tables of a SQLite database, and makes links of its foreign keys.
package sqlite

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// Format reads each table, and lays out those that have keys.
var Format = format.Format{
	Extensions: []string{".sqlite", ".sqlite3", ".db", ".db3"}, Magic: magic, Read: read, LayOut: layOut,
}

const magic = "SQLite format 3\x00"

// database is one that is open.
type database struct {
	*sql.Conn
	file   *table.File
	sink   format.Sink
	tables []*definition
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	if !in.StartsWith(magic) {
		return &format.UnreadableError{Advice: "it is not a SQLite database, or is encrypted"}
	}
	address, remove, err := addressOf(in.File)
	defer remove()
	if err != nil {
		return in.Wrap(err)
	}
	pool, err := sql.Open("sqlite", address)
	if err != nil {
		return in.Wrap(err)
	}
	defer func() { _ = pool.Close() }()
	db := &database{file: in.File, sink: sink}
	db.Conn, err = pool.Conn(ctx)
	if err == nil {
		defer func() { _ = db.Close() }()
		err = db.read(ctx)
	}
	if _, fromSQLite := errors.AsType[*sqlite.Error](err); fromSQLite {
		err = fmt.Errorf("%w; try the .recover command of sqlite3, or export its tables as CSV", err)
	}
	return cmp.Or(ctx.Err(), in.Wrap(err))
}

// addressOf never lets SQLite write beside the source. A database with changes still in its journal is read from a
// copy, where they can be applied.
func addressOf(f *table.File) (address string, remove func(), err error) {
	uri := func(name, options string) string {
		name = "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")
		return (&url.URL{Scheme: "file", Path: name, RawQuery: options + "&_pragma=trusted_schema(0)"}).String()
	}
	journals := map[string]*table.File{}
	for _, suffix := range []string{"-wal", "-journal"} {
		if journal := f.Sibling(suffix); journal != nil && journal.Size > 0 {
			journals[suffix] = journal
		}
	}
	if f.IsPlain() && len(journals) == 0 {
		name, err := filepath.Abs(f.OnDisk)
		return uri(name, "mode=ro&immutable=1"), func() {}, err
	}
	folder, err := os.MkdirTemp("", "striate-")
	if err != nil {
		return "", func() {}, err
	}
	name := filepath.Join(folder, "copy")
	journals[""] = f
	for suffix, source := range journals {
		err = cmp.Or(err, copyTo(name+suffix, source))
	}
	return uri(name, "mode=rw"), func() { _ = os.RemoveAll(folder) }, err
}

func copyTo(name string, f *table.File) error {
	source, err := f.Open()
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	copied, err := os.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(copied, source)
	return cmp.Or(err, copied.Close())
}

func (db *database) read(ctx context.Context) error {
	if _, err := sqlite.Limit(db.Conn, sqlite3.SQLITE_LIMIT_LENGTH, table.MaxLine); err != nil {
		return err
	}
	if err := db.readDefinitions(ctx); err != nil {
		return err
	}
	for i, d := range db.tables {
		if err := db.readTable(ctx, d); err != nil {
			return fmt.Errorf("table %q: %w", d.name, err)
		}
		db.file.Reached(float64(i+1) / float64(len(db.tables)))
		db.sink.Progress(db.file)
	}
	return nil
}

// each visits the rows of a query.
func (db *database) each(ctx context.Context, query string, visit func(row []cell) error) error {
	rows, err := db.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	names, err := rows.Columns()
	row, into := make([]cell, len(names)), make([]any, len(names))
	for i := range row {
		into[i] = &row[i]
	}
	for err == nil && rows.Next() {
		err = rows.Scan(into...)
		if err == nil {
			err = visit(row)
		}
	}
	return cmp.Or(err, rows.Err())
}

// cell is a value of any of SQLite's types.
type cell struct {
	text    string
	number  bool
	leftOut bool // it is binary, and too long to be a key
}

const longestKey = 64

// Scan implements sql.Scanner.
func (c *cell) Scan(stored any) error {
	switch v := stored.(type) {
	case int64:
		*c = cell{text: strconv.FormatInt(v, 10), number: true}
	case float64:
		*c = cell{text: strconv.FormatFloat(v, 'f', -1, 64), number: true}
	case string:
		*c = cell{text: strings.ToValidUTF8(v, "\ufffd")}
	case []byte:
		switch {
		case utf8.Valid(v) && !bytes.ContainsFunc(v, isBinary):
			*c = cell{text: string(v)}
		case len(v) <= longestKey:
			*c = cell{text: fmt.Sprintf("%x", v)}
		default:
			*c = cell{leftOut: true}
		}
	default:
		*c = cell{}
	}
	return nil
}

func isBinary(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
