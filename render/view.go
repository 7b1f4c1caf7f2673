package render

import (
	"image"
	"image/color"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/render/internal/layout"
	"striate/render/internal/notation"
)

// Theme is the colours that a viewer can see.
type Theme uint8

// The themes. Dark and Light write 24-bit colour, for Bubble Tea or a colorprofile.Writer to reduce.
const (
	Plain Theme = iota // no escape codes
	Mono               // bold and reverse, for NO_COLOR
	Dark
	Light
)

// View is what one viewer sees of a diagram.
type View struct {
	Window image.Rectangle // empty for the whole diagram
	Theme  Theme
	Cursor *pattern.ID
	Peers  []Peer
}

// Peer is another person's cursor.
type Peer struct {
	Name  string
	At    pattern.ID
	Color color.Color
}

// Paint returns the rows of a window, without trailing spaces. It stops at the diagram's last row.
func (d *Diagram) Paint(view View) []string {
	if view.Window.Empty() {
		view.Window = image.Rectangle{Max: d.Size()}
	}
	brush := scene.Theme(view.Theme).Brush()
	brush.Cursor, brush.Flags = view.Cursor, d.flags(view.Peers)
	return d.canvas.Paint(view.Window, brush)
}

// flagWidth is the most of a name that is shown at a cursor.
const flagWidth = 6

// flags put each name on the lower edge of its element, or below it where it has no border to spare.
func (d *Diagram) flags(peers []Peer) []scene.Flag {
	var flags []scene.Flag
	taken := map[ast.ID]int{}
	for _, peer := range peers {
		r := d.Bounds(peer.At)
		if r.Empty() {
			continue
		}
		name := safetext.Truncate(safetext.Visible(peer.Name), flagWidth, "")
		at := image.Pt(r.Min.X+1+taken[peer.At], r.Max.Y-1)
		if r.Dy() < 3 && r.Max.Y < d.Size().Y {
			at.Y++
		}
		taken[peer.At] += safetext.Width(name) + 1
		flags = append(flags, scene.Flag{Element: peer.At, At: at, Name: name, Color: peer.Color})
	}
	return flags
}

// TagColor returns the colour of the box of a tag, such as "A" or "{1}", or nil in a theme without colour.
func TagColor(p pattern.Checked, tag string, theme Theme) color.Color {
	palette := scene.Theme(theme).Brush().Palette
	if palette == nil {
		return nil
	}
	return palette.Color(layout.RoleOf(kindOfTag(check.Of(p), tag)))
}

func kindOfTag(report *check.Report, tag string) ast.Kind {
	for n, value := range report.Values {
		if notation.ValueTag(n) == tag && len(value.DefinedBy) > 0 {
			return report.Pattern.Element(value.DefinedBy[0]).Kind
		}
	}
	for _, e := range report.Pattern.Elements {
		if e.Kind.IsEntity() && e.Tag == tag {
			return e.Kind
		}
	}
	return ast.Typed
}
