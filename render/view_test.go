package render

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"io"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/renderapi"
	"striate/internal/testkit/notation"
	"striate/internal/text/safetext"
	"striate/schema"
)

const herds = "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}"

// named returns a valid pattern in which every name, unit and value holds the text.
func named(t *testing.T, text string) *check.Report {
	t.Helper()
	property := schema.Property{Number: 1, Name: "p", Display: "p" + text, Type: schema.StringType, Units: text}
	s := &schema.Schema{
		EntityTypes: []*schema.EntityType{
			{Number: 1, Name: "T", Display: text, Properties: []schema.Property{property}},
		},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "r", Display: text, Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}}},
		},
	}
	p := notation.Must(`(A:1#1 "x") all(-1->[A2{2} per left > 1] (B:1) {1: $(1) = 'x'} | path(≤ 2; rels 1; ` +
		`entities 1) (C in 1))`)
	for i := range p.Elements {
		switch e := &p.Elements[i]; e.Kind {
		case ast.Concrete:
			e.EntityName = text
		case ast.EExpr:
			e.Con.Expr = "'" + text + "'"
		default:
		}
	}
	report := check.Check(p, s)
	if !report.Valid() {
		t.Fatal(report.Err())
	}
	return report
}

func TestWideAndCombiningTextKeepsBordersInLine(t *testing.T) {
	for _, text := range []string{
		"山田太郎", "Zoe\u0308 Ame\u0301lie", "👩‍👩‍👧 🇳🇴 ❤️", "한국어", "नमस्ते", strings.Repeat("龍", 45),
	} {
		for _, options := range modes {
			options.Names, options.Values = map[string]string{"B": text}, map[int]string{1: text}
			d := inspect(t, named(t, text), options)
			for x := range d.Size().X {
				window := image.Rect(x, 0, x+9, d.Size().Y)
				peers := []renderapi.Peer{
					{Name: text, At: 1, Color: color.White}, {Name: "a", At: 3, Color: color.White},
				}
				for _, row := range d.Paint(renderapi.View{Window: window, Theme: scene.DarkTheme, Peers: peers}) {
					if safetext.Width(row) > window.Dx() {
						t.Fatalf("%q is wider than the window %v", row, window)
					}
				}
			}
		}
	}
}

func TestASCIIModeRespellsTheNotationButNotTheData(t *testing.T) {
	const text = "Zoë ≥ 龍"
	report := named(t, text)
	picture := painted(draw(sealed(report), Options{ASCII: true}), renderapi.View{})
	if !strings.Contains(picture, "'"+text+"'") ||
		!isASCII(strings.NewReplacer(text, "", "Zoë", "", "龍", "").Replace(picture)) {
		t.Errorf("got\n%s", picture)
	}
	const sentence, want = "A's name ≠ 'it''s ≥' ‖ \"≤\" and B's ⟨1⟩", "A's name != 'it''s ≥' || \"≤\" and B's <1>"
	if got := expr.ASCII(sentence); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestControlCharactersAreShownAndNeverSent(t *testing.T) {
	const text = "a\x1b[2J\x1b]52;c;eA==\x07\r\n\u009b\u202eb"
	report := named(t, text)
	english := English(sealed(report))
	if !strings.Contains(english, safetext.Visible(text)) {
		t.Errorf("a name is not spelled out on one line: %q", english)
	}
	outputs := []string{safetext.RunOn(english)}
	for _, options := range modes {
		options.Names, options.Values = map[string]string{"B": text}, map[int]string{1: text}
		d := inspect(t, report, options)
		flagged := renderapi.View{Peers: []renderapi.Peer{{Name: "\x1b[2J", At: 1}}}
		outputs = append(outputs, strings.Join(d.Paint(flagged), ""), svgText(t, d.SVG(text)))
	}
	for _, output := range outputs {
		if strings.ContainsFunc(output, func(r rune) bool { return unicode.IsControl(r) || r == '\u202e' }) ||
			!strings.Contains(output, safetext.Visible("\x1b")) {
			t.Errorf("got %q", output)
		}
	}
}

func TestThemesDifferOnlyInStyle(t *testing.T) {
	cursor := ast.ID(1)
	d := draw(sealed(checked(herds)), Options{})
	plain := painted(d, renderapi.View{Cursor: &cursor})
	seen := map[string]bool{plain: true}
	for _, theme := range []scene.Theme{scene.MonoTheme, scene.DarkTheme, scene.LightTheme} {
		text := painted(d, renderapi.View{Theme: theme, Cursor: &cursor})
		if ansi.Strip(text) != plain || seen[text] || strings.Contains(text, "38;2") == (theme == scene.MonoTheme) {
			t.Errorf("theme %d: %q", theme, text)
		}
		seen[text] = true
	}
}

func TestTheCursorShowsOnEveryElementWithoutColour(t *testing.T) {
	for _, text := range goldenPatterns(t) {
		report := checked(text)
		for name, options := range modes {
			d := draw(sealed(report), options)
			seen := map[string]bool{painted(d, renderapi.View{Theme: scene.MonoTheme}): true}
			for _, e := range report.Pattern.Elements {
				picture := painted(d, renderapi.View{Theme: scene.MonoTheme, Cursor: &e.ID})
				if seen[picture] {
					t.Errorf("%s, %s: the cursor does not show on element %d", text, name, e.ID)
				}
				seen[picture] = true
			}
		}
	}
}

func TestCursorsOfSeveralPeople(t *testing.T) {
	cursor := ast.ID(1)
	view := renderapi.View{
		Cursor: &cursor, Peers: []renderapi.Peer{
			{Name: "ana", At: 4}, {Name: "bartholomew", At: 3}, {Name: "cy", At: 3}, {Name: "gone", At: 99},
		},
	}
	expectFile(t, "testdata/cursors.txt", painted(draw(sealed(checked(herds)), Options{}), view)+"\n")
}

func TestTagsHaveTheColoursOfTheirBoxes(t *testing.T) {
	report := checked(`(A:Person#1 "Ada") -owns->[A1{2} per left of right ≥ 5] (B) {1: name = 'x'}`)
	for _, theme := range []scene.Theme{scene.DarkTheme, scene.LightTheme} {
		picture := painted(draw(sealed(report), Options{}), renderapi.View{Theme: theme})
		for text, shade := range map[string]color.Color{
			"Ada":     renderapi.TagColor(sealed(report), "A", theme),
			"any":     renderapi.TagColor(sealed(report), "B", theme),
			"name":    renderapi.TagColor(sealed(report), "{1}", theme),
			"count B": renderapi.TagColor(sealed(report), "{2}", theme),
		} {
			if code := strings.TrimPrefix(ansi.Style{}.ForegroundColor(shade).String(),
				"\x1b["); !strings.Contains(picture, code+text) {
				t.Errorf("%s is not in %v: %q", text, shade, picture)
			}
		}
	}
	if renderapi.TagColor(sealed(report), "A", scene.MonoTheme) != nil {
		t.Error("a colour without colours")
	}
}

// svgText fails unless a picture is well-formed, and returns its text.
func svgText(t *testing.T, svg []byte) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		if data, ok := token.(xml.CharData); ok {
			text.WriteString(strings.Trim(string(data), "\n"))
		}
	}
}

func TestSVGHoldsEveryLabelAsText(t *testing.T) {
	report := named(t, `<b>&"`)
	if compact := svgText(t, draw(sealed(report), Options{Compact: true}).SVG("")); !strings.Contains(compact,
		"count ↑") {
		t.Errorf("the compact picture has %q", compact)
	}
	d := draw(sealed(report), Options{})
	text := strings.ReplaceAll(svgText(t, d.SVG("</text>")), " ", "")
	for _, shape := range d.picture.Shapes {
		if label := strings.ReplaceAll(shape.Label.String(), " ", ""); !strings.Contains(text, label) {
			t.Errorf("%q is not in %q", label, text)
		}
	}
	if !strings.HasSuffix(text, "</text>") {
		t.Errorf("the caption is not in %q", text)
	}
}
