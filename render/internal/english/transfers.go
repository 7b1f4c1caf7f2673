package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/schema"
)

// transfer returns the wording of a link that is a thing sent, such as a wire or a call.
func (r *reader) transfer(e *ast.Element) (words.Transfer, bool) {
	if e.Kind != ast.Rel || e.Type == nil {
		return words.Transfer{}, false
	}
	return words.TransferOf(r.RelType(*e.Type), e.Dir)
}

// sending says "sent a wire of more than 9,000 to", and what more is asked of the wire.
func (r *reader) sending(e *ast.Element, t words.Transfer, n tally, negated bool) (string, []line) {
	things := words.A(t.Noun)
	switch {
	case negated:
		things = "no " + t.Noun
	case n.links != "":
		things = n.links + " " + counting(t.Noun, isOne(n.links))
	case n.plural:
		things = words.Plural(t.Noun)
	}
	size, sized := r.size(e)
	if n.inAll {
		things = "a total of " + things
	}
	link := subject{name: "the " + t.Noun}
	conditions := stated(link, r.stages(r.First(e.Chained), link, []*ast.Element{sized}))
	return words.Join(t.Verb, things, size, t.Preposition), conditions
}

// size says a link's first condition as "of more than 9,000", if it sets fixed bounds on the link's only amount.
func (r *reader) size(link *ast.Element) (string, *ast.Element) {
	e := r.First(link.Chained)
	if e == nil || e.Kind != ast.RExpr || e.Con == nil {
		return "", nil
	}
	amounts := slices.DeleteFunc(slices.Clone(r.RelType(*link.Type).Properties), func(p schema.Property) bool {
		return !p.Type.Kind.IsNumber() || !isAmount(p)
	})
	value, con := r.Facts(e).Expr, r.Facts(e).Con
	if len(amounts) != 1 || value.Kind != expr.Property || value.Property != amounts[0].Name ||
		con.Red || con.Right == nil || con.Right.Kind != expr.Constant {
		return "", nil
	}
	bounds, _ := strings.CutPrefix(r.test(e, subject{}, false), "is ")
	if strings.HasPrefix(bounds, "not ") || strings.HasPrefix(bounds, "neither ") {
		return "", nil
	}
	return "of " + bounds, e
}
