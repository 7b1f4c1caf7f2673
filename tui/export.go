package tui

import (
	"context"
	"fmt"
	"io"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/files/atomicfile"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/results"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/render"
)

// exportKind is a kind of file that the app writes. The diagram has no format of results.
type exportKind struct {
	words, help, suffix string
	format              results.Format
}

var exportKinds = []exportKind{
	{"CSV for a spreadsheet", "Every row, with the columns, order and filter that are on screen", ".csv", results.CSV},
	{"HTML report", "One file with the diagram, its English, the results, and the graph's name and checksum", ".html", results.HTML},
	{"JSON", "The results in V1's format", ".json", results.JSON},
	{"GraphML", "The matched entities and links as a graph of their own", ".graphml", results.GraphML},
	{"text table", "Aligned columns, as on screen", ".txt", results.Text},
	{"SVG of the diagram", "The pattern and its English as a picture", ".svg", ""},
}

func (a *App) export() {
	viewer := a.session.Viewer()
	switch {
	case !viewer.Files:
		a.tell("To export, run this in your own shell: ssh HOST export " + viewer.Room + " --format csv")
		return
	case !a.runnable():
		a.tell("There are no results to export yet.")
		return
	}
	var choices []choice
	for _, kind := range exportKinds {
		choices = append(choices, choice{words: kind.words, help: kind.help, detail: kind.suffix, pick: func() {
			a.askPath("Export to", "write ", kind.suffix, func(path string) {
				if exists(path) {
					a.confirmOverwrite(&sessionapi.OverwriteError{Path: path}, func() { a.exportTo(path, kind.format) })
				} else {
					a.exportTo(path, kind.format)
				}
			})
		}})
	}
	a.ask(question{title: "Export as", hint: "a format", verb: "choose", search: among(choices...)})
}

func (a *App) exportTo(path string, format results.Format) {
	session, state, options := a.session, a.state, a.results.ExportOptions(format)
	a.jobs.Start(&a.exporting, func(ctx context.Context) func() {
		what := "the diagram"
		err := atomicfile.Write(path, 0o666, func(w io.Writer) (err error) {
			if format == "" {
				_, err = w.Write(render.Draw(state.Report, render.Options{}).SVG(render.English(state.Report)))
			} else {
				what, err = writeResults(ctx, w, session, state, options)
			}
			return err
		})
		return func() {
			if err != nil {
				a.failed(fmt.Errorf("not exported: %w", err))
				return
			}
			a.resetPalette()
			a.tell("Wrote " + what + " to " + shortPath(path))
		}
	})
}

// writeResults returns a few words on what it wrote.
func writeResults(ctx context.Context, w io.Writer, session sessionapi.Session, state sessionapi.State, options results.Options) (string, error) {
	result, err := session.Match(ctx, state)
	if err != nil {
		return "", err
	}
	what := "the results"
	err = session.Work(ctx, func(ctx context.Context, _ engine.Options) error {
		summary, err := results.Export(ctx, w, engine.Dense(result), options)
		if summary.Truncated {
			what = "only the first " + words.Figure(summary.Items) + " results"
		}
		return err
	})
	return what, err
}

func (a *App) copyPattern() {
	if a.state.Blank() {
		a.tell("There is no pattern to copy yet.")
		return
	}
	as := func(words, what string, text func(sessionapi.State) string) choice {
		return choice{words: words, pick: func() {
			a.resetPalette()
			a.copy(what, text(a.state))
		}}
	}
	a.ask(question{title: "Copy the pattern as", hint: "a form", verb: "copy", search: among(
		as("V1 JSON", "the pattern", func(s sessionapi.State) string {
			return string(pattern.Checked(check.Seal(s.Report)).Encode(s.Notes, a.graph.Name))
		}),
		as("a diagram", "the diagram", func(s sessionapi.State) string {
			return strings.Join(render.Draw(s.Report, render.Options{ASCII: a.theme.ASCII}).Paint(render.View{}), "\n") + "\n"
		}),
		as("English", "the English", func(s sessionapi.State) string { return render.English(s.Report) }),
	)})
}

// copy goes through the terminal, so that it reaches a guest's own clipboard.
func (a *App) copy(what, text string) {
	if !a.failed(a.session.Exported("copied " + what)) {
		a.jobs.Do(tea.SetClipboard(text))
		a.tell("Copied " + what + " to the clipboard.")
	}
}
