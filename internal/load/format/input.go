package format

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"

	"striate/internal/load/table"
)

// Input is a file to be read.
type Input struct {
	*table.File
	Extension string      // in lower case, with its dot
	Text      *table.Text // nil for a binary format
	Head      []byte      // the start of the text without leading space; not kept for ReadAll
}

// ReadText hands the whole text to a function, and names the file in its error.
// Reading reports progress, and fails once the context is done.
func (in *Input) ReadText(ctx context.Context, sink Sink, read func(io.Reader) error) error {
	text, err := in.Text.Open()
	if err != nil {
		return err
	}
	defer func() { _ = text.Close() }()
	const step = 256 << 10
	err = read(bufio.NewReaderSize(watched{ctx, text, func() { sink.Progress(in.File) }}, step))
	return cmp.Or(ctx.Err(), in.Wrap(err))
}

type watched struct {
	ctx      context.Context
	text     io.Reader
	progress func()
}

func (w watched) Read(into []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	w.progress()
	return w.text.Read(into)
}

// Zip opens a document that is a zip of parts. What it should be is named in the error.
func (in *Input) Zip(what string) (*zip.Reader, error) {
	data, err := in.ReadAll()
	if err != nil {
		return nil, err
	}
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("%s: not %s, or one with a password; save it again without one", in.Name, what)
	}
	return parts, table.CheckExpansion(in.Name, parts, in.Size)
}

// AddSheet hands over the table in a sheet, if it has one.
func AddSheet(ctx context.Context, sheet *table.Sheet, sink Sink) error {
	for _, warning := range sheet.Warnings() {
		sink.Warn("%s", warning)
	}
	t, err := sheet.Table(sink.IsHeader)
	if t == nil {
		return err
	}
	return sink.AddTable(ctx, t)
}
