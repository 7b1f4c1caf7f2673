package builder_test

import (
	"context"
	"fmt"
	"log"

	"striate/builder"
	"striate/engine"
)

func Example() {
	ctx := context.Background()
	source, err := engine.Open(ctx, "../testdata/outside/bank")
	if err != nil {
		log.Panic(err)
	}
	defer source.Close()
	b := builder.New(source)
	built, err := b.Type(ctx, "account", "wire")
	if err != nil {
		log.Panic(err)
	}

	// An editor would show the offers, and apply the one that is taken.
	listing, err := b.At(built.Checked.Pattern(), built.Cursor).Search(ctx, ">=5")
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(listing.Offers[0].Words)
	// Output: at least 5 accounts B per A
}
