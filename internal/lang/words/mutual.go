package words

import (
	"slices"
	"strings"

	"striate/schema"
)

var (
	// mutualVerbs hold both ways whatever follows them, as in "knows from school".
	mutualVerbs = Set("know knows knew meet meets met marries married borders adjoins resembles overlaps")
	// mutualWords name what each of two is to the other.
	mutualWords = Set(`acquaintance acquainted adjacent alias allied ally associate associated association classmate
		coauthor colleague collaborator collaboration connected cousin coworker duplicate enemy equivalent familial
		family flatmate friend friendship housemate interacts kin kinship linked marriage near neighbor neighbour
		partner partnership peer related relative rival roommate same sibling similar spouse teammate twin`)
	// plainWords add nothing that could give a link a direction.
	plainWords = Set("a an are as business close has is link member of rel relation relationship tie to was with")
)

// IsMutual reports whether a link that is stored with an arrow is meant both ways. The schema decides if it says so.
// Otherwise the link must join a type to itself, and have a name that English uses of both ends.
func IsMutual(t *schema.RelationshipType) bool {
	if t.Mutual != nil {
		return t.Directional && *t.Mutual
	}
	parts := strings.Fields(LinkName(t))
	toItself := slices.ContainsFunc(t.Pairs, func(pair schema.Pair) bool { return pair.From == pair.To })
	if !t.Directional || !toItself || len(parts) == 0 {
		return false
	}
	if last := parts[len(parts)-1]; mutualVerbs[parts[0]] && last != "of" && last != "about" {
		return true
	}
	telling := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return plainWords[singular(part)] })
	telling = slices.DeleteFunc(telling, func(part string) bool { return plainWords[part] })
	oneWay := slices.ContainsFunc(telling, func(part string) bool {
		return !mutualWords[part] && !mutualWords[singular(part)]
	})
	return len(telling) > 0 && (!oneWay || isDoneTogether(parts))
}

// sharedActs are verbs whose "with" names a companion, unlike that of "replaced with" or "banks with".
var sharedActs = Set(`
	appeared appears collaborated collaborates communicates competes contact interacted lived lives married shared
	shares studied travelled traveled travels worked works`)

func isDoneTogether(parts []string) bool {
	return parts[len(parts)-1] == "with" &&
		slices.ContainsFunc(parts, func(part string) bool { return sharedActs[part] })
}
