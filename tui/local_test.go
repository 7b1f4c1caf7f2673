package tui

import (
	"reflect"
	"slices"
	"testing"
)

// An option that the command line takes and the app drops would change the graph without a word.
func TestEveryOptionOfALoadReachesTheApp(t *testing.T) {
	local := Local{
		MappingFile: "x", DateOrder: "x", DecimalMark: "x", Encoding: "x", RejectsFile: "x", SeparateIDs: true,
	}
	setByTheApp := []string{"Mapping", "Answers", "Progress", "Review", "Ask"}
	for option, value := range reflect.ValueOf(local.loadOptions()).Fields() {
		if value.IsZero() && !slices.Contains(setByTheApp, option.Name) {
			t.Errorf("Local has no %s: add it, and pass it from the command line", option.Name)
		}
	}
}
