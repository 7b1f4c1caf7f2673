package random

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/village"
)

// Shuffled returns the pattern with the branches of its quantifiers, and its list of elements, in another order.
func Shuffled(p *ast.Pattern, seed uint64) *ast.Pattern {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
	p = p.Clone()
	for _, e := range p.Elements {
		shuffle(d, e.Next)
		shuffle(d, e.Chained)
		shuffle(d, e.Segments)
	}
	shuffle(d, p.Elements)
	return p
}

func shuffle[T any](d dice, items []T) {
	d.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

// Shrink simplifies a case for as long as it still fails.
func Shrink(c Case, fails func(Case) bool) Case {
	for shrunk := true; shrunk; {
		shrunk = false
		for smaller := range c.smaller() {
			shrunk = fails(smaller)
			if shrunk {
				c = smaller
				break
			}
		}
	}
	return c
}

func (c Case) smaller() iter.Seq[Case] {
	return func(yield func(Case) bool) {
		for p := range simpler(c.Pattern) {
			prune(p)
			if check.Check(p, village.Schema).Valid() && !yield(Case{p, c.Statements}) {
				return
			}
		}
		for n := (len(c.Statements) + 1) / 2; n > 0; n /= 2 {
			for end := len(c.Statements); end >= n; end -= n {
				if !yield(Case{c.Pattern, slices.Concat(c.Statements[:end-n], c.Statements[end:])}) {
					return
				}
			}
		}
		for i, statement := range c.Statements {
			words := strings.Fields(statement)
			for j, word := range words {
				statements := slices.Clone(c.Statements)
				statements[i] = strings.Join(without(words, j), " ")
				if strings.Contains(word, "=") && !yield(Case{c.Pattern, statements}) {
					return
				}
			}
		}
	}
}

func without[T any](items []T, i int) []T { return slices.Delete(slices.Clone(items), i, i+1) }

// drop removes an item, if there is one at that index.
func drop[T any](items *[]T, i int) bool {
	if i >= len(*items) {
		return false
	}
	*items = without(*items, i)
	return true
}

func reset[T comparable](field *T, i int) bool {
	var zero T
	changed := i == 0 && *field != zero
	*field = zero
	return changed
}

// simplifications each make their i-th change to an element, and report whether they have one.
var simplifications = []func(p *ast.Pattern, e *ast.Element, i int) bool{
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Next, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Chained, i) },
	func(p *ast.Pattern, e *ast.Element, i int) bool { return skip(p, e, i, rightward) },
	func(p *ast.Pattern, e *ast.Element, i int) bool { return skip(p, e, i, downward) },
	func(p *ast.Pattern, e *ast.Element, i int) bool { return e.ID == 0 && drop(&p.Nonidentical, i) },
	func(p *ast.Pattern, e *ast.Element, i int) bool { return e.ID == 0 && drop(&p.Order, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Segments, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.PathRels, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.PathEntities, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Types, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.TypeTags, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Per.Tags, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return drop(&e.Per.Exprs, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return reset(&e.Wrapper, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return reset(&e.Con, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return reset(&e.Latent, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return reset(&e.TypeTag, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool { return reset(&e.Shortest, i) },
	func(_ *ast.Pattern, e *ast.Element, i int) bool {
		kinds := []ast.QuantifierKind{ast.All, ast.Some}
		if i >= len(kinds) || slices.Contains(kinds[:i+1], e.Quantifier.Kind) || e.Quantifier.Kind == "" {
			return false
		}
		e.Quantifier = ast.Quantifier{Kind: kinds[i]}
		return true
	},
}

func rightward(e *ast.Element) []ast.ID { return e.Next }
func downward(e *ast.Element) []ast.ID  { return e.Chained }

// skip points an element's first pointers at something further on instead.
func skip(p *ast.Pattern, e *ast.Element, i int, pointers func(*ast.Element) []ast.ID) bool {
	for at, id := range pointers(e) {
		further := slices.Clone(pointers(p.Element(id)))
		for j := 0; j < len(further); j++ {
			further = append(further, pointers(p.Element(further[j]))...)
		}
		if i < len(further) {
			pointers(e)[at] = further[i]
			return true
		}
		i -= len(further)
	}
	return false
}

func simpler(original *ast.Pattern) iter.Seq[*ast.Pattern] {
	return func(yield func(*ast.Pattern) bool) {
		for _, simplify := range simplifications {
			for at := range original.Elements {
				for i := 0; ; i++ {
					p := original.Clone()
					if !simplify(p, &p.Elements[at], i) {
						break
					}
					if !yield(p) {
						return
					}
				}
			}
		}
	}
}

// prune removes the elements that nothing leads to any more.
func prune(p *ast.Pattern) {
	reached := []ast.ID{0}
	for i := 0; i < len(reached); i++ {
		e := p.Element(reached[i])
		reached = slices.Concat(reached, e.Next, e.Chained)
		for _, row := range e.Segments {
			reached = append(reached, row.Patterns...)
		}
	}
	p.Elements = slices.DeleteFunc(p.Elements, func(e ast.Element) bool { return !slices.Contains(reached, e.ID) })
}
