package load_test

import (
	"strings"
	"testing"
)

const workbookStyles = `<styleSheet><numFmts>
	<numFmt numFmtId="164" formatCode="[$-409]d\-mmm\-yy;@"/><numFmt numFmtId="165" formatCode="0.00_);[Red]\(0.00\)"/>
	<numFmt numFmtId="166" formatCode="[m]:ss"/><numFmt numFmtId="167" formatCode="00\.00\.000"/></numFmts>
	<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="165"/>
	<xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>`

const workbookSheet = `<worksheet><sheetData>
	<row r="2"><c r="B2" t="inlineStr"><is><t>id</t></is></c><c t="str"><f>A1</f><v>day</v></c><c t="str"><v>at</v></c>
		<c t="str"><v>rate</v></c><c t="str"><v>took</v></c><c t="str"><v>tax</v></c><c t="str"><v>clock</v></c></row>
	<row r="3"><c r="B3"><v>12345678901234567890</v></c><c s="1"><v>45322</v></c><c s="2"><v>45322.604166666664</v></c>
		<c s="4"><v>1.125</v></c><c s="5"><v>1.5</v></c><c s="6"><v>102003</v></c><c s="3"><v>0.5</v></c></row>
	<row r="5"><c r="B5" t="s"><v>0</v></c><c r="E5" t="e"><v>#REF!</v></c></row>
	<row><c/><c><v>1.5E+10</v></c><c r="E6"><f>E3*2</f></c></row>
	<row><c/><c t="b"><v>1</v></c><c r="E7" t="str"><f>""</f><v></v></c></row>
	<row><c/><c t="str"><v>Total</v></c><c r="E8"><v>1.125</v></c></row>
	</sheetData><mergeCells><mergeCell ref="C3:D6"/></mergeCells></worksheet>`

func workbookOf(settings, styles, sheet string) string {
	return zipped(map[string]string{
		"_rels/.rels": `<R><Relationship Id="r" Type="x/officeDocument" Target="book/main.xml"/></R>`,
		"book/_rels/main.xml.rels": `<R><Relationship Id="r1" Type="x/worksheet" Target="/book/sheet.xml"/>
			<Relationship Id="r2" Type="x/styles" Target="styles.xml"/>
			<Relationship Id="r3" Type="x/sharedStrings" Target="../all%20strings.xml"/></R>`,
		"book/main.xml": `<workbook xmlns:r="r"><workbookPr ` + settings + `/>
			<sheets><sheet name="People" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"all strings.xml": `<sst><si><r><t>A_x000D_&#10;</t></r><r><t>_xD83D__xDC26_</t></r>
			<rPh><t>a</t></rPh></si></sst>`,
		"Book/STYLES.xml": styles, "book/sheet.xml": sheet,
	})
}

func TestWorkbookCellsAreReadAsStored(t *testing.T) {
	const want = `People {day: date, at: datetime, rate: float, took: duration, tax: string, clock: string}
  12345678901234567890 | DAY | DAYT14:30:00 | 1.125 | P1DT12H | 01.02.003 | 12:00:00
  A
🐦 | DAY |  |  |  |  |
  15000000000 | DAY |  |  |  |  |
  true |  |  |  |  |  |
b.xlsx[People]: 1 cell is loaded as null (#REF! in E5): it has an error value
b.xlsx[People]: 1 cell is loaded as null (E6): it has a formula with no stored result; recalculate and save it
b.xlsx[People], line 8: the last row is a total, and is not loaded`
	for settings, day := range map[string]string{"": "2024-01-31", `date1904="1"`: "2028-02-01"} {
		got := loaded(t, "b.xlsx", workbookOf(settings, workbookStyles, workbookSheet))
		sameText(t, got, strings.ReplaceAll(want, "DAY", day))
	}
}

func TestDamagedSheetIsRefusedNotCutShort(t *testing.T) {
	damaged := strings.Replace(workbookSheet, `<row r="5">`, `<row r="5"><&`, 1)
	got := loaded(t, "b.xlsx", workbookOf("", workbookStyles, damaged))
	if want := `b.xlsx: sheet "People", after row 3: line 6: not valid XML`; !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(workbookStyles, workbookSheet)
	f.Fuzz(func(t *testing.T, styles, sheet string) { fuzzFile(t, "b.xlsx", workbookOf("", styles, sheet)) })
}
