// Package browser is the question that opens saved patterns, past runs and examples.
package browser

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"striate/internal/demo/gallery"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/render"
	"striate/schema"
	"striate/tui/internal/editor"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/patternpane"
	"striate/tui/internal/request"
)

const kindExample sessionapi.EntryKind = "example"

type browser struct {
	theme   *theme.Theme
	session sessionapi.Session
	schema  *schema.Schema
	check   func(*ast.Pattern) *check.Report
}

// item is a line of the list, and the other text that finds it.
type item struct {
	palette.Choice
	text string
}

// Examples lists the built-in patterns that were made for a schema.
func Examples(s *schema.Schema) []gallery.Example {
	return slices.DeleteFunc(gallery.All(), func(e gallery.Example) bool { return e.Pattern.Schema != s.Name })
}

// Ask returns the question. A viewer who may name files can type a path into it too.
func Ask(ctx context.Context, t *theme.Theme, e *editor.Editor) palette.Question {
	session := e.Session
	onGraph := func(p *ast.Pattern) *check.Report { return check.Of(e.Check(ctx, p)) }
	b := browser{t, session, e.Source.Catalog().Schema, onGraph}
	items := sync.OnceValue(b.items)
	hint := "search names, notes and wording"
	if session.Viewer().Files {
		hint += ", or type a path"
	}
	find := func(text string) palette.Listing {
		found := search(items(), text)
		if session.Viewer().Files && text != "" {
			files := b.files(text)
			if strings.ContainsAny(text, `/\.`) || filedialog.Exists(text+sessionapi.PatternSuffix) {
				files, found = found, files
			}
			found = slices.Concat(found, files)
		}
		return palette.Listing{Choices: found, Complete: true}
	}
	return palette.Question{
		Title: "Open", Hint: hint, Verb: "open", Shape: palette.FullWidth, Previews: true, Search: find,
	}
}

// entries puts the runs last: every move makes one, so they would bury the rest.
func (b browser) entries() []sessionapi.Entry {
	var entries, runs []sessionapi.Entry
	for _, entry := range b.session.Recent() {
		if entry.Kind == sessionapi.KindRun {
			runs = append(runs, entry)
		} else {
			entries = append(entries, entry)
		}
	}
	for _, e := range Examples(b.schema) {
		example := sessionapi.Entry{Kind: kindExample, Name: e.Pattern.Name, Notes: e.Notes, Pattern: e.Pattern}
		entries = append(entries, example)
	}
	return append(entries, runs...)
}

func (b browser) items() []item {
	var items []item
	for _, entry := range b.entries() {
		report := b.check(entry.Pattern)
		if entry.Kind == kindExample && !report.Valid() {
			continue
		}
		english, kind := safetext.RunOn(render.English(pattern.Checked(check.Seal(report)))), string(entry.Kind)
		line := palette.Choice{
			Words: cmp.Or(entry.Name, english), Detail: strings.TrimSpace(kind + " " + theme.Ago(entry.Time)),
			Help: cmp.Or(entry.Warning, entry.Path, entry.Notes), Pick: request.Load{Entry: entry},
			Preview: b.preview(report, entry.Name, entry.Notes),
		}
		text := strings.Join([]string{entry.Name, kind, entry.Notes, english}, " ")
		items = append(items, item{line, strings.ToLower(text)})
	}
	return items
}

// search gives first the items that hold every word typed, in their name or elsewhere, then fuzzy matches of names.
func search(items []item, text string) []palette.Choice {
	var named, described, rest []palette.Choice
	typed := strings.Fields(strings.ToLower(text))
	holds := func(text string) bool {
		return !slices.ContainsFunc(typed, func(word string) bool { return !strings.Contains(text, word) })
	}
	for _, it := range items {
		switch {
		case holds(strings.ToLower(it.Words)):
			if marked := palette.Filter([]palette.Choice{it.Choice}, text); len(marked) > 0 {
				it.Choice = marked[0]
			}
			named = append(named, it.Choice)
		case holds(it.text):
			described = append(described, it.Choice)
		default:
			rest = append(rest, it.Choice)
		}
	}
	return slices.Concat(named, described, palette.Filter(rest, text))
}

// files lists the files and folders that a typed path may lead to, itself first.
func (b browser) files(text string) []palette.Choice {
	found := filedialog.Complete(text, sessionapi.PatternSuffix)
	found = slices.DeleteFunc(found, func(c palette.Choice) bool { return c.Fill == text })
	if filedialog.Exists(text) && !filedialog.IsFolder(text) {
		found = slices.Insert(found, 0, palette.Choice{Words: text, Fill: text})
	}
	for i, c := range found {
		if !filedialog.IsFolder(c.Fill) {
			found[i].Detail, found[i].Help = "file", filedialog.Absolute(c.Fill)
			found[i].Pick, found[i].Preview = request.Open{Path: c.Fill}, b.previewFile(c.Fill)
		}
	}
	return found
}

func (b browser) previewFile(path string) palette.Preview {
	t := b.theme
	read := sync.OnceValue(func() palette.Preview {
		file, err := pattern.ReadFile(sessionapi.ExpandHome(path))
		if err != nil {
			return patternpane.Refusal(t, path, err)
		}
		return b.preview(b.check(ast.Of(file.Pattern)), path, file.Notes)
	})
	return func(width, height int) (string, []string) { return read()(width, height) }
}

func (b browser) preview(report *check.Report, name, notes string) palette.Preview {
	return patternpane.Preview(b.theme, report, strings.TrimSuffix("Preview: "+name, ": "), notes)
}
