// Package grammar finds every reading of a line, each with a cost that says how far-fetched it is.
//
// A rule is a method of a position. It returns each way in which the words from there can be read, so a choice is never
// made early. The schema steers it: a rule is told what is being spoken of, and tries only what fits.
package grammar

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// What a reading pays for each liberty that it takes. Those within lexicon.Margin of the best rival it.
const (
	costSlight   = 2  // only puts rivals in order
	costUneven   = 12 // "and" joins phrases of unlike shape
	costLessSo   = 12 // another way of saying it is plainer
	costSkipping = 20 // for each nearer phrase that a modifier could have been part of
	costGeneric  = 24 // a word is taken in its vaguest sense
	costStrained = 40 // a verb does not agree with its subject
)

// parser is the state of reading one line.
type parser struct {
	*lexicon.Search
	line   string
	tokens []token.Token
	place  Place
	// terse is set where the line has no "who" or "that", so that a verb may follow its subject directly.
	terse, question bool

	furthest, steps int
	words           []wordsAt
	entities        map[memoKey]many[meaning.Entity]
	nouns           map[memoKey]many[noun]
	conditions      map[memoKey]conditions
	routes          map[memoKey][]lexicon.Route
}

// mostSteps bounds the work on a line that can be read in too many ways.
const mostSteps = 400_000

// at is a position in the line, with how it was reached.
type at struct {
	*parser
	pos, cost int
	open      int // how many phrases that could have gone on have just ended here
	trail     *trail
}

// trail is a tree of what a reading has noted so far, so that readings can share their beginnings and ends.
type trail struct {
	left, right *trail
	mark        token.Mark
	doubt, note string
}

type parsed[T any] struct {
	// Were it embedded, every rule would be compiled again for every T, which takes most of a minute.
	at    at
	value T
}

type many[T any] []parsed[T]

type conditions = many[meaning.Condition]

func (m *many[T]) add(a at, value T) { *m = append(*m, parsed[T]{a, value}) }

func (m *many[T]) join(more many[T]) { *m = append(*m, more...) }

// likeliest drops the readings that are far behind others of the same words.
func (m many[T]) likeliest() many[T] {
	const mostRivals, mostBehind = 8, 50
	slices.SortStableFunc(m, func(a, b parsed[T]) int { return cmp.Or(a.at.pos-b.at.pos, a.at.cost-b.at.cost) })
	kept, best := m[:0], 0
	for _, p := range m {
		if len(kept) == 0 || kept[best].at.pos != p.at.pos {
			best = len(kept)
		} else if len(kept)-best == mostRivals || p.at.cost > kept[best].at.cost+mostBehind {
			continue
		}
		kept = append(kept, p)
	}
	return kept
}

// repeatedly reads any number of parts, none included, each of which adds to a value.
func repeatedly[T any](a at, value T, part func(at, T) many[T]) (out many[T]) {
	for latest := (many[T]{{a, value}}); len(latest) > 0; {
		out.join(latest)
		var longer many[T]
		for _, l := range latest {
			if !l.at.done() {
				longer.join(part(l.at, l.value))
			}
		}
		latest = longer.likeliest()
	}
	return out
}

type memoKey struct {
	rule, types string
	pos         int
	number      grammaticalNumber
	far         bool
}

// remembered runs a rule once for a position, however that is reached.
func remembered[T any](a at, memo map[memoKey]many[T], name string, s subject, rule func(at) many[T]) many[T] {
	key := memoKey{name, s.types.Key(), a.pos, s.number, s.far}
	known, ok := memo[key]
	if !ok && !a.done() {
		memo[key] = nil
		known = rule(at{parser: a.parser, pos: a.pos}).likeliest()
		memo[key] = known
	}
	out := make(many[T], len(known))
	for i, p := range known {
		p.at.cost, p.at.trail = p.at.cost+a.cost, &trail{left: a.trail, right: p.at.trail}
		out[i] = p
	}
	return out
}

func (a at) done() bool { return a.pos >= len(a.tokens) || a.steps > mostSteps }

// word returns the next word, or nothing at the end and for a quoted text.
func (a at) word() string { return a.ahead(0) }

func (a at) ahead(n int) string {
	if a.pos+n >= len(a.tokens) || a.pos+n < 0 {
		return ""
	}
	return a.tokens[a.pos+n].Word
}

// text returns the next n tokens as they were typed.
func (a at) text(n int) string {
	if n == 1 {
		return a.tokens[a.pos].Text
	}
	return a.line[a.tokens[a.pos].From:a.tokens[a.pos+n-1].To]
}

func (a at) take(n int, role token.Role) at {
	if role != token.Filler {
		mark := token.Mark{From: a.tokens[a.pos].From, To: a.tokens[a.pos+n-1].To, Role: role}
		a.trail = &trail{left: a.trail, mark: mark}
	}
	a.pos, a.open = a.pos+n, 0
	a.furthest = max(a.furthest, a.pos)
	a.steps++
	return a
}

// peek returns a later position without counting the words before it as read.
func (a at) peek(n int) at {
	a.pos += n
	return a
}

func (a at) pay(cost int) at {
	a.cost += cost
	return a
}

// attach pays for passing over the phrases that have just ended.
func (a at) attach() at {
	a.cost, a.open = a.cost+a.open*costSkipping, 0
	return a
}

// ending notes that a phrase which could have gone on ends here.
func (a at) ending() at {
	a.open++
	return a
}

// doubting notes a guess that a person must confirm.
func (a at) doubting(doubt string) at {
	a.trail = &trail{left: a.trail, doubt: doubt}
	return a
}

// noting notes a default that a person should see.
func (a at) noting(note string) at {
	a.trail = &trail{left: a.trail, note: note}
	return a
}

// length returns the number of words in the longest of some phrases, set apart by bars, that comes next.
func (a at) length(phrases string) int {
	longest, first := 0, a.word()
	if first == "" || !strings.Contains(phrases, first) {
		return 0
	}
	for phrase := range strings.SplitSeq(phrases, "|") {
		n := 0
		for word := range strings.SplitSeq(phrase, " ") {
			if word != a.ahead(n) {
				n = 0
				break
			}
			n++
		}
		longest = max(longest, n)
	}
	return longest
}

func (a at) sees(phrases string) bool { return a.length(phrases) > 0 }

// saysAs takes the longest of some phrases.
func (a at) saysAs(role token.Role, phrases string) (at, bool) {
	n := a.length(phrases)
	if n == 0 {
		return a, false
	}
	return a.take(n, role), true
}

func (a at) says(phrases string) (at, bool) { return a.saysAs(token.Filler, phrases) }

func (a at) denies(phrases string) (at, bool) { return a.saysAs(token.Negation, phrases) }

func (a at) maybe(phrases string) at {
	a, _ = a.says(phrases)
	return a
}

// withOrWithout returns the position, and that after one of the phrases if it comes next.
func (a at) withOrWithout(phrases string) []at {
	if after, ok := a.says(phrases); ok {
		return []at{a, after}
	}
	return []at{a}
}

// subject is what a phrase is said of.
type subject struct {
	types  lexicon.Types
	number grammaticalNumber
	far    bool // other nouns stand between it and the phrase
}

type grammaticalNumber uint8

const (
	anyNumber grammaticalNumber = iota
	singular
	plural
)

func subjectOf(e meaning.Entity) subject {
	if e.Plural {
		return subject{types: e.Types, number: plural}
	}
	return subject{types: e.Types, number: singular}
}

// agreeing pays for a verb whose number is not its subject's.
func (a at) agreeing(s subject, verb grammaticalNumber) at {
	if s.number == anyNumber || verb == anyNumber || s.number == verb || a.terse {
		return a
	}
	if s.far {
		a = a.doubting("a verb agrees with a nearer noun than the one that it is taken to be about")
	}
	return a.pay(costStrained)
}

// routesFrom remembers a list of routes from some types.
func (a at) routesFrom(name string, from lexicon.Types, list func(lexicon.Types) []lexicon.Route) []lexicon.Route {
	key := memoKey{rule: name, types: from.Key()}
	routes, ok := a.routes[key]
	if !ok {
		routes = list(from)
		a.routes[key] = routes
	}
	return routes
}

func (a at) direct(from lexicon.Types) []lexicon.Route { return a.routesFrom("direct", from, a.Direct) }

func (a at) containers(from lexicon.Types) []lexicon.Route {
	return a.routesFrom("containers", from, a.Containers)
}

func (a at) contents(from lexicon.Types) []lexicon.Route {
	return a.routesFrom("contents", from, a.Contents)
}
