package resultspane

import (
	"slices"

	"charm.land/bubbles/v2/key"

	"striate/engine"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

var zoomHint = theme.Hint{Key: "z Z", Does: "zoom"}

// pictureHints puts first what the selection and the steps so far make likely.
func (m *Model) pictureHints() []theme.Hint {
	view := hint(keys.View, "view")
	f := m.inPicture()
	if f == nil {
		return []theme.Hint{view}
	}
	hints := f.hints()
	if m.choosesSpan() {
		return hints
	}
	if len(m.selection) > 0 {
		hints = slices.Insert(hints, 1, hint(keys.Connect, "path"), hint(keys.Alike, "find alike"),
			hint(keys.Hide, "hide"), hint(keys.Keep, "keep as a set"))
	} else {
		hints = append(hints, hint(keys.Select, "select"), hint(keys.Search, "find"), hint(keys.Hide, "hide"))
	}
	if m.pictures.state.Before != nil {
		hints = slices.Insert(hints, 2, hint(keys.TakeBack, "take back"))
	}
	return append(hints, view, hint(keys.Pin, "pin"), hint(keys.Show, "labels"), hint(keys.Export, "export"))
}

func hint(binding key.Binding, does string) theme.Hint {
	return theme.Hint{Key: binding.Help().Key, Does: does}
}

// Hints lists the likeliest keys for what the pane shows.
func (m *Model) Hints() []theme.Hint {
	switch {
	case m.overlay != nil:
		return append(m.overlay.hints(), hint(keys.Back, "back"))
	case m.typing:
		return []theme.Hint{hint(keys.Enter, "keep the filter"), hint(keys.Back, "drop it")}
	case m.grid == nil:
		return nil
	case m.grid.answerIsEmpty && len(m.causes) > 0:
		return []theme.Hint{hint(keys.Enter, "go to the cause")}
	case m.grid.answerIsEmpty:
		return nil
	case m.ShowsPicture():
		return m.pictureHints()
	}
	enter := "draw match"
	if m.drawn || !m.grid.Sheet.ListsMatches() {
		enter = "open entity"
	}
	if m.grid.onPaths() {
		enter = "read in full"
	}
	hints := []theme.Hint{hint(keys.Enter, enter)}
	if m.tab == matches && m.lead != engine.Totals && slices.Contains(m.views, totals) {
		hints = append(hints, theme.Hint{Key: "4", Does: "totals"})
	}
	if slices.Contains(m.views, Paths) {
		hints = append(hints, theme.Hint{Key: "6", Does: "paths"})
	}
	if m.grid.foldsLinks() && m.grid.eachLink() {
		hints = append(hints, hint(keys.Fold, "fold links"))
	} else if m.grid.foldsLinks() {
		hints = append(hints, hint(keys.Fold, "row per link"))
	}
	return append(hints,
		hint(keys.View, "view"), theme.Hint{Key: "5", Does: "chart"}, hint(keys.Sort, "sort"),
		hint(keys.Search, "filter"), hint(keys.Bars, "bars"),
		hint(keys.Show, "columns"), hint(keys.Open, "entity"), hint(keys.Pin, "pin"), hint(keys.Exclude, "exclude"),
		hint(keys.Note, "note"), hint(keys.Copy, "copy"), hint(keys.Export, "export"))
}
