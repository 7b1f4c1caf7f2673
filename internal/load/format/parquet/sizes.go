package parquet

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	pq "github.com/parquet-go/parquet-go/format"

	"striate/internal/load/table"
)

// Limits on one page, which is unpacked whole. Writers aim at 1 MiB, and DuckDB at up to 100.
const (
	maxPageBytes  = 256 << 20
	maxPageValues = 32 << 20
)

// checkSizes goes by what the pages declare, before any is unpacked.
func checkSizes(f *table.File, stored openedFile) error {
	var unpacked int64
	for _, group := range stored.Metadata().RowGroups {
		if group.NumRows < 0 {
			return errors.New("a row group has a negative length")
		}
		for _, chunk := range group.Columns {
			if chunk.FilePath != "" {
				return errors.New("its columns are in other files")
			}
			if err := checkPages(f, stored.bytesOf(&chunk.MetaData), &unpacked); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f openedFile) bytesOf(chunk *pq.ColumnMetaData) *io.SectionReader {
	return io.NewSectionReader(f, cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset), chunk.TotalCompressedSize)
}

// checkBytes allows more than other formats get, since Parquet packs a text that repeats into almost nothing.
func checkBytes(f *table.File, size int64) error {
	const free = 256 << 20
	return f.CheckExpanded(uint64(max(0, size-free+table.FreeExpansion)))
}

func checkPages(f *table.File, chunk *io.SectionReader, unpacked *int64) error {
	const headerRoom = 512
	buffered := bufio.NewReaderSize(chunk, headerRoom)
	decoder := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered))
	for at := int64(0); at < chunk.Size(); buffered.Reset(chunk) {
		var page pq.PageHeader
		if err := decoder.Decode(&page); err != nil {
			return err
		}
		size := max(page.UncompressedPageSize, page.CompressedPageSize)
		values := max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues,
			page.DictionaryPageHeader.V.NumValues)
		if size > maxPageBytes || values > maxPageValues {
			const problem = "a page is past the limit of %d MiB or %d million values; write it with smaller pages"
			return &table.LimitError{File: f.Name, Problem: fmt.Sprintf(problem, maxPageBytes>>20, maxPageValues>>20)}
		}
		if page.CompressedPageSize < 0 || page.UncompressedPageSize < 0 || values < 0 {
			return errors.New("a page has a negative length")
		}
		*unpacked += int64(size)
		err := cmp.Or(f.CountCells(0, int(values)), checkBytes(f, *unpacked))
		if err == nil {
			at, err = chunk.Seek(int64(page.CompressedPageSize)-int64(buffered.Buffered()), io.SeekCurrent)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
