package importscreen

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/load/mapping"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// page is a list between lines that stay in place.
type page struct {
	head, list, foot []string
	cursor           int // the line of the list that must show
}

// pane gives up the fixed lines before it gives up the list.
func (p page) pane(t *theme.Theme, title string, height int) theme.Pane {
	const fewestListed, lookAhead = 4, 2
	if height < len(p.head)+len(p.foot)+fewestListed {
		p.foot = nil
	}
	p.head = p.head[:max(min(len(p.head), height-len(p.foot)-fewestListed), 0)]
	visible := max(height-len(p.head)-len(p.foot), 1)
	top := min(theme.Scroll(0, p.cursor+lookAhead, len(p.list), visible), p.cursor)
	list := make([]string, visible)
	copy(list, p.list[min(top, len(p.list)):])
	pane := theme.Pane{Title: title, Lines: slices.Concat(p.head, list, p.foot)}
	if below := len(p.list) - top - visible; below > 0 {
		pane.Footer = t.Dim.Render(fmt.Sprintf("%s %d more", t.Down, below))
	}
	return pane
}

// add appends a line that the cursor can be on.
func (p *page) add(t *theme.Theme, here bool, line string) {
	if here {
		p.cursor = len(p.list)
	}
	p.list = append(p.list, pointer(t, here)+line)
}

// explain puts a few lines about the cursor's row under the list.
func (p *page) explain(t *theme.Theme, text string, width, height int) {
	p.foot = make([]string, height+1)
	p.foot[0] = t.Border.Render(strings.Repeat(t.Horizontal, width))
	copy(p.foot[1:], t.Shorten(t.Paragraph(text, theme.Ink{}, width), height, width))
}

func pointer(t *theme.Theme, here bool) string {
	if here {
		return t.Accent.Render(t.Pointer) + " "
	}
	return "  "
}

const labelWidth = 15

func label(t *theme.Theme, text string, here bool) string {
	text = t.Fit(t.Cut(shown(text), labelWidth-1), labelWidth)
	if here {
		return t.Strong.Render(text)
	}
	return t.Dim.Render(text)
}

// choice shows which of some options holds, if any does.
func choice(t *theme.Theme, chosen int, options ...string) string {
	const width = 13
	var line string
	for i, option := range options {
		option += theme.Spaces(width - theme.Width(option))
		if i == chosen {
			line += t.Bullet + " " + option
		} else {
			line += t.Dim.Render(t.Hollow + " " + option)
		}
	}
	return line
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// shown makes someone's text safe to show. A huge cell is cut first, since it is measured on every frame.
func shown(text string) string {
	const longest = 1000
	return safetext.Visible(text[:min(len(text), longest)])
}

func typed(f *field.Field) string { return strings.TrimSpace(f.Text()) }

// offerToSave names the file, unless its folder is read-only. That may be evidence, which even root must leave alone.
func offerToSave(name *field.Field, path string) {
	if folder, err := os.Stat(filepath.Dir(path)); err == nil && folder.Mode().Perm()&0o222 != 0 {
		name.Set(path)
	}
}

func save(chosen *mapping.Mapping, name *field.Field) error {
	if typed(name) == "" {
		return nil
	}
	if err := chosen.AddTo(typed(name)); err != nil {
		return fmt.Errorf("the mapping cannot be saved (%w); change the name, or clear it to load without saving", err)
	}
	return nil
}
