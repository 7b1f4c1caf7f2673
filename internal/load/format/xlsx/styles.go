package xlsx

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// cellFormat is what a number format says about a cell's meaning.
type cellFormat struct {
	date, clock bool
	elapsed     bool
	mask        mask
}

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) readStyles(styles styleSheet) error {
	formats := map[int]cellFormat{}
	for _, own := range styles.Formats {
		formats[own.ID] = formatOf(own.Code)
	}
	for _, style := range styles.Styles {
		shown, isOwn := formats[style.Format]
		if !isOwn {
			shown = builtInFormat(style.Format)
		}
		w.formats = append(w.formats, shown)
	}
	return nil
}

// builtInFormat follows ECMA-376, part 1, 18.8.30. The numbers from 27 on are East Asian and Thai. Some of those are a
// date in one locale and a time in another, so a value below one day is always read as a time.
func builtInFormat(id int) cellFormat {
	switch id {
	case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81:
		return cellFormat{date: true}
	case 18, 19, 20, 21, 32, 33, 75, 76:
		return cellFormat{clock: true}
	case 22, 77:
		return cellFormat{date: true, clock: true}
	case 45, 46, 47, 78, 79, 80:
		return cellFormat{elapsed: true}
	}
	return cellFormat{}
}

const longestFormat = 255 // as in Excel

var (
	formatToken  = regexp.MustCompile(`(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[-+]|.`)
	elapsedToken = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
)

// formatOf reads the first section of a format code, which is for positive numbers.
func formatOf(code string) cellFormat {
	tokens := formatToken.FindAllString(code, longestFormat)
	if end := slices.Index(tokens, ";"); end >= 0 {
		tokens = tokens[:end]
	}
	letters := ""
	for _, token := range tokens {
		token = strings.ToLower(token)
		if elapsedToken.MatchString(token) {
			return cellFormat{elapsed: true}
		}
		if len(token) == 1 {
			letters += token
		}
	}
	has := func(some string) bool { return strings.ContainsAny(letters, some) }
	switch {
	case has("#?") || has("0") && !strings.Contains(letters, "s.0") || !has("ymdhs"):
		return cellFormat{mask: maskOf(tokens)}
	case has("s") && !has("ydh"):
		return cellFormat{elapsed: true}
	}
	return cellFormat{date: has("yd") || !has("hs"), clock: has("hs")}
}

// mask is a format that shows a whole number as a code, such as 000-00-0000: its placeholders and the text between.
type mask []maskPart

type maskPart struct {
	placeholder byte // 0 or #, if it is not text
	text        string
}

var (
	// codeShape has # and 0 for digits, a for other text, and - or a space for what divides a code.
	codeShape      = regexp.MustCompile(`^[-a ]*(00+|0#[-0# ]*|[0#]+([- ]+[0#]+)+) *$`)
	thousandsShape = regexp.MustCompile(`^[-a ]*#[#0]{0,2}( [#0]{3})+ *$`)
)

// maskOf returns nil for a format of amounts.
func maskOf(tokens []string) (m mask) {
	shape := ""
	for _, token := range tokens {
		text := strings.Trim(strings.TrimPrefix(token, `\`), `"`)
		switch {
		case token == "0" || token == "#":
			m, shape = append(m, maskPart{placeholder: token[0]}), shape+token
			continue
		case token[0] == '_' || token[0] == '*' || strings.HasPrefix(token, "[$-") || text == "":
			continue
		case token[0] == '[' || token == "." || token == "," || token == "/" || strings.ContainsFunc(text, isUnit):
			return nil
		case strings.TrimSpace(text) == "":
			shape += " "
		case strings.Trim(text, "-./()+ ") == "":
			shape += "-"
		default:
			shape += "a"
		}
		m = append(m, maskPart{text: text})
	}
	if !codeShape.MatchString(shape) || thousandsShape.MatchString(shape) {
		return nil
	}
	return m
}

func isUnit(r rune) bool { return r == '%' || unicode.Is(unicode.Sc, r) }

// apply fills the placeholders from the right. The first takes all the digits that are left.
func (m mask) apply(digits string) (shown string) {
	first := slices.IndexFunc(m, func(part maskPart) bool { return part.placeholder != 0 })
	for i, part := range slices.Backward(m) {
		switch last := len(digits) - 1; {
		case part.placeholder == 0:
			shown = part.text + shown
		case last >= 0 && i == first:
			shown = digits + shown
		case last >= 0:
			shown, digits = digits[last:]+shown, digits[:last]
		case part.placeholder == '0':
			shown = "0" + shown
		}
	}
	return shown
}
