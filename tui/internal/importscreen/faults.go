package importscreen

import (
	"errors"
	"fmt"
	"os"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/ledger"
	"striate/internal/term/field"
	"striate/internal/term/theme"
)

// faultList shows the faulty rows, and offers to skip them.
type faultList struct {
	*ledger.FaultsError
	top     int
	rejects field.Field
}

func newFaultList(faults *ledger.FaultsError) *faultList {
	f := &faultList{FaultsError: faults}
	name := "rejected-rows.csv"
	for n := 2; exists(name); n++ {
		name = fmt.Sprintf("rejected-rows-%d.csv", n)
	}
	f.rejects.Set(name)
	return f
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

func (f *faultList) update(msg tea.Msg) {
	if by := movement(msg); by != 0 {
		f.top = max(min(f.top+by, len(f.Faults)-1), 0)
		return
	}
	f.rejects.Update(msg)
}

func (f *faultList) answer(options *load.Options) error {
	switch options.RejectsFile = strings.TrimSpace(f.rejects.Text()); {
	case options.RejectsFile == "":
		return errors.New("name a file for the rejected rows")
	case exists(options.RejectsFile):
		return fmt.Errorf("%s exists; choose another name", options.RejectsFile)
	}
	return nil
}

func (f *faultList) hints() []theme.Hint {
	return []theme.Hint{{Key: "enter", Does: "load without these rows"}, {Key: "esc", Does: "give up"}, {Key: "↑↓", Does: "scroll"}}
}

func (f *faultList) view(t *theme.Theme, width, height int) theme.Pane {
	const prompt = "Write them to  "
	lines := theme.Wrap(fmt.Sprintf("%d of %d rows are faulty, so nothing was loaded. Mend the files, or load the rest without them.", f.Summary.Rejected, f.Summary.Read), width)
	lines = append(lines, t.Dim.Render(prompt)+f.rejects.View(t, width-len(prompt), "", true), "")
	for _, warning := range f.Summary.Warnings[:min(len(f.Summary.Warnings), 2)] {
		lines = append(lines, t.Warning.Render(shown(warning)))
	}
	for _, fault := range f.Faults[f.top:min(len(f.Faults), f.top+height)] {
		mark := t.Error.Render(t.Cross) + " "
		for _, line := range theme.Wrap(fault.String(), width-2) {
			lines, mark = append(lines, mark+line), "  "
		}
	}
	return theme.Pane{Title: "Skip the faulty rows?", Footer: t.Dim.Render(fmt.Sprintf("fault %d of %d", f.top+1, len(f.Faults)+f.More)), Lines: lines}
}
