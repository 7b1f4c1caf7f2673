package jsonfile_test

import (
	"fmt"
	"testing"

	"striate/internal/files/jsonfile"
)

func TestValuesAreReadOrTheirFaultIsPlaced(t *testing.T) {
	for given, want := range map[string]string{
		`{"n": 10.00, "s": "\"1.0", "f": [1.0, 1.05, 1.0e2]}`: `{10 "1.0 [1 1.05 100]}`,
		"{\n\"n\": 1.5}": "line 2, column 8: n must be a whole number",
		`{"s": 1}`:       "line 1, column 7: s must be text",
		`[]`:             "line 1, column 1: the file must be an object",
		`{"m": 1}`:       `unknown field "m"`,
		`{"s": "é"} {}`:  "line 1, column 12: not valid JSON: invalid character '{' after top-level value",
	} {
		var value struct {
			N int       `json:"n"`
			S string    `json:"s"`
			F []float64 `json:"f"`
		}
		err := jsonfile.DecodeStrictly([]byte(given), &value)
		got := fmt.Sprint(value)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}
