package server_test

import (
	"testing"

	"striate/engine"
	"striate/internal/server"
	"striate/internal/testkit/oncluster"
	"striate/internal/testkit/village"
)

func TestARoomOnACluster(t *testing.T) {
	source, err := engine.Open(t.Context(), oncluster.Put(t, village.Graph("p1 owns h1; p1 owns h2; p2 child p1")))
	must(t, err)
	t.Cleanup(func() { _ = source.Close() })
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Source: source})
	s.putRoom("horses", "(A:Person) -owns-> (B:Horse)")
	s.open(ann, standard, "horses").wait("2 matches")
	if got := execute(t, s.dial(ann), "run --count", patternJSON("(A:Person)")); got != (outcome{0, "2\n", ""}) {
		t.Errorf("got %+v", got)
	}
}
