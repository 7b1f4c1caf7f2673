package load_test

import (
	"reflect"
	"testing"

	"striate/internal/load"
	"striate/internal/store/graph"
)

const wiresMapping = `{"striateMapping": 1, "tables": [
{"file": "w*.csv", "type": "wire", "fromType": "Bank", "toType": "Bank", "columns": [
  {"column": "payer", "role": "from"}, {"column": "payer_land", "role": "from-property", "name": "country"},
  {"column": "payee", "role": "to"}, {"column": "payee_land", "role": "to-property", "name": "country"}]},
{"file": "bare.csv", "type": "wire", "fromType": "Bank", "toType": "Bank", "columns": [
  {"column": "payer", "role": "from"}, {"column": "payee", "role": "to"}]}]}`

func wires(t *testing.T, sources ...string) *graph.Graph {
	t.Helper()
	inFolderWith(t, map[string]string{
		"w.csv":    "payer,payer_land,payee,payee_land,sum\na,LV,b,GB,1\na,RU,b,GB,2\n",
		"bare.csv": "payer,payee\nb,a\n", "notes.csv": "id,text\nn1,a lead\n", "m.json": wiresMapping,
	})
	return mustOpen(t, load.Options{MappingFile: "m.json"}, sources...)
}

// A pattern that was saved when links kept only the column that varied names sum by its number.
func TestAColumnThatIsKeptOnlyForADisputeIsNumberedLast(t *testing.T) {
	numbers := map[string]int{}
	for _, p := range wires(t, "w.csv").Schema.RelationshipNamed("wire").Properties {
		numbers[p.Name] = p.Number
	}
	if want := map[string]int{"payer_land": 1, "sum": 2, "payee_land": 3}; !reflect.DeepEqual(numbers, want) {
		t.Errorf("got %v", numbers)
	}
}

func TestALinksOwnValueIsNotOfferedIfSomeLinksLackIt(t *testing.T) {
	if all := wires(t, "w.csv", "bare.csv").Disagreements; len(all) != 1 || all[0].Links != nil {
		t.Errorf("got %+v", all)
	}
}

func TestDisagreementsSurviveLoadingASnapshotWithOtherFiles(t *testing.T) {
	first := wires(t, "w.csv")
	if err := first.Save("first.striate"); err != nil {
		t.Fatal(err)
	}
	merged := mustOpen(t, load.Options{}, "first.striate", "notes.csv")
	if len(first.Disagreements[0].Links) != 2 || !reflect.DeepEqual(merged.Disagreements, first.Disagreements) {
		t.Errorf("got %+v, want %+v", merged.Disagreements, first.Disagreements)
	}
}
