// Package exportdialog takes results and patterns out of the app: to a file, or to the clipboard.
package exportdialog

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/draw/picture"
	"striate/internal/draw/scene"
	"striate/internal/files/atomicfile"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/render"
	"striate/tui/internal/editor"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// kind is a kind of file that the app writes. The diagram has no format of results.
type kind struct {
	words, suffix string
	format        string
	help          string
}

var kinds = []kind{
	{"CSV", ".csv", "csv", "Every row, with the columns, order and filter that are on screen"},
	{"Excel workbook", ".xlsx", "xlsx", "The same rows as the CSV, with numbers and dates that Excel reads rightly"},
	{"CSV for Excel", ".csv", "csv-bom", "CSV with a byte order mark, without which Excel garbles accents"},
	{
		"HTML report", ".html", "html",
		"One file with the diagram, its English, the notes, the chart, the timeline and the results",
	},
	{"JSON", ".json", "json", "The results in V1's format"},
	{"GraphML", ".graphml", "graphml", "The matched entities and links as a graph of their own"},
	{"text table", ".txt", "table", "Aligned columns, as on screen"},
	{"SVG of the link chart", ".svg", "svg", "The matched entities and their links as a picture"},
	{"link chart as text", ".txt", "chart", "The matched entities and their links, drawn with characters"},
	{"SVG of the diagram", ".svg", "", "The pattern and its English as a picture"},
}

// WriteMsg asks for a file to be written.
type WriteMsg struct {
	Format    string
	path      string
	overwrite bool
}

// Ask returns the first question of an export, or the notice of why there is nothing to ask.
func Ask(e *editor.Editor, chartIsChanged bool) tea.Msg {
	viewer := e.Session.Viewer()
	switch {
	case !viewer.Files:
		notice := request.InShell("export " + viewer.Room + " --format csv > results.csv")
		if chartIsChanged {
			notice.Text += " It will lack your changes to the chart."
		}
		return notice
	case !e.Runnable():
		return request.Notice{Text: "There are no results to export yet."}
	}
	var choices []palette.Choice
	for _, k := range kinds {
		target := filedialog.Target{Title: "Export to", Verb: "write", Name: e.Name(), Suffix: k.suffix}
		where := target.Ask(func(path string) tea.Msg { return WriteMsg{Format: k.format, path: path} })
		choices = append(choices, palette.Choice{Words: k.words, Help: k.help, Detail: k.suffix, Pick: where})
	}
	search := func(text string) palette.Listing {
		found := palette.Filter(choices, text)
		if found == nil {
			lacksSuffix := func(c palette.Choice) bool { return !strings.Contains(c.Detail, strings.ToLower(text)) }
			found = slices.DeleteFunc(slices.Clone(choices), lacksSuffix)
		}
		return palette.Listing{Choices: found, Complete: true}
	}
	return palette.Question{Title: "Export as", Hint: "a format", Verb: "choose", Search: search}
}

// Write returns the task of writing a file, or a question if the file exists.
// ownChart draws the link chart as the user has changed it, and is nil if they have not.
func Write(
	file WriteMsg, e *editor.Editor, options render.ExportOptions, ownChart func(picture.Options) *picture.Picture,
) tea.Msg {
	if !file.overwrite && filedialog.Exists(file.path) {
		file.overwrite = true
		return filedialog.ConfirmOverwrite(&sessionapi.OverwriteError{Path: file.path}, file)
	}
	session, state := e.Session, e.State
	run := func(ctx context.Context, _ func(string)) tea.Msg {
		what, caveat := "the diagram", ""
		err := atomicfile.Write(file.path, 0o666, func(w io.Writer) (err error) {
			switch {
			case file.Format == "":
				checked := pattern.Checked(check.Seal(state.Report))
				_, err = w.Write(render.Draw(checked, render.Options{}).SVG(render.English(checked)))
			case ownChart != nil && (file.Format == "svg" || file.Format == "chart"):
				what = "the link chart, with your changes,"
				_, err = w.Write(chartFile(ownChart(picture.Options{}), file.Format))
			default:
				if ownChart != nil {
					caveat = ". It holds the answer alone: only an export of the link chart has your changes to that."
				}
				what, err = writeResults(ctx, w, session, state, options)
			}
			return err
		})
		if err != nil {
			return request.Failure(fmt.Errorf("not exported: %w", err))
		}
		wrote := "Wrote " + what + " to " + filedialog.Short(file.path) + caveat
		return request.Done{Notice: request.Notice{Text: wrote}}
	}
	return request.Task{Doing: "Exporting", Stopped: nothingWritten, Run: run}
}

const nothingWritten = "The export was stopped, and nothing was written."

func chartFile(p *picture.Picture, format string) []byte {
	if format == "svg" {
		return p.SVG()
	}
	return []byte(strings.Join(append(p.Print(scene.PlainTheme, 0), p.Caption(), ""), "\n"))
}

// writeResults returns a few words on what it wrote.
func writeResults(
	ctx context.Context, w io.Writer, session sessionapi.Session, state sessionapi.State, options render.ExportOptions,
) (string, error) {
	result, err := session.Match(ctx, state)
	if err != nil {
		return "", err
	}
	what := "the results"
	options.Notes = state.Notes
	err = session.Work(ctx, func(ctx context.Context, _ engine.Options) error {
		n, more, err := render.Export(ctx, w, state.Verdicts.Annotate(result), options)
		if more {
			what = "only the first " + words.Figure(n) + " results"
		}
		return err
	})
	return what, err
}
