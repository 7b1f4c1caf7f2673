package branches

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

var wordQuantifiers = []struct {
	kind           ast.QuantifierKind
	synonyms, help string
}{
	{ast.Some, "some or either one", "At least one of the branches must match."},
	{ast.All, "and every both", "Every branch must match."},
	{ast.None, "no not neither nor negate", "No branch may match."},
	{ast.NotAll, "", "At least one branch must match, and at least one must not."},
}

var countingQuantifiers = map[operator.Comparison]ast.QuantifierKind{
	"": ast.AtLeast, operator.Equal: ast.Exactly, operator.NotEqual: ast.NotEqual,
	operator.AtLeast: ast.AtLeast, operator.More: ast.More, operator.AtMost: ast.AtMost, operator.Less: ast.Fewer,
	operator.In: ast.Range, operator.NotIn: ast.NotRange,
}

// Requantify offers to change how many of a quantifier's branches must match.
func Requantify(m *menu.Menu, quant *ast.Element) {
	atCursor, weight := m.Place.Cursor == quant, menu.WeightEdit
	if atCursor {
		weight = menu.WeightInPlace
	}
	move := func(to ast.Quantifier) *menu.Candidate {
		return &menu.Candidate{
			Words: draft.QuantifierWords(to), Symbol: words.QuantifierSymbol(to), Weight: weight,
			Help:   "So many of the branches must match together, and always at least one.",
			Change: draft.Editing(func(d *draft.Draft) { d.At(quant.ID).Quantifier = to }),
		}
	}
	for _, w := range wordQuantifiers {
		if c := move(ast.Quantifier{Kind: w.kind}); w.kind != quant.Quantifier.Kind {
			c.Synonyms, c.Help = w.synonyms, w.help
			m.Add(c)
		}
	}
	branches := len(quant.Next)
	if quant.Kind == ast.HQuant {
		branches = len(quant.Chained)
	}
	for _, kind := range []ast.QuantifierKind{ast.AtLeast, ast.Exactly, ast.AtMost} {
		for n := 1; n < min(max(branches, 3), 5); n++ {
			if c := move(ast.Quantifier{Kind: kind, N: n}); kind != ast.AtLeast || n > 1 {
				c.Weight, c.SearchOnly = weight-menu.WeightRare, !atCursor && kind != ast.AtLeast
				m.Add(c)
			}
		}
	}
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			if c.Subject != "" || len(c.Value) > phrase.MaxSearch {
				continue
			}
			number, _, saysOf := phrase.Cut(c.Value, "of")
			c.Value = number
			if to, ok := readQuantifier(c); ok && (saysOf || atCursor) {
				q.Offer(move(to), phrase.Exact+menu.WeightEdit)
			}
		}
	})
}

func readQuantifier(c phrase.Comparison) (ast.Quantifier, bool) {
	for _, r := range values.WholeNumber.Read(c) {
		op := r.Constraint.Op
		if c.Op == "" && op == operator.Equal {
			op = ""
		}
		kind, known := countingQuantifiers[op]
		isList := len(r.Values) > 1 && !strings.Contains(r.Shown, "..")
		hasFraction := slices.ContainsFunc(r.Values, func(v schema.Value) bool { return v.Kind() != schema.Int })
		if !known || isList || hasFraction {
			continue
		}
		q := ast.Quantifier{Kind: kind, N: int(r.Values[0].Whole())}
		if len(r.Values) > 1 {
			q.M = int(r.Values[1].Whole())
		}
		return q, true
	}
	return ast.Quantifier{}, false
}

// Wrap offers to put a branch, or a condition on a link, under a quantifier of its own.
func Wrap(m *menu.Menu, branch *ast.Element) {
	for _, w := range wordQuantifiers[:3] {
		to := ast.Quantifier{Kind: w.kind}
		m.Add(&menu.Candidate{
			Words: "wrap in \"" + draft.QuantifierWords(to) + "\"", Symbol: words.QuantifierSymbol(to),
			Synonyms: "group quantifier " + w.synonyms, Weight: menu.WeightRare, SearchOnly: branch.Kind.IsEntity(),
			Help: "Put this branch under a new quantifier, which further branches can join. " + w.help,
			Change: draft.Editing(func(d *draft.Draft) {
				if edit.IsChained(d.At(branch.ID).Kind) {
					d.Cursor = d.GroupFilter(branch.ID, w.kind).ID
				} else {
					d.Cursor = d.Group(branch.ID, w.kind).ID
				}
			}),
		})
	}
}

// Unwrap offers to remove a quantifier and keep its branches.
func Unwrap(m *menu.Menu, quant *ast.Element) {
	parent := m.Place.Tree.Parent(quant.ID)
	switch {
	case edit.IsPlainAll(quant) && len(quant.Next) > 1 && parent.Kind != ast.Quant:
	case quant.Kind == ast.HQuant && len(quant.Chained) > 1 && parent.Kind != ast.HQuant:
		m.Add(menu.Unavailable("unwrap", "ungroup", "delete all but one of its branches first"))
	default:
		m.Add(&menu.Candidate{
			Words: "unwrap", Symbol: words.QuantifierSymbol(quant.Quantifier), Synonyms: "ungroup dissolve",
			Help: "Remove this quantifier and keep its branches.", Weight: menu.WeightEdit,
			Change: draft.Editing(func(d *draft.Draft) { d.Ungroup(quant.ID) }),
		})
	}
}

// Optional offers to make a quantifier's branches optional, or required again.
func Optional(m *menu.Menu, quant *ast.Element) {
	c := &menu.Candidate{
		Words: "make these optional", Symbol: "O", Synonyms: "optionally maybe", Weight: menu.WeightInPlace,
		Help: "Show these branches where they match, and keep the match where they do not.",
	}
	wrapper := ast.O
	if quant.Wrapper != "" {
		c.Words, c.Synonyms, c.Help, wrapper = "make these required", "unwrap", "These branches must match again.", ""
	}
	c.Change = draft.Editing(func(d *draft.Draft) { d.At(quant.ID).Wrapper = wrapper })
	m.Add(c)
}
