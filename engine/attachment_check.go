package engine

import (
	"fmt"
	"slices"

	"striate/internal/answer/outline"
	"striate/internal/lang/check"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
)

// missingRead reports, at each element that reads an attachment, the entities of it that the graph lacks. If it lacks
// them all that is an error, so that such a set is never taken for an empty one.
func missingRead(report *check.Report, catalog *Catalog) (problems []check.Problem) {
	if !slices.ContainsFunc(catalog.Attached, func(a Attached) bool { return len(a.Missing) > 0 }) {
		return nil
	}
	for _, facts := range outline.InOrder(report) {
		for _, a := range catalog.Attached {
			if len(a.Missing) > 0 && facts.Reads(a.Name) {
				some := len(a.Missing) < len(a.Refs)
				problems = append(problems, check.Problem{Element: facts.Element.ID, Warning: some, Message: a.lack()})
			}
		}
	}
	return problems
}

func (a Attached) lack() string {
	whose := fmt.Sprintf("entities that have %q", a.Name)
	if set, ok := datatype.SetOf(a.Property()); ok {
		whose = fmt.Sprintf("members of the set %q", set)
	}
	share := words.Figure(len(a.Missing)) + " of the " + words.Figure(len(a.Refs))
	if len(a.Missing) == len(a.Refs) {
		share = "all the"
	}
	return fmt.Sprintf("the graph lacks %s %s, such as the id %q", share, whose, a.Missing[0].ID)
}
