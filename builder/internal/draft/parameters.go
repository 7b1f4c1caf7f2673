package draft

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/parameter"
)

// SetParameter gives a parameter another value, in all its places.
func (d *Draft) SetParameter(name string, v parameter.Value) {
	report := check.Check(d.Pattern(), d.Base.Schema)
	named := report.Parameter(name)
	if named == nil || (named.Constants[0].Type == nil) != (v.EntityID != "") {
		d.Refuse("the parameter " + name + " is no longer there")
		return
	}
	changed, err := parameter.Set(report, named.Constants, v)
	if err != nil {
		d.Fail(err)
		return
	}
	for i, e := range d.Elements() {
		*e = changed.Elements[i]
	}
}

// followParameters keeps each name on its constant through a change, and each parameter at one value.
func (d *Draft) followParameters() error {
	hasParameters := func(e *ast.Element) bool { return len(e.Parameters) > 0 }
	if !slices.ContainsFunc(d.Elements(), hasParameters) || !d.Report.Valid() {
		return nil
	}
	for _, e := range d.Elements() {
		if hasParameters(e) {
			e.Parameters = d.followed(e)
		}
	}
	d.check()
	for _, p := range d.Report.Parameters {
		before := d.Base.Report.Parameter(p.Name)
		if before == nil {
			continue
		}
		changed := slices.DeleteFunc(slices.Clone(p.Constants), func(c check.Constant) bool {
			return hasValueOf(before, c)
		})
		if len(changed) > 0 && len(changed) < len(p.Constants) {
			d.Note("the parameter " + p.Name + " in its other places")
			d.SetParameter(p.Name, parameter.Of(changed[0]))
			if faults := d.check(); len(faults) > 0 {
				return Refusal{faults[0]}
			}
		}
	}
	return d.refusal
}

func hasValueOf(p *check.Parameter, c check.Constant) bool {
	return slices.ContainsFunc(p.Constants, func(other check.Constant) bool { return other.Fits(c) && other.Equal(c) })
}

// followed returns an element's parameters at their present sites, without those whose constant has gone.
func (d *Draft) followed(e *ast.Element) (kept []ast.Parameter) {
	constants := d.Report.Constants(e.ID)
	for _, named := range e.Parameters {
		before, isNew := d.Base.Report.Parameter(named.Name), !d.Base.Tree.Has(e.ID)
		c, found := constantFor(named, before, constants)
		taken := slices.ContainsFunc(kept, func(other ast.Parameter) bool { return other.Site == c.Site })
		switch {
		case isNew && (!found || before != nil && !hasValueOf(before, c)): // a copy that asks something else
		case !found || taken || before != nil && len(before.Constants) > 1 && !before.Constants[0].Fits(c):
			d.Note("the parameter " + named.Name)
		default:
			kept = append(kept, ast.Parameter{Name: named.Name, Type: c.TypeName(), Site: c.Site})
		}
	}
	return kept
}

// constantFor goes by place while a field has as many constants as it had, and otherwise by a value that only one has.
func constantFor(named ast.Parameter, before *check.Parameter, now []check.Constant) (check.Constant, bool) {
	if i := slices.IndexFunc(now, func(c check.Constant) bool { return c.Site == named.Site }); i >= 0 {
		return now[i], true
	}
	alike := slices.DeleteFunc(slices.Clone(now), func(c check.Constant) bool {
		return before == nil || c.In != named.In || !hasValueOf(before, c)
	})
	if len(alike) != 1 {
		return check.Constant{}, false
	}
	return alike[0], true
}
