package keys_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"striate/engine/internal/keys"
)

func TestATableNumbersKeysAsAMapWould(t *testing.T) {
	var table keys.Table
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{5000, 10, 300, 20_000} { // a reset table grows inside the room that it has
		table.Reset()
		want := map[string]int{}
		for range 3 * size {
			key := strconv.Itoa(random.IntN(size))[1:]
			number, known := want[key]
			if found, ok := table.Find([]byte(key)); ok != known || ok && found != number {
				t.Fatalf("found %q as %d, %v; want %d, %v", key, found, ok, number, known)
			}
			if !known {
				number, want[key] = len(want), len(want)
			}
			if added, isNew := table.Add(
				[]byte(key),
			); added != number || isNew == known ||
				string(table.At(added)) != key {
				t.Fatalf("added %q as %d, %v; want %d", key, added, isNew, number)
			}
		}
	}
}
