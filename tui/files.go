package tui

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"striate/internal/sessionapi"
)

const maxCompletions = 200

func (a *App) save() {
	if a.state.Path == "" {
		a.saveAs()
	} else {
		a.saveTo("", false)
	}
}

func (a *App) saveAs() {
	a.askPath("Save the pattern as", "save as ", sessionapi.PatternSuffix, func(path string) { a.saveTo(path, false) })
}

func (a *App) saveTo(path string, overwrite bool) {
	err := a.session.Save(path, overwrite)
	if taken, ok := errors.AsType[*sessionapi.OverwriteError](err); ok {
		a.confirmOverwrite(taken, func() { a.saveTo(path, true) })
		return
	}
	if a.failed(err) {
		return
	}
	a.adopt()
	a.resetPalette()
	a.tell("Saved " + shortPath(a.state.Path))
}

func (a *App) confirmOverwrite(taken *sessionapi.OverwriteError, overwrite func()) {
	shown := sessionapi.OverwriteError{Path: shortPath(taken.Path), Changed: taken.Changed}
	// The safe answer is first: Enter twice must not cost someone a file.
	a.ask(question{
		title: "Replace the file?", body: []string{shown.Error() + "."}, verb: "choose", shape: fullWidth,
		search: among(choice{words: "no, keep it", pick: a.popQuestion}, choice{words: "yes, replace it", pick: overwrite}),
	})
}

// askPath asks for a file to write. With nothing typed it proposes one named after the pattern.
func (a *App) askPath(title, verb, suffix string, write func(path string)) {
	proposed := cmp.Or(strings.ReplaceAll(strings.TrimSpace(spaced(a.patternName())), " ", "-"), "pattern")
	a.ask(question{title: title, hint: "a file name or a path", verb: "write", shape: fullWidth, search: func(text string) listing {
		path := cmp.Or(strings.TrimSpace(text), proposed)
		if os.IsPathSeparator(path[len(path)-1]) {
			path += proposed
		}
		if filepath.Ext(path) == "" {
			path += suffix
		}
		first := choice{words: verb + path, help: absolute(path), pick: func() { write(sessionapi.ExpandHome(path)) }}
		return listing{choices: append([]choice{first}, completePath(text, suffix)...), complete: true}
	}})
}

// completePath lists the folders, and the files with a suffix, whose paths start with a text.
func completePath(text, suffix string) []choice {
	folder, start := filepath.Split(text)
	entries, _ := os.ReadDir(cmp.Or(sessionapi.ExpandHome(folder), ".")) // what cannot be listed can still be typed
	var found []choice
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(strings.ToLower(name), strings.ToLower(start)) || start == "" && name[0] == '.' {
			continue
		}
		if isFolder(folder + name) {
			name += string(filepath.Separator)
		} else if !strings.HasSuffix(name, suffix) {
			continue
		}
		if found = append(found, choice{words: folder + name, fill: folder + name}); len(found) == maxCompletions {
			break
		}
	}
	return found
}

func isFolder(path string) bool {
	info, err := os.Stat(sessionapi.ExpandHome(path))
	return err == nil && info.IsDir()
}

func exists(path string) bool {
	_, err := os.Lstat(sessionapi.ExpandHome(path))
	return err == nil
}

func absolute(path string) string {
	if full, err := filepath.Abs(sessionapi.ExpandHome(path)); err == nil {
		return full
	}
	return path
}

// shortPath spells a path from the working folder, if it lies in it.
func shortPath(path string) string {
	if relative, err := filepath.Rel(absolute("."), absolute(path)); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}

func (a *App) askForGraph() {
	a.ask(question{
		title: "Import a graph from", hint: "a file or a folder: CSV, Excel, GraphML, a snapshot…", verb: "choose", shape: fullWidth,
		search: func(text string) listing {
			choices := completePath(text, "")
			if text != "" && exists(text) {
				load := func() {
					a.resetPalette()
					a.wanted = sessionapi.ExpandHome(text)
				}
				choices = append([]choice{{words: "load " + text, help: absolute(text), pick: load}}, choices...)
			}
			return listing{choices: choices, complete: true}
		},
	})
}
