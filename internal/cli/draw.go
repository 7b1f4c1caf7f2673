package cli

import (
	"bytes"
	"io"
	"os"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/render"
)

type drawing struct {
	options        render.Options
	format, colour string
}

func drawCommand() *cobra.Command {
	var d drawing
	return patternCommand("draw", "Print a pattern's diagram and its reading in English", d.bind, d.draw)
}

func (d *drawing) bind(cmd *cobra.Command) {
	command.Choice(cmd, &d.format, "format", "the form of the picture", "text", "svg")
	const when = "when to use colour; auto means on a terminal, unless NO_COLOR is set"
	command.Choice(cmd, &d.colour, "color", when, "auto", "always", "never")
	cmd.Flags().BoolVar(&d.options.ASCII, "ascii", false, asciiUsage)
	cmd.Flags().BoolVar(&d.options.Compact, "compact", false, "draw each box on one row")
}

// draw also draws a pattern that has errors, with its faulty elements marked, and then fails.
func (d *drawing) draw(cmd *cobra.Command, source engine.Source, file pattern.File) error {
	checked := engine.Check(cmd.Context(), source, file.Pattern)
	diagram, english := render.Draw(checked, d.options), render.English(checked)
	if d.options.ASCII {
		english = render.ASCII(english)
	}
	var picture []byte
	if d.format == "svg" {
		picture = diagram.SVG(english)
	} else {
		picture = d.text(cmd.OutOrStdout(), diagram, english)
	}
	if _, err := cmd.OutOrStdout().Write(picture); err != nil {
		return err
	}
	return checked.Err()
}

func (d *drawing) text(stdout io.Writer, diagram *render.Diagram, english string) []byte {
	profile, theme := d.colours(stdout)
	lines := append(diagram.Paint(render.View{Theme: theme}), "")
	if width := terminalWidth(stdout); width > 0 {
		lines = append(lines, safetext.Wrap(english, width)...)
	} else {
		lines = append(lines, english)
	}
	var text bytes.Buffer
	_, _ = (&colorprofile.Writer{Forward: &text, Profile: profile}).WriteString(strings.Join(lines, "\n") + "\n")
	return text.Bytes()
}

func (d *drawing) colours(stdout io.Writer) (colorprofile.Profile, render.Theme) {
	profile := colorprofile.Detect(stdout, theme.Environ(os.Environ()))
	if d.colour == "always" && profile <= colorprofile.ASCII {
		profile = max(colorprofile.Env(os.Environ()), colorprofile.ANSI256)
	}
	switch {
	case d.colour == "never" || profile <= colorprofile.ASCII:
		return colorprofile.TrueColor, render.Plain // there is nothing to reduce
	case isTerminal(os.Stdin) && isTerminal(stdout) && !lipgloss.HasDarkBackground(os.Stdin, os.Stdout):
		return profile, render.Light
	}
	return profile, render.Dark
}
