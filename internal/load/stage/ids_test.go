package stage

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/testkit"
)

func TestSmallIDsAreExactlyTheUsualSpellings(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		ids := rapid.StringMatching(`[0-9]{0,9}|[0-9/:?@a é\x00-]{0,8}`)
		for _, id := range rapid.SliceOfN(ids, 20, 20).Draw(t, "ids") {
			want, err := strconv.ParseUint(id, 10, 32)
			small := err == nil && strconv.FormatUint(want, 10) == id && want < smallIDs
			if got, ok := smallID(id); ok != small || ok && uint64(got) != want {
				t.Fatalf("%q: got %d, %v", id, got, ok)
			}
		}
	})
}
