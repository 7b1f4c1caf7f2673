package theme

import (
	"strings"

	"striate/internal/lang/expr"
)

// Symbols are the marks that screens draw, each one cell wide but for the Ellipsis.
type Symbols struct {
	Pointer, Dot, Ellipsis      string
	Bullet, Hollow              string
	Cross, Alert                string
	Tick, Struck                string // of verdicts
	Up, Down, Left, Right       string
	Horizontal                  string
	Block                       string // of a bar in a chart
	Spinner                     []string
	calmFrame, focusedBareFrame frameSymbols
}

type frameSymbols struct{ topLeft, topRight, bottomLeft, bottomRight, horizontal, vertical string }

var unicodeSymbols = Symbols{
	Pointer: "▸", Dot: "·", Ellipsis: "…", Bullet: "●", Hollow: "○", Cross: "✗", Alert: "!", Tick: "✓", Struck: "✗",
	Up: "↑", Down: "↓", Left: "←", Right: "→", Horizontal: "─", Block: "█",
	Spinner:          strings.Split("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏", ""),
	calmFrame:        frameSymbols{"╭", "╮", "╰", "╯", "─", "│"},
	focusedBareFrame: frameSymbols{"┏", "┓", "┗", "┛", "━", "┃"},
}

var asciiSymbols = Symbols{
	Pointer: ">", Dot: "-", Ellipsis: "...", Bullet: "*", Hollow: "o", Cross: "!", Alert: "!", Tick: "+", Struck: "x",
	Up: "^", Down: "v", Left: "<", Right: ">", Horizontal: "-", Block: "#",
	Spinner:          strings.Split(`|/-\`, ""),
	calmFrame:        frameSymbols{"+", "+", "+", "+", "-", "|"},
	focusedBareFrame: frameSymbols{"#", "#", "#", "#", "=", "|"},
}

var asciiSpellings = strings.NewReplacer(
	"←↑↓→", "arrows", "↑↓", "up/down", "←→", "left/right",
	"↓", "v", "─", "--", "▭", "[]", "·", "-", "›", ">", "⏎", "enter",
	"–", "-", "—", "-", "“", `"`, "”", `"`, "‘", "'", "’", "'",
)

// Text spells the symbols in our own wording so that this viewer can show them.
func (t *Theme) Text(s string) string {
	if t.ASCII {
		return expr.ASCII(asciiSpellings.Replace(s))
	}
	return s
}
