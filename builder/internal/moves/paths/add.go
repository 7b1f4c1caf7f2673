// Package paths holds the moves that add a path or change one.
package paths

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
)

// arrows says whether a new path keeps to the arrows.
type arrows int

const (
	ignoreArrows arrows = iota
	followArrows        // wherever some lead from one end to the other
	followFlows         // only between entities of one type that nothing but one-way links join, such as routes
)

const pathHelp = "A chain of links that visits nothing twice."

var withinForm = lazy.Regexp(`(?i)^(not |no )?(?:(connected|path) )?(within|path|connected) ?(\d{1,4})` +
	`(?: ?(?:steps?|hops?))?(?: to| of)?(?: (.*))?$`)

var arrowsByWord = map[string]arrows{"connected": ignoreArrows, "path": followArrows, "within": followFlows}

// Within offers a path of at most so many steps.
func Within(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	m.Add(&menu.Candidate{
		Words: "connected within … steps", Symbol: "path", Synonyms: "path hops reach",
		Help: pathHelp, Weight: menu.WeightEdit,
		Change: draft.Adding(func(d *draft.Draft) { d.PutLink(slot, draft.Within(draft.UsualSteps), draft.Untyped) }),
		Ask:    func() *menu.Menu { return askSteps(p, slot) },
	})
	m.Read(func(q *menu.Query) {
		if len(q.Text) > phrase.MaxSearch {
			return
		}
		parts := withinForm().FindStringSubmatch(q.Text)
		if parts == nil {
			return
		}
		steps, _ := phrase.Whole(parts[4])
		path := draft.Within(steps)
		if parts[1] != "" {
			path.Wrapper = ast.X
		}
		c := pathTo(p, slot, path, arrowsByWord[strings.ToLower(cmp.Or(parts[2], parts[3]))])
		if parts[5] == "" {
			q.Offer(c, phrase.Exact+menu.WeightLink)
		} else {
			q.Include(c.Ask(), parts[5], "")
		}
	})
}

// Shortest offers the shortest paths to another entity, along the arrows, and the shortest connection by any links.
func Shortest(m *menu.Menu, slot draft.Slot) {
	shortest := ast.Element{Kind: ast.Path, Shortest: true}
	along := pathTo(m.Place, slot, shortest, followArrows)
	along.Help = "The shortest chains of links from here to there, along their arrows."
	m.AddQuestion(along, "shortest", "path")
	anyWay := pathTo(m.Place, slot, shortest, ignoreArrows)
	anyWay.Words, anyWay.Weight = "shortest connection to…", anyWay.Weight-1
	anyWay.Help = "The shortest chains of links between the two, whichever way the links point."
	m.AddQuestion(anyWay, "connection", "connected")
}

func askSteps(p *draft.Place, slot draft.Slot) *menu.Menu {
	m := menu.Question(p, "Within how many steps?", "a number")
	for _, steps := range []int{draft.UsualSteps, 2, 4, 5, 6} {
		m.Add(pathTo(p, slot, draft.Within(steps), followFlows))
	}
	m.Read(func(q *menu.Query) {
		if steps, ok := phrase.Whole(q.Text); ok {
			q.Offer(pathTo(p, slot, draft.Within(steps), followFlows), 2*phrase.Exact)
		}
	})
	return m
}

var leadingWords = lazy.Regexp(`(?i)^(?:(?:paths?|connection) )?(?:to )?`)

func pathTo(p *draft.Place, slot draft.Slot, path ast.Element, way arrows) *menu.Candidate {
	words := p.LinkWords(&path)
	ask := func(way arrows) *menu.Menu {
		m := menu.New(p, phrase.Capital(words)+" what?", "a type, a name or a tag")
		entities.Targets(m, func(_ *menu.Query, t draft.Target) *menu.Candidate {
			return pathMove(p, slot, path, t, way)
		})
		return m
	}
	return &menu.Candidate{
		Words: words + "…", Symbol: "path", Help: pathHelp, Weight: menu.WeightEdit,
		Ask: func() *menu.Menu {
			m := ask(way)
			m.Read(func(q *menu.Query) {
				lead := leadingWords().FindString(q.Text)
				if strings.HasPrefix(strings.ToLower(lead), "connection") {
					q.Include(ask(ignoreArrows), q.Text[len(lead):], "")
				} else if lead != "" {
					q.Include(ask(way), q.Text[len(lead):], "")
				}
			})
			return m
		},
	}
}

func pathMove(p *draft.Place, slot draft.Slot, path ast.Element, t draft.Target, way arrows) *menu.Candidate {
	from, to := p.PossibleTypes(slot.Owner), p.EntityTypes()
	if t.Entity.Type != nil {
		to = []int{t.Type()}
	}
	isFlow := len(from) == 1 && slices.Equal(from, to) && p.IsFlow(from[0])
	c := &menu.Candidate{Words: p.LinkWords(&path) + " " + t.Words, Symbol: "path"}
	if way == followArrows || way == followFlows && isFlow && !t.InSet { // to be near a set is to be so either way
		path.PathRels = p.AlongArrows(from, to)
	}
	if path.PathRels == nil {
		c.Help = pathHelp + " Its links may point either way."
	} else {
		c.Words, c.Help = c.Words+", along arrows", pathHelp+" It never goes against an arrow."
	}
	c.Change = draft.Adding(func(d *draft.Draft) {
		end := d.At(d.PutLink(slot, path, t).Next[0])
		// A path may end where it began, which would put a member near its own set.
		if t.InSet && slices.ContainsFunc(from, func(eType int) bool { return slices.Contains(to, eType) }) {
			d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: slot.Owner.Tag, B: end.Tag})
		}
	})
	return c
}
