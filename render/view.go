package render

import (
	"image"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/renderapi"
	"striate/internal/text/safetext"
)

func (d *drawn) Paint(view renderapi.View) []string {
	if view.Window.Empty() {
		view.Window = image.Rectangle{Max: d.Size()}
	}
	brush := view.Theme.Brush()
	brush.Cursor, brush.Flags = view.Cursor, d.flags(view.Peers)
	return d.canvas.Paint(view.Window, brush)
}

// flagWidth is the most of a name that is shown at a cursor.
const flagWidth = 6

// flags put each name on the lower edge of its element, or below it where it has no border to spare.
func (d *drawn) flags(peers []renderapi.Peer) []scene.Flag {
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
