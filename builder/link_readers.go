package builder

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// namedLink is a link that typed words fit, and by how much that raises the fit of its target.
type namedLink struct {
	*wording
	bonus int
}

// linksNamed lists the links that words fit. No words fit the plain typed ones.
func linksNamed(words string, wordings []*wording) []namedLink {
	var named []namedLink
	typed := phrase.Split(words)
	for _, w := range wordings {
		if fit := w.alone.fit(typed); fit > phrase.Inside {
			if plain := w.plain.alone.fit(typed); plain > phrase.Inside {
				fit = min(fit, plain)
			}
			named = append(named, namedLink{w, (fit - phrase.Prefix) / 2})
		} else if typed.IsEmpty() && w.wrapper == "" && w.link.Type != nil {
			named = append(named, namedLink{w, 0})
		}
	}
	return named
}

// readLinkToTag reads "freezes B": a link to an entity that the pattern already has.
func (p *place) readLinkToTag(q *query, s site, wordings []*wording) {
	cut := strings.LastIndex(q.text, " ") + 1
	entity := p.tagged(q.text[cut:])
	if entity == nil {
		return
	}
	for _, link := range linksNamed(q.text[:cut], wordings) {
		if slices.ContainsFunc(p.typesOf(entity), func(t int) bool { return slices.Contains(link.to, t) }) {
			q.offer(link.at(s, p.again(entity)), phrase.Exact+link.bonus)
		}
	}
}

// readLinkToName reads "masons" and "member masons": a link to an entity of the graph.
func (p *place) readLinkToName(q *query, s site, wordings []*wording) {
	for _, c := range q.comparisons {
		if c.Op != "" {
			continue
		}
		links := linksNamed(c.Subject, wordings)
		q.eachName(c.Value, reach(links), q.linking(s, links, weightLink-weightName))
	}
}

// lossLinkAway puts a value that is one link away after one that an entity of the pattern has.
const lossLinkAway = 36

func reach(links []namedLink) []int {
	var types []int
	for _, link := range links {
		types = union(types, link.to...)
	}
	return types
}

// linking returns what offers each of the links to a target from the data. A loose match is not worth a link.
func (q *query) linking(s site, links []namedLink, loss int) func(t target, eType, fit int) {
	return func(t target, eType, fit int) {
		for _, link := range links {
			if fit >= phrase.Inside && slices.Contains(link.to, eType) {
				q.offer(link.at(s, t), fit+link.bonus-loss)
			}
		}
	}
}

// readLinkWithCount reads "owns at least 5 horses": a new link, and how many it must lead to.
func (p *place) readLinkWithCount(q *query, s site, wordings []*wording) {
	for _, c := range q.comparisons {
		number, noun, _ := strings.Cut(c.Value, " ")
		n, whole := phrase.Whole(number)
		op := cmp.Or(c.Op, operator.AtLeast)
		if !whole || n < 1 || noun == "" || len(noun) > maxSearch || op != operator.AtLeast && op != operator.More && op != operator.Equal {
			continue
		}
		typed, r := phrase.Split(c.Subject+" "+noun), wholeNumber.Of(op, schema.NewInt(int64(n)))
		for _, w := range wordings {
			for _, choice := range w.targets {
				fit := choice.model.fit(typed)
				if w.wrapper != "" || choice.model.quiet || fit <= phrase.Inside {
					continue
				}
				move := w.at(s, choice.target)
				move.words, move.symbol, move.help = w.alone.words+" "+countPhrase(r, choice.words), string(ast.A1), aggregatorHelp[ast.A1]
				move.change = adding(func(d *draft) {
					link := d.putLink(s, w.link, choice.target)
					count := measure{kind: ast.A1, products: [][]string{{ast.RightArrow}}}.element(ast.Key{Tags: []string{ast.LeftArrow}})
					d.hang(frame{host: link}, count, true).Con = new(r.Constraint)
				})
				q.offer(move, fit-lossExpression)
			}
		}
	}
}
