package importscreen

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/derive"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/recognise"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// faultList shows the faulty rows, and offers to skip them or to change what may be their cause.
type faultList struct {
	*load.FaultsError
	remedies []remedy
	cursor   int // among the remedies, and then the faults
	rejects  field.Field
	saveAs   field.Field
}

type remedy struct {
	text  string
	field *field.Field // follows the text, if there is something to type
	apply func(load.Options) reply
}

func newFaultList(faults *load.FaultsError) *faultList {
	f := &faultList{FaultsError: faults}
	name := "rejected-rows.csv"
	for n := 2; exists(name); n++ {
		name = fmt.Sprintf("rejected-rows-%d.csv", n)
	}
	f.rejects.Set(name)
	offerToSave(&f.saveAs, f.MappingFile)
	if f.SourcesClash() {
		apart := remedy{"Keep each source's ids apart, and save that in ", &f.saveAs, f.separate}
		f.remedies = append(f.remedies, apart)
	}
	f.remedies = append(f.remedies, remedy{"Load without them, and write them to ", &f.rejects, f.skip})
	const mostTables = 3
	for _, table := range f.Tables {
		inTable := func(fault ledger.Fault) bool { return fault.File == table.File }
		if len(f.remedies) <= mostTables && slices.ContainsFunc(f.Faults, inTable) {
			text := "Change how " + shown(filepath.Base(table.File)) + " is read"
			remap := func(load.Options) reply { return f.remap(table) }
			f.remedies = append(f.remedies, remedy{text: text, apply: remap})
		}
	}
	return f
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

func (f *faultList) skip(options load.Options) reply {
	options.RejectsFile = typed(&f.rejects)
	switch {
	case options.RejectsFile == "":
		return reply{problem: errors.New("name a file for the rejected rows")}
	case exists(options.RejectsFile):
		return reply{problem: fmt.Errorf("%s exists; choose another name", options.RejectsFile)}
	}
	return loadAgain(options)
}

func (f *faultList) separate(options load.Options) reply {
	chosen := &mapping.Mapping{SeparateIDs: true}
	if err := save(chosen, &f.saveAs); err != nil {
		return reply{problem: err}
	}
	options.Mapping = chosen.Merge(options.Mapping)
	return loadAgain(options)
}

func (f *faultList) remap(table *recognise.Mappable) reply {
	faulty := map[string][]string{}
	for _, fault := range f.Faults {
		if fault.File == table.File && fault.Problem == derive.UnknownWay {
			faulty[fault.Column] = append(faulty[fault.Column], fault.Value)
		}
	}
	return reply{open: newMapper(table, faulty)}
}

func (f *faultList) update(msg tea.Msg, options load.Options) reply {
	switch {
	case keys.Pressed(msg, keyCancel):
		return reply{close: true}
	case movement(msg) != 0:
		f.cursor = moved(f.cursor, len(f.remedies)+len(f.Faults), msg)
	case f.cursor >= len(f.remedies):
		if keys.Pressed(msg, keyAccept) {
			f.cursor = 0
		}
	case keys.Pressed(msg, keyAccept):
		return f.remedies[f.cursor].apply(options)
	case f.remedies[f.cursor].field != nil:
		f.remedies[f.cursor].field.Update(msg)
	}
	return reply{}
}

func (f *faultList) hints() []theme.Hint {
	if f.cursor >= len(f.remedies) {
		return theme.HintsOf("enter", "back to the choices", "↑↓", "scroll")
	}
	return theme.HintsOf("enter", "do this", "↑↓", "move")
}

func (f *faultList) view(t *theme.Theme, width, height int) theme.Pane {
	count := fmt.Sprintf("%d of %d rows are faulty, so nothing was loaded.", f.Summary.Rejected, f.Summary.Read)
	lines := append(theme.Wrap(count+" Mend the files, or:", width), "")
	for i, r := range f.remedies {
		line := t.Dim.Render(r.text)
		if i == f.cursor {
			line = t.Strong.Render(r.text)
		}
		if r.field != nil {
			line += r.field.View(t, width-2-theme.Width(r.text), "", i == f.cursor)
		}
		lines = append(lines, pointer(t, i == f.cursor)+line)
	}
	lines = append(lines, "")
	for _, warning := range f.Summary.Warnings[:min(len(f.Summary.Warnings), 2)] {
		lines = append(lines, t.Warning.Render(shown(warning)))
	}
	top := max(f.cursor-len(f.remedies), 0)
	for i, fault := range f.Faults[top:min(len(f.Faults), top+height)] {
		mark := t.Error.Render(t.Cross) + " "
		if i == 0 && f.cursor >= len(f.remedies) {
			mark = pointer(t, true)
		}
		for _, line := range theme.Wrap(fault.String(), width-2) {
			lines, mark = append(lines, mark+line), "  "
		}
	}
	place := fmt.Sprintf("fault %d of %d", top+1, len(f.Faults)+f.More)
	return theme.Pane{Title: "What about the faulty rows?", Footer: t.Dim.Render(place), Lines: lines}
}
