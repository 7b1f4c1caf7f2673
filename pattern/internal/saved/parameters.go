package saved

import (
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/parameter"
)

// elementParameter is one item of "parameters".
type elementParameter struct {
	Element ast.ID `json:"elNum"`
	ast.Parameter
}

func parametersIn(p *ast.Pattern) []elementParameter {
	var all []elementParameter
	for _, e := range p.Elements {
		for _, named := range e.Parameters {
			all = append(all, elementParameter{e.ID, named})
		}
	}
	return all
}

// attachParameters gives the start those whose element another tool has removed, so that the checker warns of them.
func attachParameters(p *ast.Pattern, all []elementParameter) error {
	if len(all) > ast.MaxItems {
		return fmt.Errorf("the pattern has %d parameters; the limit is %d", len(all), ast.MaxItems)
	}
	for _, named := range all {
		if err := parameter.CheckName(named.Name); err != nil {
			return fmt.Errorf(`"parameters" under "striate": %w`, err)
		}
		e := p.Element(named.Element)
		if e == nil {
			e = p.Element(0)
		}
		if e != nil {
			e.Parameters = append(e.Parameters, named.Parameter)
		}
	}
	return nil
}
