package stage

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/store/graph"
)

// warnOfDoubtfulIDs points out ids that would split one party or join several. Where a table lists the entities,
// such a slip is mostly a dangling link. Where the links make them, it would pass unseen.
func (s *Stage) warnOfDoubtfulIDs() {
	for _, g := range s.entityGroups {
		for _, sp := range g.spaces {
			if sp.types[0] != g.name {
				continue
			}
			s.warnOfSpellings(g, &sp.texts)
			if !g.listed {
				for _, like := range likenesses(sp) {
					s.warnOfLookAlikes(g, sp, like)
				}
			}
		}
	}
}

var respelt = regexp.MustCompile(`^\d[.,]\d+[eE]\+\d\d?$|^\d{4,}\.0$`)

// isRespelt spares most ids the regular expression.
func isRespelt(id string) bool {
	return (strings.HasSuffix(id, ".0") || strings.IndexByte(id, '+') > 0) && respelt.MatchString(id)
}

const mostPlaceholders = 5

// unknownParties are what records say in place of a party. Unlike null markers, they are values anywhere else.
var unknownParties = []string{
	"unknown", "not known", "unidentified", "unspecified", "undisclosed", "undefined", "unavailable", "not available",
	"not provided", "withheld", "anonymous", "private", "private number", "restricted", "blocked", "redacted",
	"no caller id", "various", "unbekannt", "inconnu", "desconocido",
}

func isPlaceholder(id string) bool {
	word := strings.Trim(id, "()[]<>")
	isWord := func(known string) bool { return len(known) == len(word) && strings.EqualFold(known, word) }
	return infer.NullMarker(id) || slices.ContainsFunc(unknownParties, isWord)
}

func (s *Stage) warnOfSpellings(g *group, ids *graph.Index) {
	var damaged, formula, list string
	var placeholders []string
	for i := range uint32(ids.Len()) {
		switch id := ids.Texts().At(i); {
		case damaged == "" && isRespelt(id):
			damaged = id
		case formula == "" && infer.IsTextFormula(id):
			formula = id
		case g.listed:
		case len(placeholders) < mostPlaceholders && isPlaceholder(id):
			placeholders = append(placeholders, id)
		case list == "" && listsOthers(id, ids):
			list = id
		}
	}
	if damaged != "" {
		s.ledger.Warn("%s: the id %q was written as a number by a spreadsheet or a script, which may have merged or "+
			"split parties; export the column again as text", g.name, damaged)
	}
	if formula != "" {
		s.ledger.Warn("%s: the id %s is a formula, and is kept whole; export it as plain text, or let a join ignore "+
			"punctuation", g.name, shorten(formula))
	}
	for _, placeholder := range placeholders {
		s.ledger.Warn("%s: %q is loaded as one entity, which links all the rows that name it; if it stands for an "+
			"unknown party, leave those cells empty", g.name, placeholder)
	}
	if list != "" {
		s.ledger.Warn(`%s: %q is one entity, but looks like a list of others; a mapping can "split" its column`,
			g.name, shorten(list))
	}
}

func listsOthers(id string, ids *graph.Index) bool {
	at := strings.IndexAny(id, ",;|")
	if at < 0 {
		return false
	}
	for part := range strings.SplitSeq(id, id[at:at+1]) {
		if _, known := ids.Find(strings.TrimSpace(part)); !known {
			return false
		}
	}
	return true
}

func (s *Stage) warnOfLookAlikes(g *group, sp *space, like likeness) {
	n, a, b := s.lookAlikes(sp, like.lookOf)
	if n == 0 {
		return
	}
	a, b = quoteApart(a, b)
	s.ledger.Warn("%s: %s from another only in %s, as %s does from %s; each is an entity of its own",
		g.name, format.Count(n, "id differs", "ids differ"), like.differsIn, a, b)
}

// warnOfTypesAlike points out a slip in a column of types, which would hide some of a type from every pattern.
func (s *Stage) warnOfTypesAlike(groups []*group) {
	byLook := map[string]string{}
	for _, g := range groups {
		look := strings.TrimRight(lookOf(g.name), ".")
		if first, taken := byLook[look]; !taken {
			byLook[look] = g.name
		} else if first != g.name {
			a, b := quoteApart(first, g.name)
			s.ledger.Warn("%s and %s look alike, but are loaded as two types; if they are one, spell them alike", a, b)
			return
		}
	}
}

// quoteApart shows how two texts differ, even if only in the encoding of a letter.
func quoteApart(a, b string) (quotedA, quotedB string) {
	if norm.NFC.String(a) == norm.NFC.String(b) {
		return strconv.QuoteToASCII(a), strconv.QuoteToASCII(b)
	}
	return strconv.Quote(a), strconv.Quote(b)
}
