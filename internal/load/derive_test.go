package load_test

import (
	"testing"

	"striate/internal/load"
)

func TestAStatementInAWorkbookKeepsItsStoredNumbersTimesAndRows(t *testing.T) {
	text := func(value string) string { return `<c t="inlineStr"><is><t>` + value + "</t></is></c>" }
	book := zipped(map[string]string{
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/>
			<Relationship Id="c" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook><sheets><sheet name="March" id="a"/></sheets></workbook>`,
		"xl/styles.xml":   `<styleSheet><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="21"/></cellXfs></styleSheet>`,
		"xl/a.xml": "<worksheet><sheetData><row>" + text("day") + text("time") + text("party") + text("sum") +
			`</row><row><c s="1"><v>45719</v></c><c s="2"><v>0.75</v></c>` + text("Tern") +
			"<c><v>-1.234</v></c></row></sheetData></worksheet>",
	})
	inFolderWith(t, map[string]string{"s.xlsx": book, "s.mapping.json": `{"striateMapping": 2, "decimal": "comma",
		"tables": [{"file": "s.xlsx", "type": "paid", "fixedFrom": "me", "columns": [{"column": "party", "role": "to"},
		{"column": "time", "role": "time", "date": "day"}, {"column": "sum", "role": "signed-amount"}]}]}`})
	g := mustOpen(t, load.Options{}, "s.xlsx")
	sameText(t, describe(g)+describeOrigins(g), `Entity {}
  me
  Tern
paid -> {day: datetime, sum: float}
  Entity me -> Entity Tern | 2025-03-03T18:00:00 | 1.234
Entity: s.xlsx, sheet March, row 2 ... s.xlsx, sheet March, row 2
paid: s.xlsx, sheet March, row 2 ... s.xlsx, sheet March, row 2
`)
}
