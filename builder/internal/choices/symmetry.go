package choices

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
)

// shape is what a pattern says of each tag, apart from the tags' names and the order of its branches.
type shape map[string][]fact

// fact is something that is said of a tag, perhaps in relation to another.
type fact struct{ label, other string }

// mostSymmetric is the most elements of a pattern that is searched for symmetry.
const mostSymmetric = 100

// isSymmetric reports whether a pattern says the same of two tags, so that each match has a mirror image.
// It leaves any order between them aside, and answers no for a pattern with more in it than it can judge.
func isSymmetric(b *draft.Base, first, second string) bool {
	if len(b.Tree.Elements()) > mostSymmetric {
		return false
	}
	s, ok := shapeOf(b)
	numbers := map[string]int{}
	return ok && slices.Equal(s.colours(first, second, numbers), s.colours(second, first, numbers))
}

// colours numbers each tag by all that is said of it and of its neighbours, with two tags marked out.
// This is colour refinement, which tells apart any two trees that differ.
func (s shape) colours(first, second string, numbers map[string]int) []int {
	colours := map[string]int{first: -1, second: -2}
	for range len(s) {
		next := map[string]int{}
		for tag, facts := range s {
			var said []string
			for _, f := range facts {
				said = append(said, fmt.Sprintf("%q %d", f.label, colours[f.other]))
			}
			slices.Sort(said)
			key := fmt.Sprint(colours[tag], said)
			if numbers[key] == 0 {
				numbers[key] = len(numbers) + 1
			}
			next[tag] = numbers[key]
		}
		colours = next
	}
	return slices.Sorted(maps.Values(colours))
}

func (s shape) relate(a, b, fromA, fromB string) {
	s[a], s[b] = append(s[a], fact{fromA, b}), append(s[b], fact{fromB, a})
}

func shapeOf(b *draft.Base) (shape, bool) {
	s := shape{}
	for _, e := range b.Tree.Entities() {
		s[e.Tag] = []fact{{label: fmt.Sprint(e.Kind, b.TypesOf(e), e.EntityID, e.Latent)}}
	}
	for _, e := range b.Tree.Elements() {
		switch {
		case e.Kind == ast.EExpr:
			if !s.addCondition(b, e) {
				return nil, false
			}
		case e.Kind == ast.RExpr && (len(expr.Tags(e.Expr)) > 0 || e.Con != nil && len(expr.Tags(e.Con.Expr)) > 0),
			e.Kind == ast.Quant && !edit.IsPlainAll(e),
			e.Kind == ast.HQuant || e.Kind == ast.Path || e.Kind.IsAggregator() || len(e.TypeTags) > 0:
			return nil, false
		}
	}
	for _, j := range draft.Joints(b.Tree) {
		s.addLink(b, j)
	}
	for _, pair := range b.Tree.Nonidentical {
		s.relate(pair.A, pair.B, "≠", "≠")
	}
	return s, true
}

func (s shape) addLink(b *draft.Base, j draft.Joint) {
	said := []string{fmt.Sprint(b.TypesOf(j.Link))}
	for e := j.Link; len(e.Chained) > 0; {
		e = b.Tree.At(e.Chained[0])
		if e.Con != nil {
			said = append(said, fmt.Sprint(e.Expr, *e.Con))
		}
	}
	slices.Sort(said)
	label, dir := strings.Join(said, "\n"), j.Link.Dir
	if j.Link.Type != nil && !j.Link.Type.RelationshipIn(b.Schema).Directional {
		dir = ast.Either
	}
	s.relate(j.Left.Tag, j.Right.Tag, label+string(dir)+string(j.Link.Wrapper), label+string(draft.Opposite(dir)))
}

// addCondition records a test against a constant, or that two entities have the same value or different ones.
func (s shape) addCondition(b *draft.Base, box *ast.Element) bool {
	owner := b.BoxOwner(box)
	switch {
	case box.Con == nil:
		return true
	case owner == nil || len(expr.Tags(box.Expr)) > 0:
		return false
	case len(expr.Tags(box.Con.Expr)) == 0:
		s[owner.Tag] = append(s[owner.Tag], fact{label: fmt.Sprint(box.Expr, *box.Con)})
		return true
	}
	for _, other := range b.Tree.Elements() {
		isRead := strings.TrimPrefix(box.Con.Expr, "$") == strings.TrimPrefix(draft.ValueTag(other.ValueTag), "$")
		isMutual := box.Con.Op == operator.Equal || box.Con.Op == operator.NotEqual
		if isRead && isMutual && other.Kind == ast.EExpr && other.Expr == box.Expr && b.BoxOwner(other) != nil {
			label := fmt.Sprint(box.Expr, box.Con.Op, box.Con.Red)
			s.relate(owner.Tag, b.BoxOwner(other).Tag, label, label)
			return true
		}
	}
	return false
}
