package infer

import (
	"strings"
	"testing"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

func TestSpellings(t *testing.T) {
	const refused = ""
	for _, c := range []struct {
		as          *schema.Type
		conventions Conventions
		spellings   map[string]string
	}{
		{schema.FloatType, Conventions{Mark: DecimalPoint}, map[string]string{
			"1,234,567.5": "1234567.5", "12,34,567": "1234567", "1'234.5": "1234.5", "1\u00a0234": "1234",
			".5": "0.5", "−3": "-3", "5.6E7": "56000000",
			"-$12": "-12", "$-12": "-12", "12.50-": "-12.5", "(1,000.00)": "-1000", "12 %": "12", "1.234": "1.234",
			"1,5":    "1.5",
			"1,23,4": refused, "1.2.3": refused, "0x10": refused, "1_000": refused, "1e": refused, "-": refused,
			"12 34": refused, "1e999": refused,
		}},
		{schema.FloatType, Conventions{Mark: DecimalComma}, map[string]string{
			"1.234": "1234", "1.234,5 €": "1234.5", "0.123": "0.123", "1,234": "1.234",
		}},
		{schema.IntType, Conventions{}, map[string]string{
			"007": "7", "+5": "5", "5.0": "5", "1,000": "1000", "1.500": refused, "9223372036854775808": refused,
		}},
		{schema.DateTimeType, Conventions{Order: DayFirst}, map[string]string{
			"1/2/2024": "2024-02-01T00:00:00", "01.02.24 7:05": "2024-02-01T07:05:00",
			"Tue, 5 Sept 2023 12:15 am":    "2023-09-05T00:15:00",
			"2024-01-01T00:30:00.25+01:00": "2023-12-31T23:30:00.25",
			"2024-01-01 00:30 GMT-0230":    "2024-01-01T03:00:00", "2024-Mar-05": "2024-03-05T00:00:00",
			"March 3rd, 1999 at 1:00 PM": "1999-03-03T13:00:00", "05-JAN-49": "2049-01-05T00:00:00",
			"20240229":   "2024-02-29T00:00:00",
			"2023-02-29": refused, "13/13/2024": refused, "2024-01-01 24:00": refused, "1/2-2024": refused,
			"2024-01-01 10:00 EST": refused, "May 2024": refused,
		}},
	} {
		for text, want := range c.spellings {
			v, err := read(c.as, text, c.conventions)
			if valuetext.Spell(c.as, v) != want || (err != nil) != (want == refused) {
				t.Errorf("%q as %s: got %q, %v; want %q", text, c.as, valuetext.Spell(c.as, v), err, want)
			}
		}
	}
}

// FuzzColumn checks that packing changes neither a cell's text nor its meaning, and that whatever is decided can
// be read.
func FuzzColumn(f *testing.F) {
	for _, seed := range []string{
		"1\n-2.50\n1.234\n0.000", "-0\n007\n123456789012345.6",
		"2024-02-29\n1969-12-31 23:59:59Z\n2049-12-31T00:00:00", "1,5\n1.000,25", "3/4/2024\n13/4/24 1:00 pm",
		`["a"]` + "\n[1]", "a;b\n1;2", "POINT(1 2)\n{latitude: 1, longitude: 2}", "true\nFALSE",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, column string) {
		texts := strings.Split(column, "\n")
		source := &Column{Table: &Table{}, Chosen: Conventions{Order: DayFirst, Mark: DecimalComma}}
		s := NewSegment(&Origin{Column: source, Allow: Anything}, len(texts))
		for row, text := range texts {
			s.Set(row, text)
			if s.Text(row) != text {
				t.Fatalf("%q came back as %q", text, s.Text(row))
			}
			packed, plain := packedFacts(s.words[row], s.forms[row]), factsOf(text, kinds)
			if s.forms[row] > asText && packed&^fractionByComma != plain&^fractionByComma {
				t.Fatalf("%q shows %b when packed, and %b as text", text, packed, plain)
			}
		}
		s.ShareFacts()
		decision, err := Decide("value", []*Segment{s})
		if err == nil {
			_, err = decision.Column(s)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
