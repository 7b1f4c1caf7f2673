// Package forecast words the warning that a match will take long.
package forecast

import (
	"fmt"
	"time"

	"striate/engine/internal/search"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
)

// Warning says how long a match may take, which element is at fault, and the move that would narrow it.
func Warning(report *check.Report, f search.Forecast) string {
	wait := "This may take very long."
	if f.Left > 0 {
		wait = "This will take about " + roughly(f.Left) + " more."
	}
	facts := report.Elements[f.Element]
	if facts == nil {
		return wait
	}
	part, remedy := blame(report, facts)
	return wait + " Most of the work is " + part + ". " + remedy
}

func blame(report *check.Report, facts *check.Facts) (part, remedy string) {
	e, left, right := facts.Element, facts.LeftTag, ""
	if e.Kind == ast.Path || e.Kind == ast.Rel {
		right = outline.RightTag(report, facts)
	}
	switch {
	case e.Kind == ast.Path:
		return fmt.Sprintf("the path from %s to %s", left, right),
			fmt.Sprintf(`To narrow it, type "<=2" or "avoid hubs" at the path, or "pin" at %s.`, left)
	case e.Kind == ast.Rel:
		return fmt.Sprintf("the link %s between %s and %s", outline.LinkTitle(report, facts), left, right),
			fmt.Sprintf(`To narrow it, add a condition to the link or to %s, or type "pin" at %s.`, right, left)
	case e.Kind.IsEntity() && isAcrossMissingLink(report, facts):
		return fmt.Sprintf("trying every %s that lacks the link", e.Tag), narrow(e.Tag)
	case e.Kind.IsEntity():
		return fmt.Sprintf("trying every %s", e.Tag), narrow(e.Tag)
	case left != "" && !e.Kind.IsAggregator():
		return fmt.Sprintf("trying every value of an expression at %s", left), narrow(left)
	}
	return "a count or a rank", "To narrow it, add a condition to the entities that it is taken over."
}

func narrow(tag string) string {
	return fmt.Sprintf(`To narrow it, add a condition to %s, or type "pin" there.`, tag)
}

func isAcrossMissingLink(report *check.Report, entity *check.Facts) bool {
	for _, link := range report.Elements {
		if e := link.Element; e.Wrapper.Absent() && len(e.Next) == 1 && e.Next[0] == entity.Element.ID {
			return true
		}
	}
	return false
}

func roughly(d time.Duration) string {
	units := []struct {
		name   string
		length time.Duration
	}{{"days", 24 * time.Hour}, {"hours", time.Hour}, {"minutes", time.Minute}}
	for _, unit := range units {
		if d >= 2*unit.length {
			return words.Figure(int64(d/unit.length)) + " " + unit.name
		}
	}
	return words.Figure(max(int64(d/time.Second), 2)) + " seconds"
}
