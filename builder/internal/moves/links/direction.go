package links

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
	"striate/schema"
)

// verbForm finds a verb of sending or receiving, with the words around it that make it passive.
var verbForm = lazy.Regexp(`(?i)(?:^| )(?:(was|were|is|are|been|got|gets?) |ha(?:s|ve) )?` +
	`(?:(sent|sends?|sending)|(paid|pays|paying)|(rec(?:vd?|e|eiv?|eiv(?:e[ds]?|ing)|ieve[ds]?)?|got|gets?))` +
	`( by)?(?: |$)`)

// linkText is typed words that may name a link. A verb among them, such as "received" or "paid by",
// stands for an arrow on the links that are things sent.
type linkText struct {
	plain, directed phrase.Text
	verb, withArrow string
	dir             ast.Direction
	paying          bool
}

func readLinkText(text string) linkText {
	t := linkText{plain: phrase.Split(text)}
	parts := verbForm().FindStringSubmatch(text)
	if parts == nil {
		return t
	}
	passive, receiving := parts[1] != "" || parts[5] != "", parts[4] != ""
	t.verb, t.paying, t.dir = strings.ToLower(parts[2]+parts[3]+parts[4]), parts[3] != "", ast.Out
	if receiving != (passive && !strings.HasSuffix(t.verb, "ing")) {
		t.dir = ast.In
	}
	t.withArrow = strings.TrimSpace(strings.Replace(text, parts[0], " "+draft.Arrows[t.dir]+" ", 1))
	t.directed = phrase.Split(t.withArrow)
	return t
}

// queryText reads a whole query, which has no words if it is a list or a comparison.
func queryText(q *menu.Query) linkText {
	if q.Words.IsEmpty() {
		return linkText{}
	}
	return readLinkText(q.Text)
}

// directs reports whether the verb can be said of a type of link.
func (t linkText) directs(rel *schema.RelationshipType) bool {
	if t.verb == "" || rel == nil {
		return false
	}
	sent, ok := words.TransferOf(rel, ast.Out)
	hasAmount := slices.ContainsFunc(rel.Properties, func(p schema.Property) bool { return words.IsAmount(p.Label()) })
	return ok && (!t.paying || hasAmount || strings.HasSuffix(sent.Noun, "payment"))
}

// forLink gives the words to match against a type of link.
func (t linkText) forLink(rel *schema.RelationshipType) phrase.Text {
	if t.directs(rel) {
		return t.directed
	}
	return t.plain
}

var bareVerbForm = lazy.Regexp(`(?i)^(?:(?:not?|never) )?[←→](?: (?:from|to) .+)?$`)

// WrongWay refuses "received" at an entity that can only send, and "sent" at one that can only receive.
func WrongWay(m *menu.Menu, slot draft.Slot) {
	m.FallBack(func(q *menu.Query) {
		text, ways := queryText(q), map[ast.Direction]*wording{}
		if !bareVerbForm().MatchString(text.withArrow) {
			return
		}
		for _, w := range indexIn(m.Place, slot).wordings(q.Words) {
			if text.directs(w.Rel) {
				ways[w.Link.Dir] = w
			}
		}
		if other := ways[draft.Opposite(text.dir)]; other != nil && ways[text.dir] == nil {
			way := map[ast.Direction]string{ast.Out: " leads from ", ast.In: " leads to "}[text.dir]
			q.Refuse(menu.Unavailable(text.verb, "", "no "+words.LinkName(other.Rel)+way+m.Place.Describe(slot.Owner)))
		}
	})
}
