package load_test

import (
	"testing"
)

const odsRows = `<table-row><table-cell><p>id</p></table-cell><table-cell><p>day</p></table-cell>
	<table-cell><p>rate</p></table-cell><table-cell><p>code</p></table-cell><table-cell><p>took</p></table-cell>
	<table-cell number-columns-repeated="16000"/></table-row>
<table-row-group><table-row>
	<table-cell value-type="string"><annotation><p>a comment</p></annotation>
		<p>A<s c="2"/><span>da</span></p></table-cell>
	<table-cell value-type="date" date-value="2024-01-02" number-rows-spanned="4"><p>02/01/24</p></table-cell>
	<table-cell value-type="percentage" value="1.125"><p>113%</p></table-cell>
	<table-cell value-type="float" value="150"><p>0150</p></table-cell>
	<table-cell value-type="time" time-value="PT25H30M00S"><p>01:30</p></table-cell></table-row></table-row-group>
<table-row number-rows-repeated="2"><table-cell number-columns-repeated="1024"/></table-row>
<table-row><table-cell><p>Bo</p></table-cell><covered-table-cell/>
	<table-cell formula="of:=1/0" value-type="string" string-value=""><p>#DIV/0!</p></table-cell>
	<table-cell/><table-cell value-type="time" time-value="PT00H00M01.5S"/></table-row>
<table-row number-rows-repeated="1048570"><table-cell number-columns-repeated="16384"/></table-row>`

func spreadsheetOf(rows string) string {
	return zipped(map[string]string{"content.xml": `<document><table name="People">` + rows + `</table></document>`})
}

func TestOpenDocumentCellsAreReadAsStored(t *testing.T) {
	got := loaded(t, "b.ods", spreadsheetOf(odsRows))
	sameText(t, got, `People {day: date, rate: float, code: string, took: duration}
  A  da | 2024-01-02 | 1.125 | 0150 | P1DT1H30M
  Bo | 2024-01-02 |  |  | PT1.5S
b.ods[People]: 1 cell is loaded as null (#DIV/0! in C5): it has an error value`)
}

func FuzzOpenDocument(f *testing.F) {
	f.Add(odsRows)
	f.Fuzz(func(t *testing.T, rows string) { fuzzFile(t, "b.ods", spreadsheetOf(rows)) })
}
