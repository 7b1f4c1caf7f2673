package stage

import (
	"regexp"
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
				s.warnOfLookAlikes(g, sp)
			}
		}
	}
}

var respelt = regexp.MustCompile(`^\d[.,]\d+[eE]\+\d\d?$|^\d{4,}\.0$`)

// isRespelt spares most ids the regular expression.
func isRespelt(id string) bool {
	return (strings.HasSuffix(id, ".0") || strings.IndexByte(id, '+') > 0) && respelt.MatchString(id)
}

func (s *Stage) warnOfSpellings(g *group, ids *graph.Index) {
	var damaged, placeholder, list string
	for i := range uint32(ids.Len()) {
		switch id := ids.Texts().At(i); {
		case damaged == "" && isRespelt(id):
			damaged = id
		case g.listed:
		case placeholder == "" && infer.NullMarker(id):
			placeholder = id
		case list == "" && listsOthers(id, ids):
			list = id
		}
	}
	if damaged != "" {
		s.ledger.Warn("%s: the id %q was written as a number by a spreadsheet or a script, which may have merged or "+
			"split parties; export the column again as text", g.name, damaged)
	}
	if placeholder != "" {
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

func (s *Stage) warnOfLookAlikes(g *group, sp *space) {
	n, a, b := lookAlikes(&sp.texts, func(i uint32) bool { return s.survivor(sp.entities[i]) == sp.entities[i] })
	if n == 0 {
		return
	}
	quote := strconv.Quote
	if norm.NFC.String(a) == norm.NFC.String(b) {
		quote = strconv.QuoteToASCII
	}
	s.ledger.Warn("%s: %s from another only in case, spacing or the encoding of a letter, as %s does from %s; "+
		"each is an entity of its own", g.name, format.Count(n, "id differs", "ids differ"), quote(a), quote(b))
}
