package stored

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"striate/internal/cluster/sqltext"
)

// The names of tables and columns are worked out from the manifest, so they are part of the format.
func TestAManifestOfVersion1NamesTheSameTablesForGood(t *testing.T) {
	sample, err := os.ReadFile("testdata/version-1.json")
	if err != nil {
		t.Fatal(err)
	}
	g, err := read(sample, sqltext.Name)
	if err != nil {
		t.Fatal(err)
	}
	firms, owns := g.Entities[2], g.Links[0]
	got := fmt.Sprintln(g.Name, g.Entities[0].From, firms.From, firms.Properties, firms.Shapes, firms.Count,
		owns.From, owns.Properties, owns.ID)
	want := `town "striate_g7_null" "striate_g7_big_firm" ["id_2" "n2_at"] [2 at] 2 "striate_g7_null_owns_big_firm" ` +
		`["from_key_2"] coalesce(id, 'owns#' || CAST(key - 0 + 1 AS varchar))` + "\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	for change, refusal := range map[[2]string]string{
		{`"version":1`, `"version":2`}: "a newer Striate",
		{`"to":2`, `"to":3`}:           "is damaged",
		{`{"version"`, `{version`}:     "is damaged",
	} {
		_, err := read(bytes.Replace(sample, []byte(change[0]), []byte(change[1]), 1), sqltext.Name)
		if err == nil || !strings.Contains(err.Error(), refusal) {
			t.Errorf("with %s: %v", change[1], err)
		}
	}
}
