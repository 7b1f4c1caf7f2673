// Package paths holds the moves that add a path or change one.
package paths

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

const pathHelp = "A chain of links of any type and direction, which visits nothing twice."

var withinForm = phrase.Form(`(?i)^(not |no )?(?:connected |path )?(?:within|path|connected) ?(\d{1,4})` +
	`(?: ?(?:steps?|hops?))?(?: to| of)?(?: (.*))?$`)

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
		parts := withinForm().FindStringSubmatch(q.Text)
		if parts == nil {
			return
		}
		steps, _ := phrase.Whole(parts[2])
		path := draft.Within(steps)
		if parts[1] != "" {
			path.Wrapper = ast.X
		}
		if c := pathTo(p, slot, path); parts[3] == "" {
			q.Offer(c, phrase.Exact+menu.WeightLink)
		} else {
			q.Include(c.Ask(), parts[3], "")
		}
	})
}

// Shortest offers the shortest paths to another entity.
func Shortest(m *menu.Menu, slot draft.Slot) {
	m.AddQuestion(pathTo(m.Place, slot, ast.Element{Kind: ast.Path, Shortest: true}), "shortest")
}

func askSteps(p *draft.Place, slot draft.Slot) *menu.Menu {
	m := menu.Question(p, "Within how many steps?", "a number")
	for _, steps := range []int{draft.UsualSteps, 2, 4, 5, 6} {
		m.Add(pathTo(p, slot, draft.Within(steps)))
	}
	m.Read(func(q *menu.Query) {
		if steps, ok := phrase.Whole(q.Text); ok {
			q.Offer(pathTo(p, slot, draft.Within(steps)), 2*phrase.Exact)
		}
	})
	return m
}

func pathTo(p *draft.Place, slot draft.Slot, path ast.Element) *menu.Candidate {
	words, help := p.LinkWords(&path), pathHelp
	if path.Shortest {
		help = "The shortest chains of links between the two, however long."
	}
	move := func(_ *menu.Query, t draft.Target) *menu.Candidate {
		return &menu.Candidate{
			Words: words + " " + t.Words, Symbol: "path", Help: help,
			Change: draft.Adding(func(d *draft.Draft) { d.PutLink(slot, path, t) }),
		}
	}
	return &menu.Candidate{
		Words: words + "…", Symbol: "path", Help: help, Weight: menu.WeightEdit,
		Ask: func() *menu.Menu {
			m := menu.New(p, phrase.Capital(words)+" what?", "a type, a name or a tag")
			entities.Targets(m, move)
			return m
		},
	}
}
