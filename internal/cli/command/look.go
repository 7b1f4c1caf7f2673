package command

import (
	"io"
	"os"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"striate/internal/term/theme"
	"striate/render"
)

// ASCIIUsage is the help of an --ascii flag.
const ASCIIUsage = "draw with ASCII characters only"

// Look is the choices about a picture that is printed as text.
type Look struct {
	ASCII  bool
	colour string
}

// Bind adds its flags to a command.
func (l *Look) Bind(cmd *cobra.Command) {
	const when = "when to use colour (auto is on a terminal, unless NO_COLOR is set)"
	Choice(cmd, &l.colour, "color", when, "auto", "always", "never")
	cmd.Flags().BoolVar(&l.ASCII, "ascii", false, ASCIIUsage)
}

// Colours returns the theme to paint in, and a writer that reduces its colours to those that stdout can show.
func (l *Look) Colours(stdout io.Writer) (io.Writer, render.Theme) {
	profile := colorprofile.Detect(stdout, theme.Environ(os.Environ()))
	if l.colour == "always" && profile <= colorprofile.ASCII {
		profile = max(colorprofile.Env(os.Environ()), colorprofile.ANSI256)
	}
	reduced := &colorprofile.Writer{Forward: stdout, Profile: profile}
	canAsk := term.IsTerminal(os.Stdin.Fd()) && TerminalWidth(stdout) > 0
	switch {
	case l.colour == "never" || profile <= colorprofile.ASCII:
		return stdout, render.Plain
	case canAsk && !lipgloss.HasDarkBackground(os.Stdin, os.Stdout):
		return reduced, render.Light
	}
	return reduced, render.Dark
}

// IsTerminal reports whether a writer is one.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

// TerminalWidth returns 0 for anything but a terminal.
func TerminalWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		width, _, _ := term.GetSize(file.Fd())
		return width
	}
	return 0
}
