package load_test

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"

	"striate/internal/load"
	"striate/internal/load/table"
	"striate/internal/testkit"
)

// endless is a gzip of a gigabyte: a start, and then the same megabyte again and again.
func endless(start, piece string) string {
	return gzipped(start) + strings.Repeat(gzipped(strings.Repeat(piece, 1<<20/len(piece))), 1024)
}

func zipThatDeclares(size uint64, name string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: size})
	_ = w.Close()
	return out.String()
}

func sheetOf(sharedString, rows string) string {
	return zipped(map[string]string{
		"xl/_rels/workbook.xml.rels": `<R><Relationship Id="a" Type="x/worksheet" Target="s.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/></R>`,
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" id="a"/></sheets></workbook>`,
		"xl/t.xml":        "<sst><si><t>" + sharedString + "</t></si></sst>",
		"xl/s.xml":        "<worksheet>" + rows + "</worksheet>",
	})
}

func TestInputPastALimitIsRefusedWithinCapsOnMemoryAndTime(t *testing.T) {
	const expands, longLine = "expands to more than the limit of 200 times", "longer than the limit of 16 MiB"
	const longCell = ", line 2: a cell is longer than the limit of 4 MiB"
	const value, sharedRow = `<graphml><graph><node id="a"><data key="k">`, `<row><c t="s"><v>0</v></c></row>`
	ownType := func(i int) string { return fmt.Sprint(i, ",T", i) }
	for _, c := range []struct{ name, data, want string }{
		{"cell.csv", "source,target\na," + strings.Repeat("b", table.MaxCell+1) + "\n", "cell.csv" + longCell},
		{"quote.csv", "source,target\na,\"" + strings.Repeat("b", table.MaxCell+9) + "\"\n", "quote.csv" + longCell},
		{"columns.csv", strings.Repeat("a,", 1<<20), "limit of 16384 columns"},
		{"header.csv.gz", endless("", "a"), longLine},
		{"line.csv.gz", endless("source,target\na,b\n", "a"), "line 3: a line or record is " + longLine},
		{"rows.csv.gz", endless("source,target\n", "a,"+strings.Repeat("b", 1021)+"\n"), expands},
		{"text.graphml", value + strings.Repeat("a", table.MaxLine+1<<16), longLine},
		{"deep.graphml", "<graphml>" + strings.Repeat("<a>", 1<<20), "nested more than the limit of 1000"},
		{"line.json", `{"id": "a", "properties": {"name": ["` + strings.Repeat("a", table.MaxLine), longLine},
		{"bomb.graphml.gz", endless("<graphml>", "<a/>"), expands},
		{"bomb.zip", zipThatDeclares(1<<40, "edges.csv"), expands},
		{"bomb.xlsx", zipThatDeclares(1<<40, "xl/workbook.xml"), expands},
		{"strings.xlsx", sheetOf(strings.Repeat("a", 1<<20), strings.Repeat(sharedRow, 2000)), expands},
		{"wide.xlsx", sheetOf("", `<row><c r="ZZZZZZZZ1"><v>1</v></c></row>`), "limit of 16384 columns"},
		{"types.csv", rowsOf(":ID,:LABEL", ownType), "limit of 5000 types"},
		{"cut.csv.gz", gzipped("source,target\na,b\n")[:30], "cut.csv.gz: the file is cut short"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFolderWith(t, map[string]string{c.name: c.data})
			testkit.RefusedWithinCaps(t, c.want, func() error {
				_, _, err := load.Open(t.Context(), []string{c.name}, load.Options{})
				return err
			})
		})
	}
}
