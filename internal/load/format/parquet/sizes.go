package parquet

import (
	"bufio"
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
	for _, group := range stored.Metadata().RowGroups {
		if group.NumRows < 0 {
			return errors.New("a row group has a negative length")
		}
		for _, chunk := range group.Columns {
			about := chunk.MetaData
			start := about.DataPageOffset
			if about.DictionaryPageOffset != 0 {
				start = about.DictionaryPageOffset
			}
			if chunk.FilePath != "" {
				return errors.New("its columns are in other files")
			}
			if err := checkPages(f, io.NewSectionReader(stored, start, about.TotalCompressedSize)); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkPages(f *table.File, chunk *io.SectionReader) error {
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
		err := f.CountCells(0, int(max(size, values)))
		if err == nil {
			at, err = chunk.Seek(int64(page.CompressedPageSize)-int64(buffered.Buffered()), io.SeekCurrent)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
