package check

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/internal/text/safetext"
)

// Valid reports whether there is no error. Warnings are allowed.
func (r *Report) Valid() bool {
	return !slices.ContainsFunc(r.Problems, func(p Problem) bool { return !p.Warning })
}

// Err returns all errors as one, each starting "element N", or nil.
func (r *Report) Err() error {
	var all []error
	for _, p := range r.Problems {
		if !p.Warning {
			all = append(all, errors.New(p.String()))
		}
	}
	return errors.Join(all...)
}

// String is "element N: " and the message, safe to print. A fault in an expression adds two lines:
// the expression, and carets under the place.
func (p Problem) String() string {
	kind := ""
	if p.Warning {
		kind = "warning: "
	}
	text := fmt.Sprintf("element %d: %s%s", p.Element, kind, safetext.Visible(p.Message))
	if p.In == nil || p.In.Source == "" {
		return text
	}
	return text + "\n" + pointAt(p.In)
}

func pointAt(fault *expr.Error) string {
	const context = 36 // cells kept on each side of the fault
	start := max(0, min(fault.Start, len(fault.Source)))
	end := max(start, min(fault.End, len(fault.Source)))
	before := []rune(safetext.Visible(fault.Source[:start]))
	if len(before) > context {
		before = append([]rune("…"), before[len(before)-context:]...)
	}
	marked := safetext.Truncate(safetext.Visible(fault.Source[start:end]), context, "…")
	after := safetext.Truncate(safetext.Visible(fault.Source[end:]), context, "…")
	return "    " + string(before) + marked + after + "\n    " +
		strings.Repeat(" ", safetext.Width(string(before))) + strings.Repeat("^", max(1, safetext.Width(marked)))
}

func (r *Report) fail(at ast.ID, format string, args ...any) {
	r.add(Problem{Element: at, Message: fmt.Sprintf(format, args...)})
}

func (r *Report) warn(at ast.ID, format string, args ...any) {
	r.add(Problem{Element: at, Warning: true, Message: fmt.Sprintf(format, args...)})
}

// add drops repeats, since an element right of a combiner is checked once for each branch.
func (r *Report) add(p Problem) {
	repeats := func(q Problem) bool { return q.Element == p.Element && q.Message == p.Message }
	if !slices.ContainsFunc(r.Problems, repeats) {
		r.Problems = append(r.Problems, p)
	}
}

// noun is how messages name a kind of element.
func noun(kind ast.Kind) string {
	if kind.IsEntity() {
		return "an entity"
	}
	if kind.IsAggregator() {
		return "an aggregator"
	}
	return nouns[kind]
}

var nouns = map[ast.Kind]string{
	ast.Start: "the start", ast.Rel: "a relationship", ast.Path: "a path", ast.PathSeg: "a path pattern",
	ast.EExpr: "an entity's expression", ast.RExpr: "a relationship's expression",
	ast.Quant: "a quantifier", ast.HQuant: "a horizontal quantifier",
	ast.Comb: "a combiner", ast.HComb: "a horizontal combiner",
}

func alternatives[S ~string](choices []S) string {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return listed(words, "or")
}

// listed joins words as "a, b and c".
func listed(words []string, conjunction string) string {
	const most = 6
	if len(words) > most {
		words = append(slices.Clone(words[:most-1]), fmt.Sprintf("%d more", len(words)-most+1))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

func texts[T ~string](items []T) []string {
	return slice.Map(items, func(item T) string { return string(item) })
}

func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
