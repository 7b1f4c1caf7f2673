package editor

import (
	"fmt"
	"reflect"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
)

// changeLog remembers when each element last changed and when each tag was last given up. Numbers and tags are
// reused, so without it a move chosen on an older pattern could land on a different element of the same name.
type changeLog struct {
	elements map[ast.ID]lastChange
	retired  map[string]lastChange
}

type lastChange struct {
	revision sessionapi.Revision
	step     sessionapi.Step
}

func newChangeLog() changeLog { return changeLog{map[ast.ID]lastChange{}, map[string]lastChange{}} }

func (l changeLog) record(before, after *ast.Pattern, t lastChange) {
	for _, id := range append(altered(before, after), altered(after, before)...) {
		l.elements[id] = t
	}
	now := tagHolders(after)
	for tag, holders := range tagHolders(before) {
		if !overlap(holders, now[tag]) {
			l.retired[tag] = t
		}
	}
}

// checkElements refuses a move chosen at base if one of these elements has changed since.
func (l changeLog) checkElements(base sessionapi.Revision, ids []ast.ID) error {
	for _, id := range ids {
		if t := l.elements[id]; t.revision > base {
			return t.refusal(fmt.Sprintf("element %d changed", id))
		}
	}
	return nil
}

// checkTags refuses a move chosen at base if one of the pattern's tags meant something else then.
func (l changeLog) checkTags(base sessionapi.Revision, p *ast.Pattern) error {
	for tag := range tagHolders(p) {
		if t := l.retired[tag]; t.revision > base {
			return t.refusal(tag + " came to mean something else")
		}
	}
	return nil
}

func (t lastChange) refusal(what string) error {
	return fmt.Errorf("not applied: %s after you chose this move (%s)", what, t.step.Credit())
}

// altered lists the elements of before that after lacks or has in another form.
// What an element points at does not count: two people may add to the same entity.
func altered(before, after *ast.Pattern) []ast.ID {
	var ids []ast.ID
	for _, old := range before.Elements {
		if now := after.Element(old.ID); now == nil || !reflect.DeepEqual(unlinked(old), unlinked(*now)) {
			ids = append(ids, old.ID)
		}
	}
	return ids
}

func unlinked(e ast.Element) ast.Element {
	e.Next, e.Chained = nil, nil
	return e
}

func tagHolders(p *ast.Pattern) map[string]map[ast.ID]bool {
	holders := map[string]map[ast.ID]bool{}
	for _, e := range p.Elements {
		for _, tag := range tagsOf(e) {
			if holders[tag] == nil {
				holders[tag] = map[ast.ID]bool{}
			}
			holders[tag][e.ID] = true
		}
	}
	return holders
}

func tagsOf(e ast.Element) []string {
	var tags []string
	if e.Tag != "" {
		tags = append(tags, e.Tag)
	}
	if e.ValueTag != 0 {
		tags = append(tags, fmt.Sprintf("{%d}", e.ValueTag))
	}
	switch {
	case e.TypeTag != 0 && e.Kind.IsEntity():
		tags = append(tags, fmt.Sprintf("⟨%d⟩", e.TypeTag))
	case e.TypeTag != 0:
		tags = append(tags, fmt.Sprintf("⟪%d⟫", e.TypeTag))
	}
	return tags
}

func overlap(a, b map[ast.ID]bool) bool {
	for id := range a {
		if b[id] {
			return true
		}
	}
	return false
}
