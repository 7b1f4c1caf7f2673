package english

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/schema"
)

var frameEnds = map[string]string{"since": "start", "till": "end"}

// ownNoun names an expression that is a property of the element's owner, or as good as one:
// "birth date", "first name", "number of nicknames", "duration".
func (w wording) ownNoun(n *expr.Node) (string, bool) {
	if n.Kind == expr.Property {
		return w.property(n), true
	}
	if n.Kind != expr.Call || len(n.Args) != 1 || n.Args[0].Kind != expr.Property {
		return "", false
	}
	noun := w.property(n.Args[0])
	switch {
	case n.Name == "count" && words.IsPlural(noun):
		return "number of " + noun, true
	case n.Name == "duration" && noun == "period":
		return "duration", true
	}
	return "", false
}

func (w wording) property(n *expr.Node) string {
	if n.Property == ast.IDProperty {
		return "id"
	}
	siblings := w.r.Scope(w.e.ID).Properties
	i := slices.IndexFunc(siblings, func(p schema.Property) bool { return p.Name == n.Property })
	if i < 0 {
		return words.Noun(n.Property)
	}
	p := siblings[i]
	noun := words.Noun(p.Label())
	others := slices.Delete(slices.Clone(siblings), i, i+1)
	if short := w.withoutLinkName(noun); words.IsAmount(short) && !slices.ContainsFunc(others, isAmount) {
		noun = short
	}
	if datatype.IsFrame(p.Type) && !slices.ContainsFunc(others, isTemporal) { // V1's schemas call it df or tf
		noun = "period"
	}
	for _, field := range n.Fields {
		whole := p.Type
		p = whole.Fields[field]
		switch part := words.Noun(p.Label()); {
		case datatype.IsFrame(whole) && noun == "period":
			noun = frameEnds[p.Name]
		case datatype.IsFrame(whole):
			noun += " " + frameEnds[p.Name]
		case noun == "name":
			noun = part + " name"
		default:
			noun += "'s " + part
		}
	}
	switch {
	case p.Type.Kind == schema.Int && words.IsPlural(noun):
		return "number of " + noun
	case words.IsPreposition(noun):
		return `"` + noun + `" value`
	}
	return noun
}

// withoutLinkName makes "amount" of a payment's "amount payments".
func (w wording) withoutLinkName(noun string) string {
	host := w.r.Element(w.r.Facts(w.e).Host)
	if w.e.Kind == ast.EExpr || host == nil || host.Kind != ast.Rel || host.Type == nil {
		return noun
	}
	name := words.LinkName(w.r.RelType(*host.Type))
	return strings.Join(slices.DeleteFunc(strings.Fields(noun), func(word string) bool {
		return word == name || word == words.Plural(name)
	}), " ")
}

func isAmount(p schema.Property) bool { return words.IsAmount(p.Name) }

func isTemporal(p schema.Property) bool {
	kind := p.Type.Kind
	return datatype.IsFrame(p.Type) || kind == schema.Date || kind == schema.DateTime || kind == schema.Duration
}

// owned says whose property a noun is.
func (w wording) owned(noun string) string {
	facts := w.r.Facts(w.e)
	host := w.r.Element(facts.Host)
	switch {
	case w.owner.name != "":
		return w.owner.name + "'s " + noun
	case w.e.Kind == ast.EExpr || host.Kind != ast.Rel:
		if w.ofForm {
			return "the " + noun + " of " + facts.LeftTag
		}
		return facts.LeftTag + "'s " + noun
	case w.r.soleLink() != nil:
		return "the " + w.r.linkName(host, false) + "'s " + noun
	}
	return "the " + noun + " of the " + w.r.linksOf([]ast.ID{host.ID}, w.e.Kind.IsAggregator())
}
