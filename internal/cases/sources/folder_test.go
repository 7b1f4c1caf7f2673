package sources

import (
	"path/filepath"
	"testing"
)

// Under any other name, the work that was kept without a case would no longer be found.
func TestTheFolderForUnnamedWorkKeepsItsName(t *testing.T) {
	got := Sources{Paths: []string{"trino://ann@b/c/d", "trino://ann@a/c/d"}}.Unnamed("state").Dir
	if want := filepath.Join("state", "cases", "bef088aa2e2d8261de40a667978722e4"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
