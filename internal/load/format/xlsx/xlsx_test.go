package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"testing"

	"striate/internal/load/table"
)

const (
	sampleStyles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]d\-mmm\-yy;@"/><numFmt numFmtId="165" formatCode="0.00_);[Red]\(0.00\)"/></numFmts>
		<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="165"/></cellXfs></styleSheet>`
	sampleSheet = `<worksheet><sheetData>
		<row r="2"><c r="B2" t="inlineStr"><is><t>id</t></is></c><c r="C2" t="str"><f>A1</f><v>value</v></c></row>
		<row r="3"><c r="B3"><v>12345678901234567890</v></c><c r="C3" s="1"><v>45322</v></c></row>
		<row r="5"><c r="B5" t="s"><v>0</v></c><c r="C5" s="2"><v>45322.604166666664</v></c></row>
		<row><c/><c t="b"><v>1</v></c><c s="3"><v>0.5</v></c></row>
		<row><c/><c><v>1.5E+10</v></c><c s="4"><v>0.30000000000000004</v></c></row>
	</sheetData></worksheet>`
)

func workbookOf(settings, styles, sheet string) *table.File {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Type="x/worksheet" Target="/xl/sheet.xml"/>
			<Relationship Id="r2" Type="x/styles" Target="styles.xml"/><Relationship Id="r3" Type="x/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook xmlns:r="r"><workbookPr ` + settings + `/><sheets><sheet name="People" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/strings.xml":  `<sst><si><r><t>A_x000D_&#10;</t></r><r><t>da</t></r><rPh><t>sound</t></rPh></si></sst>`,
		"xl/styles.xml":   styles, "xl/sheet.xml": sheet,
	} {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = io.WriteString(part, text)
	}
	_ = w.Close()
	return table.FileOf("book.xlsx", data.Bytes())
}

func hasID(row []string) bool { return slices.Contains(row, "id") }

func lines(t *table.Table) (rows []string, err error) {
	err = t.Scan(context.Background(), func(b *table.Batch) error {
		b.InOrder(func() {
			for row := range b.Len() {
				rows = append(rows, fmt.Sprintf("%6d %q", b.Line(row), b.Row(row)))
			}
		})
		return nil
	})
	return rows, err
}

func TestSheetCellsAreReadAsStored(t *testing.T) {
	for settings, day := range map[string]string{"": "2024-01-31", `date1904="1"`: "2028-02-01"} {
		sheets, err := readSheets(t.Context(), workbookOf(settings, sampleStyles, sampleSheet), hasID)
		if err != nil || len(sheets) != 1 || sheets[0].Name() != "book.xlsx[People]" {
			t.Fatal(sheets, err)
		}
		want := []string{
			`     3 ["" "12345678901234567890" "` + day + `"]`, `     5 ["" "A\nda" "` + day + ` 14:30:00"]`,
			`     6 ["" "true" "12:00:00"]`, `     7 ["" "15000000000" "0.30000000000000004"]`,
		}
		if got, err := lines(sheets[0]); err != nil || !slices.Equal(got, want) {
			t.Errorf("got %v, %v\nwant %v", got, err, want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(sampleStyles, sampleSheet)
	f.Fuzz(func(t *testing.T, styles, sheet string) {
		sheets, _ := readSheets(t.Context(), workbookOf("", styles, sheet), hasID)
		for _, sheet := range sheets {
			if rows, err := lines(sheet); err != nil || len(rows) < len(sheet.Sample) {
				t.Errorf("%d rows for a sample of %d: %v", len(rows), len(sheet.Sample), err)
			}
		}
	})
}
