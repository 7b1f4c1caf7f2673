package sessions_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/internal/sessionapi"
	"striate/internal/testkit/notation"
)

// BenchmarkEditWithLongList times an edit in a room whose pattern holds a pasted list of 50,000 values.
func BenchmarkEditWithLongList(b *testing.B) {
	names := make([]string, 50_000)
	for i := range names {
		names[i] = fmt.Sprintf("'name %d'", i)
	}
	rooms, err := newRooms(town(), b.TempDir())
	must(b, err)
	defer rooms.Close()
	s, err := rooms.Join("case", sessionapi.Person{Name: "ann"})
	must(b, err)
	defer s.Close()
	p := notation.Must("(A:Person) {1: name ∈ {" + strings.Join(names, ", ") + "}}")
	must(b, s.Load(sessionapi.Entry{Pattern: p}))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		must(b, s.Edit(rename(s, fmt.Sprint(i))))
	}
}
