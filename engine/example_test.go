package engine_test

import (
	"context"
	"fmt"

	"striate/engine"
	"striate/pattern"
	"striate/schema"
)

// Firms with their ships, by the ships' names.
func Example() {
	ctx := context.Background()
	source, err := engine.Open(ctx, "testdata/fleet")
	if err != nil {
		panic(err)
	}
	defer source.Close()

	p, err := pattern.Read([]byte(`{"elements": [
		{"elNum": 0, "type": "Start", "next": 1},
		{"elNum": 1, "type": "Typed", "eTag": "A", "eType": "Firm", "next": 2},
		{"elNum": 2, "type": "Rel", "rType": "owns", "dir": "O", "next": 3},
		{"elNum": 3, "type": "Typed", "eTag": "B", "eType": "Ship"}]}`))
	if err != nil {
		panic(err)
	}
	answer, err := source.Match(ctx, engine.Check(ctx, source, p), engine.Options{})
	if err != nil {
		panic(err)
	}
	ship := engine.Column{Field: engine.FieldName, Index: 1, Type: schema.StringType}
	table, err := answer.Rows(ctx, engine.View{Listing: engine.Matches, Sort: &ship})
	if err != nil {
		panic(err)
	}
	defer table.Release()
	rows, err := table.Page(ctx, 0, 10)
	if err != nil {
		panic(err)
	}
	for _, row := range rows {
		fmt.Println(row.Entities[0].Name, "owns", row.Entities[1].Name)
	}
	// Output:
	// Borea owns Auk
	// Astra owns Skua
	// Astra owns Tern
}
