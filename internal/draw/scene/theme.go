package scene

// Theme is the colours that a viewer can see. render.Theme makes its numbers public.
type Theme uint8

// The themes.
const (
	PlainTheme Theme = iota
	MonoTheme
	DarkTheme
	LightTheme
)

// Brush returns a brush with the theme's colours.
func (t Theme) Brush() Brush {
	return Brush{Palette: map[Theme]*Palette{DarkTheme: Dark, LightTheme: Light}[t], Styled: t != PlainTheme}
}
