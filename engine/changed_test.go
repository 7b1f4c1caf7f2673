package engine_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"striate/engine"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/internal/testkit/village"
	"striate/schema"
)

func errorOf[T any](_ T, err error) error { return err }

func TestEveryCallSaysThatTheSnapshotHasBeenOverwritten(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the snapshot is not mapped")
	}
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "village.striate")
	must.Do(village.Graph("p1 name=Ada; p1 owns h1; p1 owns h2").Save(path))
	source := must.Get(engine.Open(ctx, path))
	defer source.Close()
	p := checked(t, source, "(A:Person) all({1: name} | -owns-> (B:Horse))")
	answer, view := must.Get(source.Match(ctx, p, engine.Options{})), engine.View{Listing: engine.Matches, Whole: true}
	table := must.Get(answer.Rows(ctx, view))
	defer table.Release()
	row := must.Get(table.Page(ctx, 0, 1))[0]
	refs := []engine.Ref{row.Entities[0].Ref}
	degree := must.Get(source.Degrees(ctx, refs))[0][0]
	name := engine.Property{Type: village.Person, Path: []string{"name"}}

	must.Do(os.Truncate(path, 0))
	_, _, greatestDegree := source.GreatestDegree(ctx, source.Catalog().Links[0])
	_, _, bounds := source.Bounds(ctx, name)
	for call, err := range map[string]error{
		"Checksum":       errorOf(source.Checksum(ctx)),
		"Names":          errorOf(source.Names(ctx, "a", nil, 1)),
		"Describe":       errorOf(source.Describe(ctx, refs)),
		"Degrees":        errorOf(source.Degrees(ctx, refs)),
		"Neighbours":     errorOf(source.Neighbours(ctx, refs[0], degree, 0, 1)),
		"GreatestDegree": greatestDegree,
		"Values":         errorOf(source.Values(ctx, name, "", 1)),
		"Bounds":         bounds,
		"Holds":          errorOf(source.Holds(ctx, name, []schema.Value{schema.NewString("Ada")})),
		"Match":          errorOf(source.Match(ctx, p, engine.Options{})),
		"Empty":          errorOf(answer.Empty(ctx)),
		"Count":          errorOf(answer.Count(ctx, 1)),
		"Types":          errorOf(answer.Types(ctx, 1)),
		"Rows":           errorOf(answer.Rows(ctx, view)),
		"Summary":        errorOf(answer.Summary(ctx, view, engine.Column{})),
		"Calculated":     answer.Calculated(ctx, 1, func([]engine.Owner, schema.Value) bool { return true }),
		"Table.Count":    errorOf(table.Count(ctx)),
		"Table.Page":     errorOf(table.Page(ctx, 1, 1)),
	} {
		if !errors.Is(err, graph.ErrChanged) {
			t.Errorf("%s gives %v", call, err)
		}
	}
	if row.Entities[0].Name != "Ada" || row.Values[0][0].Text() != "Ada" {
		t.Errorf("a row that was read before has become %v", row)
	}
}
