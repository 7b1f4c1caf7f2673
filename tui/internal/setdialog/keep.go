// Package setdialog keeps entities as named sets, and lists and combines the sets of a case.
package setdialog

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sets"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/render"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// Dialog is one viewer's hold on the sets at one moment.
type Dialog struct {
	Session sessionapi.Session
	State   sessionapi.State
}

// Keep returns the question of what to keep as a set. Some entities may be selected in the results.
func (d Dialog) Keep(selected []engine.Entity) palette.Question {
	choices := d.ofAnswer()
	picked := sets.Of("a selection in the results", d.State.Source.Catalog().Schema, selected)
	if picked.Members != nil {
		c := palette.Choice{Words: "the " + picked.Size() + " selected", Pick: d.askName(picked)}
		if len(selected) == 1 {
			c.Words, c.Help = "only "+selected[0].Name, "Space selects several in the results"
			choices = append(choices, c)
		} else {
			choices = slices.Insert(choices, 0, c)
		}
	}
	const how = "Ids, names or values such as codes"
	choices = append(choices, palette.Choice{Words: "a pasted list…", Help: how, Pick: d.askPaste()})
	if d.Session.Viewer().Files {
		choices = append(choices, palette.Choice{Words: "a file…", Help: how + ", in text or CSV", Pick: d.askFile()})
	}
	return palette.Question{
		Title: "Keep what as a set?", Hint: "search", Verb: "choose", Shape: palette.FullWidth,
		Search: palette.Among(choices...),
	}
}

func (d Dialog) ofAnswer() (choices []palette.Choice) {
	report := d.State.Report
	if d.State.Blank() || !report.Valid() {
		return nil
	}
	for _, facts := range outline.Reported(report) {
		noun, tag := "entities", facts.Element.Tag
		if len(facts.Types) == 1 {
			noun = words.Plural(words.EntityNoun(report.Schema.Entity(facts.Types[0])))
		}
		choices = append(choices, d.tagged("the "+noun+" "+tag+" of the answer", tag))
	}
	if len(choices) > 1 {
		choices = append(choices, d.tagged("all entities of the answer", ""))
	}
	return choices
}

func (d Dialog) tagged(label, tag string) palette.Choice {
	run := func(ctx context.Context, say func(string)) tea.Msg {
		answer, err := d.Session.Match(ctx, d.State)
		if err != nil {
			return request.Failure(err)
		}
		return d.task("", func(ctx context.Context, _ engine.Options) (tea.Msg, error) {
			set, err := sets.OfAnswer(ctx, answer, tag, render.English(d.State.Checked()))
			return d.askName(set), err
		}).Run(ctx, say)
	}
	return palette.Choice{
		Words: label, Help: "Those of every row, whatever filter is on the table",
		Pick: request.Task{Doing: "Reading the answer", Run: run},
	}
}

func (d Dialog) task(doing string, do func(context.Context, engine.Options) (tea.Msg, error)) request.Task {
	return request.Work(d.Session, doing, func(ctx context.Context, o engine.Options, _ func(string)) (tea.Msg, error) {
		return do(ctx, o)
	})
}

func (d Dialog) askPaste() palette.Question {
	const hint = "one to a line, or with commas between"
	return palette.ForText("Paste the list", hint, "", func(text string) palette.Choice {
		return palette.Choice{
			Words: "look these up",
			Pick:  d.lookUp(func() (sets.List, error) { return sets.ParseList("a pasted list", text) }),
		}
	})
}

func (d Dialog) askFile() palette.Question {
	search := func(text string) palette.Listing {
		choices := filedialog.Complete(text, "")
		if text != "" && filedialog.Exists(text) && !filedialog.IsFolder(text) {
			read := func() (sets.List, error) { return sets.ReadList(sessionapi.ExpandHome(text), filepath.Base(text)) }
			own := palette.Choice{Words: "read " + text, Help: filedialog.Absolute(text), Pick: d.lookUp(read)}
			choices = slices.Insert(choices, 0, own)
		}
		return palette.Listing{Choices: choices, Complete: true}
	}
	return palette.Question{
		Title: "Read the list from", Hint: "a text or CSV file", Verb: "choose", Shape: palette.FullWidth,
		Search: search,
	}
}

func (d Dialog) lookUp(read func() (sets.List, error)) request.Task {
	return d.task("Looking the list up", func(ctx context.Context, options engine.Options) (tea.Msg, error) {
		list, err := read()
		if err != nil {
			return nil, err
		}
		readings, err := list.Readings(ctx, d.State.Source, options)
		if err != nil {
			return nil, err
		}
		if len(readings) == 1 {
			return d.askName(readings[0].Set), nil
		}
		var choices []palette.Choice
		for _, r := range readings {
			choices = append(choices, palette.Choice{
				Words: r.Words(), Detail: r.Tally(), Help: r.Lack(), Pick: d.askName(r.Set),
			})
		}
		return palette.Question{
			Title: "Read the list as what?", Hint: "search", Verb: "choose", Shape: palette.FullWidth,
			Search: palette.Among(choices...),
		}, nil
	})
}

func (d Dialog) askName(set sets.Set) palette.Question {
	search := func(text string) palette.Listing {
		name := strings.Join(strings.Fields(text), " ")
		if name == "" {
			return palette.Listing{Complete: true}
		}
		if err := sets.CheckName(name); err != nil {
			return palette.Listing{Complete: true, Note: err.Error(), Fault: true}
		}
		named := set
		named.Name = name
		if d.State.Case.Get(casefile.Sets, name) == nil {
			c := palette.Choice{Words: "keep as " + name, Pick: kept("kept "+set.Size()+" as", name, named.Add)}
			return palette.Listing{Choices: []palette.Choice{c}, Complete: true}
		}
		const taken = "there is already a set of that name"
		return palette.Listing{Complete: true, Unclear: true, Note: taken, Choices: []palette.Choice{
			{Words: "add them to " + name, Pick: kept("added "+set.Size()+" to", name, named.Extend)},
			{Words: "replace " + name + " with them", Pick: kept("kept "+set.Size()+" in place of", name, named.Put)},
		}}
	}
	return palette.Question{
		Title: "Name the set", Body: []string{set.Size() + ", from " + set.From + "."}, Hint: "such as suspects",
		Verb: "keep", Shape: palette.FullWidth, Search: search,
	}
}

func kept(did, name string, change casefile.Change) request.Keep {
	label := did + " the set " + name
	text := fmt.Sprintf(`%s%s. At any entity, type "in %s".`, strings.ToUpper(label[:1]), label[1:], name)
	return request.Keep{Label: label, Change: change, Then: request.Notice{Text: text}}
}
