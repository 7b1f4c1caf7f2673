package links

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/aggregates"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

// namedLink is a link that typed words fit, and by how much that raises the fit of its target.
type namedLink struct {
	*wording
	bonus int
}

// linksNamed lists the links that words fit. No words fit the plain typed ones.
func linksNamed(said string, links *index) []namedLink {
	var named []namedLink
	if len(said) == 1 && (said == "a" || said != strings.ToLower(said)) {
		return nil // an article, or a tag that the pattern lacks
	}
	text := readLinkText(said)
	for _, w := range links.wordings(text.plain) {
		typed := text.forLink(w.Rel)
		if fit := w.limit(typed, w.alone.Fit(typed), w.plain.alone.Fit(typed)); fit > phrase.Inside {
			named = append(named, namedLink{w, (fit - phrase.Prefix) / 2})
		} else if typed.IsEmpty() && w == w.plain && w.Rel != nil {
			named = append(named, namedLink{w, 0})
		}
	}
	return named
}

// ToTag reads "freezes B": a link to an entity that the pattern already has.
func ToTag(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		lastWord := strings.LastIndex(q.Text, " ") + 1
		entity := p.Tagged(q.Text[lastWord:])
		if entity == nil || q.Words.IsEmpty() || backForm().MatchString(q.Text) {
			return
		}
		for _, link := range linksNamed(q.Text[:lastWord], indexIn(p, slot)) {
			if slices.ContainsFunc(p.TypesOf(entity), func(t int) bool { return slices.Contains(link.To, t) }) {
				fit := phrase.Exact + link.bonus
				if repeats(p, slot.Owner, link.Link, entity) {
					fit -= menu.WeightRare
				}
				q.Offer(link.in(slot, p.Again(entity)), fit)
			}
		}
	})
}

// ToName reads "masons" and "member masons": a link to an entity of the graph.
func ToName(m *menu.Menu, slot draft.Slot) {
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			if c.Op != "" || q.Words.IsEmpty() {
				continue
			}
			links := linksNamed(c.Subject, indexIn(m.Place, slot))
			found := entities.Named(q, c.Value, typesReached(links))
			for i, link := range links {
				links[i].bonus += alternativeBonus(q, link)
			}
			for i, name := range found {
				if words.IsPreposition(c.Subject[strings.LastIndex(c.Subject, " ")+1:]) && !name.Exact {
					found[i].Fit -= menu.WeightName // "from RUS" may as well be a value
					if words.IsPreposition(c.Subject) {
						found[i].Doubt = fmt.Sprintf("%q is only part of a name", c.Value)
					}
				}
			}
			offerLinksTo(q, slot, links, found, menu.WeightLink-menu.WeightName)
		}
	})
}

// alternativeBonus favours the link that led to a named entity, when another name is given as an alternative to it.
func alternativeBonus(q *menu.Query, link namedLink) int {
	if q.Place.Cursor.Kind != ast.Concrete || !strings.HasSuffix(q.Prefix, menu.OrPrefix) {
		return 0
	}
	arrival := q.Place.LinkInto(q.Place.Cursor)
	if arrival == nil || !sameType(arrival.Type, link.Link.Type) || arrival.Dir != link.Link.Dir {
		return 0
	}
	return menu.WeightEdit
}

// penaltyLinkAway puts a value that is one link away after one that an entity of the pattern has.
const penaltyLinkAway = 36

// ToValue reads "white horse": a link to whatever has a value. It is tried only if nothing else fits.
func ToValue(m *menu.Menu, slot draft.Slot) {
	m.FallBack(func(q *menu.Query) {
		if q.IsPlain() {
			links := linksNamed("", indexIn(m.Place, slot))
			offerLinksTo(q, slot, links, entities.Described(q, typesReached(links)), penaltyLinkAway)
		}
	})
}

func typesReached(links []namedLink) []int {
	var types []int
	for _, link := range links {
		types = draft.Union(types, link.To...)
	}
	return types
}

// offerLinksTo offers each of the links to each target from the data. A loose match is not worth a link.
func offerLinksTo(q *menu.Query, slot draft.Slot, links []namedLink, targets []entities.Found, penalty int) {
	for _, t := range targets {
		for _, link := range links {
			if t.Fit >= phrase.Inside && slices.Contains(link.To, t.Type()) {
				c := link.in(slot, t.Target)
				c.Doubt = t.Doubt
				q.Offer(c, t.Fit+link.bonus-penalty)
			}
		}
	}
}

// WithCount reads "owns at least 5 horses": a new link, and how many it must lead to.
func WithCount(m *menu.Menu, slot draft.Slot) {
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			number, noun, _ := strings.Cut(c.Value, " ")
			n, whole := phrase.Whole(number)
			op := cmp.Or(c.Op, operator.AtLeast)
			needsOne := op == operator.AtLeast || op == operator.More || op == operator.Equal
			isNamed := noun != "" || c.Subject != "" && c.Op != ""
			if whole && n >= 1 && needsOne && isNamed && len(noun) <= phrase.MaxSearch {
				count := values.WholeNumber.Of(op, schema.NewInt(int64(n)))
				offerCounted(q, slot, readLinkText(c.Subject+" "+noun), count, noun == "")
			}
		}
	})
}

func offerCounted(q *menu.Query, slot draft.Slot, text linkText, count phrase.Reading, bare bool) {
	for _, w := range indexIn(q.Place, slot).wordings(text.plain) {
		mayBeValue := bare && w.Rel != nil && slices.ContainsFunc(w.Rel.Properties, isNumber)
		if bare && w.Rel == nil || mayBeValue && !isPluralOf(q.Text, w.Rel) {
			continue // "transfer > 100" is an amount
		}
		typed := text.forLink(w.Rel)
		for _, target := range w.targets {
			if w != w.plain || target.model.SearchOnly {
				continue
			}
			fit := target.model.Fit(typed)
			if fit <= phrase.Inside {
				continue
			}
			fit += w.typeBonus(typed, target)
			move := w.leadingTo(target.Target)
			move.Words = w.alone.Words + " " + aggregates.CountPhrase(count, target.Words)
			move.Symbol, move.Help = string(ast.A1), aggregates.CountHelp
			move.Change = draft.Adding(func(d *draft.Draft) {
				aggregates.CountUnder(d, d.PutLink(slot, w.Link, target.Target), count.Constraint)
			})
			if mayBeValue {
				move.Doubt = `this may be a count or a value of the link: put the number first, as in "more than 5 ` +
					pluralName(w.Rel) + `", or name the property`
				fit += menu.FitFirst
			}
			q.Offer(move, fit-values.PenaltyExpression)
		}
	}
}

func pluralName(rel *schema.RelationshipType) string { return words.Plural(words.LinkName(rel)) }

// isPluralOf reports whether a text has a link's name in the plural, where the schema has it in the singular.
func isPluralOf(text string, rel *schema.RelationshipType) bool {
	plural := pluralName(rel)
	return plural != words.LinkName(rel) && strings.Contains(strings.ToLower(text), plural)
}

func isNumber(p schema.Property) bool { return p.Type.Kind.IsNumber() }

// ZeroCount reads "=0" after a link as its negation, since a count never matches an entity that has none.
func ZeroCount(m *menu.Menu, _ *ast.Element) {
	aggregates.ReadZero(m, func(link *ast.Element) *menu.Candidate { return rewrapped(m.Place, link, negated) })
}
