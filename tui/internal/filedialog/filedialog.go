// Package filedialog asks for the paths of files, and completes them as they are typed.
package filedialog

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	tea "charm.land/bubbletea/v2"

	"striate/internal/cluster/client"
	"striate/internal/sessionapi"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// Target describes a file to write.
type Target struct {
	Title, Verb string
	Name        string // of the pattern, after which a file is proposed while nothing is typed
	Suffix      string
}

// Ask asks for the file's path. Write gives the request for one.
func (t Target) Ask(write func(path string) tea.Msg) palette.Question {
	parts := strings.FieldsFunc(strings.ToLower(t.Name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
	proposed := cmp.Or(strings.Join(parts, "-"), "pattern")
	search := func(text string) palette.Listing {
		path := cmp.Or(strings.TrimSpace(text), proposed)
		if os.IsPathSeparator(path[len(path)-1]) {
			path += proposed
		}
		if filepath.Ext(path) == "" {
			path += t.Suffix
		}
		pick := write(sessionapi.ExpandHome(path))
		own := palette.Choice{Words: t.Verb + " " + path, Help: Absolute(path), Pick: pick}
		return palette.Listing{Choices: slices.Insert(Complete(text, t.Suffix), 0, own), Complete: true}
	}
	return palette.Question{
		Title: t.Title, Hint: "a file name or a path", Verb: "write", Shape: palette.FullWidth, Search: search,
	}
}

// SaveAs asks where to save the pattern with that name.
func SaveAs(name string) palette.Question {
	target := Target{Title: "Save the pattern as", Verb: "save as", Name: name, Suffix: sessionapi.PatternSuffix}
	return target.Ask(func(path string) tea.Msg { return request.Save{Path: path} })
}

// ConfirmOverwrite asks before a file is replaced. The safe answer is first: Enter twice must not cost someone a file.
func ConfirmOverwrite(taken *sessionapi.OverwriteError, overwrite tea.Msg) palette.Question {
	shown := sessionapi.OverwriteError{Path: Short(taken.Path), Changed: taken.Changed}
	return palette.Question{
		Title: "Replace the file?", Body: []string{shown.Error() + "."}, Verb: "choose", Shape: palette.FullWidth,
		Search: palette.Among(
			palette.Choice{Words: "no, keep it", Pick: palette.Back{}},
			palette.Choice{Words: "yes, replace it", Pick: overwrite},
		),
	}
}

// Import asks for another graph.
func Import() palette.Question {
	search := func(text string) palette.Listing {
		choices := slices.DeleteFunc(Complete(text, ""), func(c palette.Choice) bool { return c.Fill == text })
		for i, c := range choices {
			if !IsFolder(c.Fill) {
				choices[i].Pick = request.Import{Path: sessionapi.ExpandHome(c.Fill)}
			}
		}
		if _, err := client.Parse(text); err == nil {
			choices = []palette.Choice{{Words: "open " + text, Pick: request.Import{Path: text}}}
		} else if client.IsAddress(text) {
			return palette.Listing{Complete: true, Note: err.Error()}
		} else if text != "" && Exists(text) {
			load := request.Import{Path: sessionapi.ExpandHome(text)}
			choices = slices.Insert(choices, 0, palette.Choice{Words: "load " + text, Help: Absolute(text), Pick: load})
		}
		return palette.Listing{Choices: choices, Complete: true}
	}
	return palette.Question{
		Title: "Import a graph from", Hint: "a file or a folder: CSV, Excel, JSON, GraphML, a snapshot…",
		Verb: "choose", Shape: palette.FullWidth, Search: search,
	}
}
