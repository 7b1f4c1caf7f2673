package notation

import "striate/internal/lang/ast"

// parameterLabel stands before a constant that is a parameter.
func parameterLabel(name string) string { return "$" + name + ":" }

// Parameters returns the labels of the constants in an element's field that is no expression, from the left.
func (r *Reader) Parameters(e *ast.Element, in ast.Field) (labels string) {
	for _, p := range r.Report.Parameters {
		for _, c := range p.Constants {
			if c.Element.ID == e.ID && c.In == in {
				labels += parameterLabel(p.Name) + " "
			}
		}
	}
	return labels
}

// labelsIn returns the labels for one of an element's expressions, by the byte at which each constant starts.
func (r *Reader) labelsIn(e *ast.Element, source *string) map[int]string {
	if !r.ShowsParameters || len(e.Parameters) == 0 {
		return nil
	}
	labels := map[int]string{}
	for _, s := range e.Sources() {
		for _, p := range r.Report.Parameters {
			for _, c := range p.Constants {
				if s.Text == source && c.Element.ID == e.ID && c.In == s.In {
					labels[c.Start] = parameterLabel(p.Name) + " "
				}
			}
		}
	}
	return labels
}
