package words

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/schema"
)

// Transfer is how to say a link that is a thing sent: "sent", "a wire", "to".
type Transfer struct{ Verb, Noun, Preposition string }

var (
	sent    = Set("email letter message parcel remittance shipment transfer wire")
	made    = Set("call deposit donation loan payment transaction")
	amounts = Set("amount amt sum total value")
)

// TransferOf returns the wording of a relationship type that is named for a thing sent, seen from its left end.
func TransferOf(t *schema.RelationshipType, dir ast.Direction) (Transfer, bool) {
	noun := onLastWord(LinkName(t), singular)
	parts := strings.Fields(noun)
	if !t.Directional || len(parts) == 0 || len(parts) > 2 {
		return Transfer{}, false
	}
	_, startsWithVerb := fromPast(parts[0])
	if len(parts) == 2 && (startsWithVerb || IsPlural(parts[0]) || parts[0] == "has" || parts[0] == "is") {
		return Transfer{}, false
	}
	head, verb := parts[len(parts)-1], "sent"
	if made[head] {
		verb = "made"
	}
	switch {
	case !sent[head] && !made[head]:
		return Transfer{}, false
	case dir == ast.Out:
		return Transfer{verb, noun, "to"}, true
	case dir == ast.In:
		return Transfer{"received", noun, "from"}, true
	}
	return Transfer{verb + " or received", noun, "to or from"}, true
}

// IsAmount reports whether a property's name says that it is a quantity, such as a sum of money.
func IsAmount(name string) bool {
	return slices.ContainsFunc(split(name), func(word string) bool { return amounts[strings.ToLower(word)] })
}
