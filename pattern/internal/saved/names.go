package saved

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"

	"striate/internal/files/jsonfile"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/text/lazy"
	"striate/pattern/internal/v1json"
)

// names is a saved pattern's elements once more, with names for the schema's numbers. An inferred schema is numbered
// afresh by each import, so on newer data the numbers alone could silently ask a different question.
type names struct {
	For     string          `json:"for"` // checksum of both spellings; once either is edited, the names are void
	Pattern json.RawMessage `json:"pattern"`
}

// namesOf returns nil for a pattern that has no numbers to lose.
func namesOf(canonical, named *ast.Pattern) json.RawMessage {
	withNumbers, withNames := elementsJSON(canonical), elementsJSON(named)
	if bytes.Equal(withNumbers, withNames) {
		return nil
	}
	return jsonfile.Line(names{checksum(append(withNumbers, withNames...)), withNames})
}

func (n *names) applyTo(p *ast.Pattern) {
	named, err := v1json.Read(n.Pattern)
	if err == nil && n.For == checksum(append(elementsJSON(p), elementsJSON(named)...)) {
		carryTypes(p, named)
		p.Elements = named.Elements
	}
}

// Named returns a pattern spelt with names, unless the schema's names are too alike to say the same.
func Named(report *check.Report) *ast.Pattern {
	_, named := spellings(report)
	return named
}

// spellings returns a pattern with numbers and as Named does, each with the types that it relies on.
func spellings(report *check.Report) (canonical, named *ast.Pattern) {
	canonical, named = report.Canonical(), report.Named()
	carryTypes(named, canonical)
	if !bytes.Equal(references(check.Check(named, report.Schema).Canonical()), references(canonical)) {
		return canonical, canonical
	}
	return canonical, named
}

var timeLiteral = lazy.Regexp(`\('[^']*'\)`)

// references leaves out dates and durations, which naming respells: PT100M comes back as PT1H40M.
func references(p *ast.Pattern) []byte { return timeLiteral().ReplaceAll(elementsJSON(p), nil) }

// elementsJSON has no layout, so that a checksum of it lasts from release to release.
func elementsJSON(p *ast.Pattern) []byte {
	var all map[string]json.RawMessage
	_ = json.Unmarshal(v1json.Write(&ast.Pattern{Elements: p.Elements}), &all)
	return jsonfile.Line(map[string]json.RawMessage{"elements": all["elements"]})
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}
