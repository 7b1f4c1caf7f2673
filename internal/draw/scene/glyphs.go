package scene

// Each table is indexed by sides: west 1, east 2, north 4, south 8.
var (
	lightGlyphs   = []rune(" ╴╶─╵┘└┴╷┐┌┬│┤├┼")
	roundedGlyphs = []rune(" ╴╶─╵╯╰┴╷╮╭┬│┤├┼")
	heavyGlyphs   = []rune(" ╸╺━╹┛┗┻╻┓┏┳┃┫┣╋")
	// heavyPorts is a straight heavy line that light lines join.
	heavyPorts = map[sides][]rune{west | east: []rune(" ╸╺━╹┛┗┷╻┓┏┯┃┫┣┿"), north | south: []rune(" ╸╺━╹┛┗┻╻┓┏┳┃┨┠╂")}
	// doubleGlyphs has double lines across and single ones up and down.
	doubleGlyphs = []rune(" ═══╵╛╘╧╷╕╒╤│╡╞╪")
)

// glyph picks the character for a cell's lines.
func (c *cell) glyph(ascii, heavy bool) rune {
	all := c.sides | c.ports
	if c.crossing {
		all = north | south
	}
	switch {
	case ascii:
		return c.asciiGlyph(all, heavy)
	case heavy && !c.crossing && heavyPorts[c.sides] != nil:
		return heavyPorts[c.sides][all]
	case heavy:
		return heavyGlyphs[all]
	case c.double || c.stroke == Double:
		return doubleGlyphs[all]
	case c.stroke == Rounded:
		return roundedGlyphs[all]
	case c.stroke == Dotted && all == west|east:
		return '┄'
	case c.stroke == Dotted && all == north|south:
		return '┊'
	case c.stroke == Dashed && all == west|east:
		return '╌'
	}
	return lightGlyphs[all]
}

func (c *cell) asciiGlyph(all sides, heavy bool) rune {
	switch {
	case heavy:
		return '#'
	case all == west|east:
		return rune("--.-="[c.stroke])
	case all == north|south:
		return rune("||:||"[c.stroke])
	case c.stroke == Rounded && (all == south|east || all == south|west):
		return '.'
	case c.stroke == Rounded && (all == north|east || all == north|west):
		return '\''
	}
	return '+'
}

// Glyph is the symbol on cells.
func (s Symbol) Glyph(ascii bool) string {
	if ascii {
		return "*o<>x^v@."[s : s+1]
	}
	return string([]rune("◆●◀▶✕▲▼○·")[s])
}

// tracedGlyph is heavy where it can be. At a crossing, the traced line passes over.
func (c *cell) tracedGlyph(ascii bool, traced sides) rune {
	shown := *c
	if c.crossing && traced == west|east {
		shown.crossing, shown.sides = false, traced
	}
	return shown.glyph(ascii, !ascii && c.stroke != Dotted)
}
