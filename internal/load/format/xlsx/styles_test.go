package xlsx

import (
	"testing"
)

func TestNumberFormatsGiveTheMeaningNotTheRounding(t *testing.T) {
	for code, want := range map[string]string{
		"General": "45001", "0": "45001", "0.00": "45001", "#,##0": "45001", "0%": "45001", "0.0E+00": "45001",
		`#\ ##0`: "45001", `#\ ###\ ##0\ _€`: "45001", `00" days"`: "45001", `"$"00`: "45001", "# ?/?": "45001",
		"@":       "45001",
		"0000000": "0045001", "0000000;@": "0045001", `000\-000`: "045-001", `"INV-"00`: "INV-45001",
		`0#" "##" "##`: "04 50 01", "(000) 000": "(045) 001",
		"mmm": "2023-03-16", `[$-F800]dddd\,\ mmmm`: "2023-03-16", `yyyy"年"`: "2023-03-16",
		"d/m/yy h:mm AM/PM": "2023-03-16 00:00:00", "yy-mm-dd hh:mm:ss.000": "2023-03-16 00:00:00",
		"[h]:mm": "PT3888086400S", "mm:ss.0": "PT3888086400S",
	} {
		book := &workbook{formats: []cellFormat{formatOf(code)}}
		if got := book.number("45001", 45001, 0).Text; got != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}
