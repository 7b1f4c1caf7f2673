package journal

import (
	"fmt"

	"striate/internal/lang/ast"
	"striate/sessions/internal/disk"
)

// longText is the size from which a text, such as a pasted list, is stored once and not with each step.
const longText = 1 << 10

// texts holds long texts by their checksums.
type texts map[string]string

// takeFrom empties a pattern's long texts. It returns their checksums by place, and those that were new to t.
func (t texts) takeFrom(p *ast.Pattern) (long map[string]string, added texts) {
	long, added = map[string]string{}, texts{}
	replaceTexts(p, func(place, text string) string {
		if len(text) < longText {
			return text
		}
		sum := disk.Checksum([]byte(text))
		if _, known := t[sum]; !known {
			t[sum], added[sum] = text, text
		}
		long[place] = sum
		return "{}" // valid both as an expression and as JSON
	})
	return long, added
}

// returnTo undoes takeFrom, and reports whether t had every text.
func (t texts) returnTo(p *ast.Pattern, long map[string]string) bool {
	returned := 0
	replaceTexts(p, func(place, text string) string {
		if stored, known := t[long[place]]; known {
			returned++
			return stored
		}
		return text
	})
	return returned == len(long)
}

// replaceTexts visits the places in which a pattern can hold a long text.
func replaceTexts(p *ast.Pattern, replace func(place, text string) string) {
	for i := range p.Elements {
		e := &p.Elements[i]
		e.Expr = replace(fmt.Sprintf("elements/%d/expr", i), e.Expr)
		if e.Con != nil {
			e.Con.Expr = replace(fmt.Sprintf("elements/%d/con/expr", i), e.Con.Expr)
		}
	}
	for key, value := range p.Unknown {
		p.Unknown[key] = []byte(replace("/"+key, string(value)))
	}
}
