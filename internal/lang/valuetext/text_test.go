package valuetext_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

// spellings holds a type, a text, how Spell writes its value and how Show does.
var spellings = [][4]string{
	{"string", " a ", " a ", " a "},
	{"int", " +42 ", "42", "42"},
	{"int", "", "", ""},
	{"float", "1e3", "1000", "1000"},
	{"float", "433.3333333333333", "433.3333333333333", "433.33333"},
	{"float", "123456789012.34", "123456789012.34", "123456789012.34"},
	{"float", "0.30000000000000004", "0.30000000000000004", "0.3"},
	{"float", "-inf", "-INF", "-INF"},
	{"date", "970-1-1", "0970-01-01", "0970-01-01"},
	{"datetime", "1969-12-31", "1969-12-31T00:00:00", "1969-12-31 00:00"},
	{"datetime", "0001-01-01 1:02:03.250Z", "0001-01-01T01:02:03.25", "0001-01-01 01:02:03.25"},
	{"duration", "P1Y", "P365DT5H45M36S", "1y"},
	{"duration", "-PT90M", "-PT1H30M", "-1h 30min"},
	{"duration", "P0D", "PT0S", "0s"},
	{"duration", "2w", "P14D", "14d"},
	{"risk", "LOW", "low", "low"},
	{"set(int)", "[2, 1, null, 2]", "[1, 2]", "{1, 2}"},
	{"bag(date)", `["2020-1-1", "2020-01-01"]`, `["2020-01-01", "2020-01-01"]`, "[2020-01-01, 2020-01-01]"},
	{"list(string)", `["", null, "a,\u001b"]`, `["", null, "a,\u001b"]`, "(\"\", null, \"a,\x1b\")"},
	{"set(string)", "[]", "[]", "{}"},
	{"list(float)", `["NaN", 1]`, `["NaN", 1]`, "(NaN, 1)"},
	{"fullName", `{"family": "Voss", "given": "Ida"}`, `{"given": "Ida", "family": "Voss"}`, "Ida Voss"},
	{"fullName", `{"given": null}`, "", ""},
	{"call", `{"fee": 2.5}`, `{"by": null, "fee": 2.5}`, "(fee: 2.5 EUR)"},
	{"dateframe", `{"since": "2020-01-01"}`, `{"since": "2020-01-01", "till": null}`, "2020-01-01 .. null"},
	{"interval(float)", "(5.5..1]", "(1 .. 5.5]", "(1 .. 5.5]"},
	{"interval(risk)", `["a .. \"b\"" .. low)`, `["low" .. "a .. \"b\"")`, `[low .. a .. "b")`},
	{"location", "SRID=4326;point (10.0 45)", "POINT(10 45)", "POINT(10 45)"},
	{"location", "CIRCLE(1 2, 3)", "CIRCLE(1 2, 3)", "CIRCLE(1 2, 3)"},
	{"location", "ELLIPSE(1 2,3,4,5)", "ELLIPSE(1 2, 3, 4, 5)", "ELLIPSE(1 2, 3, 4, 5)"},
	{"location", "MULTIPOLYGON(((0 0,1 0,1 1)))", "POLYGON((0 0, 1 0, 1 1, 0 0))", "POLYGON((0 0, 1 0, 1 1, 0 0))"},
}

func TestValuesAreParsedSpelledAndShown(t *testing.T) {
	s := readTypes(t)
	for _, c := range spellings {
		dataType, _ := s.ParseType(c[0])
		v, err := valuetext.Parse(dataType, c[1])
		if spelled, shown := valuetext.Spell(dataType, v), valuetext.Show(dataType, v); err != nil || spelled != c[2] ||
			shown != c[3] {
			t.Errorf("%s %q: spelled %q, shown %q, %v", c[0], c[1], spelled, shown, err)
		}
	}
}

func TestBadValuesSayHowToWriteThem(t *testing.T) {
	s := readTypes(t)
	for _, c := range [][3]string{
		{"int", "1.0", "not a whole number"},
		{"int", "9223372036854775808", "too large"},
		{"float", "0x10", "not a number"},
		{"date", "1900-02-29", "YYYY-MM-DD"},
		{"date", "0000-01-01", "YYYY-MM-DD"},
		{"date", "2020-01-01T00:00", "YYYY-MM-DD"},
		{"datetime", "2020-01-01T10:00+02:00", "YYYY-MM-DDTHH:MM"},
		{"datetime", "2020-01-01T10:00:00.x", "YYYY-MM-DDTHH:MM"},
		{"duration", "P300000Y", "too long"},
		{"duration", "PT", "like P1DT2H30M"},
		{"risk", "lwo", `did you mean "low"?`},
		{"set(int)", "1, 2", "JSON array"},
		{"set(int)", "[[1]]", "not a single int"},
		{"fullName", `{"gvien": "a"}`, `did you mean "given"?`},
		{"interval(int)", "[1, 2]", "like [1 .. 5]"},
		{"location", "POINT(45 100)", "the longitude comes first"},
		{"location", "POINT(1 2) x", "write POINT(lon lat)"},
		{"location", "CIRCLE(1 2, 0)", "a radius is above 0"},
		{"location", "POLYGON((0 0, 1 1))", "three corners"},
		{"int", "\x1b[2J" + strings.Repeat("9", 1<<20), `"\x1b[2J999`},
	} {
		dataType, _ := s.ParseType(c[0])
		if _, err := valuetext.Parse(dataType, c[1]); err == nil || !strings.Contains(err.Error(), c[2]) ||
			len(err.Error()) > 200 {
			t.Errorf("%s %.30q: got %.300v", c[0], c[1], err)
		}
	}
}

// FuzzParse checks that Parse gives back whatever Spell writes.
func FuzzParse(f *testing.F) {
	s := readTypes(f)
	for _, c := range spellings {
		f.Add(c[0], c[1])
	}
	f.Fuzz(func(t *testing.T, typeName, text string) {
		dataType, err := s.ParseType(typeName)
		if err != nil || !utf8.ValidString(text) {
			return
		}
		v, err := valuetext.Parse(dataType, text)
		if err != nil {
			return
		}
		valuetext.Show(dataType, v)
		spelled := valuetext.Spell(dataType, v)
		if again, err := valuetext.Parse(dataType, spelled); err != nil || !schema.Equal(v, again) {
			t.Errorf("%q is spelled %q, which differs: %v", text, spelled, err)
		}
	})
}

func readTypes(tb testing.TB) *schema.Schema {
	tb.Helper()
	s, err := schema.Read([]byte(`{"schema": "Values",
"categoricalTypes": [{"cType": "risk", "ordinal": true, "values": [
	{"val": 0, "display": "low"}, {"val": 5, "display": "a .. \"b\""}]}],
"compositeTypes": [
	{"cType": "call", "properties": [
		{"pType": 1, "DBpName": "by", "type": "fullName"},
			{"pType": 2, "DBpName": "fee", "type": "float", "units": "EUR"}]},
	{"cType": "fullName", "properties": [
		{"pType": 1, "DBpName": "given", "type": "string"}, {"pType": 2, "DBpName": "family", "type": "string"}]}],
"entityTypes": [{"eType": 1, "DBeName": "ship"}]}`))
	if err != nil {
		tb.Fatal(err)
	}
	return s
}
