package saved

import "striate/internal/lang/ast"

// elementTypes is one item of "types".
type elementTypes struct {
	Element ast.ID `json:"elNum"`
	ast.SavedTypes
}

func typesIn(p *ast.Pattern) []elementTypes {
	var all []elementTypes
	for _, e := range p.Elements {
		if e.Saved != nil && e.Saved.Properties != nil {
			all = append(all, elementTypes{e.ID, *e.Saved})
		}
	}
	return all
}

func attachTypes(p *ast.Pattern, all []elementTypes) {
	for _, types := range all {
		if e := p.Element(types.Element); e != nil && types.Properties != nil {
			e.Saved = &types.SavedTypes
		}
	}
}

// carryTypes gives another spelling of a pattern the same saved types.
func carryTypes(from, to *ast.Pattern) {
	for i := range min(len(from.Elements), len(to.Elements)) {
		if e := &from.Elements[i]; e.AsSaved() {
			to.Elements[i].SetSaved(e.Saved.Properties)
		}
	}
}
