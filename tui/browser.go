package tui

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"
	"time"

	"striate/internal/demo/gallery"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/render"
)

const kindExample sessionapi.EntryKind = "example"

// shelved is a line of the browser, and the other text that finds it.
type shelved struct {
	choice
	text string
}

// browse opens the list of saved patterns, past runs and examples. A path may be typed into it too.
func (a *App) browse() {
	session := a.session
	shelf := sync.OnceValue(func() []shelved { return a.shelf(session.Recent()) })
	hint := "search names, notes and wording"
	if session.Viewer().Files {
		hint += ", or type a path"
	}
	a.ask(question{title: "Open", hint: hint, verb: "open", shape: fullWidth, previews: true, search: func(text string) listing {
		found := searchShelf(shelf(), text)
		if session.Viewer().Files && text != "" {
			files := a.patternFiles(text)
			if strings.ContainsAny(text, `/\.`) || exists(text+sessionapi.PatternSuffix) {
				files, found = found, files
			}
			found = slices.Concat(found, files)
		}
		return listing{choices: found, complete: true}
	}})
}

// findExamples lists the built-in patterns that were made for this graph's schema.
func (a *App) findExamples() []gallery.Example {
	return slices.DeleteFunc(gallery.All(), func(e gallery.Example) bool { return e.Pattern.Schema != a.graph.Schema.Name })
}

func (a *App) shelf(entries []sessionapi.Entry) []shelved {
	var all []shelved
	for _, example := range a.examples() {
		entries = append(entries, sessionapi.Entry{Kind: kindExample, Name: example.Pattern.Name, Notes: example.Notes, Pattern: example.Pattern})
	}
	// Every move makes a run, so runs come last or they would bury the rest.
	isRun := func(e sessionapi.Entry) int { return map[bool]int{true: 1}[e.Kind == sessionapi.KindRun] }
	slices.SortStableFunc(entries, func(x, y sessionapi.Entry) int { return isRun(x) - isRun(y) })
	for _, entry := range entries {
		report := check.OnGraph(entry.Pattern, a.graph.Schema, a.graph)
		if entry.Kind == kindExample && !report.Valid() {
			continue
		}
		english := render.English(report)
		line := choice{
			words: cmp.Or(entry.Name, english), detail: strings.TrimSpace(string(entry.Kind) + " " + Ago(entry.Time)),
			help: cmp.Or(entry.Path, entry.Notes), preview: a.previewPattern(report, entry),
			pick: func() { a.replaced(a.session.Load(entry)) },
		}
		all = append(all, shelved{line, strings.ToLower(strings.Join([]string{entry.Name, string(entry.Kind), entry.Notes, english}, " "))})
	}
	return all
}

// searchShelf gives first the entries that hold every word typed, in their name or elsewhere, and then fuzzy matches of names.
func searchShelf(shelf []shelved, text string) []choice {
	var named, described, rest []choice
	words := strings.Fields(strings.ToLower(text))
	holds := func(text string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	}
	for _, s := range shelf {
		switch {
		case holds(strings.ToLower(s.words)):
			if marked := filter([]choice{s.choice}, text); len(marked) > 0 {
				s.choice = marked[0]
			}
			named = append(named, s.choice)
		case holds(s.text):
			described = append(described, s.choice)
		default:
			rest = append(rest, s.choice)
		}
	}
	return slices.Concat(named, described, filter(rest, text))
}

// patternFiles lists the files and folders that a typed path may lead to, itself first.
func (a *App) patternFiles(text string) []choice {
	found := slices.DeleteFunc(completePath(text, sessionapi.PatternSuffix), func(c choice) bool { return c.fill == text })
	if exists(text) && !isFolder(text) {
		found = slices.Insert(found, 0, choice{words: text, fill: text})
	}
	for i, c := range found {
		if isFolder(c.fill) {
			continue
		}
		found[i].detail, found[i].help = "file", absolute(c.fill)
		found[i].pick = func() { a.replaced(a.session.Open(c.fill)) }
		found[i].preview = a.previewFile(c.fill)
	}
	return found
}

func (a *App) previewFile(path string) preview {
	read := sync.OnceValue(func() preview {
		file, err := pattern.ReadFile(sessionapi.ExpandHome(path))
		if err != nil {
			return func(width, _ int) (string, []string) { return path, a.paragraph(err.Error(), a.theme.Warning, width) }
		}
		return a.previewPattern(check.OnGraph(ast.Of(file.Pattern), a.graph.Schema, a.graph), sessionapi.Entry{Name: path, Notes: file.Notes})
	})
	return func(width, height int) (string, []string) { return read()(width, height) }
}

func (a *App) previewPattern(report *check.Report, entry sessionapi.Entry) preview {
	var d diagram
	return func(width, height int) (string, []string) {
		if d.report == nil {
			d.setPattern(report, a.theme.ASCII)
		}
		text := a.shorten(a.paragraph(d.english, theme.Ink{}, width), max(height/4, 2), width)
		if entry.Notes != "" {
			notes := strings.Join(strings.Fields(entry.Notes), " ")
			text = append(text, a.shorten(a.paragraph(notes, a.theme.Dim, width), max(height/6, 1), width)...)
		}
		lines := make([]string, max(height-len(text), 1))
		d.fit(width, len(lines))
		copy(lines, d.shown().Paint(render.View{Window: image.Rect(0, 0, max(width, 1), len(lines)), Theme: a.theme.Diagram()}))
		return strings.TrimSuffix("Preview: "+entry.Name, ": "), append(lines, text...)
	}
}

// Ago says when something was, as in "5 min ago". The zero time gives nothing.
func Ago(when time.Time) string {
	switch since := time.Since(when); {
	case when.IsZero():
		return ""
	case since < time.Minute:
		return "just now"
	case since < time.Hour:
		return fmt.Sprintf("%d min ago", int(since.Minutes()))
	case since < 24*time.Hour:
		return fmt.Sprintf("%d h ago", int(since.Hours()))
	}
	return "on " + when.Local().Format(time.DateOnly)
}
