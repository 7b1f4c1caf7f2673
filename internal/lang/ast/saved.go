package ast

import (
	"fmt"
	"hash/fnv"
)

// SavedTypes is what the properties that an element reads were when it was saved. An import infers types afresh,
// and another type can make the same expression ask another question. It is never changed.
type SavedTypes struct {
	For        string            `json:"for"`        // the element's Fingerprint at the time
	Properties map[string]string `json:"properties"` // types by property; nil if the release that saved it kept none
}

// Fingerprint changes whenever the element's expressions do. It is stored, so it is computed in this way for good.
func (e *Element) Fingerprint() string {
	sum := fnv.New64a()
	fmt.Fprint(sum, e.Expr, "\x00", e.Op, "\x00", e.Per.Exprs, e.Els.Exprs)
	if e.Con != nil {
		fmt.Fprint(sum, "\x00", string(e.Con.Op), "\x00", e.Con.Expr)
	}
	return fmt.Sprintf("%016x", sum.Sum64())
}

// AsSaved reports whether the element has saved types, and its expressions have not changed since.
func (e *Element) AsSaved() bool {
	return e.Saved != nil && e.Saved.Properties != nil && e.Saved.For == e.Fingerprint()
}

// SetSaved records types for the element's expressions as they are now.
func (e *Element) SetSaved(properties map[string]string) {
	e.Saved = nil
	if len(properties) > 0 {
		e.Saved = &SavedTypes{For: e.Fingerprint(), Properties: properties}
	}
}

// MarkSavedWithoutTypes notes, in a pattern that is not shared yet, that a release which kept no types saved it.
func (p *Pattern) MarkSavedWithoutTypes() {
	for i := range p.Elements {
		if e := &p.Elements[i]; e.Expr != "" || len(e.Per.Exprs)+len(e.Els.Exprs) > 0 {
			e.Saved = &SavedTypes{For: e.Fingerprint()}
		}
	}
}
