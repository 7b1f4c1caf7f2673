package importscreen

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/load/join"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// review shows the shape of a graph, and lets the user change its joins, its tables and its mutual links.
type review struct {
	*load.Review
	rows  ledger.Summary
	leave tea.Msg // what it ends with if nothing is changed

	joins  []joinChoice
	mutual map[string]bool // the link types that were switched
	saveAs field.Field
	rename *field.Field // the link of the join under the cursor, while it is being typed
	cursor int          // among the items
}

// joinChoice is a join as it was counted, and as the user now wants it.
type joinChoice struct {
	counted join.Outcome
	wanted  join.Join
}

func (c joinChoice) isMade() bool {
	return c.counted.From != "" && !c.counted.Skip && !c.counted.Proposed
}

func (c joinChoice) isEdited() bool {
	return c.wanted.From != c.counted.From || c.wanted.Link != c.counted.Link ||
		!slices.Equal(c.wanted.Ignore, c.counted.Ignore)
}

func (c joinChoice) isChanged() bool {
	return c.isMade() == c.wanted.Skip || c.isMade() && c.isEdited()
}

// item is a line that the cursor can be on.
type item struct {
	kind  itemKind
	index int // among those of its kind
}

type itemKind int

const (
	openItem itemKind = iota
	joinItem
	addItem
	tableItem
	linkItem
	noteItem
	saveItem
)

func newReview(report *load.Report, leave tea.Msg) *review {
	r := &review{Review: report.Review, rows: report.Summary, leave: leave, mutual: map[string]bool{}}
	offerToSave(&r.saveAs, r.MappingFile)
	for _, o := range r.Outcomes {
		if o.Skip && o.Problem != "" {
			continue
		}
		c := joinChoice{counted: o, wanted: o.Join}
		c.wanted.Skip = !c.isMade()
		r.joins = append(r.joins, c)
	}
	// Enter has led here from table to table, so it goes on to a join only for someone who has chosen one before.
	if slices.ContainsFunc(r.joins, joinChoice.isMade) {
		r.cursor = 1 + slices.IndexFunc(r.joins, func(c joinChoice) bool {
			return c.counted.Proposed && c.counted.From != c.counted.To
		})
	}
	return r
}

func (r *review) items() (items []item) {
	adds := 1
	if r.rows.InPlace { // no join is made of tables on a cluster
		adds = 0
	}
	for kind, count := range []int{
		openItem: 1, joinItem: len(r.joins), addItem: adds, tableItem: len(r.Tables), linkItem: len(r.Links),
		noteItem: len(r.Warnings), saveItem: 1,
	} {
		for index := range count {
			items = append(items, item{itemKind(kind), index})
		}
	}
	return items
}

func (r *review) isChanged() bool {
	return len(r.mutual) > 0 || slices.ContainsFunc(r.joins, joinChoice.isChanged)
}

func (r *review) update(msg tea.Msg, options load.Options) reply {
	items := r.items()
	here, accept := items[r.cursor], keys.Pressed(msg, keyAccept)
	switch {
	case r.rename != nil:
		r.updateName(msg, &r.joins[here.index].wanted)
	case keys.Pressed(msg, keyCancel):
		return reply{close: true}
	case movement(msg) != 0:
		r.cursor = moved(r.cursor, len(items), msg)
	case here.kind == addItem && keys.Pressed(msg, keyAccept, keyNext):
		return reply{open: &picker{review: r}}
	case here.kind == tableItem && keys.Pressed(msg, keyAccept, keyNext):
		return reply{open: &tableOfReview{newMapper(r.Tables[here.index], nil), r}}
	case accept && r.joinsOnEnter():
		r.joins[here.index].wanted.Skip = false
		return r.answer(options)
	case accept:
		return r.answer(options)
	case here.kind == joinItem:
		r.updateJoin(msg, &r.joins[here.index].wanted)
	case here.kind == linkItem && keys.Pressed(msg, keyNext, keyPrevious):
		r.switchMutual(r.Links[here.index])
	case here.kind == saveItem:
		r.saveAs.Update(msg)
	}
	return reply{}
}

// joinsOnEnter reports whether the cursor is on a join that is not made, and that the user has not just turned off.
func (r *review) joinsOnEnter() bool {
	here := r.items()[r.cursor]
	return here.kind == joinItem && r.joins[here.index].wanted.Skip && !r.isChanged()
}

func (r *review) switchMutual(link load.LinkType) {
	if _, switched := r.mutual[link.Name]; switched {
		delete(r.mutual, link.Name)
	} else {
		r.mutual[link.Name] = !link.Mutual
	}
}

func (r *review) updateJoin(msg tea.Msg, j *join.Join) {
	switch {
	case keys.Pressed(msg, keyNext, keyPrevious):
		j.Skip = !j.Skip
	case keys.Pressed(msg, keyRename) && j.From != j.To:
		r.rename = &field.Field{}
		r.rename.Set(j.Link)
	case keys.Pressed(msg, keyIgnoring):
		letter := msg.(tea.KeyPressMsg).String()
		j.Ignore = slices.DeleteFunc(r.differences(j), func(d join.Difference) bool {
			return slices.Contains(j.Ignore, d) == strings.HasPrefix(string(d), letter)
		})
	}
}

// differences lists all that a join could ignore. It keeps a calling code of its own.
func (r *review) differences(j *join.Join) []join.Difference {
	all := slices.Clone(join.Differences)
	if at := slices.IndexFunc(j.Ignore, join.Difference.IsCallingCode); at >= 0 {
		return append(all, j.Ignore[at])
	}
	if r.CallingCode != "" {
		return append(all, r.CallingCode)
	}
	return all
}

// updateName takes no name for a merge, where the entities can be merged.
func (r *review) updateName(msg tea.Msg, j *join.Join) {
	canMerge := slices.ContainsFunc(r.Columns, func(c join.Column) bool { return c.Name() == j.From && c.IsOpen() })
	if keys.Pressed(msg, keyAccept) && (typed(r.rename) != "" || canMerge) {
		j.Link = typed(r.rename)
	}
	if keys.Pressed(msg, keyAccept, keyCancel) {
		r.rename = nil
	} else {
		r.rename.Update(msg)
	}
}

// add puts a join in the list, in place of any other of the same values, and goes to it.
func (r *review) add(j join.Join) {
	at := slices.IndexFunc(r.joins, func(c joinChoice) bool { return c.wanted.SamePair(j) })
	if at < 0 {
		at, r.joins = len(r.joins), append(r.joins, joinChoice{})
	}
	r.joins[at].wanted = j
	r.cursor = slices.Index(r.items(), item{joinItem, at})
}

// keep saves what was changed, and adds it to the options.
func (r *review) keep(options *load.Options) error {
	chosen := &mapping.Mapping{Mutual: r.mutual}
	for _, c := range r.joins {
		// A proposal is recorded as declined only when the graph is accepted without it.
		if c.isChanged() || c.counted.Proposed && !r.isChanged() {
			chosen.Joins = append(chosen.Joins, c.wanted)
		}
	}
	if len(chosen.Joins)+len(chosen.Mutual) == 0 {
		return nil
	}
	options.Mapping = chosen.Merge(options.Mapping)
	return save(chosen, &r.saveAs)
}

func (r *review) answer(options load.Options) reply {
	if err := r.keep(&options); err != nil {
		r.cursor = len(r.items()) - 1
		return reply{problem: err}
	}
	if r.isChanged() {
		return loadAgain(options)
	}
	return reply{end: r.leave}
}

// tableOfReview is a mapper that also applies the changes that were made in the review before it was opened.
type tableOfReview struct {
	*mapper
	review *review
}

func (t *tableOfReview) update(msg tea.Msg, options load.Options) reply {
	answer := t.mapper.update(msg, options)
	if done, ok := answer.end.(DoneMsg); ok && t.review.isChanged() {
		return t.review.answer(done.Options)
	}
	return answer
}

func (r *review) hints() []theme.Hint {
	enter := "open the graph"
	if r.isChanged() {
		enter = "apply"
	} else if r.joinsOnEnter() {
		enter = "join"
	}
	switch kind := r.items()[r.cursor].kind; {
	case r.rename != nil:
		return theme.HintsOf("enter", "rename")
	case kind == joinItem:
		return theme.HintsOf("enter", enter, "space", "tick", "c s p a n +", "ignore", "r", "rename")
	case kind == addItem:
		return theme.HintsOf("enter", "add", "↑↓", "move")
	case kind == tableItem:
		return theme.HintsOf("enter", "change its columns", "↑↓", "move")
	case kind == linkItem:
		return theme.HintsOf("enter", enter, "↑↓", "move", "←→", "change")
	}
	return theme.HintsOf("enter", enter, "↑↓", "move")
}
