package random

import (
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/operator"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

// finished fills a draft's blanks and repairs what the checker refuses: first by filling them anew, then by
// leaving the element out. Starting over instead would make large patterns rare. It returns nil if it fails.
func (w *draft) finished() *ast.Pattern {
	const refills, rounds = 3, 8
	blank := notation.Must(w.text)
	p := blank.Clone()
	for i := range p.Elements {
		w.fill(&p.Elements[i], &blank.Elements[i])
	}
	for round := range rounds {
		report := check.Check(p, village.Schema)
		if report.Valid() {
			return p
		}
		repaired := false
		for _, problem := range report.Problems {
			if e := p.Element(problem.Element); !problem.Warning {
				repaired = round < refills && w.fill(e, blank.Element(e.ID)) || simplify(p, e) || repaired
			}
		}
		prune(p)
		if !repaired {
			break
		}
	}
	return nil
}

func (w *draft) named(blank string) string { return pick(w.dice, w.tags[blank]) }

var constants = map[string]string{anyEntity: "A", anyNumber: "1", anyValue: "1", anySet: "{1, 2}"}

// fill gives an element the texts of its blank form with tags in the blanks, and reports whether it has any.
func (w *draft) fill(e, form *ast.Element) (hasBlanks bool) {
	own := "${" + strconv.Itoa(e.ValueTag) + "}"
	filled := form.Clone()
	filled.Next, filled.Chained = e.Next, e.Chained
	for _, text := range texts(&filled) {
		for _, blank := range []string{anyEntity, anyNumber, anyValue, anySet} {
			for strings.Contains(*text, blank) {
				choices := slices.DeleteFunc(slices.Clone(w.tags[blank]), func(tag string) bool { return tag == own })
				if len(choices) == 0 || blank != anyEntity && w.chance(5) {
					choices = []string{constants[blank]}
				}
				*text, hasBlanks = strings.Replace(*text, blank, pick(w.dice, choices), 1), true
			}
		}
	}
	*e = filled
	return hasBlanks
}

func texts(e *ast.Element) []*string {
	all, constraints := []*string{&e.Expr}, []*ast.Constraint{e.Con}
	for _, list := range append([][]string{e.Per.Tags, e.Per.Exprs, e.Els.Tags, e.Els.Exprs}, e.Counted...) {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	for _, item := range slices.Concat(e.PathRels, e.PathEntities) {
		constraints = append(constraints, item.Con)
	}
	for _, row := range e.Segments {
		constraints = append(constraints, row.Con)
	}
	for _, con := range constraints {
		if con != nil {
			all = append(all, &con.Expr)
		}
	}
	return all
}

// simplify turns a refused element into one that is less likely to be, and reports whether it could.
func simplify(p *ast.Pattern, e *ast.Element) bool {
	switch {
	case e.Kind.IsExpression(), e.Kind.IsAggregator():
		bypass(p, e)
	case e.Kind == ast.Quant, e.Kind == ast.HQuant:
		e.Quantifier = ast.Quantifier{Kind: ast.Some}
	case e.Kind == ast.Path:
		e.Con, e.PathRels, e.PathEntities, e.Segments = &ast.Constraint{Op: operator.AtMost, Expr: "2"}, nil, nil, nil
	case len(e.Types)+len(e.TypeTags) > 0:
		e.Types, e.TypeTags, e.Exclude = nil, nil, false
	default:
		return false
	}
	return true
}

// bypass points whatever leads to an element at what hangs below it.
func bypass(p *ast.Pattern, e *ast.Element) {
	for i := range p.Elements {
		from := &p.Elements[i]
		from.Next = slices.DeleteFunc(from.Next, func(id ast.ID) bool { return id == e.ID })
		if at := slices.Index(from.Chained, e.ID); at >= 0 {
			from.Chained = slices.Replace(from.Chained, at, at+1, e.Chained...)
		}
	}
}
