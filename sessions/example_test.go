package sessions_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"striate/builder"
	"striate/engine"
	"striate/render"
	"striate/sessions"
)

func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	source, err := engine.Open(ctx, "testdata/town")
	if err != nil {
		panic(err)
	}
	defer source.Close()

	session := sessions.Start(source, dir, sessions.Limits{})
	defer session.Close()
	seen := session.State()
	listing, err := builder.New(source).At(seen.Checked.Pattern(), 0).Search(ctx, "person")
	if err != nil {
		panic(err)
	}
	if err := session.Apply(seen, listing.Offers[0].Move); err != nil {
		panic(err)
	}
	if err := session.Save(filepath.Join(dir, "people.json"), false); err != nil {
		panic(err)
	}

	answer, err := source.Match(ctx, session.State().Checked, engine.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(answer.Count(ctx, 1))
	// Output: 3 <nil>
}

func ExampleRooms() {
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	source, err := engine.Open(context.Background(), "testdata/town")
	if err != nil {
		panic(err)
	}
	defer source.Close()
	rooms, err := sessions.OpenRooms(source, dir, sessions.Limits{Runs: 8})
	if err != nil {
		panic(err)
	}
	defer rooms.Close()

	ann, _ := rooms.Join("fraud-17", "ann")
	defer ann.Close()
	bob, _ := rooms.Join("fraud-17", "bob")
	defer bob.Close()
	seen := bob.State()
	fmt.Println(ann.SetNotes(ann.State(), "ask Cleo"))
	fmt.Println(bob.SetNotes(seen, "ask Bram"))
	fmt.Println(bob.State().Notes)
	// Output:
	// <nil>
	// a colleague changed the notes while you were writing
	// ask Cleo
}

func ExampleSession_Undo() {
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	source, err := engine.Open(context.Background(), "testdata/town")
	if err != nil {
		panic(err)
	}
	defer source.Close()
	people, err := builder.New(source).Type(context.Background(), "person")
	if err != nil {
		panic(err)
	}
	path := filepath.Join(dir, "people.json")
	if err := os.WriteFile(path, people.Checked.Encode("", "town"), 0o666); err != nil {
		panic(err)
	}

	session := sessions.Start(source, dir, sessions.Limits{})
	defer session.Close()
	for _, step := range []func() error{func() error { return session.Open(path) }, session.Undo, session.Redo} {
		if err := step(); err != nil {
			panic(err)
		}
		<-session.Changed()
		fmt.Println(render.English(session.State().Checked))
	}
	// Output:
	// Any person A.
	// The pattern is empty.
	// Any person A.
}
