package plan

// WithBody returns the same left join of another body.
func (f *Optional) WithBody(body []Factor) *Optional {
	return newOptional(f.At, f.Flag, body, f.Free)
}

// Require narrows a join to the rows that bind some variables. The optional parts that hold them become plain joins.
func Require(body []Factor, vars Vars) []Factor {
	var narrowed []Factor
	for _, f := range body {
		if !f.Declares().Meets(vars) {
			narrowed = append(narrowed, f)
			continue
		}
		switch f := f.(type) {
		case *Optional:
			narrowed = append(narrowed, Require(f.Body, vars)...)
			narrowed = append(narrowed, &Merge{f.At, f.Flag, []Guarded{{Always, Always}}})
		case *Merge:
			narrowed = append(narrowed, f, &Test{At: f.At, Cond: &IsBound{f.Var}})
		default:
			narrowed = append(narrowed, f)
		}
	}
	return narrowed
}

// Dispensable reports whether a factor never removes a row, so that it matters only for what it binds.
func Dispensable(f Factor) bool {
	_, optional := f.(*Optional)
	_, merge := f.(*Merge)
	return optional || merge
}
