package schema_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/internal/files/jsonfile"
	"striate/internal/lang/datatype"
	"striate/internal/testkit"
	"striate/schema"
)

func TestTheAuthorsAndTheConformanceSchemasLoad(t *testing.T) {
	for _, path := range []string{"v1/dragons-schema.json", "conformance/graphs/dense-1/schema.json"} {
		data, err := os.ReadFile(testkit.Shared(t, path))
		if err != nil {
			t.Fatal(err)
		}
		s, err := schema.Read(data)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		if color := s.EntityNamed("horse").Properties[1].Type; color != s.DataTypeNamed("color") {
			t.Errorf("%s: a horse's color is a %s", path, color)
		}
		if df := s.Relationship(1).Properties[0].Type; !datatype.IsFrame(df) || !datatype.Same(df, datatype.DateFrame) {
			t.Errorf("%s: %s is not the built-in frame", path, df)
		}
	}
}

const fleet = `{"schema": "Fleet", "version": "2",
"categoricalTypes": [{"cType": "risk", "ordinal": true, "values": [{"val": 0, "display": "low"},
	{"val": 5, "display": "a .. \"b\""}]}],
"compositeTypes": [
	{"cType": "call", "properties": [{"pType": 1, "DBpName": "by", "type": "fullName"},
		{"pType": 2, "DBpName": "fee", "type": "float", "units": "EUR"}]},
	{"cType": "fullName", "properties": [{"pType": 1, "DBpName": "given", "type": "string"},
		{"pType": 2, "DBpName": "family", "type": "string"}]}],
"entityTypes": [{"eType": 3, "DBeName": "ship", "display": "Vessel", "displayFormat": ["%1"], "properties": [
	{"pType": 1, "DBpName": "name", "type": "string", "report": ["raw"]},
	{"pType": 2, "DBpName": "calls", "display": "port calls", "type": "list(call)"},
	{"pType": 4, "DBpName": "risk", "type": "interval(TYPE_Risk)"}]}],
"relationshipTypes": [{"rType": 1, "DBrName": "tows", "directional": false, "ePairs": [{"eTypeA": 0, "eTypeB": 3}],
	"properties": [{"pType": 1, "DBpName": "when", "type": "datetimeframe"}]}]}`

func readFleet(t testing.TB) *schema.Schema {
	t.Helper()
	s, err := schema.Read([]byte("\ufeff" + fleet))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTypesAndPropertiesAreFoundByEitherName(t *testing.T) {
	s := readFleet(t)
	ship := s.Entity(3)
	if s.EntityNamed("vessel") != ship || s.EntityNamed("ship") != ship || s.EntityNamed("") != nil ||
		s.EntityNamed("Null") != s.Entity(0) {
		t.Error("entity types are not found by name")
	}
	if tows := s.RelationshipNamed("TOWS"); tows.Directional || !datatype.IsFrame(tows.Properties[0].Type) {
		t.Errorf("tows is %+v", tows)
	}
	if i := schema.PropertyNamed(ship.Properties, "Port Calls"); i != 1 ||
		ship.Properties[2].Type.String() != "interval(risk)" {
		t.Errorf("found property %d in %+v", i, ship.Properties)
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{`"type": "float"`, `"type": "flaot"`,
			`data type "call", property "fee": unknown type "flaot"; did you mean "float"?`},
		{`"given", "type": "string"`, `"given", "type": "set(call)"`,
			`data type "fullName", property "given": "call" contains itself`},
		{`interval(TYPE_Risk)`, `interval(location)`, `an interval needs an ordered type, and "location" is not one`},
		{`list(call)`, strings.Repeat("set(", 99) + "int" + strings.Repeat(")", 99),
			"nested more than the limit of 16 levels"},
		{`"pType": 4`, `"pType": 2`, `entity type "ship", property "risk": pType 2 is used twice`},
		{`"DBpName": "calls"`, `"DBpName": "name"`, `property "name": the name is used twice`},
		{`"eType": 3`, `"eType": 0`, `entity type "ship": eType must be 1 or more`},
		{`"eTypeB": 3`, `"eTypeB": 9`, `relationship type "tows": there is no entity type 9`},
		{`"eTypeB": 3`, `"eTypeB": 0`, `it cannot join two Null entities`},
		{`"cType": "risk"`, `"cType": "int"`, `data type "int": the name is missing or already taken`},
		{`"eType": 3`, `"eType": "3"`, `entityTypes.eType must be a whole number`},
		{`"version": "2",`, `"version": "2"`, `line 2, column 1: not valid JSON`},
		{`"entityTypes"`, `"elements"`, `this is not a V1 schema`},
		{`"Fleet"`, strings.Repeat(" ", jsonfile.MaxSchemaSize), `larger than the limit of 16 MiB`},
	} {
		if _, err := schema.Read([]byte(strings.Replace(fleet, c[0], c[1], 1))); err == nil ||
			!strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %.30s: got %v", c[1], err)
		}
	}
}

func TestCompositesThatMultiplyAreRefused(t *testing.T) {
	types := []string{`{"cType": "t0", "properties": [{"pType": 1, "DBpName": "a", "type": "int"}]}`}
	for level := range 12 {
		var fields []string
		for i := range 10 {
			fields = append(fields, fmt.Sprintf(`{"pType": %d, "DBpName": "f%d", "type": "t%d"}`, i+1, i, level))
		}
		types = append(types, fmt.Sprintf(`{"cType": "t%d", "properties": [%s]}`, level+1, strings.Join(fields, ",")))
	}
	_, err := schema.Read([]byte(`{"entityTypes": [], "compositeTypes": [` + strings.Join(types, ",") + `]}`))
	if err == nil || !strings.Contains(err.Error(), "limit of 20000 properties") {
		t.Errorf("got %v", err)
	}
}

// FuzzRead checks that whatever is read can be written, and reads back the same.
func FuzzRead(f *testing.F) {
	f.Add([]byte(fleet))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := schema.Read(data)
		if err != nil {
			return
		}
		written, _ := s.MarshalJSON()
		again, err := schema.Read(written)
		if err != nil {
			t.Fatalf("%s: %v", written, err)
		}
		if !slices.Equal(factsOf(s), factsOf(again)) {
			t.Errorf("%s read back differently", written)
		}
	})
}

// factsOf lists what a schema says of its entity and relationship types.
func factsOf(s *schema.Schema) (facts []string) {
	describe := func(properties []schema.Property) {
		for _, p := range properties {
			facts = append(facts, fmt.Sprintf("%v", p))
		}
	}
	for _, t := range s.EntityTypes {
		facts = append(facts, fmt.Sprint(t.Number, t.Name, t.Display, t.DisplayFormat))
		describe(t.Properties)
	}
	for _, t := range s.RelationshipTypes {
		facts = append(facts, fmt.Sprint(t.Number, t.Name, t.Display, t.Directional, t.Pairs))
		describe(t.Properties)
	}
	return facts
}
