package tui_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/sessions"
	"striate/tui"
)

// desktop is a program of someone else's: the app, and a line of its own below it.
type desktop struct{ app *tui.App }

func (d desktop) Init() tea.Cmd { return d.app.Init() }

func (d desktop) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if size, resized := msg.(tea.WindowSizeMsg); resized {
		size.Height--
		msg = size
	}
	_, cmd := d.app.Update(msg)
	return d, cmd
}

func (d desktop) View() tea.View {
	view := d.app.View()
	view.Content += "\nCase 114"
	return view
}

func Example() {
	ctx := context.Background()
	source, err := engine.Open(ctx, "../docs/loading/samples/neo4j")
	if err != nil {
		log.Fatal(err)
	}
	defer source.Close()
	stateDir, _ := os.MkdirTemp("", "example") // or sessions.StateDir()
	defer os.RemoveAll(stateDir)

	app := tui.New(ctx, sessions.Start(source, stateDir, sessions.Limits{}), tui.Look{ASCII: true})
	defer app.Close()

	// tea.NewProgram(desktop{app}).Run() would show it. Here it only draws its first screen.
	model, _ := desktop{app}.Update(tea.WindowSizeMsg{Width: 60, Height: 24})
	lines := strings.Split(ansi.Strip(model.View().Content), "\n")
	fmt.Println(strings.Trim(lines[4], "| "))
	fmt.Println(lines[23])
	// Output:
	// Type pe and press enter to list every person, or
	// Case 114
}
