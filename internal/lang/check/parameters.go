package check

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
)

// Parameter is a name, and the constants that have it. They have one type and, unless there is a warning, one value.
type Parameter struct {
	Name      string
	Constants []Constant
}

// Parameter returns the parameter with a name, in any case, or nil.
func (r *Report) Parameter(name string) *Parameter {
	i := slices.IndexFunc(r.Parameters, func(p Parameter) bool { return strings.EqualFold(p.Name, name) })
	if i < 0 {
		return nil
	}
	return &r.Parameters[i]
}

// ParameterAt returns the name of a constant, which is empty if it has none.
func (r *Report) ParameterAt(id ast.ID, site ast.Site) string {
	for _, p := range r.Parameters {
		if slices.ContainsFunc(p.Constants, func(c Constant) bool { return c.Element.ID == id && c.Site == site }) {
			return p.Name
		}
	}
	return ""
}

// resolveParameters only warns, since the pattern with its defaults is a question whatever has become of its names.
func (c *checker) resolveParameters() {
	for _, n := range c.nodes {
		if len(n.Element.Parameters) == 0 {
			continue
		}
		constants := c.Constants(n.Element.ID)
		for _, named := range n.Element.Parameters {
			i := slices.IndexFunc(constants, func(c Constant) bool { return c.Site == named.Site })
			if i < 0 {
				const lost = "the parameter %s cannot be set: its constant is no longer there. Name it again"
				c.warn(n.Element.ID, lost, named.Name)
				continue
			}
			c.addToParameter(named, constants[i])
		}
	}
}

func (c *checker) addToParameter(named ast.Parameter, constant Constant) {
	id, now := constant.Element.ID, constant.TypeName()
	if change := (typeChange{was: named.Type, now: now}); now != named.Type && !change.betweenNumbers() {
		c.warn(id, "the parameter %s was of type %s when it was named, and is now %s", named.Name, named.Type, now)
	}
	p := c.Parameter(named.Name)
	switch {
	case p == nil:
		c.Parameters = append(c.Parameters, Parameter{named.Name, []Constant{constant}})
		return
	case !p.Constants[0].Fits(constant):
		const misfit = "the parameter %s has another type at element %d, so setting it changes nothing here"
		c.warn(id, misfit, named.Name, p.Constants[0].Element.ID)
		return
	case !p.Constants[0].Equal(constant):
		const differs = "the parameter %s has another value at element %d; setting it changes both"
		c.warn(id, differs, named.Name, p.Constants[0].Element.ID)
	}
	p.Constants = append(p.Constants, constant)
}
