package cli

import (
	"cmp"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/internal/lang/expr"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/render"
)

type drawing struct {
	options render.Options
	format  string
	look    command.Look
}

func drawCommand() *cobra.Command {
	var d drawing
	return patternCommand("draw", "Print a pattern's diagram and its reading in English", d.bind, d.draw)
}

func (d *drawing) bind(cmd *cobra.Command) {
	command.Choice(cmd, &d.format, "format", "the form of the picture", "text", "svg")
	d.look.Bind(cmd)
	cmd.Flags().BoolVar(&d.options.Compact, "compact", false, "draw each box on one row")
}

// draw also draws a pattern that has errors, with its faulty elements marked, and then fails.
func (d *drawing) draw(cmd *cobra.Command, source engine.Source, file pattern.File) error {
	checked := engine.Check(cmd.Context(), source, file.Pattern)
	d.options.ASCII = d.look.ASCII
	diagram, english := render.Draw(checked, d.options), render.English(checked)
	if d.options.ASCII {
		english = expr.ASCII(english)
	}
	var err error
	if d.format == "svg" {
		_, err = cmd.OutOrStdout().Write(diagram.SVG(english))
	} else {
		err = d.text(cmd.OutOrStdout(), diagram, english)
	}
	return cmp.Or(err, checked.Err())
}

func (d *drawing) text(stdout io.Writer, diagram render.Diagram, english string) error {
	coloured, theme := d.look.Colours(stdout)
	lines := append(diagram.Paint(theme), "")
	if width := command.TerminalWidth(stdout); width > 0 {
		lines = append(lines, safetext.Wrap(english, width)...)
	} else {
		lines = append(lines, english)
	}
	_, err := io.WriteString(coloured, strings.Join(lines, "\n")+"\n")
	return err
}
