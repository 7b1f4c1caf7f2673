package sentence

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
)

// outline writes on one line what a pattern has more than the one at a place. It tells readings apart in a list.
func outline(before *draft.Place, p *ast.Pattern) string {
	o := outliner{before.Open(p), before.Tree}
	parts := o.parts(o.Tree.At(0))
	for _, pair := range p.Nonidentical {
		if !slices.Contains(before.Tree.Nonidentical, pair) {
			parts = append(parts, edit.WritePair(pair, false))
		}
	}
	return strings.Join(parts, ", ")
}

type outliner struct {
	*draft.Base
	old *edit.Tree
}

// parts describes an element if it is new, with what hangs on it in brackets.
func (o outliner) parts(e *ast.Element) []string {
	below := o.all(e.Chained)
	for _, row := range e.Segments {
		if through := o.all(row.Patterns); through != nil && row.Con.Op == operator.Equal {
			below = append(below, "never through "+strings.Join(through, ", "))
		} else if through != nil {
			below = append(below, "through "+strings.Join(through, ", "))
		}
	}
	after := o.all(e.Next)
	switch {
	case o.old.Has(e.ID) || e.Kind == ast.Start || e.Kind == ast.PathSeg || e.Kind == ast.HComb || edit.IsPlainAll(e):
		return slices.Concat(after, below)
	case e.Kind.HasValueTag() && e.Con == nil && (e.Kind == ast.RExpr || o.Tree.IsRead(e)):
		return below // whatever reads it or ranks by it names it
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		return []string{o.Describe(e) + " (" + strings.Join(o.branches(slices.Concat(e.Next, e.Chained)), "; ") + ")"}
	case e.Kind.IsEntity():
		return []string{o.Describe(e) + bracketed(after)}
	case e.Kind.IsLink():
		return []string{o.LinkWords(e) + bracketed(below) + " " + strings.Join(after, "")}
	}
	if e.Kind.IsRank() {
		return append([]string{o.Describe(e) + " by " + o.score(e) + o.PerWords(e)}, below...)
	}
	return append([]string{o.Describe(e)}, below...)
}

// score names what a rank goes by.
func (o outliner) score(rank *ast.Element) string {
	for _, e := range o.Tree.Elements() {
		if e.ValueTag != 0 && draft.ValueTag(e.ValueTag) == "$"+strings.TrimPrefix(rank.Expr, "$") {
			return o.Describe(e)
		}
	}
	return rank.Expr
}

func (o outliner) all(ids []ast.ID) []string {
	var parts []string
	for _, id := range ids {
		parts = append(parts, o.parts(o.Tree.At(id))...)
	}
	return parts
}

func (o outliner) branches(ids []ast.ID) []string {
	var parts []string
	for _, id := range ids {
		parts = append(parts, strings.Join(o.parts(o.Tree.At(id)), ", "))
	}
	return parts
}

func bracketed(parts []string) string {
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

var clauseForm = lazy.Regexp(`.*?(?:, | \(|\)|$)`)

// either puts two readings side by side, without the clauses that both start and end with.
func either(first, second string) string {
	a, b := clauseForm().FindAllString(first, -1), clauseForm().FindAllString(second, -1)
	for min(len(a), len(b)) > 1 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for min(len(a), len(b)) > 1 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	joined := func(clauses []string) string {
		text := strings.TrimRight(strings.Join(clauses, ""), ", (")
		open := strings.Count(text, "(") - strings.Count(text, ")")
		if open < 0 {
			return strings.TrimSuffix(text, strings.Repeat(")", -open))
		}
		return text + strings.Repeat(")", open)
	}
	return fmt.Sprintf("this may mean «%s» or «%s»", joined(a), joined(b))
}
