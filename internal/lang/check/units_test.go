package check_test

import (
	"fmt"
	"testing"

	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/schema"
)

func TestUnlikeUnitsGetAWarning(t *testing.T) {
	parcel := &schema.EntityType{Number: 1, Name: "Parcel"}
	for name, units := range map[string]string{"net": "Kg", "gross": "kg", "declared": "lb", "pieces": ""} {
		property := schema.Property{
			Number: len(parcel.Properties) + 1,
			Name:   name,
			Type:   schema.FloatType,
			Units:  units,
		}
		parcel.Properties = append(parcel.Properties, property)
	}
	s := &schema.Schema{EntityTypes: []*schema.EntityType{parcel}}
	const compares = "[element 2: warning: this compares Kg with lb as if they were the same units]"
	const mixes = "[element 2: warning: this mixes Kg with lb as if they were the same units]"
	for constraint, want := range map[string]string{
		"net > declared":           compares,
		"net ∈ [0 .. declared]":    compares,
		"net - declared > 0":       mixes,
		"max(net, declared) > 100": mixes,
		"net < gross":              "[]",
		"net > pieces":             "[]",
		"net / declared > 2":       "[]",
	} {
		report := check.Check(notation.Must("(A:Parcel) {1: "+constraint+"}"), s)
		if got := fmt.Sprint(report.Problems); got != want {
			t.Errorf("%s: got %s", constraint, got)
		}
	}
}
