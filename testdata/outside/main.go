// Command outside stands for a program in another module, which can import only the top-level packages.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/builder"
	"striate/engine"
	"striate/pattern"
	"striate/render"
	"striate/sessions"
	"striate/tui"
)

func main() {
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, graph, folder string) error {
	source, err := engine.Open(ctx, graph)
	if err != nil {
		return err
	}
	defer source.Close()
	session := sessions.Start(source, folder, sessions.Limits{})
	if err := build(ctx, builder.New(source), session, "account", "wire", "amount > 9000"); err != nil {
		return err
	}

	checked := session.State().Checked
	fmt.Println(strings.Join(render.Draw(checked, render.Options{Compact: true}).Paint(render.Plain), "\n"))
	fmt.Println(render.English(checked))

	answer, err := source.Match(ctx, checked, engine.Options{})
	if err != nil {
		return err
	}
	if _, _, err := render.Export(ctx, os.Stdout, answer, render.ExportOptions{Format: "csv"}); err != nil {
		return err
	}

	saved := filepath.Join(folder, "wires.json")
	if err := session.Save(saved, false); err != nil {
		return err
	}
	file, err := pattern.ReadFile(saved)
	if err != nil {
		return err
	}
	fmt.Println("saved:", render.English(engine.Check(ctx, source, file.Pattern)))

	app := tui.New(ctx, session, tui.Look{NoColour: true})
	var model tea.Model = app
	model, _ = model.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	fmt.Println("the app shows it:", strings.Contains(model.View().Content, render.English(checked)))
	return app.Close()
}

// build takes the first offer for each line.
func build(ctx context.Context, b builder.Builder, session sessions.Session, lines ...string) error {
	var cursor pattern.ID
	for _, line := range lines {
		state := session.State()
		listing, err := b.At(state.Checked.Pattern(), cursor).Search(ctx, line)
		if err != nil {
			return err
		}
		if len(listing.Offers) == 0 || listing.Offers[0].Move == nil {
			return fmt.Errorf("no move for %q: %s", line, listing.Note)
		}
		move := listing.Offers[0].Move
		outcome, err := move.Apply(state.Checked.Pattern())
		if err != nil {
			return err
		}
		if err := session.Apply(state, move); err != nil {
			return err
		}
		cursor = outcome.Cursor
	}
	return nil
}
