package builder_test

import (
	"context"
	"fmt"
	"log"

	"striate/builder"
	"striate/engine"
	"striate/internal/demo"
)

func Example() {
	ctx := context.Background()
	source := engine.FromGraph(demo.Graph()) // or engine.Open(ctx, "calls.csv")
	b := builder.New(source)
	built, err := b.Type(ctx, "person", "horse", "white")
	if err != nil {
		log.Fatal(err)
	}

	// An editor would show the offers, and apply the one that is taken.
	listing, err := b.At(built.Pattern, built.Cursor).SearchAll(ctx, ">=5")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listing.Offers[0].Words)
	// Output: at least 5 horses B per A
}
