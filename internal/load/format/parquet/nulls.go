package parquet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/bits"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	pq "github.com/parquet-go/parquet-go/format"
)

// pagesOf opens a column of a row group. In version 2 pages of a list, Arrow may leave null and empty lists out of
// the count of nulls, which the library goes by. Such a column is read from a copy with the counts put right.
func (f openedFile) pagesOf(group int, column *parquet.Column) (parquet.Pages, error) {
	chunk := f.RowGroups()[group].ColumnChunks()[column.Index()]
	inFile, ok := chunk.(*parquet.FileColumnChunk)
	if !ok || column.MaxRepetitionLevel() == 0 {
		return chunk.Pages(), nil
	}
	about := &f.Metadata().RowGroups[group].Columns[column.Index()].MetaData
	mended, err := recountNulls(f.bytesOf(about), column.MaxDefinitionLevel())
	if err != nil {
		return nil, err
	}
	if mended == nil {
		return chunk.Pages(), nil
	}
	about.DictionaryPageOffset, about.DataPageOffset, about.TotalCompressedSize = 0, 0, int64(len(mended))
	return inFile.PagesFrom(bytes.NewReader(mended)), nil
}

// recountNulls returns nil if the pages are of version 1, or their counts are right.
func recountNulls(chunk *io.SectionReader, defined int) ([]byte, error) {
	var copied bytes.Buffer
	pages, protocol, changed := bufio.NewReader(chunk), new(thrift.CompactProtocol), false
	decoder := thrift.NewDecoder(protocol.NewReader(pages))
	for _, err := pages.Peek(1); err == nil; _, err = pages.Peek(1) {
		var page pq.PageHeader
		if err := decoder.Decode(&page); err != nil || page.DataPageHeader.Valid {
			return nil, err
		}
		body := make([]byte, page.CompressedPageSize) // checkSizes has held it to the limit
		if _, err := io.ReadFull(pages, body); err != nil {
			return nil, err
		}
		if header := &page.DataPageHeaderV2.V; page.DataPageHeaderV2.Valid {
			nulls, err := countNulls(header, body, defined)
			if err != nil {
				return nil, err
			}
			header.NumNulls, changed = nulls, changed || nulls != header.NumNulls
		}
		encoded, err := thrift.Marshal(protocol, &page)
		if err != nil {
			return nil, err
		}
		copied.Write(encoded)
		copied.Write(body)
	}
	if !changed {
		return nil, nil
	}
	return copied.Bytes(), nil
}

// countNulls goes by the definition levels, which a page of version 2 does not compress.
func countNulls(header *pq.DataPageHeaderV2, body []byte, defined int) (int32, error) {
	stored := body[header.RepetitionLevelsByteLength:][:header.DefinitionLevelsByteLength]
	levels, err := (&rle.Encoding{BitWidth: bits.Len(uint(defined))}).DecodeLevels(nil, stored)
	if err != nil {
		return 0, err
	}
	if len(levels) < int(header.NumValues) {
		return 0, errors.New("a page has fewer levels than values")
	}
	return header.NumValues - int32(bytes.Count(levels[:header.NumValues], []byte{byte(defined)})), nil
}
