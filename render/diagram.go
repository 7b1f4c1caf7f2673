// Package render shows a pattern as a box diagram, as SVG and as English, and writes an answer as a file.
package render

import (
	"striate/internal/draw/scene"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/pattern"
	"striate/render/internal/english"
)

// Options say what a diagram holds and how it is laid out.
type Options struct {
	Compact bool              // one row for each box
	ASCII   bool              // nothing but ASCII, apart from the data
	Counts  map[string]int    // how many entities each tag matches; a tag that is absent shows no count
	Names   map[string]string // the entities of one match, by tag, to be drawn in
	Values  map[int]string    // its values, by {n}
}

// Theme is the colours in which text is drawn.
type Theme uint8

// The themes. Dark and Light write 24-bit colour, for Bubble Tea or a colorprofile.Writer to reduce.
const (
	Plain = Theme(scene.PlainTheme) // no escape codes
	Dark  = Theme(scene.DarkTheme)  // for a dark background
	Light = Theme(scene.LightTheme) // for a light one
)

// Diagram is a pattern laid out on cells. It never changes, so goroutines may share it.
type Diagram renderapi.Sealed

// Draw lays out any pattern, valid or not. Faulty elements are marked.
func Draw(p pattern.Checked, options Options) Diagram {
	return Diagram(renderapi.Seal(draw(p, options)))
}

// Paint returns the diagram's rows, without trailing spaces.
func (d Diagram) Paint(theme Theme) []string {
	return renderapi.Of(d).Paint(renderapi.View{Theme: scene.Theme(theme)})
}

// SVG returns the same picture for a report, with a caption below it.
func (d Diagram) SVG(caption string) []byte { return renderapi.Of(d).SVG(caption) }

// English reads a pattern back in plain words that are safe to print. A long reading has a clause to a line,
// indented under what it is about.
func English(p pattern.Checked) string { return english.Read(check.Of(p)) }
